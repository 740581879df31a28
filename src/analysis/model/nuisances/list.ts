import { InputError } from "../../../errors.js";
import type { Inputs } from "../../inputs/inputs.js";
import { covarianceSource } from "./added-covariance.js";
import { backgroundSources } from "../../inputs/backgrounds.js";
import { efficiencySources } from "./efficiency.js";
import { fakeSources } from "./fakes.js";
import type { Folding } from "../folding.js";
import { interpolationSource } from "./interpolation.js";
import { carriesSimulationNoise, simulationSource } from "./simulation-noise.js";
import type { Source } from "./nuisance.js";
import { tempered } from "../../inference/tempering.js";

/** Every source of uncertainty but the data's own noise. */
export function sourcesOf(
  inputs: Inputs,
  folding: Folding,
  varied: readonly Source[],
  isReference: boolean,
): Source[] {
  const { settings, migration, interpolation } = inputs;
  const carriesNoise = carriesSimulationNoise(inputs);
  if (carriesNoise && !migration.hasEvents)
    throw new InputError(
      "simulationNoise needs the simulation's size, which probabilities do not tell. Give generated too, or give counts.",
    );
  const sources = [
    ...(carriesNoise ? [simulationSource(folding, isReference)] : []),
    ...(interpolation ? [interpolationSource(folding, interpolation.axis.parts)] : []),
    ...efficiencySources(inputs, folding),
    ...backgroundSources(inputs),
    ...fakeSources(folding, settings.fakesUncertainty),
    ...(settings.systematics ?? []).map(({ name, group, covariance, relative = false }, k) =>
      covariance
        ? { ...covarianceSource(`systematics[${k}]`, name, covariance, relative, inputs, folding), group }
        : varied.find((source) => source.name === name)!,
    ),
  ];
  const samples = sources.filter(({ kind }) => kind === "sample");
  return sources.map((source) => tempered(source, samples, folding));
}
