import { InputError } from "../errors.js";
import type { Axis } from "../histogram/axis.js";
import type { Binned } from "../histogram/binned.js";
import { lazy } from "../memoised.js";
import { Matrix } from "../numerics/matrix.js";
import { plus, sum, tabulate } from "../numerics/vector.js";

/** Few steps leave the spectrum smooth, and many bring the reco means close to the data. */
const SMOOTH_STEPS = 8;
const FIT_STEPS = 60;

/** Observed contents, with their sums of squared weights where they are not plain counts. */
export interface Counts {
  values: Float64Array;
  squaredWeights?: Float64Array;
}

export function countsOf({ values, variances }: Binned): Counts {
  // Errors of √N are often stored with few digits, and as 0 or 1 for an empty bin.
  const isPlain = (variance: number, i: number): boolean =>
    Math.abs(variance - values[i]) <= (Number.isInteger(values[i]) ? 0.02 : 1e-6) * values[i] ||
    (values[i] === 0 && variance === 1);
  return { values, squaredWeights: variances?.every(isPlain) ? undefined : variances };
}

/** For data whose noise is to be estimated. */
export function checkCounts({ values, squaredWeights }: Counts, where: string, reco: Axis): void {
  const bin = values.findIndex((value, i) =>
    squaredWeights ? value !== 0 && squaredWeights[i] === 0 : value < 0,
  );
  if (bin >= 0)
    throw new InputError(
      `${where} is ${values[bin]} in reco bin ${reco.label(bin)}${squaredWeights ? ", with no error" : ", which is not a count"}. ` +
        "Give the raw counts, with what was subtracted under backgrounds; or give the errors, or variance.",
    );
}

/** The typical weight of an event near each bin, since weights often change along a spectrum. */
export function typicalWeights({ values, squaredWeights }: Counts): Float64Array {
  const sizes = values.map(Math.abs);
  if (!squaredWeights || sum(sizes) === 0) return new Float64Array(values.length).fill(1);
  return tabulate(values.length, (i) => {
    for (let reach = 2; ; reach *= 2) {
      const near = (contents: Float64Array): number =>
        sum(contents.subarray(Math.max(i - reach, 0), i + reach + 1));
      if (near(sizes) > 0) return near(squaredWeights) / near(sizes) || 1;
    }
  });
}

/** The Poisson fit under non-negativity, by expectation maximisation from a flat start. */
export class PoissonFit {
  private readonly K: Matrix;
  private readonly efficiency: Float64Array;
  /** Whether any unknown reaches each reco bin. */
  readonly reached: boolean[];

  constructor(K: Matrix) {
    this.K = K.data.some((cell) => cell < 0)
      ? new Matrix(
          K.rows,
          K.columns,
          K.data.map((cell) => Math.max(cell, 0)),
        )
      : K;
    this.efficiency = tabulate(K.columns, (j) => sum(this.K.column(j)));
    this.reached = Array.from(this.K.times(new Float64Array(K.columns).fill(1)), (total) => total > 0);
  }

  /** Each is worked out only if it is asked for. */
  of(y: Float64Array, background: Float64Array): { smooth: () => Float64Array; means: () => Float64Array } {
    const { K, efficiency } = this;
    const [counts, offset] = [y, background].map((contents) => contents.map((value) => Math.max(value, 0)));
    const iterate = (start: Float64Array, steps: number): Float64Array => {
      const [spectrum, ratios, pulls] = [
        start.slice(),
        new Float64Array(K.rows),
        new Float64Array(K.columns),
      ];
      for (let step = 0; step < steps; step++) {
        K.times(spectrum, ratios);
        for (let i = 0; i < ratios.length; i++)
          ratios[i] = ratios[i] + offset[i] > 1e-200 ? counts[i] / (ratios[i] + offset[i]) : 0;
        K.transposeTimes(ratios, pulls);
        for (let j = 0; j < spectrum.length; j++)
          if (efficiency[j] > 0) spectrum[j] *= pulls[j] / efficiency[j];
      }
      return spectrum;
    };
    const smooth = lazy(() => {
      const level = Math.max(sum(counts) - sum(offset), 0.01 * sum(counts)) / sum(efficiency);
      return iterate(
        efficiency.map((value) => (value > 0 ? level : 0)),
        SMOOTH_STEPS,
      );
    });
    const means = (): Float64Array =>
      plus(K.times(iterate(smooth(), FIT_STEPS - SMOOTH_STEPS)), offset).map((mean, i) =>
        this.reached[i] ? mean : Math.max(mean, y[i]),
      );
    return { smooth, means };
  }
}
