import type { NoiseTerms, Spread } from "../../../intervals/noise.js";
import { lazy } from "../../../memoised.js";
import type { Columns } from "../../../numerics/columns.js";
import { SparseMatrix } from "../../../numerics/sparse.js";
import { dot, over, plus, scaled, sum, times, weightedDot } from "../../../numerics/vector.js";
import type { Pairs } from "../../inputs/pairs.js";
import type { Folding } from "../folding.js";
import { withExpectedVariances } from "./expected-variances.js";
import type { Nuisance } from "./nuisance.js";
import { type EntryEffects, pairsAmong, slotEffects, withPairs } from "./simulated-pairs.js";

/** A pivot of the covariance that is zero by rounding alone is kept above this share of its diagonal. */
const ROUNDING = 1e-13;

export const SIMULATION_STATISTICS = "simulation statistics";

/** `isReference` says that the bend is of the truth over this simulation's own spectrum. */
export function simulationNuisance(folding: Folding, isReference: boolean): Nuisance {
  const given = new SimulationNoise(folding);
  // The pairs of entries fluctuate, so a design has none.
  const expected = lazy(
    () =>
      new SimulationNoise(folding, {
        ...withExpectedVariances(folding.simulation.migration),
        pairs: undefined,
      }),
  );
  const termsOf = (noise: SimulationNoise, spectrum: Float64Array): NoiseTerms => ({
    spreads: [isReference ? noise.asReference(spectrum) : noise.at(spectrum)],
  });
  return {
    name: SIMULATION_STATISTICS,
    kind: "sample",
    isExact: false,
    multiplicative: false,
    isSigned: false,
    profiledIn: [],
    at: (spectrum) => ({ shifts: [], noise: termsOf(given, spectrum) }),
    expectedNoise: (spectrum) => termsOf(expected(), spectrum),
  };
}

/**
 * What a simulation's finite size does to a sum uᵀKλ. With r = λ / generated and c = Kᵀu, one more event in cell (i, j)
 * moves the sum by uᵢaᵢⱼ − rⱼcⱼ, and one more miss by −rⱼcⱼ. Without fakes aᵢⱼ = rⱼ. The second term is common to the cells
 * of a truth bin, and makes them anticorrelated.
 */
export class SimulationNoise {
  /** The variances of the cells, with a row for each column of the migration. */
  private readonly cells = lazy(() => SparseMatrix.fromColumnsOf(this.migration.cells.variances));
  /** That of each truth bin's events. It is at least that of its cells, or the whole would be no covariance. */
  private readonly generated = lazy(() => {
    const { variances } = this.migration.generated;
    const reconstructed = this.cells().times(new Float64Array(this.folding.K.rows).fill(1));
    return reconstructed.map((variance, k) => Math.max(variance * this.coupling(k) ** 2, variances[k] ?? 0));
  });

  /** What one event of each truth bin adds to the reco bins, with the fakes that follow the total. */
  private readonly withAllFakes = lazy(() => {
    const { K, fakeShares } = this.folding;
    return fakeShares.some((share) => share !== 0)
      ? K.mapColumns((column) => plus(column, fakeShares, sum(column)))
      : K;
  });

  /** The variances are those of `migration`. */
  constructor(
    private readonly folding: Folding,
    private readonly migration = folding.simulation.migration,
  ) {}

  /** `share` scales the covariance. */
  at(spectrum: Float64Array, share = 1): Spread {
    const K = this.withAllFakes();
    const terms = lazy(() => this.termsAt(spectrum, share));
    const spread: Spread = {
      among: (weights) =>
        covarianceAmong(
          terms(),
          weights,
          weights.map((u) => K.transposeTimes(u)),
        ),
      diagonal() {
        const { own, cross, common } = terms();
        const total = own.slice();
        for (let j = 0; j < K.columns; j++) {
          const column = K.column(j);
          for (let i = 0; i < K.rows; i++) total[i] += common[j] * column[i] ** 2;
          for (let at = cross.starts[j]; at < cross.starts[j + 1]; at++)
            total[cross.indices[at]] -= 2 * cross.values[at] * column[cross.indices[at]];
        }
        return total.map((value) => Math.max(value, 0));
      },
      own: () => scaled(terms().own, 1 + ROUNDING),
      pairs: {
        count: K.columns,
        at(j) {
          const { cross, common } = terms();
          const partner = scaled(K.column(j), common[j] / 2);
          for (let at = cross.starts[j]; at < cross.starts[j + 1]; at++)
            partner[cross.indices[at]] -= cross.values[at];
          return [K.column(j), partner];
        },
      },
    };
    return this.paired(spread, terms, K);
  }

