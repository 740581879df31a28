import { lazy, memoised } from "../../memoised.js";
import { Matrix } from "../../numerics/matrix.js";
import { dot, norm, plus, scaled, times } from "../../numerics/vector.js";
import { normalisationShift } from "../model/nuisances/backgrounds.js";
import type { Nuisance } from "../model/nuisances/nuisance.js";
import { placesOf } from "../model/outside.js";
import type { Problem } from "../model/problem.js";
import { PoissonFit } from "./poisson-fit.js";
import { SmoothFit } from "./smooth-fit.js";

/** A nuisance's shifts are one where this share of their length lies along the longest. */
const ONE_SHIFT = 0.99;

/** The fits that size a data set's errors. Neither has a say in the weights of `bias-aware` or PO. */
export class Sizing {
  readonly poissonFit: PoissonFit;
  private readonly smoothFit: SmoothFit;
  /** What the response's noise and the slopes beyond its ends add to each reco bin's variance, at the prior's own size. */
  private readonly ofResponse: Float64Array;
  private readonly isReferenceNoisy: boolean;

  constructor({ model, prior, channels, inputs, nuisances, simulation, folding, endShapes }: Problem) {
    const uncertain = channels.flatMap(({ backgrounds }) =>
      backgrounds.filter(({ uncertainty }) => uncertainty > 0),
    );
    const systematics = nuisances.slice(nuisances.length - (inputs.settings.systematics?.length ?? 0));
    const shifts = {
      backgrounds: uncertain.map(normalisationShift),
      variations: lazy(() =>
        systematics.flatMap((nuisance) => singleShiftOf(nuisance, prior.spectrum) ?? []),
      ),
    };
    this.poissonFit = new PoissonFit(model.K);
    this.smoothFit = new SmoothFit(model.K, prior.spectrum, shifts, placesOf(simulation));
    this.isReferenceNoisy = model.bend?.isNoisy ?? false;
    const reference = times(simulation.migration.cells.variances.rowSums(), folding.rowFactors);
    this.ofResponse = endShapes
      .flatMap((nuisance) => nuisance.at(prior.spectrum).shifts)
      .reduce(
        (total, shift) => plus(total, times(shift, shift)),
        scaled(reference, Number(this.isReferenceNoisy)),
      );
  }

  /** The spectrum at which the nuisances are sized. `toData` takes the prior to the data's total. */
  spectrumOf(signal: Float64Array, variance: Float64Array, toData: number): Float64Array {
    // The ratio to a noisy simulation must not follow that noise, or it would overstate it.
    const enough = this.isReferenceNoisy ? signal.length : 0;
    return this.smoothFit.of(signal, plus(variance, this.ofResponse, toData ** 2), enough);
  }
}

/** Where a nuisance is one shift, in whatever form: that shift at each multiple of the prior. */
function singleShiftOf(
  nuisance: Nuisance,
  prior: Float64Array,
): ((scale: number) => Float64Array) | undefined {
  const { shifts } = nuisance.at(prior);
  const longest = shifts.reduce((one, other) => (norm(other) > norm(one) ? other : one));
  const along = Float64Array.from(shifts, (shift) => dot(shift, longest) / norm(longest));
  if (!(norm(along) > ONE_SHIFT * Math.hypot(...shifts.map(norm)))) return undefined;
  const joined = (parts: Float64Array[]): Float64Array =>
    Matrix.fromColumns(parts).times(scaled(along, 1 / norm(along)));
  const [once, twice] = [joined(shifts), joined(nuisance.at(scaled(prior, 2)).shifts)];
  return (scale) => plus(scaled(once, 2 - scale), twice, scale - 1);
}

export const sizingOf = memoised((problem: Problem) => new Sizing(problem));
