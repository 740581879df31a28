import type { Analysis } from "../analysis/inference/analysis.js";
import { readTable } from "../analysis/inputs/response/table.js";
import type { ResponseTable } from "../analysis/inputs/response/types.js";
import type { Inputs } from "../analysis/inputs/types.js";
import { dataSizeOf } from "../analysis/model/data-size.js";
import { endFakesOf } from "../analysis/model/nuisances/end-fakes.js";
import { carriesSimulationNoise } from "../analysis/inputs/types.js";
import { continued } from "../analysis/model/outside.js";
import { InputError } from "../errors.js";
import { type Binned, toGrid } from "../histogram/binned.js";
import { griddedOf } from "../histogram/gridded.js";
import { isArray, isBundle } from "../histogram/kinds.js";
import { histogramOf, nameOf } from "../histogram/origin.js";
import type { Dataset } from "../histogram/types.js";
import { Notes } from "../notes.js";
import { largestMagnitude, over, scaled, sum } from "../numerics/vector.js";
import { isNonNegative } from "../solver/shapes.js";
import { brief, listed } from "../wording.js";
import { expectedCounts, outsideFactors } from "./beyond-signal.js";
import { ownAxis, simulationOn } from "./own-bins.js";
import { truthScale } from "./truth-size.js";

/** What is true in a study. */
export interface Nature {
  /** The true mean of each of the analysis's unknowns. */
  spectrum: Float64Array;
  /** The expected reco counts, backgrounds included. */
  means: Float64Array;
}

export function natureOf(analysis: Analysis, notes: Notes): Nature {
  const { inputs } = analysis;
  const truth = truthOf(analysis, notes);
  const table = trueTable(inputs);
  const own = ownAxis(inputs, table);
  // Data made in bins finer than the analysis's show the bias that its fine bins leave.
  const axis = own.accepts(truth) ? own : inputs.axes.truth;
  const simulation = simulationOn(inputs, table, axis);
  const split = inputs.interpolation?.axis;
  const onFineBins = (spectrum: Binned): Binned =>
    split?.spread(spectrum) ?? inputs.axes.truth.place(spectrum);
  const placed = axis === split ? onFineBins(truth) : axis.place(truth);
  const negative = placed.values.findIndex((value) => value < 0);
  if (negative >= 0 && isNonNegative(inputs.settings.shape))
    throw new InputError(
      `${truth.where} is ${placed.values[negative]} in ${axis.label(negative)}. Give means that are not negative.`,
    );

  const factors = outsideFactors(inputs);
  const meansAt = (scale: number): Float64Array =>
    expectedCounts(
      analysis,
      table,
      simulation,
      continued(scaled(placed.values, scale), simulation, factors),
      factors,
    );
  const scale = truthScale(inputs, meansAt, truth.where, notes);
  const [values, means] = [scaled(placed.values, scale), meansAt(scale)];
  const fine = onFineBins(axis.holding(values, undefined, truth.where)).values;
  const spectrum = continued(fine, analysis.simulation, factors);
  notes.read("Toys", `${brief(sum(means), 4)} events expected in each`);
  if (table !== inputs.table) notes.read("Toys", `made with ${table.where}`);
  if (simulation.migration.unsplit)
    notes.read(
      "Toys",
      "made with an interpolated response, so interpolate is not tested (that takes a finer trueResponse, and a truth in its bins)",
    );
  describeBorrowed(analysis, table, notes);
  if (breaksAssumptions(analysis, spectrum, relativeErrors(truth, inputs)))
    notes.warn(
      "truth-breaks-assumption",
      "The truth does not meet the assumed bend, shape, slope or constraints, so no method need cover it. Weaken the assumption, or give a truth that meets it.",
    );
  return { spectrum, means };
}

/** What the toys share with the analysis cannot make it fail, so the reader is told. */
function describeBorrowed(
  { inputs, folding, simulation }: Analysis,
  table: ResponseTable,
  notes: Notes,
): void {
  const { settings, backgrounds } = inputs;
  const hasOutside = simulation.sides.length > 0 || (folding.hasFakes && endFakesOf(folding).length > 0);
  const hasOwnFakes = settings.trueFakes !== undefined || settings.trueReconstructed !== undefined;
  const borrowed = [
    ...(table === inputs.table ? ["the response (trueResponse)"] : []),
    ...(folding.hasFakes && !hasOwnFakes ? ["the model of the fakes (trueFakes)"] : []),
    ...(hasOutside && !settings.trueOutside ? ["the events from outside the axis (trueOutside)"] : []),
    ...(backgrounds.length > 0 ? ["the backgrounds"] : []),
    ...(settings.systematics?.length ? ["the systematics"] : []),
  ];
  if (borrowed.length > 0)
    notes.read("Toys", `taken from the analysis itself, and so not tested: ${listed(borrowed)}`);
}