  /**
   * Where the unknown is the ratio to this very simulation, the prediction is its cells times that ratio, and the cells
   * are independent. The noise of the generated events is then in the quantity hᵀλ, so h takes the place of c.
   */
  asReference(spectrum: Float64Array): Spread {
    const terms = lazy(() => this.termsAt(spectrum, 1));
    const spread: Spread = {
      among: (weights, targets) =>
        covarianceAmong(
          terms(),
          weights,
          weights.map((u, k) => targets[k] ?? this.withAllFakes().transposeTimes(u)),
        ),
      diagonal: () => terms().own,
      own: () => terms().own,
    };
    return this.paired(spread, terms);
  }

  /** What an entry in each slot of `Migration.pairs` does to a sum. `target` is as in `asReference`. */
  ofEntries(spectrum: Float64Array): (u: Float64Array, target?: Float64Array) => Float64Array {
    const { effects } = this.termsAt(spectrum, 1);
    return (u, target) => slotEffects(effects, u, target ?? this.withAllFakes().transposeTimes(u));
  }

  private paired(spread: Spread, terms: () => Terms, K?: Columns): Spread {
    const { pairs } = this.migration;
    return pairs ? withPairs(spread, pairs, () => terms().effects, this.folding.K.rows, K) : spread;
  }

  private coupling(column: number): number {
    return this.migration.coupling?.[column] ?? 1;
  }

  private termsAt(spectrum: Float64Array, share: number): Terms {
    const { simulation, rowFactors, K } = this.folding;
    const { starts, indices, values } = this.cells();
    const [ratios, fakeScales] = [simulation.ratiosTo(spectrum), this.folding.fakeScales(spectrum)];
    const own = this.migration.fakes.variances.map((variance, i) => share * variance * fakeScales[i] ** 2);
    const columns = Array.from({ length: K.columns }, (_, j) => simulation.columnOf(j));
    const cross = this.cells().withRows(columns);
    // Pairs are summed by reco bin and by truth bin, not by cell, so each entry takes the mean effect of its reco bin.
    const squares = this.migration.fakes.variances.slice();
    const moments = times(squares, fakeScales);
    columns.forEach((k, j) => {
      for (let at = starts[k], to = cross.starts[j]; at < starts[k + 1]; at++, to++) {
        const i = indices[at];
        // A matched event also dilutes the fakes of its reco bin.
        const effect = rowFactors[i] * ratios[k] - (rowFactors[i] - 1) * fakeScales[i];
        own[i] += share * values[at] * effect ** 2;
        squares[i] += values[at];
        moments[i] += values[at] * effect;
        cross.values[to] = share * values[at] * effect * ratios[k] * this.coupling(k);
      }
    });
    return {
      own,
      cross,
      common: Float64Array.from(columns, (k) => share * this.generated()[k] * ratios[k] ** 2),
      pairs: this.migration.pairs,
      effects: {
        reco: scaled(over(moments, squares), Math.sqrt(share)),
        truth: Float64Array.from(columns, (k) => Math.sqrt(share) * ratios[k]),
        columns,
        targets: ratios.length,
      },
    };
  }
}

/** The covariance is diag(own) − crossᵀKᵀ − K cross + K diag(common) Kᵀ, and what the pairs add. */
interface Terms {
  own: Float64Array;
  cross: SparseMatrix;
  common: Float64Array;
  pairs?: Pairs;
  effects: EntryEffects;
}

function covarianceAmong(
  { own, cross, common, pairs, effects }: Terms,
  us: readonly Float64Array[],
  cs: readonly Float64Array[],
): (one: number, other: number) => number {
  const qs = us.map((u) => cross.times(u));
  const ofPairs = pairs && pairsAmong(pairs, effects, us, cs);
  return (k, l) =>
    weightedDot(own, us[k], us[l]) -
    dot(qs[k], cs[l]) -
    dot(cs[k], qs[l]) +
    weightedDot(common, cs[k], cs[l]) +
    (ofPairs ? ofPairs(k, l) : 0);
}
