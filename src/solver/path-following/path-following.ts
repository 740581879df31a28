import { dot } from "../../numerics/vector.js";
import type { Algorithm, Need, Optimum, Problem } from "../problem.js";
import { type Diagonals, diagonalsOf } from "./diagonals.js";
import { Iterate, type SavedIterate } from "./iterate.js";

const MOST_STEPS = 80;
/** The gap at which a claim is offered, as a share of the statistical error. The certificate allows 1e-7. */
const TARGETS: Record<Need, number> = { value: 1e-8, "dual point": 1e-10 };
/** The gap of the last iterate of the fit that is kept as a start. */
const SMALLEST_START = 1e-3;
/** A gap that falls short of the target, and is offered once no better one comes. */
const ACCEPTABLE = 5e-8;
/** Bounds start from the fit's first iterate whose gap is below this many times ρ² − s². */
const START_GAP = 50;
/** Its χ² must also be within this many of them of the fit's. */
const START_MISFIT = 4;
/** The steps that are tried once one is acceptable. */
const PATIENCE = 3;

/**
 * The fit and the bounds under sparse Aλ ≤ b, by a primal-dual interior point on the normal equations. It is many times
 * quicker than `InteriorPoint`, to which it leaves rays, contradictions and all that rounding defeats.
 */
export class PathFollowing implements Algorithm {
  private readonly iterate: Iterate;
  private readonly diagonals: Diagonals;
  private readonly path: SavedIterate[] = [];
  private fitted = 0;

  constructor(problem: Problem) {
    this.diagonals = diagonalsOf(problem.constraints.A);
    this.iterate = new Iterate(problem, this.diagonals);
  }

  *fit(): Generator<Optimum> {
    const { iterate } = this;
    iterate.start();
    yield* this.follow(undefined, "dual point", () => {
      this.fitted = iterate.misfit;
      const isNeeded = (this.path.at(-1)?.complementarity ?? Infinity) > SMALLEST_START;
      if (isNeeded) this.path.push(iterate.save());
      return Math.max(iterate.complementarity, 1e3 * iterate.shortfall);
    });
  }

  /** Every bound starts from an iterate of the fit, so that none depends on those solved before it. */
  *minimise(h: Float64Array, radius: number, need: Need): Generator<Optimum> {
    const { iterate } = this;
    const slack = radius * radius - this.fitted;
    iterate.restore(
      this.path.find(
        ({ complementarity, misfit }) =>
          complementarity < START_GAP * slack && Math.abs(misfit - this.fitted) < START_MISFIT * slack,
      ) ?? this.path.at(-1)!,
      h,
    );
    const leastError = this.leastError(h);
    yield* this.follow(radius, need, () => {
      const distance = Math.sqrt(iterate.misfit);
      const gap = iterate.complementarity + distance * Math.abs(radius - distance);
      const outside = (radius * (distance - radius)) / slack;
      return Math.max(
        gap / ((slack * distance) / radius + iterate.t * leastError),
        outside,
        iterate.t > 0 ? 0 : Infinity,
      );
    });
  }

  /** Offers each iterate that meets the target, and at last those that fell short of it. */
  private *follow(radius: number | undefined, need: Need, errorOf: () => number): Generator<Optimum> {
    const { iterate } = this;
    const close: { error: number; claim: Optimum }[] = [];
    for (let step = 0, late = 0; step < MOST_STEPS && late <= PATIENCE && iterate.step(radius); step++) {
      const error = errorOf();
      if (late > 0 || error < ACCEPTABLE) late++;
      if (!(error < ACCEPTABLE)) continue;
      const claim = iterate.optimum(radius === undefined ? 1 : iterate.t);
      if (error < TARGETS[need]) {
        // Where the constraints alone set the bound, w = 0 gives it exactly.
        if (radius && iterate.misfit < this.fitted + 0.99 * (radius ** 2 - this.fitted))
          yield { ...claim, w: new Float64Array(claim.w.length) };
        yield claim;
      } else close.push({ error, claim });
    }
    for (const { claim } of close.sort((one, other) => one.error - other.error)) yield claim;
  }

  /** The error of hᵀλ where nothing but the lengths of K's columns limits it. */
  private leastError(h: Float64Array): number {
    const { lengths } = this.iterate.equations;
    let sensitivity = 0;
    this.diagonals.unknowns.forEach((j, place) => (sensitivity += Math.abs(h[j]) * lengths[place]));
    return sensitivity > 0 ? dot(h, h) / sensitivity : 0;
  }
}

/** Beyond this many products of a row's entries for each unknown, the rows are too dense for a band. */
const MOST_FILL = 400;

/** Whether the normal equations are cheaper than `InteriorPoint`'s factorisation. */
export function suitsPathFollowing({ K, constraints: { A } }: Omit<Problem, "y">): boolean {
  let fill = 0;
  for (let i = 0; i < A.rows; i++) fill += (A.starts[i + 1] - A.starts[i]) ** 2;
  return (
    K.entries.some(Boolean) && A.rows >= A.columns && fill <= MOST_FILL * A.columns && K.rows <= 3 * K.columns
  );
}
