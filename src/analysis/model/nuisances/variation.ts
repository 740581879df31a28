import type { NoiseTerms } from "../../../intervals/noise.js";
import type { Random } from "../../../numerics/random.js";
import { norm, over, plus, scaled, sum, times } from "../../../numerics/vector.js";
import type { Inputs } from "../../inputs/inputs.js";
import type { Joining } from "../../inputs/response/joining.js";
import { Simulation } from "../simulation.js";
import type { Side, Varied } from "../../inputs/variations.js";
import { Folding } from "../folding.js";
import { independenceOf } from "./independence.js";
import { carriesSimulationNoise, SimulationNoise } from "./simulation-noise.js";
import type { Source } from "./nuisance.js";

/** A shift whose own noise adds more χ² than this to the data is too noisy to steer the weights. */
const QUIET = 0.5;
/** Up and down count as symmetric in a bin where their mean is off the nominal by less than this share of the shift. */
const SYMMETRIC = 0.15;
/** An asymmetry below this many of the data's standard deviations does not matter. */
const SLIGHT = 0.3;

/** Half of up minus down, and how far their mean is from the nominal. With one side, up minus nominal, and nothing. */
interface Moves {
  shift: Float64Array;
  offset: Float64Array;
}

/** A systematic that is given by the predictions that it moves between. */
export class VariationSource implements Source {
  readonly name: string;
  readonly group?: string;
  readonly kind = "systematic";
  readonly isExact: boolean;
  readonly variesResponse: boolean;
  readonly shiftNames = ["", ", asymmetry"];
  readonly up: Folding;
  readonly down?: Folding;
  readonly offsetFactor: number;
  /** The two predictions whose difference is the shift, and the share of the noise of each that the shift has. */
  private readonly ends: SimulationNoise[];
  private readonly noiseShare: number;
  private readonly independence: number;
  /** At the prior: the signal, the variance that noise gives to the shift, and whether noise explains the offset. */
  private readonly reference: {
    signal: Float64Array;
    shiftNoise: Float64Array;
    isOffsetNoise: boolean;
  };

  /** `critical` is the normal quantile of the level. */
  constructor(
    readonly varied: Varied,
    readonly nominal: Folding,
    inputs: Inputs,
    prior: Float64Array,
    critical: number,
  ) {
    this.offsetFactor = Math.max(1, 0.85 * critical);
    this.name = varied.name;
    this.group = varied.group;
    this.up = foldingOf(varied.up, nominal, inputs.wide.joining);
    this.down = varied.down && foldingOf(varied.down, nominal, inputs.wide.joining);
    this.variesResponse = Boolean(varied.up.migration ?? varied.down?.migration ?? varied.up.factor);
    this.isExact = !this.variesResponse;

    const isNoisy = carriesSimulationNoise(inputs);
    const between = (one: Folding, other: Folding): number =>
      isNoisy && one.simulation !== other.simulation ? independenceOf(one.simulation, other.simulation) : 0;
    const varianceOf = (noise: SimulationNoise, share: number): Float64Array =>
      share > 0 ? noise.at(prior, share).diagonal() : new Float64Array(nominal.K.rows);
    this.independence = between(this.up, this.down ?? nominal);
    this.noiseShare = this.independence / (this.down ? 4 : 1);
    this.ends = [this.up, this.down ?? nominal].map((folding) => new SimulationNoise(folding));
    const shiftNoise = plus(
      varianceOf(this.ends[0], this.noiseShare),
      varianceOf(this.ends[1], this.noiseShare),
    );
    const offsetNoise = plus(
      shiftNoise,
      varianceOf(new SimulationNoise(nominal), this.down ? between(this.up, nominal) : 0),
    );
    const isOffsetNoise = couldBeNoise(this.movesAt(prior).offset, offsetNoise);
    this.reference = { signal: nominal.K.times(prior), shiftNoise, isOffsetNoise };
  }

