import { lazy } from "../../memoised.js";
import { type Columns, columnSums } from "../../numerics/columns.js";
import { ResidentMatrix } from "../../numerics/resident-matrix.js";
import { sum } from "../../numerics/vector.js";
import { at } from "../../numerics/workspace.js";

/** Enough to bring the reco means close to the data. */
const STEPS = 60;

/** The Poisson fit under non-negativity, by expectation maximisation from a flat start. */
export class PoissonFit {
  private readonly K: Columns;
  private readonly resident = lazy(() => new ResidentMatrix(this.K));
  private readonly efficiency: Float64Array;
  /** Whether any unknown reaches each reco bin. */
  private readonly reached: boolean[];

  constructor(K: Columns) {
    this.K = withoutNegatives(K);
    this.efficiency = columnSums(this.K);
    this.reached = Array.from(this.K.rowSums(), (total) => total > 0);
  }

  /** The fitted mean of each reco bin. */
  means(y: Float64Array, background: Float64Array): Float64Array {
    const { K, efficiency } = this;
    const { rows: m, columns: n } = K;
    const resident = this.resident();
    const { kernels, bins, unknowns } = resident;
    const [entries, panels, count] = resident.claim();
    let [total, expected] = [0, 0];
    for (let i = 0; i < m; i++) {
      total += bins[i] = Math.max(y[i], 0);
      expected += bins[m + i] = Math.max(background[i], 0);
    }
    const level = Math.max(total - expected, 0.01 * total) / sum(efficiency);
    for (let j = 0; j < n; j++) {
      unknowns[j] = efficiency[j] > 0 ? level : 0;
      unknowns[n + j] = efficiency[j] > 0 ? 1 / efficiency[j] : 0;
    }
    kernels.maximiseExpectation(entries, panels, count, at(bins), m, at(unknowns), n, STEPS);
    const means = resident.times(unknowns);
    for (let i = 0; i < m; i++) {
      const offset = bins[m + i];
      const mean = means[i] + offset;
      // Under a large background the steps are too short to reach a peak, and the counts are many enough to be trusted.
      const isMissed = !this.reached[i] || (offset > mean / 2 && y[i] > mean + 5 * Math.sqrt(y[i]));
      means[i] = isMissed ? Math.max(mean, y[i]) : mean;
    }
    return means;
  }
}

/** Cells that negative weights have made negative would break a fit that multiplies. */
export function withoutNegatives(K: Columns): Columns {
  const { entries } = K;
  for (let k = 0; k < entries.length; k++)
    if (entries[k] < 0) return K.withEntries(entries.map((cell) => Math.max(cell, 0)));
  return K;
}
