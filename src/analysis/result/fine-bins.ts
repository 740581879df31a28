import { covarianceOf } from "../../intervals/linearised.js";
import { scaled } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";
import { quantityOf } from "./description.js";
import type { Counts } from "../inputs/counts.js";
import { outsideOf } from "../model/outside.js";
import type { Observed } from "../inference/observer.js";
import { slicesOf } from "./predictions/frame.js";
import type { FineBins } from "./types.js";
import { carriesSimulationNoise } from "../model/nuisances/simulation-noise.js";

/** What a result holds of its unknowns, so that it can place a prediction by itself. */
export function fineBinsOf(analysis: Analysis, counts: Counts): FineBins {
  const { inputs, simulation, prior } = analysis;
  const { edges, layout, isLine } = inputs.axes.truth;
  const { toData } = analysis.normalisation(counts);
  const isSample = prior.source === "simulation" && carriesSimulationNoise(inputs);
  return {
    edges: Array.from(edges),
    ...(!isLine && {
      layout: layout.map((block) => ({
        ...(block.name && { name: block.name }),
        axes: block.axes.map(({ name, edges }) => ({ name, edges: Array.from(edges) })),
      })),
      sides: [...simulation.sides],
      ...(!inputs.settings.functionals && {
        members: inputs.wide.weights.map((row) => Array.from(row.keys()).filter((j) => row[j] !== 0)),
      }),
    }),
    outside: outsideOf(simulation),
    prior: Array.from(scaled(prior.spectrum, toData)),
    ...(isSample && { priorVariance: Array.from(scaled(inputs.migration.generated.variances, toData ** 2)) }),
    ...(inputs.settings.functionals && { functionals: inputs.wide.weights.map((row) => Array.from(row)) }),
  };
}

/** What a test against the `bias-aware` estimates needs besides their kernel. */
export function kernelExtrasOf(
  { inputs, inference, quantities, folding, bend }: Analysis,
  observation: Observed,
): Pick<FineBins, "totalKernel" | "sliceKernels" | "kernelCovariance"> {
  if (!inputs.settings.method.includes("bias-aware")) return {};
  const { estimateOf } = inference.biasAware(observation);
  const quantity = quantityOf(inputs);
  const wholes = slicesOf({ bins: inputs.wide.bins, quantity }).map(([first]) => {
    const { total } = quantities[first];
    const whole = total && estimateOf({ h: total, total, factor: 1 });
    return whole && Array.from(folding.K.transposeTimes(whole.ownWeights()));
  });
  const none = new Array<number>(folding.K.columns).fill(0);
  const sums = quantities.map(estimateOf).map((one) => one && { weights: one.weights });
  return {
    ...(quantity.along
      ? { sliceKernels: wholes.map((kernel) => kernel ?? none) }
      : wholes[0] && { totalKernel: wholes[0] }),
    // An estimate that does not exist gets no variance, which JSON can hold.
    ...(bend?.bend.isNoisy && { kernelCovariance: covarianceOf(observation.data.affine!().noise, sums, 0) }),
  };
}
