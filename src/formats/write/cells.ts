import type { Bin, Description, StoredLayout } from "../../analysis/result/types.js";
import { Binning } from "../../histogram/binning.js";
import type { Ranges } from "../../histogram/layout.js";
import type { NamedBins } from "./bin-axes.js";

/** Every bin of a stored layout, and then the flow cells `sides`. An axis is called as the result calls it, or else by its own title. */
export function cellsOf(
  stored: StoredLayout,
  { axes: reported = [] }: Description,
  sides: readonly number[] = [],
): Required<NamedBins> {
  const layout = stored.map(({ name, axes }) => ({
    name,
    axes: axes.map((axis) => ({ ...axis, edges: Float64Array.from(axis.edges) })),
  }));
  const binning = new Binning("truth", layout);
  const titleOf = (name: string): string =>
    stored.flatMap(({ axes }) => axes).find((axis) => axis.name === name)?.label ?? name;
  const inside = Array.from({ length: binning.bins }, (_, k) => ({
    label: binning.label(k),
    ranges: binning.rangesOf(k),
  }));
  return {
    axes: binning.names.map(
      (name) => reported.find((axis) => axis.name === name) ?? { name, variable: titleOf(name) },
    ),
    bins: [...inside, ...sides.map((side) => flowCell(binning, side))],
  };
}

function flowCell(binning: Binning, side: number): Required<Pick<Bin, "label" | "ranges">> {
  const indices = binning.flowCells.at(side);
  if (!indices)
    return { label: binning.bins + side === binning.flatFlows[0] ? "underflow" : "overflow", ranges: {} };
  const ranges: Ranges = Object.fromEntries(
    binning.layout[0].axes.map(({ name, edges }, a) => [
      name,
      [edges[indices[a]] ?? -Infinity, edges[indices[a] + 1] ?? Infinity],
    ]),
  );
  return { label: binning.labelOf(0, ranges), ranges };
}
