import { memoised, memoisedLast } from "../../../memoised.js";
import type { Random } from "../../../numerics/random.js";
import { norm, over, plus, scaled, sum, times } from "../../../numerics/vector.js";
import type { Inputs, Varied } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { type DesignKind, type Effect, type Nuisance, profiledIn } from "./nuisance.js";
import { roughVariances } from "./rough-variances.js";
import {
  foldingOf,
  type HistogramNoise,
  histogramNoiseBetween,
  scaledNoise,
  SimulationsApart,
} from "./sides.js";

/** The noise of two simulations is left out of the error where it adds less χ² than this to the data: it is costly, and changes nothing. */
const NEGLIGIBLE_NOISE = 0.5;
/** Up and down count as symmetric in a bin where their mean is off the nominal by less than this share of the shift. */
const SYMMETRIC = 0.15;
/** An asymmetry below this many of the data's standard deviations does not matter. */
const SLIGHT = 0.3;
/** An asymmetry could be the samples' noise up to this χ² for each degree, since that noise is only estimated, and these σ beyond. */
const NOISE_ALONE = { perDegree: 1.5, sigmas: 4 };

/** Half of up minus down, and how far their mean is from the nominal. With one side, up minus nominal, and nothing. */
interface Moves {
  shift: Float64Array;
  offset: Float64Array;
}

/** All the variations of an analysis ask for these at the same spectrum. */
const nominalCounts = memoised((nominal: Folding) =>
  memoisedLast((spectrum: Float64Array) => nominal.predict(spectrum)),
);
const nominalVariances = memoised((nominal: Folding) =>
  memoised((inputs: Inputs) =>
    memoisedLast((spectrum: Float64Array) => roughVariances(nominalCounts(nominal)(spectrum), inputs)),
  ),
);

/** A systematic that is given by the predictions that it moves between. */
export class VariationNuisance implements Nuisance {
  readonly name: string;
  readonly group?: string;
  readonly kind = "systematic";
  readonly isExact: boolean;
  readonly multiplicative: boolean;
  readonly isSigned = true;
  readonly pulledAs = "systematic";
  readonly profiledIn: DesignKind[];
  readonly up: Folding;
  readonly down?: Folding;
  /** The shift is the difference of two predictions, or half of it, and has this share of that difference's variance. */
  private readonly share: number;
  private readonly simulations: SimulationsApart;
  private readonly simulationVariance: (spectrum: Float64Array) => Float64Array;
  private readonly histograms: HistogramNoise;
  private readonly histogramVariance: Float64Array;
  private readonly isOffsetNoise: boolean;

  constructor(
    readonly varied: Varied,
    readonly nominal: Folding,
    private readonly inputs: Inputs,
    prior: Float64Array,
  ) {
    const { name, group, profile = inputs.settings.profile, up, down } = varied;
    [this.name, this.group] = [name, group];
    this.multiplicative = Boolean(up.migration ?? down?.migration ?? up.factor);
    this.isExact = !this.multiplicative;
    this.profiledIn = profiledIn(profile, this.multiplicative);
    this.up = foldingOf(up, nominal, inputs);
    this.down = down && foldingOf(down, nominal, inputs);

    const { rows } = nominal.K;
    this.share = down ? 1 / 4 : 1;
    this.simulations = new SimulationsApart(inputs, this.up, this.down ?? nominal);
    const variance = scaled(this.simulations.varianceAt(prior, rows), this.share);
    this.simulationVariance = scaledNoise(variance, nominal, prior);
    this.histograms = histogramNoiseBetween(inputs, up, down);
    this.histogramVariance = scaled(this.histograms.unshared, this.share);
    // The offset is the shift less the way from the nominal to up, and has at most the noise of both.
    this.isOffsetNoise =
      down !== undefined &&
      couldBeNoise(this.movesAt(prior).offset, [
        variance,
        this.histogramVariance,
        scaled(new SimulationsApart(inputs, this.up, nominal).varianceAt(prior, rows), 1 / 2),
        scaled(histogramNoiseBetween(inputs, up).unshared, 1 / 2),
      ]);
  }

