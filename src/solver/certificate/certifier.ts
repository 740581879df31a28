import type { Contradiction, Optimum, Polyhedron, Problem, Ray } from "../problem.js";
import { Response } from "./response.js";
import { inner, largestEntry, length } from "./sums.js";

// Checks the solvers' claims against the problem as it was posed. On purpose, it shares no code with them:
// this folder imports types alone. Each check is written so that a NaN fails it.

/** How far, relative to its length, a column or row may have to move for a point to be exactly feasible. */
const FEASIBILITY = 1e-8;
/** How far the primal and dual values may differ, relative to the statistical error of hᵀλ. */
const GAP = 1e-7;
/** What summing in double precision may lose, relative to the terms summed. */
const ROUNDING = 1e-13;

/** Each method returns what is wrong with a claim, or undefined where the claim is proved. */
export class Certifier {
  private readonly response: Response;
  private readonly columnLengths: Float64Array;
  /** A change in any one unknown that moves Kλ by at most one standard deviation. */
  private readonly unit: number;
  /** Whitened. */
  private readonly y: Float64Array;
  private readonly yLength: number;
  private readonly overflows: boolean;
  private readonly residual: Float64Array;
  private readonly pull: Float64Array;
  private readonly pullSize: Float64Array;

  constructor(private readonly problem: Problem) {
    const { rows, columns } = problem.K;
    this.response = new Response(problem.K);
    this.columnLengths = this.response.columnLengths;
    const longest = largestEntry(this.columnLengths);
    this.unit = longest > 0 ? 1 / longest : typicalLimit(problem.constraints);
    this.y = problem.correlation?.whiten(problem.y) ?? problem.y;
    this.yLength = length(problem.y);
    // Tolerances are in proportion to these, and an infinite one would let anything pass.
    this.overflows = !Number.isFinite(longest + this.yLength);
    this.residual = new Float64Array(rows);
    this.pull = new Float64Array(columns);
    this.pullSize = new Float64Array(columns);
  }

  /** ‖y − Kλ‖. */
  distance(point: Float64Array): number {
    this.residual.set(this.problem.y);
    return this.subtractImage(point);
  }

  checkFit({ point, w, c }: Optimum): string | undefined {
    if (this.overflows) return "the response or the data overflow";
    if (!this.satisfies(point, 1)) return "the fit breaks a constraint";
    const distance = this.distance(point);
    const allowed = GAP + ROUNDING * this.yLength * Math.max(distance, 1);
    if (distance ** 2 <= allowed) return undefined;
    if (!this.isDualFeasible(undefined, w, c)) return "the fit's dual point is not feasible";
    const gap = Math.abs(distance ** 2 - (2 * this.dualValue(w, c, 0) - length(w) ** 2));
    return gap <= allowed ? undefined : `the fit's χ² is uncertain by ${gap}`;
  }

  /** `slack` is ρ² − s². It, and not ρ, sets the size of the region where the fit is poor. */
  checkBound({ point, w, c }: Optimum, h: Float64Array, radius: number, slack: number): string | undefined {
    if (!this.satisfies(point, 1)) return "the optimum breaks a constraint";
    const margin = slack / radius;
    if (!(this.distance(point) <= radius + GAP * margin + ROUNDING * this.yLength))
      return "the optimum lies outside the confidence region";
    if (!this.isDualFeasible(h, w, c)) return "the dual point is not feasible";

    let value = 0;
    let terms = 0;
    let weight = 0;
    let sensitivity = 0;
    for (let j = 0; j < h.length; j++) {
      value += h[j] * point[j];
      terms += Math.abs(h[j] * point[j]);
      weight += h[j] * h[j];
      sensitivity += Math.abs(h[j]) * this.columnLengths[j];
    }
    // Where a constraint alone sets the bound, w is zero and the error of hᵀλ has to come from K.
    const leastError = sensitivity > 0 ? weight / sensitivity : Math.sqrt(weight) * this.unit;
    const allowed = GAP * (margin * length(w) + leastError) + ROUNDING * (terms + length(w) * this.yLength);
    const gap = Math.abs(value - this.dualValue(w, c, radius));
    return gap <= allowed ? undefined : `the primal and dual values differ by ${gap}`;
  }

  checkRay({ direction }: Ray, h: Float64Array): string | undefined {
    if (!this.satisfies(direction, 0)) return "the ray breaks a constraint";
    let reach = 0;
    let slope = 0;
    let terms = 0;
    for (let j = 0; j < h.length; j++) {
      reach += this.columnLengths[j] * Math.abs(direction[j]);
      slope += h[j] * direction[j];
      terms += Math.abs(h[j] * direction[j]);
    }
    this.residual.fill(0);
    if (!(this.subtractImage(direction) <= FEASIBILITY * reach))
      return "the ray leaves the confidence region";
    return slope < -ROUNDING * terms ? undefined : "the ray does not descend";
  }

