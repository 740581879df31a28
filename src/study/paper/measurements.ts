import type { IntervalMethod } from "../../intervals/inference.js";
import type { CoverageResult, MethodCoverage } from "../result.js";
import type { BinnedSpectrum } from "../spectra.js";
import type { Plan, StudyName } from "./plan.js";

/** The paper's plan, with the results of its studies. */
export class Measurements {
  readonly results: Record<StudyName, CoverageResult>;

  /** `results` are in the order of the plan's studies. */
  constructor(
    readonly plan: Plan,
    results: readonly CoverageResult[],
  ) {
    const entries = Object.keys(plan.studies).map((name, k) => [name, results[k]]);
    this.results = Object.fromEntries(entries) as Record<StudyName, CoverageResult>;
  }

  of(study: StudyName, method: IntervalMethod): MethodCoverage {
    return this.results[study].methods[method]!;
  }

  /** Each bin's mean width over that of another study and method. */
  widthRatios(over: [StudyName, IntervalMethod], under: [StudyName, IntervalMethod]): number[] {
    return this.of(...over).meanWidth.map((width, k) => width / this.of(...under).meanWidth[k]);
  }
}

/** How far the simulation's response is from the true one, cell by cell. */
export function misspecification({ nature, simulation }: BinnedSpectrum): number[][] {
  return nature.response.map((row, i) => row.map((cell, j) => Math.abs(cell - simulation.response[i][j])));
}
