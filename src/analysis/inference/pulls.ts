import { lazy } from "../../memoised.js";
import { Cholesky } from "../../numerics/cholesky.js";
import type { Columns } from "../../numerics/columns.js";
import { Matrix } from "../../numerics/matrix.js";
import { gramOf } from "../../numerics/products.js";
import { addAt, dot, sum, times, weightedDot } from "../../numerics/vector.js";

/** What one standard deviation of each nuisance adds to the reco histogram. */
export interface Shifts {
  backgrounds: readonly Float64Array[];
  variations: readonly Float64Array[];
}

/** A larger pull is a misfit of the spectrum, and not a nuisance's doing. */
const LARGEST_PULL = 3;
/** A fit describes the data within this many standard deviations of its χ², and needs this many degrees to tell. */
const [DESCRIBES, FEWEST_DEGREES] = [3, 3];
/** By how much the reshaped prior may miss the signal in each bin. They are tried in turn, until the data are described. */
const MISFITS = [0, 0.01, 0.02, 0.04, 0.1, 0.25, 0.6];
/** With a larger misfit, a variation's pull cannot be told from the spectrum's own shape. */
const MISFIT_FOR_VARIATIONS = 0.04;

/**
 * A rough fit of the nuisances beside a tilted and bent prior. It keeps their pulls from being taken for signal when
 * uncertainties are sized, and has no other say in an interval.
 */
export class Pulls {
  private readonly trends = lazy(() =>
    [
      this.prior,
      ...this.places.flatMap((place) => [times(this.prior, place), times(times(this.prior, place), place)]),
    ].map((spectrum) => this.K.times(spectrum)),
  );

  constructor(
    private readonly K: Columns,
    private readonly prior: Float64Array,
    /** Where each unknown lies along each axis. */
    private readonly places: readonly Float64Array[],
  ) {}

  removedFrom(
    signal: Float64Array,
    variance: Float64Array,
    { backgrounds, variations }: Shifts,
  ): Float64Array {
    if (backgrounds.length + variations.length === 0) return signal;
    const trends = this.trends();
    const degrees = signal.length - trends.length;
    if (degrees < FEWEST_DEGREES) return signal;
    const scale = Math.max(sum(signal), 0) / sum(trends[0]) || 0;
    for (const misfit of MISFITS) {
      const shifts = misfit > MISFIT_FOR_VARIATIONS ? backgrounds : [...backgrounds, ...variations];
      const weights = variance.map((value, i) => 1 / (value + (misfit * scale * trends[0][i]) ** 2));
      const { pulls, chi2 } = fitted(signal, weights, shifts, trends);
      if (!(chi2 < degrees + DESCRIBES * Math.sqrt(2 * degrees))) continue;
      const left = signal.slice();
      shifts.forEach((shift, k) =>
        addAt(left, 0, shift, 0, left.length, -Math.min(Math.max(pulls[k], -LARGEST_PULL), LARGEST_PULL)),
      );
      return left;
    }
    return signal;
  }
}

/** Least squares, with a standard normal constraint on the multiple of each shift, and none on those of `free`. */
function fitted(
  signal: Float64Array,
  weights: Float64Array,
  shifts: readonly Float64Array[],
  free: readonly Float64Array[],
): { pulls: Float64Array; chi2: number } {
  const columns = [...shifts, ...free];
  const normal = gramOf(Matrix.fromColumns(columns).withRowsScaled(weights.map(Math.sqrt)));
  for (let k = 0; k < columns.length; k++) normal.add(k, k, k < shifts.length ? 1 : 1e-12 * normal.at(k, k));
  const projections = Float64Array.from(columns, (column) => weightedDot(weights, column, signal));
  const pulls = Cholesky.inPlace(normal)?.solve(projections) ?? projections.map(() => NaN);
  return { pulls, chi2: weightedDot(weights, signal, signal) - dot(pulls, projections) };
}
