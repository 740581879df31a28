import { median } from "d3-array";
import { Noise } from "../../intervals/noise.js";
import type { Notes } from "../../notes.js";
import { Matrix } from "../../numerics/matrix.js";
import { over } from "../../numerics/vector.js";
import type { Polyhedron } from "../../solver/problem.js";
import { brief } from "../../wording.js";
import { allowedBy } from "../model/assumptions/assumption.js";
import type { Problem } from "../model/problem.js";
import { unitOf } from "../options/settings.js";
import { type AddedChi2, addedChi2, fitUnder } from "./added-chi2.js";
import { beyondSign, signOf } from "./strain.js";

const BROKEN = 1e-3;

/** Warns of each assumption that the simulation's own truth breaks by more than its statistical error. */
export function reviewSimulatedTruth(problem: Problem, notes: Notes): void {
  const { inputs, model } = problem;
  if (!inputs.migration.hasEvents) return;
  for (const assumption of beyondSign(problem)) {
    // The bend is of a ratio to the prior, whose roughness has a check of its own.
    if (assumption.key === "ratioBend") continue;
    const constraints = allowedBy([signOf(problem), assumption], model.K.columns);
    // A limit in events is about the data's size, of which the simulation says nothing.
    if (constraints.b.some((limit) => limit !== 0)) continue;
    const added = misfitOf(problem, constraints);
    if (added && added.pValue < BROKEN)
      notes.warn(
        "simulation-breaks-assumption",
        `The simulation itself breaks the assumption that ${assumption.words(unitOf(inputs.settings))}: ` +
          `its truth histogram is off by χ² = ${brief(added.chi2, 3)}, where its own noise explains about ${added.degrees}. ` +
          `If nature is like the simulation, the intervals need not cover. Drop or loosen ${assumption.key}, or check for a generator cut within the truth axis.`,
      );
  }
}

/** How far the generated histogram is from the nearest allowed spectrum. Undefined where it is allowed. */
function misfitOf({ inputs, simulation }: Problem, constraints: Polyhedron): AddedChi2 | undefined {
  const { spectrum } = simulation;
  if (constraints.A.times(spectrum).every((value) => value <= 0)) return undefined;
  const { values, variances } = inputs.migration.generated;
  // A bin with nothing generated has no error to be judged by.
  const filled = Array.from(values.keys()).filter((j) => values[j] > 0 && variances[j] > 0);
  if (filled.length === 0) return undefined;

  // A bin that fell low, or missed the rare large weights, understates its own error. Its neighbours make up for it.
  const { truth } = inputs.axes;
  const volumes = truth.volumes();
  const neighbours = truth.neighbours();
  const perVolume = over(variances, volumes);
  const variance = Float64Array.from(filled, (j) => {
    const withinTwo = new Set([j, ...neighbours[j].flatMap((next) => [next, ...neighbours[next]])]);
    const near = [...withinTwo]
      .filter((other) => values[other] > 0 && variances[other] > 0)
      .map((other) => perVolume[other]);
    return Math.max(perVolume[j], median(near)!) * volumes[j];
  });
  const fit = fitUnder(
    constraints,
    Matrix.tabulate(filled.length, spectrum.length, (i, j) => (filled[i] === j ? 1 : 0)),
    Float64Array.from(filled, (j) => values[j]),
    new Noise(filled.length, { variance }),
  );
  return fit && addedChi2({ chi2: 0, freedom: filled.length }, fit);
}
