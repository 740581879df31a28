import { InputError } from "../../errors.js";
import { type Layout, sizesOf } from "../../histogram/layout.js";
import { columnSum } from "../../numerics/columns.js";
import { brief } from "../../wording.js";
import { namedBins } from "../inputs/bin-names.js";
import { carriesSimulationNoise, type Inputs, type NominalInputs } from "../inputs/types.js";
import type { Simulation } from "./simulation.js";

/** No weights make a simulation reconstruct this many times what it generated. */
const IMPOSSIBLE_EFFICIENCY = 1.5;

/** Refuses inputs that each can be read, and that make no model together. */
export function refuseContradictions(inputs: Inputs, simulation: Simulation): void {
  refuseFlatAssumptions(inputs.interpolation?.unsplit ?? inputs);
  const { settings, table, axes, migration, counts } = inputs;
  if (carriesSimulationNoise(inputs) && !migration.hasEvents)
    throw new InputError(
      "simulationNoise needs the simulation's size, which probabilities do not tell. Give generated too, or give counts.",
    );
  const impossible = simulation.gaps.blind.find(
    (j) => migration.generated.values[j] === 0 && columnSum(migration.cells.values, j) > 0,
  );
  if (impossible !== undefined)
    throw new InputError(
      `${table.where} has events in ${namedBins("fine bin", [axes.truth.label(impossible)])}, where ${table.generated?.where ?? "generated"} has none. Check truthAxis, and that both come from one sample.`,
    );
  const mean = simulation.meanEfficiency();
  if (mean > IMPOSSIBLE_EFFICIENCY && table.kind !== "absolute")
    throw new InputError(
      `${table.where} holds ${brief(mean, 3)} times the events of generated. Check that both come from one sample with the same weights, and that generated is not normalised or divided by the bin width.`,
    );
  if (settings.method.includes("po-poisson") && counts?.pairs)
    throw new InputError(
      "po-poisson is for Poisson counts, and events of the data have several entries. Use po, or take one entry of each event, as in x[0].",
    );
  if (
    settings.method.includes("po-poisson") &&
    (counts?.squaredWeights || inputs.noise?.covariance || counts?.values.some((value) => value < 0))
  )
    throw new InputError(
      "po-poisson is for independent, unweighted counts, and these data are weighted or correlated. Use po.",
    );
}

function refuseFlatAssumptions({ settings, axes: { flattenedFrom } }: NominalInputs): void {
  if (!flattenedFrom || sizesOf(flattenedFrom[0]).filter((size) => size > 1).length < 2) return;
  const hasShape = settings.shape.some((shape) => shape !== "nonnegative" && shape !== "none");
  const tying = hasShape
    ? "shape"
    : (["ratioSlope", "ratioBend"] as const).find((key) => settings[key] !== undefined);
  const { what, wayOut } = flatNumberingWords(flattenedFrom, true);
  if (tying)
    throw new InputError(
      `${what}, so ${tying} would tie the end of each row to the start of the next. ${wayOut}`,
    );
}

/** For a truth of several axes that `bins`, or `fineBins` too, takes by flat bin numbers. */
export function flatNumberingWords(layout: Layout, byFineBins: boolean): { what: string; wayOut: string } {
  const sizes = sizesOf(layout[0]);
  const what = `The truth has ${sizes.join(" × ")} bins, which ${byFineBins ? "fineBins" : "bins"} takes as one row of numbered cells, with x running fastest`;
  const wayOut = `Give ${byFineBins ? "fineBins and bins" : "bins"} for each axis, as {${layout[0].axes.map(({ name }) => `${name}: …`).join(", ")}}.`;
  return { what, wayOut };
}
