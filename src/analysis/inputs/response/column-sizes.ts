import type { Binned } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { evenEdges } from "../../../histogram/edges.js";
import { isLine, type Layout, lineLayout } from "../../../histogram/layout.js";
import type { Notes } from "../../../notes.js";
import { largestMagnitude } from "../../../numerics/vector.js";
import { relabelled } from "./given-layout.js";
import type { ResponseTable } from "./types.js";

/** For each column of a table and then of its `beyond`, the events that its probabilities stand for, and their Σw². */
export interface ColumnSizes {
  values: Float64Array;
  variances?: Float64Array;
}

/** `shape` weights the columns where several go into one fine bin of `truth`, and nothing was generated. */
export function columnSizesOf(
  table: ResponseTable,
  truth: Binning,
  shape: Binned | undefined,
  notes: Notes,
): ColumnSizes {
  const bins = table.cells.columns - 2;
  const { truthEdges, truthLayout, generated } = table;
  const line = (): Layout => lineLayout(truthEdges ?? generated?.edges ?? evenEdges(0, bins, bins));
  const numbering = truthLayout && !isLine(truthLayout) ? truthEdges : undefined;
  const own = new Binning("truth", truthLayout ?? generated?.layout ?? line(), [], numbering);
  const fitted = (histogram: Binned): Binned =>
    truthEdges ? relabelled(histogram, truthEdges) : { ...histogram, edges: undefined };
  const spectrum = generated ?? (shape && own.accepts(fitted(shape)) ? shape : undefined);
  const isRegrouped = bins > truth.bins;
  if (isRegrouped && !spectrum)
    notes.warn(
      "flat-weights",
      "Probabilities were regrouped as if the spectrum were flat. Give prior or generated on the response's own bins.",
    );
  const inside = spectrum && (isRegrouped || generated) ? own.place(fitted(spectrum)) : undefined;
  const counts = inside?.values ?? (isRegrouped ? own.volumes() : new Float64Array(bins).fill(1));
  // A column stays usable where nothing is expected in its bin.
  const least = 1e-12 * (largestMagnitude(counts) || 1);
  const flows = generatedOutside(table, own);
  const inOrder = (
    contents: Float64Array,
    outside: Float64Array = new Float64Array(own.targetCount),
  ): Float64Array => {
    const [below, above] = own.flatFlows.map((target) => outside[target]);
    const around = table.beyond ? outside.subarray(bins, bins + own.flowCells.length) : [];
    return Float64Array.from([below, ...contents, above, ...around], (count) => Math.max(count, least));
  };
  return {
    values: inOrder(counts, flows?.values),
    variances: generated && inside?.variances && inOrder(inside.variances, flows?.variances),
  };
}

/** What was generated in each flow cell, by the targets of the response's own truth. */
function generatedOutside({ generated }: ResponseTable, own: Binning): Required<ColumnSizes> | undefined {
  if (!generated?.flows) return undefined;
  const given = generated.layout ? new Binning("truth", generated.layout) : own;
  if (given.flowCells.length !== generated.flows.values.length) return undefined;
  const targets = own.targetsOf(given, generated.where).subarray(given.bins);
  const placed = (contents: Float64Array): Float64Array => {
    const all = new Float64Array(own.targetCount);
    contents.forEach((content, k) => (all[targets[k]] += content));
    return all;
  };
  return {
    values: placed(generated.flows.values),
    variances: placed(generated.flows.variances ?? generated.flows.values),
  };
}
