import { totalsOutside } from "../../histogram/flows.js";
import { isBundle } from "../../histogram/kinds.js";
import { covarianceOf } from "../../intervals/linearised.js";
import { dot, plus, scaled } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import type { Counts } from "../inputs/counts.js";
import { isEventList } from "../inputs/observed.js";
import { carriesSimulationNoise } from "../inputs/types.js";
import { dataSizeOf } from "../model/data-size.js";
import { errorTermsOf } from "../model/nuisances/nuisance.js";
import { outsideOf } from "../model/outside.js";
import type { Problem } from "../model/problem.js";
import { quantityOf } from "./description.js";
import { slicesOf } from "./predictions/frame.js";
import type { FineBins } from "./types.js";

/** What a result holds of its unknowns, so that it can place a prediction by itself. */
export function fineBinsOf(problem: Problem, counts: Counts): FineBins {
  const { inputs, simulation, prior } = problem;
  const { edges, layout, isLine } = inputs.axes.truth;
  const { toData } = dataSizeOf(problem, counts);
  const isSample = prior.source === "simulation" && carriesSimulationNoise(inputs);
  const flowTotals = simulatedFlows(problem)?.map((events) => events * toData);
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
    ...(flowTotals && { flowTotals }),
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
    ...(bend?.bend.isNoisy && {
      kernelCovariance: covarianceOf(observation.data.affine!().noise.withoutAllowances(), sums, 0),
    }),
  };
}

/** The simulation's true events below and above its only axis, where it is the prior and its truth histogram has them. */
function simulatedFlows({ inputs: { settings, axes }, prior, simulation }: Problem): number[] | undefined {
  const { generated, response } = settings;
  if (prior.source !== "simulation" || !axes.truth.isLine || simulation.sides.length === 0) return undefined;
  const histogram = generated ?? (response && isBundle(response) ? response.generated : undefined);
  return histogram && !isEventList(histogram) ? totalsOutside(histogram, axes.truth.edges) : undefined;
}

/** The part of the tested method's covariance that scales with the signal, and the estimates' means at the spectrum that sized it. */
export function multiplicativePartOf(
  { inputs, inference, quantities, nuisances, observer, model }: Analysis,
  observation: Observed,
): Pick<FineBins, "multiplicative"> {
  const method = (["bias-aware", "ls"] as const).find((name) => inputs.settings.method.includes(name));
  const scaling = nuisances.filter(({ multiplicative }) => multiplicative);
  if (!method || scaling.length === 0) return {};
  const smooth = observation.smooth();
  const noise = observer.noiseOf(
    ...scaling.map((nuisance) => ({ shifts: errorTermsOf(nuisance.at(smooth)).shifts })),
  );
  const estimates = quantities.map((quantity) =>
    inference.solution(method, observation).linearised(quantity),
  );
  const residual = plus(model.K.times(smooth), observation.signal, -1);
  return {
    multiplicative: {
      covariance: covarianceOf(noise, estimates, 0),
      sizedAt: estimates.map((one) => (one ? one.estimate + dot(one.weights, residual) : 0)),
    },
  };
}
