import { sort } from "d3-array";
import { Binning } from "../../../histogram/binning.js";
import type { Dimension } from "../../../histogram/layout.js";
import { cellCount } from "../../../numerics/grid.js";
import { norm, sum } from "../../../numerics/vector.js";
import { sharesAlong, splitEdges } from "./line.js";

/** Targets that follow each other along an axis, and those of their parts. */
export interface SplitLine {
  edges: Float64Array;
  wholes: number[];
  parts: number[];
}

/** The splitting of one axis. What is in none of its lines stays whole. */
export interface Step {
  to: Binning;
  /** The target before this step of each target after it. */
  parents: Int32Array;
  lines: SplitLine[];
}

/**
 * One step for each axis. An open bin, and an axis of one bin beside others, are not split. The steps do not commute, so
 * the axis over whose bins `contents` are spread most goes first, however the axes are named or ordered.
 */
export function stepsOf(coarse: Binning, parts: number, contents?: Float64Array): Step[] {
  const concentration = (name: string): number => {
    const marginal = new Float64Array(coarse.bins);
    coarse.placesAlong(name).index.forEach((index, j) => (marginal[index] += contents?.[j] ?? 0));
    return norm(marginal);
  };
  let from = coarse;
  return sort(coarse.names, concentration).map((name) => {
    const step = stepAlong(from, name, parts);
    from = step.to;
    return step;
  });
}

/** The bins after all the steps, found without taking them. */
export function splitBinCount(coarse: Binning, parts: number): number {
  const size = ({ edges }: Dimension): number =>
    edges.length -
    1 +
    (isDivisible(coarse, edges) ? (edges.filter(Number.isFinite).length - 1) * (parts - 1) : 0);
  return sum(coarse.layout.map(({ axes }) => cellCount(axes.map(size))));
}

function isDivisible({ isLine }: Binning, edges: Float64Array): boolean {
  return isLine || edges.length > 2;
}

function stepAlong(from: Binning, name: string, parts: number): Step {
  const isSplit = (axis: Dimension): boolean => axis.name === name && isDivisible(from, axis.edges);
  const split = ({ edges }: Dimension): Float64Array =>
    Float64Array.from([
      ...edges.filter((edge) => edge === -Infinity),
      ...splitEdges(edges.filter(Number.isFinite), parts),
      ...edges.filter((edge) => edge === Infinity),
    ]);
  const to = new Binning(
    "truth",
    from.layout.map((block) => ({
      ...block,
      axes: block.axes.map((axis) => (isSplit(axis) ? { ...axis, edges: split(axis) } : axis)),
    })),
  );
  // The flow cells beside the grid make lines too.
  const cells = [
    ...Array.from({ length: from.bins }, (_, bin) => from.cellOf(bin)),
    ...from.flowCells.map((indices) => ({ block: 0, indices })),
  ];
  const lines = cells.flatMap(({ block, indices }) => {
    const a = from.layout[block].axes.findIndex(isSplit);
    if (a < 0) return [];
    const all = from.layout[block].axes[a].edges;
    const [edges, first] = [all.filter(Number.isFinite), all.findIndex(Number.isFinite)];
    if (indices[a] !== first || edges.length < 2) return [];
    const run = (binning: Binning, length: number): number[] =>
      Array.from({ length }, (_, k) =>
        binning.targetAt(
          block,
          indices.map((index, axis) => (axis === a ? first + k : index)),
        ),
      );
    return [{ edges, wholes: run(from, edges.length - 1), parts: run(to, (edges.length - 1) * parts) }];
  });
  return { to, parents: from.targetsOf(to, "The response"), lines };
}

/** The share of its coarse bin that each part holds, if the contents are a smooth multiple of `reference`, which is over the parts. */
export function sharesOver(
  contents: Float64Array,
  steps: readonly Step[],
  reference?: Float64Array,
): Float64Array {
  let shares = contents.map(() => 1);
  for (const { to, parents, lines } of steps) {
    const grouped =
      reference && to.place(steps.at(-1)!.to.holding(reference, undefined, "The response")).values;
    const own = new Float64Array(to.bins).fill(1);
    for (const { edges, wholes, parts } of lines.filter((line) => line.parts[0] < to.bins)) {
      const line = {
        edges,
        parts: parts.length / wholes.length,
        reference: grouped && Float64Array.from(parts, (k) => grouped[k]),
      };
      sharesAlong(
        Float64Array.from(wholes, (j) => contents[j]),
        line,
      ).forEach((share, k) => (own[parts[k]] = share));
    }
    [contents, shares] = [contents, shares].map((before) =>
      own.map((share, k) => share * before[parents[k]]),
    );
  }
  return shares;
}