function truthOf(analysis: Analysis, notes: Notes): Binned {
  const { inputs, prior, simulation } = analysis;
  if (typeof inputs.settings.truth === "object") return histogramOf("truth", inputs.settings.truth);
  const isWorst = inputs.settings.truth === "worst";
  if (isWorst && inputs.settings.samples)
    throw new InputError("truth: worst draws its own toys. Leave out samples.");
  notes.read(
    "Toys",
    isWorst
      ? "each bin has its own, from the truth near the prior that is worst for it under ratioBend"
      : "the truth is the prior",
  );
  if (typeof inputs.prior === "object" && prior.source === "given")
    return { ...inputs.prior, values: inputs.prior.values.map((value) => Math.max(value, 0)) };
  if (!inputs.counts && (prior.source === "flat" || prior.source === "formula"))
    throw new InputError(
      "The study has no truth, and neither data nor a simulation to take its size from. Give truth: the true fine-bin means.",
    );
  const scale = inputs.counts ? dataSizeOf(analysis, inputs.counts).scale : 1;
  return inputs.axes.truth.holding(
    scaled(prior.spectrum.subarray(0, simulation.fineBins), scale),
    undefined,
    "the prior",
  );
}

function trueTable({ settings, table, data }: Inputs): ResponseTable {
  const { trueResponse, trueGenerated, trueReconstructed, response } = settings;
  if (!trueResponse) {
    if (trueGenerated || trueReconstructed)
      throw new InputError(
        `${trueGenerated ? "trueGenerated" : "trueReconstructed"} goes with trueResponse. Give both, or give truth for another spectrum.`,
      );
    return table;
  }
  const shapeOf = (dataset: Dataset, where: string): string => {
    const gridded = isBundle(dataset) ? undefined : griddedOf(dataset, where);
    const cells = gridded ? undefined : toGrid(dataset, where).values;
    return `${isArray(dataset)} ${gridded?.axes.map(({ bins }) => bins).join() ?? [cells!.rows, cells!.columns].join()}`;
  };
  const isAlike =
    response !== undefined &&
    shapeOf(response, table.where) === shapeOf(trueResponse, nameOf("trueResponse", trueResponse));
  const keys = isAlike && {
    truthEdges: settings.truthEdges,
    recoEdges: settings.recoEdges,
    truthBinning: settings.truthBinning,
    recoBinning: settings.recoBinning,
    truthAxis: table.truthAxis,
  };
  const kind = isAlike && table.kind !== "counts" && !trueGenerated ? table.kind : undefined;
  const read = readTable(
    "trueResponse",
    trueResponse,
    { ...keys, generated: trueGenerated, reconstructed: trueReconstructed, responseKind: kind },
    data,
    new Notes(),
  );
  if (read.kind === "counts" && table.generated && !read.generated && !isBundle(trueResponse))
    throw new InputError(
      `${read.where} holds counts, and their efficiency is not known. Give its truth histogram as trueGenerated.`,
    );
  return read;
}

/** Of a truth that is a sample of events, in the fine bins. */
function relativeErrors(truth: Binned, { axes, settings }: Inputs): Float64Array | undefined {
  const variances = truth.variances ?? (truth.values.every(Number.isInteger) ? truth.values : undefined);
  if (!variances || typeof settings.truth !== "object" || !axes.truth.accepts(truth)) return undefined;
  const placed = axes.truth.place({ ...truth, variances });
  return over(placed.variances!.map(Math.sqrt), placed.values);
}

/** A bend is assumed against an infinite simulation, so a smooth truth may seem to bend by the noise of the real one. */
function referenceErrors({ inputs, prior }: Analysis): Float64Array | undefined {
  const { generated } = inputs.migration;
  const isSample = prior.source === "simulation" && carriesSimulationNoise(inputs);
  if (inputs.settings.ratioBend === undefined || !isSample) return undefined;
  return over(generated.variances.map(Math.sqrt), generated.values);
}

/** By more than its own fluctuations and the simulation's would, in the worst of all the rows. */
function breaksAssumptions(analysis: Analysis, spectrum: Float64Array, own?: Float64Array): boolean {
  const { A, b } = analysis.model.constraints;
  const reference = referenceErrors(analysis);
  const errors = spectrum.map((_, j) => Math.hypot(own?.[j] ?? 0, reference?.[j] ?? 0));
  const sigmas = 1 + Math.sqrt(2 * Math.log(2 * b.length + 1));
  return A.toRows().some((row, i) => {
    const noise = Math.hypot(...row.map(([j, entry]) => entry * spectrum[j] * errors[j]));
    const terms = Float64Array.from(row, ([j, entry]) => entry * spectrum[j]);
    return sum(terms) - b[i] > 1e-6 * largestMagnitude(terms) + sigmas * noise;
  });
}
