import { lazy } from "../memoised.js";
import { isNarrow, withoutTails } from "../numerics/columns.js";
import { ActiveSet } from "./active-set/active-set.js";
import { Compression } from "./compression.js";
import { InteriorPoint } from "./interior-point/interior-point.js";
import { PathFollowing, suitsPathFollowing } from "./path-following/path-following.js";
import type { AlgorithmFactory, Problem } from "./problem.js";

/** From this many reco bins on, the active set's square matrices cost more than the ways around them. */
const MANY_BINS = { tall: 200, shifted: 200, banded: 500 };

const activeSet: AlgorithmFactory = (problem) => new ActiveSet(problem);
const pathFollowing: AlgorithmFactory = (problem) => new PathFollowing(problem);
const interiorPoint: AlgorithmFactory = (problem) => new InteriorPoint(problem);

/** Whether a problem is better posed with its noise as a `correlation` than whitened. */
export function keepsBand(problem: Omit<Problem, "y">, hasShifts: boolean): boolean {
  const least = hasShifts ? MANY_BINS.shifted : MANY_BINS.banded;
  return problem.K.rows >= least && isBand(problem) && suitsPathFollowing(problem);
}

function isBand({ K, constraints }: Omit<Problem, "y">): boolean {
  return isNarrow(K) && constraints.A.values.length === K.columns;
}

/** The algorithms that can solve a problem, the quickest first. */
export function algorithmsFor(problem: Problem): AlgorithmFactory[] {
  const { K, y, constraints, correlation } = problem;
  const certain = constraints.cone ? [activeSet, interiorPoint] : [interiorPoint];
  if (correlation) {
    const filledIn = lazy(() => ({
      K: K.mapColumns((column) => withoutTails(correlation.whiten(column))),
      y: correlation.whiten(y),
      constraints,
    }));
    return [pathFollowing, ...certain.map((start) => () => start(filledIn()))];
  }
  if (K.rows >= MANY_BINS.tall && K.rows > 3 * K.columns) {
    const compressed: AlgorithmFactory = (whole) =>
      new Compression(whole, (small) => algorithmsFor(small)[0](small));
    return [compressed, ...certain];
  }
  const isBanded = K.rows >= MANY_BINS.banded && isBand(problem);
  return (isBanded || !constraints.cone) && suitsPathFollowing(problem)
    ? [pathFollowing, ...certain]
    : certain;
}
