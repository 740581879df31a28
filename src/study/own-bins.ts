import { type Joining, joiningWithin } from "../analysis/inputs/response/joining.js";
import { migrationOf } from "../analysis/inputs/response/migration.js";
import type { ResponseTable } from "../analysis/inputs/response/types.js";
import type { Inputs } from "../analysis/inputs/types.js";
import type { WideBins } from "../analysis/inputs/wide-bins.js";
import { Simulation } from "../analysis/model/simulation.js";
import { Binning } from "../histogram/binning.js";
import { binOf, centresOf, closedEdges, locateEdges } from "../histogram/edges.js";
import { axisOrder, isLine, type Layout } from "../histogram/layout.js";
import { Notes } from "../notes.js";

/** The truth bins that a response has before it is regrouped into fine bins, within the range of those. With `interpolate`, one that has no finer bins than the coarse ones gets their parts. */
export function ownAxis({ axes, interpolation, migration }: Inputs, table: ResponseTable): Binning {
  if (migration.parts) return axes.truth;
  const isLikeNominal = table.cells.columns - 2 === axes.givenTruth.bins;
  const needed = interpolation?.axis.coarse ?? axes.truth;
  const fallback = isLikeNominal ? axes.givenTruth : axes.truth;
  const own = needed.isLine
    ? ownLine(needed, table, fallback)
    : ownGrid(needed, table.truthLayout ?? fallback.layout);
  return interpolation && own.bins === needed.bins ? axes.truth : own;
}

function ownLine(needed: Binning, table: ResponseTable, fallback: Binning): Binning {
  const edges =
    (table.truthLayout && isLine(table.truthLayout)
      ? table.truthLayout[0].axes[0].edges
      : table.truthEdges) ?? fallback.edges;
  const cuts = locateEdges(edges, needed.edges, "The fine bins", `the truth edges of ${table.where}`);
  return Binning.line("truth", edges.slice(cuts[0], cuts[cuts.length - 1] + 1), [edges]);
}

/** The fine bin that holds the centre of each bin of a finer axis. */
export function fineBinsOf({ axes }: Inputs, axis: Binning): Int32Array {
  const { truth } = axes;
  const indexOf = axis.layout.map((own, block) =>
    own.axes.map(({ edges }, a) =>
      centresOf(closedEdges(edges)).map((x) => binOf(truth.layout[block].axes[a].edges, x)),
    ),
  );
  return Int32Array.from({ length: axis.bins }, (_, j) => {
    const { block, indices } = axis.cellOf(j);
    return truth.targetAt(
      block,
      indices.map((index, a) => indexOf[block][a][index]),
    );
  });
}

/** A response's simulation on a truth axis at least as fine as the analysis's. */
export function simulationOn(inputs: Inputs, table: ResponseTable, axis: Binning): Simulation {
  const { axes, wide, interpolation } = inputs;
  if (inputs.migration.parts) return new Simulation(inputs.migration, wide.joining);
  if (interpolation && axis === axes.truth && !hasBinsOf(axis, table, inputs)) {
    const { unsplit } = interpolation;
    const coarse = migrationOf(table, unsplit.axes, unsplit, new Notes());
    return new Simulation(interpolation.axis.split(coarse), wide.joining);
  }
  // What there is to say of a response was said when the analysis was read.
  const migration = migrationOf(table, { reco: axes.reco, truth: axis }, inputs, new Notes());
  const fine = fineBinsOf(inputs, axis);
  return new Simulation(migration, ownJoining(axis, fine, wide));
}

function hasBinsOf(
  axis: Binning,
  { cells, truthEdges, truthLayout, where }: ResponseTable,
  { axes }: Inputs,
): boolean {
  const bins = cells.columns - 2;
  const edges = truthEdges ?? (bins === axes.givenTruth.bins ? axes.givenTruth.edges : undefined);
  return axis.accepts({ values: new Float64Array(bins), edges, layout: truthLayout, where });
}

function ownGrid(truth: Binning, given: Layout): Binning {
  if (given.length > 1) return truth;
  const { axes } = truth.layout[0];
  const within = axisOrder(axes, given[0].axes).map((own, a) => {
    const { edges } = given[0].axes[own];
    const cuts = locateEdges(edges, axes[a].edges, "The fine bins", "the truth edges of the response");
    return { ...axes[a], edges: edges.slice(cuts[0], cuts[cuts.length - 1] + 1) };
  });
  return new Binning("truth", [{ axes: within }], [given]);
}

/** Bins may join where the fine bins that hold them are in one part of the analysis. */
function ownJoining(axis: Binning, fine: Int32Array, { parts }: WideBins): Joining {
  return joiningWithin(
    axis,
    Int32Array.from(fine, (bin) => parts[bin]),
  );
}
