import { diagonalOf, Noise, type NoiseTerms } from "../../intervals/noise.js";
import { lazy } from "../../memoised.js";
import { plus } from "../../numerics/vector.js";
import type { DesignKind, Nuisance } from "../model/nuisances/nuisance.js";
import { SIMULATION_STATISTICS } from "../model/nuisances/simulation-noise.js";
import type { Problem } from "../model/problem.js";
import { countingVariance } from "./data-noise.js";
import { givenNoiseInDesign } from "./given-noise.js";
import { Profiler } from "./profiling.js";

/** The reco counts that a design expects of a spectrum. */
export function expectedCounts(
  { folding, expectedBackground }: Problem,
  spectrum: Float64Array,
): Float64Array {
  return plus(folding.predict(spectrum), plus(expectedBackground.values, folding.givenBackground, -1));
}

/** The data's part of a design covariance. `weights` are the typical ones of their events. */
export function expectedDataNoise(
  problem: Problem,
  spectrum: Float64Array,
  weights: Float64Array,
): NoiseTerms {
  const [{ noise }, means] = [problem.inputs, expectedCounts(problem, spectrum)];
  return noise ? givenNoiseInDesign(problem, noise, means) : { variance: countingVariance(weights, means) };
}

/** The nuisances' part of a design covariance: the noise that each is expected to have, and the shifts of those that are profiled. */
export function designTerms(
  problem: Problem,
  nuisances: readonly Nuisance[],
  kind: DesignKind,
  spectrum: Float64Array,
  ofData: NoiseTerms,
  withSamples = true,
): NoiseTerms[] {
  const profiler = lazy(() => profilerAt(problem, nuisances, spectrum, ofData));
  return nuisances.flatMap((nuisance) => [
    ...(nuisance.expectedNoise && (withSamples || nuisance.kind !== "sample")
      ? [nuisance.expectedNoise(spectrum)]
      : []),
    ...(nuisance.profiledIn.includes(kind) ? [profiler().termsOf(nuisance)] : []),
  ]);
}

export function profilerAt(
  problem: Problem,
  nuisances: readonly Nuisance[],
  spectrum: Float64Array,
  ofData: NoiseTerms,
): Profiler {
  const samples = nuisances.filter(({ kind }) => kind === "sample");
  const varianceOf = (some: readonly Nuisance[]): Float64Array =>
    new Noise(problem.reco.bins, ...some.flatMap((sample) => sample.expectedNoise?.(spectrum) ?? []))
      .errors()
      .map((error) => error ** 2);
  const ofResponse = varianceOf(samples.filter(({ name }) => name === SIMULATION_STATISTICS));
  const ofSamples = plus(
    ofResponse,
    varianceOf(samples.filter(({ name }) => name !== SIMULATION_STATISTICS)),
  );
  return new Profiler(problem, {
    spectrum,
    counts: problem.folding.predict(spectrum),
    variance: plus(diagonalOf(ofData), ofSamples),
    signal: problem.model.K.times(spectrum),
    ofSamples,
    ofResponse,
  });
}