  /**
   * Up and down are shift + offset and −shift + offset. The offset is a second shift, enlarged so that the interval
   * reaches the longer side at its level.
   */
  at(spectrum: Float64Array): NoiseTerms {
    const { shift, offset } = this.movesAt(spectrum);
    const enlarged = this.isLopsided(spectrum, shift, offset) ? [scaled(offset, this.offsetFactor)] : [];
    // Where the events are the same, the noise is only that of a few which cross a bin's edge, and a wide bin hardly feels it.
    const share = this.noiseShare * this.independence;
    const spreads = this.noiseChi2(spectrum) > QUIET ? this.ends.map((end) => end.at(spectrum, share)) : [];
    return { shifts: [shift, ...enlarged], spreads };
  }

  signalShifts(spectrum: Float64Array): Float64Array[] {
    return [this.signalMoves(spectrum).shift];
  }

  /** The moves without those of the background. An offset that could be noise is zero. */
  signalMoves(spectrum: Float64Array): Moves {
    const { shift, offset } = this.movesOf((folding) => folding.signal(spectrum));
    return { shift, offset: this.reference.isOffsetNoise ? offset.fill(0) : offset };
  }

  steering(spectrum: Float64Array): NoiseTerms {
    return this.noiseChi2(spectrum) > QUIET ? {} : this.at(spectrum);
  }

  draw(spectrum: Float64Array): (random: Random) => Float64Array {
    const { shift, offset } = this.movesAt(spectrum);
    return (random) => {
      const pull = random.normal();
      return plus(scaled(shift, pull), offset, Math.abs(pull));
    };
  }

  movesAt(spectrum: Float64Array): Moves {
    return this.movesOf((folding) => folding.predict(spectrum));
  }

  private movesOf(predict: (folding: Folding) => Float64Array): Moves {
    const centre = predict(this.nominal);
    const up = plus(scaled(predict(this.up), this.varied.up.factor ?? 1), centre, -1);
    if (!this.down) return { shift: up, offset: new Float64Array(up.length) };
    const offset = scaled(plus(up, plus(predict(this.down), centre, -1)), 0.5);
    return { shift: plus(up, offset, -1), offset };
  }

  /** Whether the offset matters, in the bins where it is above a share of the shift. */
  isLopsided(spectrum: Float64Array, shift: Float64Array, offset: Float64Array): boolean {
    if (!this.down || this.reference.isOffsetNoise) return false;
    const means = this.nominal.predict(spectrum);
    const pulls = offset.map((value, i) =>
      Math.abs(value) > SYMMETRIC * Math.abs(shift[i]) ? value / Math.sqrt(Math.max(means[i], 1)) : 0,
    );
    return norm(pulls) > SLIGHT;
  }

  /** The χ² that the noise of the samples would add to data of this size. */
  noiseChi2(spectrum: Float64Array): number {
    const { signal, shiftNoise: variance } = this.reference;
    if (sum(variance) === 0) return 0;
    const scale = sum(this.nominal.K.times(spectrum)) / sum(signal);
    return sum(
      variance.map(
        (value, i) => (scale * scale * value) / Math.max(scale * signal[i] + this.nominal.background[i], 1),
      ),
    );
  }
}

export function foldingOf({ migration, background }: Side, nominal: Folding, joining: Joining): Folding {
  const { simulation, fakeModel, givenBackground } = nominal;
  if (!migration && !background) return nominal;
  const varied = migration ? new Simulation(migration, joining, simulation.sides, simulation) : simulation;
  return new Folding(varied, fakeModel, background ?? givenBackground);
}

function couldBeNoise(values: Float64Array, variances: Float64Array): boolean {
  const degrees = variances.filter((variance) => variance > 0).length;
  return (
    degrees > 0 && sum(over(times(values, values), variances)) < 1.5 * degrees + 4 * Math.sqrt(2 * degrees)
  );
}
