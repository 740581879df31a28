import { memoised } from "../../memoised.js";
import { plus, scaled, times } from "../../numerics/vector.js";
import { normalisationShift } from "../model/nuisances/backgrounds.js";
import { placesOf } from "../model/outside.js";
import type { Problem } from "../model/problem.js";
import { PoissonFit } from "./poisson-fit.js";
import { SmoothFit } from "./smooth-fit.js";

/** The fits that size a data set's errors. Neither has a say in the weights of `bias-aware` or PO. */
export class Sizing {
  readonly poissonFit: PoissonFit;
  private readonly smoothFit: SmoothFit;
  /** What the response's noise and the slopes beyond its ends add to each reco bin's variance, at the prior's own size. */
  private readonly ofResponse: Float64Array;
  private readonly isReferenceNoisy: boolean;

  constructor({ model, prior, channels, variations, simulation, folding, endShapes }: Problem) {
    const uncertain = channels.flatMap(({ backgrounds }) =>
      backgrounds.filter(({ uncertainty }) => uncertainty > 0),
    );
    const shifts = {
      backgrounds: uncertain.map(normalisationShift),
      variations: variations.map(
        (variation) => (spectrum: Float64Array) => variation.movesAt(spectrum).shift,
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

export const sizingOf = memoised((problem: Problem) => new Sizing(problem));
