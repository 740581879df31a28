import { singularValues } from "../../../numerics/decompositions.js";
import { Matrix } from "../../../numerics/matrix.js";
import { dot, plus, scaled, tabulate } from "../../../numerics/vector.js";
import { Observer } from "../../inference/observer.js";
import type { Counts } from "../../inputs/counts.js";
import type { Nuisance } from "../../model/nuisances/nuisance.js";
import { SIMULATION_STATISTICS, simulationNuisance } from "../../model/nuisances/simulation-noise.js";
import type { Problem } from "../../model/problem.js";
import type { ChiSquareTest } from "../types.js";
import { shiftOf, withShift } from "./band.js";
import { type Frame, ownersOf } from "./frame.js";
import { groupsBySlice } from "./slices.js";
import type { Spread } from "./spread.js";
import { testOf } from "./unfolded-test.js";

/** A unit direction this close to the span of the others adds nothing to a fit. */
const DEPENDENT = 1e-8;

export type RecoTest = (prediction: Spread) => ChiSquareTest | undefined;

/**
 * The χ² of a folded prediction against the data. What it says nothing of is fitted, at one degree each: the events
 * beyond its own range, and each total by which the result is normalised.
 */
export function recoTestOf(problem: Problem, counts: Counts, frame: Frame): RecoTest {
  const { folding, inputs, nuisances } = problem;
  const { K } = folding;
  // A prediction is no ratio to the simulation, so the noise is that of the response, with or without a bend.
  const ofResponse = nuisances.map((nuisance) =>
    nuisance.kind === "sample" && nuisance.name === SIMULATION_STATISTICS
      ? simulationNuisance(folding, false)
      : nuisance,
  );
  const reached = K.rowSums();
  return (prediction) => {
    const { placed, events, noise } = prediction;
    const groupOf = ownersOf(placed.groups, K.columns);
    const fold = (fine: Float64Array, isTaken = (group: number): boolean => group >= 0): Float64Array =>
      K.times(tabulate(K.columns, (j) => (isTaken(groupOf[j]) ? fine[j] : 0)));
    const shifts = noise.flatMap(({ bins, oneEvent }) => {
      const taken = fold(oneEvent);
      return bins.map(({ bin, error }) => scaled(plus(K.column(bin), taken, -1), error));
    });
    // What scales with the signal is sized at the prediction, and beyond its range at the fit.
    const sized = ofResponse.map((nuisance): Nuisance => {
      if (!nuisance.multiplicative) return nuisance;
      return {
        ...nuisance,
        at: (fit) => nuisance.at(fit.map((count, j) => (groupOf[j] >= 0 ? events[j] : count))),
      };
    });
    const { signal, data } = new Observer(problem, sized).observe(counts);
    const error = data.noise.withoutAllowances().with({ shifts });
    const folded = fold(events);
    const beyond = K.toColumns().filter((_, j) => groupOf[j] < 0);
    const slices = inputs.settings.normalize ? groupsBySlice(frame, placed) : [];
    const totals = slices
      .filter((groups) => groups.length > 0)
      .map((groups) => fold(events, (group) => groups.includes(group)));
    const free = [...totals, ...beyond];
    const whiten = withShift(
      (vector) => error.whiten(vector),
      shiftOf(prediction, (side) => fold(side)),
    );
    const { residual, rank } = fitted(whiten(plus(signal, folded, -1)), free.map(whiten));
    const informative = data.y.filter(
      (count, i) => count !== 0 || reached[i] !== 0 || data.background[i] !== 0,
    );
    return testOf(dot(residual, residual), informative.length - rank);
  };
}

/** What is left of a vector once the best multiples of the directions are taken from it. */
function fitted(vector: Float64Array, directions: Float64Array[]): { residual: Float64Array; rank: number } {
  const columns = Matrix.fromColumns(directions, vector.length);
  columns.normaliseColumns();
  const { U, values } = singularValues(columns);
  const basis = U.toColumns().filter((_, k) => values[k] > DEPENDENT);
  return {
    residual: basis.reduce((left, unit) => plus(left, unit, -dot(unit, left)), vector),
    rank: basis.length,
  };
}
