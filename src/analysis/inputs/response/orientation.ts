import { InputError } from "../../../errors.js";
import type { Binned, Grid } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { commonEdges, describeEdges, evenEdges, sameEdges } from "../../../histogram/edges.js";
import type { Dataset, Histogram2D } from "../../../histogram/types.js";
import { largestMagnitude, sum, tabulate } from "../../../numerics/vector.js";
import { counted, listed } from "../../../wording.js";
import type { AnalysisOptions } from "../../options/types.js";

/** The inputs that say something about which axis is which. */
export interface Companions {
  data?: Binned;
  generated?: Binned;
  reconstructed?: Binned;
  truthEdges?: Float64Array;
  recoEdges?: Float64Array;
}

/** One axis of the response, with the contents in range projected onto it. */
interface Side {
  edges?: Float64Array;
  projection: Float64Array;
}

const [NO_FIT, REGROUPS, SAME_BINS] = [0, 1, 2];

/** The axis that is itself named truth, as in a table with the columns truth and reco. */
export function namedTruthAxis(response: Dataset): "x" | "y" | undefined {
  const { xLabel, yLabel } = response as Histogram2D;
  if (xLabel === "truth" && yLabel === "reco") return "x";
  return xLabel === "reco" && yLabel === "truth" ? "y" : undefined;
}

/** Whether truth is on x, which is the rows of a bare matrix, and how that is known. */
export function truthIsOnX(
  grid: Grid,
  isBare: boolean,
  { truthAxis, responseKind }: Pick<AnalysisOptions, "truthAxis" | "responseKind">,
  companions: Companions,
  named?: "x" | "y",
): { onX: boolean; reason: string } {
  const [x, y] = sidesOf(grid);
  const areCounts = (responseKind ?? "counts") === "counts";
  const [usual, turned] = [weigh(x, y, companions, areCounts), weigh(y, x, companions, areCounts)];
  const [xName, yName] = isBare ? ["rows", "columns"] : ["x", "y"];
  const ask = (cause: string): InputError =>
    new InputError(`${cause} Set truthAxis to ${xName} or ${yName}, whichever holds the true value.`);

  if (isBare && (truthAxis === "x" || truthAxis === "y"))
    throw ask(`${grid.where} is a bare matrix, which has no ${truthAxis} axis.`);
  const fitting = [usual, turned].filter(({ fitsData }) => fitsData);
  if (fitting.length === 0) throw misfit(grid, isBare ? undefined : [x, y], companions);

  if (named) {
    const onX = named === "x";
    if (truthAxis && onX !== (truthAxis === "x" || truthAxis === "rows"))
      throw new InputError(
        `${grid.where} names its axes truth and reco, and truthAxis ${truthAxis} would swap them. Leave truthAxis out.`,
      );
    if (!(onX ? turned : usual).fitsData)
      throw new InputError(
        `The axis that ${grid.where} names reco does not fit the data's bins, but the one named truth does. Check the names.`,
      );
    return { onX, reason: "as its axes are named" };
  }
  if (truthAxis) {
    const onX = truthAxis === "x" || truthAxis === "rows";
    const [chosen, other] = onX ? [turned, usual] : [usual, turned];
    const missesData = !chosen.fitsData || (chosen.cutsData && other.hasDataBins);
    if (other.fitsData && (missesData || (other.agrees && other.score >= chosen.score && !chosen.mayAgree))) {
      const against = missesData
        ? "the data's bins"
        : listed((["generated", "reconstructed"] as const).filter((key) => companions[key]));
      throw ask(
        `With truthAxis ${truthAxis}, ${grid.where} does not fit ${against}, but its transpose does.`,
      );
    }
    return { onX, reason: "as given" };
  }
  if (fitting.length === 1) return { onX: turned.fitsData, reason: "only this way fits the data's bins" };
  if (isBare && turned.agrees && !usual.agrees)
    throw ask(
      `${grid.where} looks transposed: it agrees with the simulation's other inputs only if truth is in its rows.`,
    );
  if (isBare) return { onX: false, reason: "the convention for a bare matrix" };
  if (usual.agrees !== turned.agrees)
    return { onX: turned.agrees, reason: "only this way agrees with the simulation's other inputs" };
  if (usual.score !== turned.score)
    return { onX: turned.score > usual.score, reason: "this way the bins match those of the other inputs" };
  throw ask(`Either axis of ${grid.where} could be the truth.`);
}

