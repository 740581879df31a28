import { InputError } from "../../errors.js";
import type { Notes } from "../../notes.js";
import { norm, over, sum } from "../../numerics/vector.js";
import { brief, listed, percent } from "../../wording.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import { exceedsPoisson } from "../inference/data-noise.js";
import { endFakesOf } from "../model/nuisances/end-fakes.js";
import { reviewVariations } from "./variations.js";

const MOST_NAMED = 12;

/** Says which uncertainties are carried, and warns where one is not what it should be. */
export function reviewNoise(analysis: Analysis, notes: Notes): void {
  describeBackgrounds(analysis, notes);
  describeNoise(analysis, notes);
  reviewPoisson(analysis, notes);
  reviewVariations(analysis, notes);
}

function describeBackgrounds({ inputs, folding }: Analysis, notes: Notes): void {
  const { backgrounds, migration, settings } = inputs;
  const fakes = sum(migration.fakes.values);
  if (folding.hasFakes)
    notes.read(
      "Background",
      `fakes are ${percent(fakes / (fakes + sum(folding.matched)), 3)} of the simulation's reco events`,
    );
  for (const { name, values, variances, uncertainty } of backgrounds) {
    const error = uncertainty > 0 ? ` ± ${percent(uncertainty)}` : "";
    const statistics = variances && settings.simulationNoise !== false ? "" : ", with no statistical error";
    notes.read("Background", `${name}: ${brief(sum(values))} events${error}${statistics}`);
  }
}

function describeNoise({ inputs: { noise, counts }, sources }: Analysis, notes: Notes): void {
  if (noise) notes.read("Noise", `the given ${noise.covariance ? "covariance" : "variance"}`);
  else if (counts?.squaredWeights) notes.read("Noise", "the data's sums of squared weights");
  else notes.read("Noise", "Poisson, with the variance from a fit to the data");
  const names = new Set(
    sources.map(({ name, group }) =>
      group === undefined ? name : `${group} (${sources.filter((one) => one.group === group).length})`,
    ),
  );
  // A list that cannot be whole may as well be short.
  if (names.size > 0)
    notes.read("Noise", `also ${listed([...names], names.size > MOST_NAMED ? 5 : MOST_NAMED)}`);
}

function reviewPoisson(analysis: Analysis, notes: Notes): void {
  const { settings, counts, noise } = analysis.inputs;
  if (!settings.method.includes("po-poisson")) return;
  if (counts?.squaredWeights || settings.covariance || counts?.values.some((value) => value < 0))
    throw new InputError(
      "po-poisson is for independent, unweighted counts, and these data are weighted or correlated. Use po.",
    );
  if (counts && exceedsPoisson(noise, counts))
    notes.warn(
      "not-poisson",
      "The given variance is more than the counts, so these data are not Poisson counts. po-poisson treats the excess as Gaussian, and is then not exact. Use po.",
    );
  else if (analysis.sources.length > 0 || analysis.folding.hasFakes)
    notes.warn(
      "inexact-poisson",
      "po-poisson is exact only for a known response and background. Here their errors are treated as Gaussian, so its guarantee is asymptotic: it holds where those errors are small.",
    );
}

/** Only fakes that follow the local signal get an uncertainty for coming from outside the axis. */
export function reviewEndFakes({ folding }: Analysis, { smooth, data }: Observed, notes: Notes): void {
  if (folding.fakeModel === "local" || !folding.hasFakes) return;
  const errors = data.noise.errors();
  const ends = endFakesOf(folding).filter((end) => norm(over(end.shiftAt(smooth()), errors)) > 2);
  if (ends.length > 0)
    notes.warn(
      "fakes-from-outside",
      `The fakes rise at ${listed(ends.map(({ words }) => words))}, where the data differ from the simulation. If they are signal from ` +
        `outside the truth axis, fakes: ${folding.fakeModel} biases the outer bins. Use fakes: local, or fill the response's flow bins.`,
    );
}
