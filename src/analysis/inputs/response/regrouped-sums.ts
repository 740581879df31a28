import { Binning } from "../../../histogram/binning.js";
import { commonEdges, sameEdges } from "../../../histogram/edges.js";
import type { Layout } from "../../../histogram/layout.js";
import { sum } from "../../../numerics/vector.js";
import { BEYOND_RECO_BINS, type ListSums, type ResponseSums } from "../sums.js";

/** Whether sums in one grid can be added up into another. */
export function hasEdgesOf([{ axes }]: Layout, [wanted]: Layout): boolean {
  return (
    axes.length === wanted.axes.length &&
    wanted.axes.every(({ edges }, a) => commonEdges(edges, axes[a].edges).length === edges.length)
  );
}

/** Whether a grid is another, but for further edges beyond that one's closed bins. */
export function isDivisionOf(layout: Layout, undivided: Layout): boolean {
  return (
    hasEdgesOf(layout, undivided) &&
    undivided[0].axes.every(({ edges }, a) => {
      const closed = edges.filter(Number.isFinite);
      const inner = layout[0].axes[a].edges.filter((x) => x >= closed[0] && x <= closed.at(-1)!);
      return sameEdges(inner, closed);
    })
  );
}

/** The sums of a response in coarser bins. A list may have been streamed into added bins that the analysis cannot use. */
export function regroupedSums(sums: ResponseSums, truth: Binning, reco: Binning, key: string): ResponseSums {
  const columns = truth.targetsOf(new Binning("truth", sums.generated.layout), key);
  const rows = reco.targetsOf(new Binning("reco", sums.reconstructed.layout), key);
  const m = sums.reconstructed.values.length;
  const [run, newRun] = [m + BEYOND_RECO_BINS, reco.bins + BEYOND_RECO_BINS];
  const rowOf = (i: number): number => (i < m ? Math.min(rows[i], newRun - 1) : i - m + reco.bins);
  const cellOf = (cell: number): number => columns[Math.floor(cell / run)] * newRun + rowOf(cell % run);
  const cells = (contents: Float64Array): Float64Array =>
    gathered(contents, cellOf, newRun * truth.targetCount);
  const list = (
    { values, variances }: ListSums,
    targets: Int32Array,
    { layout, bins }: Binning,
  ): ListSums => ({
    layout,
    values: gathered(values, (k) => targets[k], bins),
    variances: variances && gathered(variances, (k) => targets[k], bins),
  });
  // The products are over the events in the reco range, of which a narrower range keeps a share.
  const keptShare = (j: number): number => {
    const squares = sums.cells.variances!.subarray(j * run, j * run + m);
    return sum(squares.filter((_, i) => rows[i] < reco.bins)) / sum(squares) || 0;
  };
  const products = sums.weightProducts?.map((product, j) => product * keptShare(j));
  return {
    ...sums,
    cells: {
      values: cells(sums.cells.values),
      variances: sums.cells.variances && cells(sums.cells.variances),
    },
    generated: list(sums.generated, columns, truth),
    reconstructed: list(sums.reconstructed, rows, reco),
    weightProducts: products && gathered(products, (j) => columns[j], truth.bins),
  };
}

function gathered(contents: Float64Array, targetOf: (k: number) => number, size: number): Float64Array {
  const result = new Float64Array(size);
  contents.forEach((content, k) => targetOf(k) < size && (result[targetOf(k)] += content));
  return result;
}