  at(spectrum: Float64Array): Effect {
    const { shift, offset } = this.movesAt(spectrum);
    // Where the events are mostly the same, the noise is that of a few which cross a bin's edge, and a wide bin hardly feels it.
    const share = this.share * this.simulations.independence;
    return {
      shifts: [shift],
      asymmetry: this.isLopsided(spectrum, shift, offset) ? offset : undefined,
      noise: {
        variance: this.histogramVariance,
        spreads:
          this.noiseChi2(spectrum) > NEGLIGIBLE_NOISE ? this.simulations.spreadsAt(spectrum, share) : [],
      },
    };
  }

  shiftNoise(spectrum: Float64Array): Float64Array {
    return plus(this.simulationVariance(spectrum), this.histograms.atMost, this.share);
  }

  onSignal(spectrum: Float64Array): Effect {
    if (!this.multiplicative) return { shifts: [] };
    const { shift, offset } = this.movesOf((folding) => folding.signal(spectrum));
    return { shifts: [shift], asymmetry: this.isOffsetNoise ? undefined : offset };
  }

  draw(spectrum: Float64Array): (random: Random) => Float64Array {
    const { shift, offset } = this.movesAt(spectrum);
    return (random) => {
      const pull = random.normal();
      return plus(scaled(shift, pull), offset, Math.abs(pull));
    };
  }

  movesAt(spectrum: Float64Array): Moves {
    return this.movesOf((folding) =>
      folding === this.nominal ? nominalCounts(folding)(spectrum) : folding.predict(spectrum),
    );
  }

  /** The χ² that the noise of the simulations would add to data of this size. */
  noiseChi2(spectrum: Float64Array): number {
    if (this.simulations.independence === 0) return 0;
    return sum(over(this.simulationVariance(spectrum), this.dataVariances(spectrum)));
  }

  private movesOf(predict: (folding: Folding) => Float64Array): Moves {
    const centre = predict(this.nominal);
    const [up, down] = [predict(this.up), this.down && predict(this.down)];
    const [shift, offset] = [new Float64Array(centre.length), new Float64Array(centre.length)];
    const [raised, lowered] = [this.varied.up.factor ?? 1, this.varied.down?.factor ?? 1];
    for (let i = 0; i < shift.length; i++) {
      const move = up[i] * (typeof raised === "number" ? raised : raised[i]) - centre[i];
      if (down)
        offset[i] = (move + (down[i] * (typeof lowered === "number" ? lowered : lowered[i]) - centre[i])) / 2;
      shift[i] = move - offset[i];
    }
    return { shift, offset };
  }

  /** Whether the offset matters, in the bins where it is above a share of the shift. */
  private isLopsided(spectrum: Float64Array, shift: Float64Array, offset: Float64Array): boolean {
    if (!this.down || this.isOffsetNoise) return false;
    const variances = this.dataVariances(spectrum);
    const pulls = offset.map((value, i) =>
      Math.abs(value) > SYMMETRIC * Math.abs(shift[i]) ? value / Math.sqrt(variances[i]) : 0,
    );
    return norm(pulls) > SLIGHT;
  }

  private dataVariances(spectrum: Float64Array): Float64Array {
    return nominalVariances(this.nominal)(this.inputs)(spectrum);
  }
}

function couldBeNoise(values: Float64Array, parts: Float64Array[]): boolean {
  const variances = parts.reduce((total, part) => plus(total, part));
  const degrees = variances.filter((variance) => variance > 0).length;
  const limit = NOISE_ALONE.perDegree * degrees + NOISE_ALONE.sigmas * Math.sqrt(2 * degrees);
  return sum(over(times(values, values), variances)) < limit;
}