  checkContradiction({ c }: Contradiction): string | undefined {
    const { b } = this.problem.constraints;
    const largest = this.applyMultipliers(c);
    let terms = 0;
    for (let i = 0; i < b.length; i++) terms += Math.abs(b[i] * c[i]);
    const cancels = this.pull.every((value) => Math.abs(value) <= FEASIBILITY * largest);
    return cancels && inner(b, 0, c, 0, b.length) < -FEASIBILITY * terms
      ? undefined
      : "the constraints are not shown to contradict each other";
  }

  /** wᵀy − ρ‖w‖ − bᵀc. */
  dualValue(w: Float64Array, c: Float64Array, radius: number): number {
    const { y } = this;
    const { constraints } = this.problem;
    return inner(w, 0, y, 0, y.length) - radius * length(w) - inner(constraints.b, 0, c, 0, c.length);
  }

  /** Whether Ax ≤ share × b: the share is 1 for a point and 0 for a direction. */
  private satisfies(x: Float64Array, share: number): boolean {
    const { A, b } = this.problem.constraints;
    const { starts, indices, values } = A;
    const size = Math.max(share * this.unit, largestEntry(x));
    for (let i = 0; i < b.length; i++) {
      let excess = -share * b[i];
      let rowSize = 0;
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        excess += values[at] * x[indices[at]];
        rowSize += Math.abs(values[at]);
      }
      if (!(excess <= FEASIBILITY * rowSize * size)) return false;
    }
    return Number.isFinite(size);
  }

  private isDualFeasible(h: Float64Array | undefined, w: Float64Array, c: Float64Array): boolean {
    const { pull, pullSize, columnLengths } = this;
    // The fit's w is a residual, so its natural size is at least one standard deviation.
    const wLength = h ? length(w) : Math.max(length(w), 1);
    const largest = Math.max(this.applyMultipliers(c), h ? largestEntry(h) : wLength / this.unit);
    this.response.subtractPullBack(pull, this.problem.correlation?.weigh(w) ?? w);
    let steepest: number | undefined;
    for (let j = 0; j < pull.length; j++) {
      const target = h ? h[j] : 0;
      const misfit = Math.abs(target + pull[j]);
      const size = Math.abs(target) + pullSize[j] + columnLengths[j] * wLength;
      if (misfit <= FEASIBILITY * size) continue;
      steepest ??= this.steepestPull(h, wLength);
      const floor = columnLengths[j] > 0 ? Math.min(largest, steepest * columnLengths[j]) : largest;
      if (!(misfit <= FEASIBILITY * (size + 1e-2 * floor))) return false;
    }
    return Number.isFinite(largest + wLength);
  }

  /** The largest pull on columns of length one, so that a short column cannot hide its misfit behind a long one. */
  private steepestPull(h: Float64Array | undefined, least: number): number {
    const { pullSize, columnLengths } = this;
    let steepest = least;
    for (let j = 0; j < pullSize.length; j++) {
      const size = (h ? Math.abs(h[j]) : 0) + pullSize[j];
      if (size > steepest * columnLengths[j])
        steepest = Math.max(steepest, size / (columnLengths[j] || 1 / this.unit));
    }
    return steepest;
  }

  /** Forms Aᵀc and |A|ᵀc. Returns the latter's largest entry, or NaN unless c ≥ 0. */
  private applyMultipliers(c: Float64Array): number {
    const { starts, indices, values } = this.problem.constraints.A;
    const { pull, pullSize } = this;
    pull.fill(0);
    pullSize.fill(0);
    let largest = 0;
    for (let i = 0; i < c.length; i++) {
      if (c[i] === 0) continue;
      if (!(c[i] > 0)) return NaN;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
        const j = indices[at];
        const term = values[at] * c[i];
        pull[j] += term;
        pullSize[j] += Math.abs(term);
        if (pullSize[j] > largest) largest = pullSize[j];
      }
    }
    return largest;
  }

  private subtractImage(x: Float64Array): number {
    this.response.subtractImage(this.residual, x);
    return length(this.problem.correlation?.whiten(this.residual) ?? this.residual);
  }
}

/** The median distance of the rows from the origin, which is the only scale where K is zero. */
function typicalLimit({ A, b }: Polyhedron): number {
  const distances = b
    .map((limit, i) => Math.abs(limit) / length(A.values.subarray(A.starts[i], A.starts[i + 1])))
    .filter((distance) => distance > 0 && distance < Infinity)
    .sort();
  return distances[distances.length >> 1] ?? 1;
}
