import { SolverError } from "../errors.js";
import { reportActivity } from "../progress.js";
import { Certifier } from "./certificate/certifier.js";
import { algorithmsFor } from "./choice.js";
import type { Algorithm, Need, Optimum, Problem, Ray } from "./problem.js";

export interface Fit {
  /** Undefined where the constraints contradict each other. */
  point?: Float64Array;
  /** s², the least ‖y − Kλ‖². */
  chi2: number;
}

/** The value is −∞ where the bound is unbounded, and +∞ where nothing is feasible. */
export type Bound = { value: number } & (Optimum | Ray | { status: "empty" });

/** Certified answers for one problem: each algorithm is asked in turn until one proves a claim. */
export class Solver {
  readonly fit: Fit;
  private readonly certifier: Certifier;
  private readonly started: { algorithm: Algorithm; fit: Fit | string }[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly factories = algorithmsFor(problem),
  ) {
    this.certifier = new Certifier(problem);
    this.fit = this.inTurn((started) => started.fit);
  }

  /** min hᵀλ subject to ‖y − Kλ‖² ≤ ρ² and the constraints. The value is the dual one, which errs outward. */
  minimise(h: Float64Array, radiusSquared: number): Bound {
    const bound = this.bound(h, radiusSquared, "dual point");
    if (bound.status === "empty") return bound;
    return bound.status === "ok"
      ? { ...bound, point: bound.point.slice(), w: bound.w.slice(), c: bound.c.slice() }
      : { ...bound, direction: bound.direction.slice() };
  }

  /** The value alone, which is quicker. */
  least(h: Float64Array, radiusSquared: number): number {
    return this.bound(h, radiusSquared, "value").value;
  }

  private bound(h: Float64Array, radiusSquared: number, need: Need): Bound {
    const { certifier } = this;
    const slack = radiusSquared - this.fit.chi2;
    if (!(slack > 0)) return { status: "empty", value: Infinity };
    const radius = Math.sqrt(radiusSquared);
    const check = (claim: Optimum | Ray): string | undefined =>
      claim.status === "ok" ? certifier.checkBound(claim, h, radius, slack) : certifier.checkRay(claim, h);
    const bound = this.inTurn(({ algorithm, fit }) =>
      typeof fit === "string" ? fit : firstProved(algorithm.minimise(h, radius, need), check),
    );
    if (bound.status === "unbounded") return { ...bound, value: -Infinity };
    const { point, w, c } = bound;
    return { status: "ok", value: certifier.dualValue(w, c, radius), point, w, c };
  }

  private provedFit(algorithm: Algorithm): Fit | string {
    const { certifier } = this;
    const fit = firstProved(algorithm.fit(), (claim) =>
      claim.status === "ok" ? certifier.checkFit(claim) : certifier.checkContradiction(claim),
    );
    if (typeof fit === "string") return fit;
    return fit.status === "ok"
      ? { point: fit.point.slice(), chi2: certifier.distance(fit.point) ** 2 }
      : { chi2: Infinity };
  }

  /** The first algorithm's answer that is not a fault. An algorithm is started only once it is needed. */
  private inTurn<Claim>(ask: (started: Solver["started"][number]) => Claim | string): Claim {
    const faults: string[] = [];
    reportActivity();
    for (let k = 0; k < this.factories.length; k++) {
      if (!this.started[k]) {
        const algorithm = this.factories[k](this.problem);
        this.started[k] = { algorithm, fit: this.provedFit(algorithm) };
      }
      const answer = ask(this.started[k]);
      if (typeof answer !== "string") return answer;
      faults.push(answer);
    }
    const { rows, columns } = this.problem.K;
    throw new SolverError(
      `No answer could be certified for a ${rows} × ${columns} problem: none passed its numerical check. ` +
        "This happens where the response is nearly singular or the data are far from any allowed spectrum: " +
        `check the units of the data and their variance, or try fewer fine bins. For a bug report: ${faults.join("; ")}.`,
    );
  }
}

/** The first claim that passes its check, or else the last fault. */
function firstProved<Claim>(
  claims: Iterable<Claim>,
  check: (claim: Claim) => string | undefined,
): Claim | string {
  let lastFault = "the solver stalled";
  for (const claim of claims) {
    const fault = check(claim);
    if (fault === undefined) return claim;
    lastFault = fault;
  }
  return lastFault;
}
