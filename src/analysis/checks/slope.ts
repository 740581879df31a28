import type { Notes } from "../../notes.js";
import { named } from "../../wording.js";
import { isAdded } from "../inputs/response/divided-truth.js";
import type { SlopeAssumption } from "../model/assumptions/slope.js";
import type { Problem } from "../model/problem.js";

export function reviewSlope({ inputs, prior, simulation, assumptions }: Problem, notes: Notes): void {
  const steps = assumptions.find((one): one is SlopeAssumption => one.key === "ratioSlope")?.steps();
  if (!steps) return;
  const { settings, axes, migration } = inputs;
  const { bins } = axes.truth;
  const fine = Array.from({ length: bins }, (_, j) => j).filter((j) => !isAdded(axes.truth, j));
  const without = fine.filter((j) => !(prior.spectrum[j] > 0));
  if (without.length > 0)
    notes.warn(
      "slope-gap",
      `ratioSlope says nothing of ${named(
        "fine bin",
        without.map((j) => axes.truth.label(j)),
      )}, where the prior is zero. Give a prior that is positive there.`,
    );
  if (prior.source !== "simulation" || settings.simulationNoise === false) return;
  const { values, variances } = migration.generated;
  const noisy = fine.filter(
    (j) => simulation.gaps.joined.includes(j) || Math.sqrt(2 * variances[j]) > 0.5 * steps[j] * values[j],
  );
  if (noisy.length > 0)
    notes.warn(
      "noisy-prior",
      `The simulation's own fluctuations come near the limit of ratioSlope in ${named(
        "fine bin",
        noisy.map((j) => axes.truth.label(j)),
      )}, ` + "so a smooth truth may break the assumption. Give a smooth prior, or a larger ratioSlope.",
    );
}
