import { InputError } from "../../../errors.js";
import { Binning } from "../../../histogram/binning.js";
import { areBinNumbers, sameEdges } from "../../../histogram/edges.js";
import { blockOf, type Gridded } from "../../../histogram/gridded.js";
import { type Block, describeLayout, lineLayout, sizesOf, withoutLevel } from "../../../histogram/layout.js";
import type { AxisSpec } from "../../../histogram/types.js";
import { cellCount, indicesOf } from "../../../numerics/grid.js";
import { type OrderKeys, orderOf, recoAxesIn } from "./axis-order.js";
import { TableFilling } from "./filling.js";
import { givenEdges, givenLayout } from "./given-layout.js";
import type { Companions } from "./orientation.js";

/** The cells of a response with three axes or more. Those of the reco come first or last, and those of the truth are the rest. */
export function manyAxesTable(
  response: Gridded,
  keys: OrderKeys,
  companions: Companions,
  where: string,
): ReturnType<TableFilling["table"]> & { truthFirst: boolean; reason: string } {
  const { axes, values, variances, flow } = response;
  const recoAxes = recoAxesIn(axes, keys, companions.data, where);
  const { truthFirst, reason } = orderOf(response, recoAxes, keys, companions, where);
  const split = truthFirst ? axes.length - recoAxes : recoAxes;
  const [first, second] = [axes.slice(0, split), axes.slice(split)].map((own, half) =>
    binningOf(own, truthFirst === (half === 0) ? "truth" : "reco", keys, where),
  );
  const [reco, truth] = truthFirst ? [second, first] : [first, second];
  const filling = new TableFilling(reco, truth, variances !== undefined, where);
  const [fast, slow] = [first, second].map((binning) => {
    const sizes = sizesOf(binning.layout[0]).map((size) => size + (flow ? 2 : 0));
    return Array.from({ length: cellCount(sizes) }, (_, cell) =>
      binning.targetAt(
        0,
        indicesOf(sizes, cell).map((index) => index - Number(flow)),
      ),
    );
  });
  slow.forEach((outer, s) =>
    fast.forEach((inner, f) => {
      const cell = s * fast.length + f;
      filling.add(
        truthFirst ? outer : inner,
        truthFirst ? inner : outer,
        values[cell],
        (variances ?? values)[cell],
      );
    }),
  );
  return { ...filling.table(), truthFirst, reason };
}

function binningOf(
  axes: readonly AxisSpec[],
  level: "truth" | "reco",
  keys: OrderKeys,
  where: string,
): Binning {
  const own = blockOf(
    axes.map((axis) => ({ ...axis, name: axis.name && withoutLevel(axis.name, level) })),
    where,
  );
  const edges = givenEdges(keys, level);
  const given = givenLayout(keys, level)?.layout ?? (edges && lineLayout(edges));
  const agrees = ({ axes: named }: Block): boolean =>
    named.length === axes.length &&
    named.every(
      ({ edges }, a) =>
        edges.length === axes[a].bins + 1 &&
        (areBinNumbers(own.axes[a].edges) || sameEdges(edges, own.axes[a].edges)),
    );
  if (given && !(given.length === 1 && agrees(given[0])))
    throw new InputError(
      `${level}Edges has ${describeLayout(given)}, but the ${level} axes of ${where} have ${describeLayout([own])}. Give them in that order, or check truthAxis.`,
    );
  return new Binning(level, given ?? [own]);
}
