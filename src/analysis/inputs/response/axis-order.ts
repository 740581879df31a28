import { InputError } from "../../../errors.js";
import type { Binned } from "../../../histogram/binned.js";
import { sameEdges } from "../../../histogram/edges.js";
import { type Gridded, insideOf } from "../../../histogram/gridded.js";
import { LEVEL_WORDS, lineLayout } from "../../../histogram/layout.js";
import type { AxisSpec } from "../../../histogram/types.js";
import { cellCount } from "../../../numerics/grid.js";
import { Matrix } from "../../../numerics/matrix.js";
import { isByAxis } from "../../options/by-axis.js";
import type { AnalysisOptions } from "../../options/types.js";
import { isEventList } from "../observed.js";
import { givenEdges, givenLayout, type LayoutKeys } from "./given-layout.js";
import { type Companions, truthIsOnX } from "./orientation.js";

// Which axes of a response with three or more are the reco's, and which the truth's.

export type OrderKeys = LayoutKeys & Pick<AnalysisOptions, "truthAxis" | "data" | "responseKind">;

export function recoAxesIn(
  axes: readonly AxisSpec[],
  keys: OrderKeys,
  data: Binned | undefined,
  where: string,
): number {
  const countOf = (level: "truth" | "reco"): number | undefined =>
    givenLayout(keys, level)?.layout[0].axes.length;
  const events = keys.data && isEventList(keys.data) ? keys.data.values : undefined;
  const count =
    countOf("reco") ??
    data?.shape?.length ??
    data?.layout?.[0].axes.length ??
    (events && (isByAxis(events) ? Object.keys(events).length : 1)) ??
    axes.length -
      (countOf("truth") ??
        (data &&
        axes.length % 2 === 1 &&
        [axes[0], axes.at(-1)!].some(({ bins }) => bins === data.values.length)
          ? axes.length - 1
          : axes.length / 2));
  if (Number.isInteger(count) && count > 0 && count < axes.length) return count;
  throw new InputError(
    `${where} has ${axes.length} axes, and it is not clear how many of them are the reco's. Name those with recoEdges, as {x: …, y: …}.`,
  );
}

export function orderOf(
  response: Gridded,
  recoAxes: number,
  keys: OrderKeys,
  companions: Companions,
  where: string,
): { truthFirst: boolean; reason: string } {
  const { axes } = response;
  const { truthAxis } = keys;
  const isNamed = (axis: AxisSpec, level: "truth" | "reco"): boolean =>
    LEVEL_WORDS[level].test(`${axis.name ?? ""} ${axis.label ?? ""}`);
  const [first, last] = [axes[0], axes.at(-1)!];
  const byName = [
    isNamed(first, "truth") || isNamed(last, "reco"),
    isNamed(first, "reco") || isNamed(last, "truth"),
  ];
  if (byName[0] !== byName[1]) {
    if (truthAxis && isFirst(truthAxis) !== byName[0])
      throw new InputError(
        `${where} names its ${byName[0] ? "first" : "last"} axes as the truth's, and truthAxis ${truthAxis} would swap them. Leave truthAxis out.`,
      );
    return { truthFirst: byName[0], reason: "as its axes are named" };
  }
  const [truth, reco] = [
    knownAxes(keys, "truth", companions.generated),
    knownAxes(keys, "reco", companions.data),
  ];
  const fits = [
    haveBins(axes.slice(-recoAxes), reco) && haveBins(axes.slice(0, -recoAxes), truth),
    haveBins(axes.slice(0, recoAxes), reco) && haveBins(axes.slice(recoAxes), truth),
  ];
  if (fits[0] && fits[1] && 2 * recoAxes === axes.length)
    return orderByContents(response, keys, companions, where);
  if (truthAxis) return { truthFirst: isFirst(truthAxis), reason: "as given" };
  if (fits[0] !== fits[1])
    return { truthFirst: fits[0], reason: "only this way fits the other inputs' bins" };
  if (axes.every(({ edges }) => !edges))
    return { truthFirst: false, reason: "the convention for a bare array" };
  throw new InputError(
    `Either end of the ${axes.length} axes of ${where} could be the truth. Set truthAxis to x if its axes come first, or to y if they come last.`,
  );
}

function isFirst(truthAxis: OrderKeys["truthAxis"]): boolean {
  return truthAxis === "x" || truthAxis === "rows";
}

/** The axes of one level, as the options or a histogram have them. */
function knownAxes(
  keys: OrderKeys,
  level: "truth" | "reco",
  histogram?: Binned,
): readonly AxisSpec[] | undefined {
  if (histogram?.shape && !givenLayout(keys, level)) return histogram.shape.map((bins) => ({ bins }));
  const line = givenEdges(keys, level) ?? histogram?.edges;
  const layout = givenLayout(keys, level)?.layout ?? histogram?.layout ?? (line && lineLayout(line));
  if (layout) return layout[0].axes.map(({ edges }) => ({ bins: edges.length - 1, edges }));
  return histogram && [{ bins: histogram.values.length }];
}

/** A list without edges may be these axes flattened. */
function haveBins(own: readonly AxisSpec[], known: readonly AxisSpec[] | undefined): boolean {
  if (!known) return true;
  if (known.length === 1 && !known[0].edges) return cellCount(own.map(({ bins }) => bins)) === known[0].bins;
  return (
    own.length === known.length &&
    own.every(({ bins, edges }, a) => {
      const other = known[a].edges;
      return bins === known[a].bins && (!edges || !other || sameEdges(Float64Array.from(other), edges));
    })
  );
}

/** Where both halves have the same bins, they are told apart as the two sides of a matrix are. */
function orderByContents(
  response: Gridded,
  { truthAxis, responseKind }: OrderKeys,
  { generated, reconstructed }: Companions,
  where: string,
): { truthFirst: boolean; reason: string } {
  const { axes, values } = response;
  const inside = insideOf(values, response);
  const rows = cellCount(axes.slice(0, axes.length / 2).map(({ bins }) => bins));
  const { onX, reason } = truthIsOnX(
    { values: new Matrix(rows, inside.length / rows, inside), flow: false, where },
    !truthAxis && axes.every(({ edges }) => !edges),
    { truthAxis, responseKind },
    { generated, reconstructed },
  );
  return { truthFirst: onX, reason };
}