function weigh(
  reco: Side,
  truth: Side,
  companions: Companions,
  areCounts: boolean,
): {
  fitsData: boolean;
  hasDataBins: boolean;
  cutsData: boolean;
  agrees: boolean;
  mayAgree: boolean;
  score: number;
} {
  const { data, generated, reconstructed, truthEdges, recoEdges } = companions;
  const hasLength = (side: Side, edges?: Float64Array): boolean =>
    !edges || edges.length === side.projection.length + 1;
  const [recoSide, truthSide] = [
    { ...reco, edges: recoEdges ?? reco.edges },
    { ...truth, edges: truthEdges ?? truth.edges },
  ];
  const dataFit = !hasLength(reco, recoEdges) ? NO_FIT : data ? fit(recoSide, data) : REGROUPS;
  const holds = (side: Side, whole: Binned | undefined, sigmas: number): boolean =>
    !whole || (fit(side, whole) !== NO_FIT && (!areCounts || isPartOf(side, whole, sigmas)));
  const fitsData = dataFit !== NO_FIT;
  const agreesWithin = (sigmas: number): boolean =>
    fitsData &&
    hasLength(truth, truthEdges) &&
    holds(truthSide, generated, sigmas) &&
    holds(recoSide, reconstructed, sigmas);
  return {
    fitsData,
    hasDataBins: dataFit === SAME_BINS,
    cutsData:
      !!recoSide.edges && !!data?.edges && commonEdges(outerEdges(data.edges), recoSide.edges).length < 2,
    agrees: agreesWithin(0),
    // Misses or fakes of negative weight can leave the whole below its part.
    mayAgree: agreesWithin(2),
    score: dataFit + (generated ? fit(truthSide, generated) : 0),
  };
}

function outerEdges(edges: Float64Array): Float64Array {
  return Float64Array.of(edges[0], edges[edges.length - 1]);
}

function fit({ edges, projection }: Side, histogram: Binned): number {
  if (!edges || !histogram.edges) return projection.length === histogram.values.length ? SAME_BINS : NO_FIT;
  if (sameEdges(edges, histogram.edges)) return SAME_BINS;
  // Two edges in common may be chance, such as the ends of the range.
  const needed = Math.min(3, edges.length, histogram.edges.length);
  return commonEdges(edges, histogram.edges).length >= needed ? REGROUPS : NO_FIT;
}

/** Whether a projection nowhere exceeds the histogram that it should be part of, beyond rounding and `sigmas` of its errors. */
function isPartOf({ edges, projection }: Side, whole: Binned, sigmas: number): boolean {
  const shared = edges && whole.edges ? commonEdges(edges, whole.edges) : undefined;
  const axis = Binning.line("truth", shared ?? evenEdges(0, 1, projection.length));
  const part = axis.place({ values: projection, edges: shared && edges, where: "" }).values;
  const { values, variances } = axis.place({ ...whole, edges: shared && whole.edges });
  const slack = 1e-6 * largestMagnitude(values);
  return part.every(
    (value, i) =>
      value <= values[i] + 1e-4 * Math.abs(values[i]) + slack + sigmas * Math.sqrt(variances?.[i] ?? 0),
  );
}

function sidesOf({ values, flow, xEdges, yEdges }: Grid): [Side, Side] {
  const skip = flow ? 1 : 0;
  const inRange = (length: number): Float64Array => new Float64Array(length).fill(1, skip, length - skip);
  const trimmed = (sums: Float64Array): Float64Array => sums.subarray(skip, sums.length - skip);
  return [
    { edges: xEdges, projection: trimmed(values.times(inRange(values.columns))) },
    { edges: yEdges, projection: trimmed(tabulate(values.columns, (j) => sum(trimmed(values.column(j))))) },
  ];
}

function misfit(
  { values, where }: Grid,
  sides: Side[] | undefined,
  { data, recoEdges }: Companions,
): InputError {
  const bins = (length: number, edges?: Float64Array): string =>
    edges ? describeEdges(edges) : counted(length, "bin");
  const has = sides
    ? sides.map(({ edges, projection }, i) => `${bins(projection.length, edges)} on ${"xy"[i]}`).join(" and ")
    : `${counted(values.rows, "row")} and ${counted(values.columns, "column")}`;
  const others = [
    ...(data ? [`${data.where} has ${bins(data.values.length, data.edges)}`] : []),
    ...(recoEdges ? [`recoEdges has ${describeEdges(recoEdges)}`] : []),
  ];
  return new InputError(
    `${where} has ${has}, but ${others.join(" and ")}, which fits neither. Fill both with the same reco bins.`,
  );
}
