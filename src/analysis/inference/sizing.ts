import { lazy, memoised } from "../../memoised.js";
import { Matrix } from "../../numerics/matrix.js";
import { addAt, dot, norm, plus, scaled, times } from "../../numerics/vector.js";
import { scalePerEvent } from "../model/data-size.js";
import type { Nuisance } from "../model/nuisances/nuisance.js";
import { placesOf } from "../model/outside.js";
import type { Problem } from "../model/problem.js";
import { expectedDataNoise, profilerAt } from "./design-covariance.js";
import { DesignGrid } from "./design-grid.js";
import { PoissonFit } from "./poisson-fit.js";
import type { Shifts } from "./pulls.js";
import { SmoothFit } from "./smooth-fit.js";

/** A nuisance's shifts are one where this share of their length lies along the longest. */
const ONE_SHIFT = 0.99;
/** How finely the shifts that are pulled follow the data's total, and how many sets of them are kept. */
const [STEPS_TO_DOUBLE, KEPT] = [2, 8];

/** The shifts that a fit may pull, and the square of all that is left of them. */
interface Pulled extends Shifts {
  left: Float64Array;
}

/** The fits that size a data set's errors. Neither has a say in the weights of `bias-aware` or PO. */
export class Sizing {
  readonly poissonFit: PoissonFit;
  private readonly smoothFit: SmoothFit;
  /** What the response's noise and the slopes beyond its ends add to each reco bin's variance, at the prior's own size. */
  private readonly ofResponse: Float64Array;
  private readonly isReferenceNoisy: boolean;
  private readonly pulled: DesignGrid<(scale: number) => Pulled>;

  constructor(private readonly problem: Problem) {
    const { model, prior, simulation, folding, endShapes } = problem;
    this.poissonFit = new PoissonFit(model.K);
    this.smoothFit = new SmoothFit(model.K, prior.spectrum, placesOf(simulation));
    this.isReferenceNoisy = model.bend?.isNoisy ?? false;
    const reference = times(simulation.migration.cells.variances.rowSums(), folding.rowFactors);
    this.ofResponse = endShapes
      .flatMap((nuisance) => nuisance.at(prior.spectrum).shifts)
      .reduce(
        (total, shift) => plus(total, times(shift, shift)),
        scaled(reference, Number(this.isReferenceNoisy)),
      );
    this.pulled = new DesignGrid(scalePerEvent(problem), STEPS_TO_DOUBLE, KEPT, (scale, weights) =>
      this.shiftsNear(scale, weights),
    );
  }

  /** The spectrum at which the nuisances are sized. `toData` takes the prior to the data's total. */
  spectrumOf(
    signal: Float64Array,
    variance: Float64Array,
    toData: number,
    weights: Float64Array,
  ): Float64Array {
    // The ratio to a noisy simulation must not follow that noise, or it would overstate it.
    const enough = this.isReferenceNoisy ? signal.length : 0;
    const shifts = this.pulled.nearest(toData, weights)(toData);
    return this.smoothFit.of(
      signal,
      plus(plus(variance, shifts.left), this.ofResponse, toData ** 2),
      shifts,
      enough,
    );
  }

  /** A fit would take a shift's noise for a way to measure it, as weights would, so it too gets only the real part. */
  private shiftsNear(scale: number, weights: Float64Array): (nearby: number) => Pulled {
    const { problem } = this;
    const { nuisances, prior } = problem;
    const spectrum = scaled(prior.spectrum, scale);
    const profiler = lazy(() =>
      profilerAt(problem, nuisances, spectrum, expectedDataNoise(problem, spectrum, weights)),
    );
    const parts = nuisances.flatMap((nuisance) => {
      const { shifts } = nuisance.pulledAs ? nuisance.at(spectrum) : { shifts: [] };
      const whole = shifts.length > 0 && singleShiftOf(shifts);
      if (!whole) return [];
      const real = profiler().realPartOf(whole, nuisance, shifts.length);
      return [
        {
          pulledAs: nuisance.pulledAs,
          multiplicative: nuisance.multiplicative,
          real,
          restSquared: plus(whole, real, -1).map((rest) => rest * rest),
        },
      ];
    });
    const nothing = { backgrounds: [], variations: [], left: new Float64Array(problem.reco.bins) };
    return (nearby) => {
      if (parts.length === 0) return nothing;
      const factorOf = ({ multiplicative }: Pick<Nuisance, "multiplicative">): number =>
        multiplicative ? nearby / scale : 1;
      const shiftsOf = (kind: Nuisance["pulledAs"]): Float64Array[] =>
        parts.filter(({ pulledAs }) => pulledAs === kind).map((part) => scaled(part.real, factorOf(part)));
      const left = new Float64Array(problem.reco.bins);
      for (const part of parts) addAt(left, 0, part.restSquared, 0, left.length, factorOf(part) ** 2);
      return { backgrounds: shiftsOf("background"), variations: shiftsOf("systematic"), left };
    };
  }
}

/** Where shifts are one, in whatever form they were given: that one. */
function singleShiftOf(shifts: Float64Array[]): Float64Array | undefined {
  const longest = shifts.reduce((one, other) => (norm(other) > norm(one) ? other : one));
  const along = Float64Array.from(shifts, (shift) => dot(shift, longest) / norm(longest));
  const isOne = norm(along) > ONE_SHIFT * Math.hypot(...shifts.map(norm));
  return isOne ? Matrix.fromColumns(shifts).times(scaled(along, 1 / norm(along))) : undefined;
}

export const sizingOf = memoised((problem: Problem) => new Sizing(problem));
