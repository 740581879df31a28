import { carriesSimulationNoise, type Inputs } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { covarianceNuisance } from "./added-covariance.js";
import { backgroundNuisances, type ExpectedBackground } from "./backgrounds.js";
import { efficiencyNuisances } from "./efficiency.js";
import { fakeNuisances } from "./fakes.js";
import { interpolationNuisance } from "./interpolation.js";
import type { Nuisance } from "./nuisance.js";
import { simulationNuisance } from "./simulation-noise.js";

/** What is built before the list, because others need it too. */
interface Built {
  /** The systematics that have sides or universes. */
  varied: readonly Nuisance[];
  endShapes: readonly Nuisance[];
  background: ExpectedBackground;
  /** Whether the bend is of the truth over the simulation's own spectrum. */
  isReference: boolean;
}

/** Every uncertainty but the data's own noise. */
export function nuisancesOf(
  inputs: Inputs,
  folding: Folding,
  { varied, endShapes, background, isReference }: Built,
): Nuisance[] {
  const { settings, interpolation } = inputs;
  return [
    ...(carriesSimulationNoise(inputs) ? [simulationNuisance(folding, isReference)] : []),
    ...(interpolation ? [interpolationNuisance(folding, interpolation.axis.parts)] : []),
    ...endShapes,
    ...efficiencyNuisances(inputs, folding),
    ...backgroundNuisances(inputs, background),
    ...fakeNuisances(folding, settings, inputs.channels),
    ...(settings.systematics ?? []).map((systematic, k) =>
      systematic.covariance
        ? covarianceNuisance(`systematics[${k}]`, systematic, inputs, folding)
        : varied.find(({ name }) => name === systematic.name)!,
    ),
  ];
}
