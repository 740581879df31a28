import type { Notes } from "../../notes.js";
import { norm, over } from "../../numerics/vector.js";
import { listed } from "../../wording.js";
import { exceedsPoisson } from "../inference/data-noise.js";
import type { Observed } from "../inference/observer.js";
import { endFakesOf } from "../model/nuisances/end-fakes.js";
import type { Problem } from "../model/problem.js";

export function reviewPoisson(problem: Problem, notes: Notes): void {
  const { settings, counts, noise } = problem.inputs;
  if (!settings.method.includes("po-poisson")) return;
  if (counts && exceedsPoisson(noise, counts))
    notes.warn(
      "not-poisson",
      "The given variance is more than the counts, so these data are not Poisson counts. po-poisson treats the excess as Gaussian, and is then not exact. Use po.",
    );
  else if (problem.nuisances.length > 0 || problem.folding.hasFakes)
    notes.warn(
      "inexact-poisson",
      "po-poisson is exact only for a known response and background. Here their errors are treated as Gaussian, so its guarantee is asymptotic: it holds where those errors are small.",
    );
}

/** Only fakes that follow the local signal get an uncertainty for coming from outside the axis. */
export function reviewEndFakes({ folding }: Problem, { smooth, data }: Observed, notes: Notes): void {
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
