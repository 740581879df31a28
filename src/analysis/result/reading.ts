import type { Binning } from "../../histogram/binning.js";
import { sizeNoun } from "../../histogram/layout.js";
import { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { brief, counted, listed, percent } from "../../wording.js";
import type { Inputs } from "../inputs/types.js";
import type { Folding } from "../model/folding.js";
import type { Prior } from "../model/prior.js";
import { channelProblems, type Problem } from "../model/problem.js";
import { leftOutOfTotals, normalisedAxis } from "../model/quantities.js";
import { layersOf } from "../model/simulation.js";
import { nameSources } from "./sources.js";

const MOST_NAMED = 12;

/** Says how the inputs were understood as a model. */
export function describeProblem(problem: Problem, notes: Notes): void {
  const channels = channelProblems(problem);
  if (channels.length === 0) nameSources(problem, notes);
  notes.read("Prior", priorWords(problem.prior, problem.inputs));
  describeQuantities(problem, notes);
  if (channels.length === 0) describeChannel(problem.inputs, problem, notes);
  for (const { name, inputs, problem: own } of channels) {
    const { luminosity } = inputs.settings;
    const size = problem.inputs.settings.luminosity ? `, at a luminosity of ${brief(luminosity ?? 1)}` : "";
    notes.read("Channels", own ? name + size : `${name}, a control region`);
    const heard = new Notes();
    nameSources({ inputs }, heard);
    describeChannel(inputs, own, heard);
    notes.adopt(heard, name);
  }
  if (channels.some(({ share }) => share > 0 && share < 1))
    notes.read("Channels", "true events are counted at the largest luminosity");
  describeNoise(problem, notes);
}

/** A control region is no problem of its own. */
function describeChannel(inputs: Inputs, problem: Problem | undefined, notes: Notes): void {
  if (problem) describeSimulation(problem, notes);
  describeBackgrounds(inputs, problem?.folding, notes);
}

function priorWords({ source }: Prior, { settings }: Inputs): string {
  const shapes = {
    rescaled: "the given shape",
    formula: "the given formula",
    flat: "flat",
    simulation: "the simulation's truth histogram",
  };
  if (source === "given") return "as given";
  return settings.expected ? shapes[source] : `${shapes[source]}, scaled to the data's total`;
}

function describeQuantities({ inputs }: Problem, notes: Notes): void {
  const { wide, settings } = inputs;
  const { normalize, density, luminosity, functionals } = settings;
  const along = normalisedAxis(inputs);
  const leftOut = normalize && !functionals ? leftOutOfTotals(inputs).filter(Boolean).length : 0;
  if (leftOut > 0)
    notes.read("Bins", `totals leave out ${counted(leftOut, "bin")} in which nothing is simulated`);
  const axes = along ? 1 : Math.max(...wide.bins.map(({ ranges }) => Object.keys(ranges ?? {}).length));
  const divisors = [
    ...(normalize
      ? [
          functionals
            ? "the total of the fine bins"
            : along
              ? `the total along ${along} in its slice`
              : "the total of the wide bins",
        ]
      : []),
    ...(density ? [`the bin's ${sizeNoun(axes)}${along ? ` along ${along}` : ""}`] : []),
    ...(luminosity && !normalize ? [`the luminosity, ${brief(luminosity)}`] : []),
  ];
  if (divisors.length > 0) notes.read("Bins", `each is divided by ${divisors.join(" and by ")}`);
  if (luminosity && normalize) notes.read("Bins", "the luminosity cancels in a fraction");
}

function describeSimulation({ inputs, simulation }: Problem, notes: Notes): void {
  const [{ table, axes }, { sides }] = [inputs, simulation];
  const source = inputs.efficiency
    ? "efficiency"
    : table.kind === "absolute"
      ? "the matrix as it is"
      : table.kind !== "counts"
        ? "the probabilities"
        : table.generated
          ? "generated"
          : "the response's own sums, flow bins included";
  notes.read("Efficiency", `${percent(simulation.meanEfficiency(), 3)} on average, from ${source}`);

  if (sides.length > 0)
    notes.read(
      "Background",
      `events from ${placeOf(sides, axes.truth)} are unfolded as ${counted(sides.length, "more unknown")}`,
    );
}

function placeOf(sides: readonly number[], truth: Binning): string {
  if (truth.isLine) return `${listed(sides.map((side) => ["below", "above"][side]))} the truth axis`;
  const left = new Set(sides.flatMap((side) => layersOf(truth, side)).map((layer) => layer >> 1));
  const names = truth.names.filter((_, axis) => left.has(axis));
  return `outside the truth's range${names.length > 0 ? ` in ${listed(names)}` : ""}`;
}

function describeBackgrounds(inputs: Inputs, folding: Folding | undefined, notes: Notes): void {
  const { backgrounds, migration, settings } = inputs;
  const fakes = sum(migration.fakes.values);
  if (folding?.hasFakes)
    notes.read(
      "Background",
      `fakes are ${percent(fakes / (fakes + sum(folding.matched)), 3)} of the simulation's reco events`,
    );
  for (const { name, values, variances, uncertainty, size } of backgrounds) {
    const error = size ? ", free" : uncertainty > 0 ? ` ± ${percent(uncertainty)}` : "";
    const statistics = variances && settings.simulationNoise !== false ? "" : ", with no statistical error";
    notes.read(
      "Background",
      `${name}: ${brief(sum(values) / (size?.factor ?? 1))} events${error}${statistics}`,
    );
  }
}

function describeNoise({ inputs, nuisances }: Problem, notes: Notes): void {
  const { noise, counts, migration, backgrounds, settings } = inputs;
  if (noise) notes.read("Noise", `the given ${noise.covariance ? "covariance" : "variance"}`);
  else if (counts?.squaredWeights) notes.read("Noise", "the data's sums of squared weights");
  else if (counts?.pairs)
    notes.read("Noise", "that of counted events, with the variance from a fit to the data");
  else notes.read("Noise", "Poisson, with the variance from a fit to the data");
  const paired = [
    ...(counts?.pairs && !noise && !counts.replicas ? ["the data"] : []),
    ...(settings.simulationNoise === false
      ? []
      : [{ ...migration, name: "the simulation" }, ...backgrounds].flatMap(({ pairs, name }) =>
          pairs ? name : [],
        )),
  ];
  if (paired.length > 0) notes.read("Noise", `entries of one event are correlated in ${listed(paired)}`);
  const names = new Set(
    nuisances.map(({ name, group }) =>
      group === undefined ? name : `${group} (${nuisances.filter((one) => one.group === group).length})`,
    ),
  );
  // A list that cannot be whole may as well be short.
  if (names.size > 0)
    notes.read("Noise", `also ${listed([...names], names.size > MOST_NAMED ? 5 : MOST_NAMED)}`);
}
