import type { NoiseTerms, Spread } from "../../../intervals/noise.js";
import { lazy, memoised } from "../../../memoised.js";
import { addColumn, type Columns, columnSums } from "../../../numerics/columns.js";
import { keptIfLasting } from "../../../numerics/lasting.js";
import { timesEach, transposeTimesEach } from "../../../numerics/products.js";
import { dot, over, plus, scaled, sum, tabulate, times, weightedDot } from "../../../numerics/vector.js";
import type { Folding } from "../folding.js";
import { withExpectedVariances } from "./expected-variances.js";
import type { Nuisance } from "./nuisance.js";
import { type EntryEffects, pairsAmong, slotEffects, withPairs } from "./simulated-pairs.js";

/** A pivot of the covariance that is zero by rounding alone is kept above this share of its diagonal. */
const ROUNDING = 1e-13;

export const SIMULATION_STATISTICS = "simulation statistics";

/** `isReference` says that the bend is of the truth over this simulation's own spectrum. */
export function simulationNuisance(folding: Folding, isReference: boolean): Nuisance {
  const given = noiseOfSimulation(folding);
  // The pairs of entries fluctuate, so a design has none.
  const expected = lazy(() => {
    const { migration } = folding.simulation;
    const usual = withExpectedVariances(migration);
    return usual === migration && !migration.pairs
      ? given
      : new SimulationNoise(folding, { ...usual, pairs: undefined });
  });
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
 * moves the sum by uᵢaᵢⱼ − rⱼcⱼ, and one more miss by −rⱼcⱼ. The second term is common to the cells of a truth bin, and makes
 * them anticorrelated. Without fakes aᵢⱼ = rⱼ. A matched event also dilutes the fakes of its reco bin: aᵢⱼ = fᵢrⱼ − dᵢ.
 *
 * With the cells' variances v, the covariance is diag(own) − XKᵀ − KXᵀ + K diag(r² generated) Kᵀ, where Xᵢⱼ = vᵢⱼaᵢⱼrⱼ.
 */
export class SimulationNoise {
  /** The column of the migration that each unknown stands for, and the generated events that one event of its cells does. */
  private readonly columns: number[];
  private readonly couplings: Float64Array;
  private readonly cells: Columns;
  /** The variance of each unknown's events. It is at least that of its cells, or the whole would be no covariance. */
  private readonly generated = lazy(() => {
    const [{ variances }, reconstructed] = [this.migration.generated, columnSums(this.cells)];
    return Float64Array.from(this.columns, (k, j) =>
      Math.max(reconstructed[k] * this.couplings[j] ** 2, variances[k] ?? 0),
    );
  });
  private readonly rowVariances = lazy(() => this.rowSumsWith([this.couplings.map(() => 1)])[0]);

  /** What one event of each truth bin adds to the reco bins, with the fakes that follow the total. */
  private readonly withAllFakes = lazy(() => {
    const { K, fakeShares } = this.folding;
    return fakeShares.some((share) => share !== 0)
      ? K.mapColumns((column) => plus(column, fakeShares, sum(column)))
      : K;
  });

  /** c, and Xᵀu / r² without the dilution. Neither depends on the spectrum, so toys share those of their weights. */
  private readonly kernels = keptIfLasting((us) => transposeTimesEach(this.withAllFakes(), us));
  private readonly crossings = keptIfLasting((us) => this.columnSumsWith(us, this.folding.rowFactors));
  /** What each r² adds to the variance of a sum, through the generated events. */
  private readonly perSquare = keptIfLasting((us) => {
    const [qs, generated] = [this.crossings(us), this.generated()];
    return this.kernels(us).map((c, k) => times(c, plus(times(generated, c), qs[k], -2)));
  });

  private readonly termsOfEach = keptIfLasting((spectra) => {
    const { columns } = this;
    const ratios = spectra.map((spectrum) => {
      const [all, own] = [this.folding.simulation.ratiosTo(spectrum), new Float64Array(columns.length)];
      for (let j = 0; j < own.length; j++) own[j] = all[columns[j]];
      return own;
    });
    const squares = ratios.map((ratio) => times(ratio, ratio));
    const [firsts, seconds] = [lazy(() => this.rowSumsWith(ratios)), this.rowSumsWith(squares)];
    return spectra.map((spectrum, k) =>
      this.termsFrom(spectrum, ratios[k], squares[k], () => firsts()[k], seconds[k]),
    );
  });

  /** The variances are those of `migration`. */
  constructor(
    private readonly folding: Folding,
    private readonly migration = folding.simulation.migration,
  ) {
    this.columns = Array.from({ length: folding.K.columns }, (_, j) => folding.simulation.columnOf(j));
    this.couplings = tabulate(this.columns.length, (j) => migration.coupling?.[this.columns[j]] ?? 1);
    this.cells = migration.cells.variances;
  }

  /** `share` scales the covariance. */
  at(spectrum: Float64Array, share = 1): Spread {
    const K = this.withAllFakes();
    const terms = lazy(() => this.termsOfEach([spectrum])[0]);
    /** K's column times its partner, and the transpose of that, are what an unknown adds. Only `from` up to `to` is written. */
    const partnerOf = (j: number, partner: Float64Array, from = 0, to = K.rows): Float64Array => {
      const [{ ratios, dilution }, { rowFactors }] = [terms(), this.folding];
      const [r, k] = [ratios[j], this.columns[j]];
      addColumn(partner, this.cells, k, -share * r * this.couplings[j]);
      for (let i = from; i < to; i++) partner[i] *= rowFactors[i] * r - (dilution ? dilution[i] : 0);
      addColumn(partner, K, j, (share * r * r * this.generated()[j]) / 2);
      return partner;
    };
    const diagonal = lazy(() => {
      const [total, partner] = [scaled(terms().own, share), new Float64Array(K.rows)];
      for (let j = 0; j < K.columns; j++) {
        const { firstColumn, firstRow, rows, start } = K.panelOf(j);
        partnerOf(j, partner.fill(0, firstRow, firstRow + rows), firstRow, firstRow + rows);
        for (let i = firstRow, at = start + (j - firstColumn) * rows; i < firstRow + rows; i++)
          total[i] += 2 * K.entries[at++] * partner[i];
      }
      return total.map((value) => Math.max(value, 0));
    });
    const spread: Spread = {
      among: (weights) => {
        const covariance = this.covarianceAmong(terms(), weights);
        return (one, other) => share * covariance(one, other);
      },
      diagonal,
      own: () => scaled(terms().own, share * (1 + ROUNDING)),
      pairs: { count: K.columns, at: (j) => [K.column(j), partnerOf(j, new Float64Array(K.rows))] },
    };
    return this.paired(spread, terms, share, K);
  }

  /**
   * Where the unknown is the ratio to this very simulation, the prediction is its cells times that ratio, and the cells
   * are independent. The noise of the generated events is then in the quantity hᵀλ, so h takes the place of c.
   */
  asReference(spectrum: Float64Array): Spread {
    const terms = lazy(() => this.termsOfEach([spectrum])[0]);
    const spread: Spread = {
      among: (weights, targets) =>
        this.covarianceAmong(
          terms(),
          weights,
          weights.map((u, k) => targets[k] ?? this.kernels([u])[0]),
        ),
      diagonal: () => terms().own,
      own: () => terms().own,
    };
    return this.paired(spread, terms, 1);
  }

  /** What an entry in each slot of `Migration.pairs` does to a sum. `target` is as in `asReference`. */
  ofEntries(spectrum: Float64Array): (u: Float64Array, target?: Float64Array) => Float64Array {
    const effects = this.termsOfEach([spectrum])[0].effects();
    return (u, target) => slotEffects(effects, u, target ?? this.withAllFakes().transposeTimes(u));
  }

  private paired(spread: Spread, terms: () => Terms, share: number, K?: Columns): Spread {
    const { pairs } = this.migration;
    const effects = (): EntryEffects => {
      const { reco, truth, ...rest } = terms().effects();
      return { ...rest, reco: scaled(reco, Math.sqrt(share)), truth: scaled(truth, Math.sqrt(share)) };
    };
    return pairs ? withPairs(spread, pairs, effects, this.folding.K.rows, K) : spread;
  }

  /** `first` and `second` are Σⱼ vᵢⱼrⱼ and Σⱼ vᵢⱼrⱼ². */
  private termsFrom(
    spectrum: Float64Array,
    ratios: Float64Array,
    squares: Float64Array,
    first: () => Float64Array,
    second: Float64Array,
  ): Terms {
    const { rowFactors, hasFakes } = this.folding;
    const fakes = this.migration.fakes.variances;
    const scales = hasFakes || fakes.some(Boolean) ? this.folding.fakeScales(spectrum) : fakes;
    const dilution = (i: number): number => (rowFactors[i] - 1) * scales[i];
    const own = new Float64Array(fakes.length);
    let isDiluted = false;
    for (let i = 0; i < own.length; i++) {
      const f = rowFactors[i];
      const d = dilution(i);
      isDiluted ||= d !== 0;
      const diluted = d === 0 ? 0 : d * (d * this.rowVariances()[i] - 2 * f * first()[i]);
      own[i] = Math.max(f * f * second[i] + diluted, 0) + fakes[i] * scales[i] ** 2;
    }
    // Pairs are summed by reco bin and by truth bin, not by cell, so each entry takes the mean effect of its reco bin.
    const effects = lazy(() => {
      const variances = this.rowVariances();
      const moments = fakes.map(
        (variance, i) => variance * scales[i] + rowFactors[i] * first()[i] - dilution(i) * variances[i],
      );
      const reco = over(moments, plus(fakes, variances));
      return { reco, truth: ratios, columns: this.columns, targets: this.cells.columns };
    });
    return {
      own,
      ratios,
      squares,
      dilution: isDiluted ? tabulate(own.length, dilution) : undefined,
      effects,
    };
  }

  /** `targets` take the place of c. */
  private covarianceAmong(
    { own, ratios, squares, dilution, effects }: Terms,
    us: readonly Float64Array[],
    targets?: readonly Float64Array[],
  ): (one: number, other: number) => number {
    const { pairs } = this.migration;
    if (us.length === 1 && !targets && !dilution && !pairs)
      return () => weightedDot(own, us[0], us[0]) + dot(squares, this.perSquare(us)[0]);
    const [cs, qs, generated] = [targets ?? this.kernels(us), this.crossings(us), this.generated()];
    const ds = dilution && this.columnSumsWith(us, dilution);
    const ofPairs = pairs && pairsAmong(pairs, effects(), us, cs);
    return (k, l) => {
      const [c, d, p, q] = [cs[k], cs[l], qs[k], qs[l]];
      let total = weightedDot(own, us[k], us[l]);
      for (let j = 0; j < c.length; j++)
        total += squares[j] * (generated[j] * c[j] * d[j] - p[j] * d[j] - c[j] * q[j]);
      if (ds) total += weightedDot(ratios, ds[k], d) + weightedDot(ratios, c, ds[l]);
      return ofPairs ? total + ofPairs(k, l) : total;
    };
  }

  /** Σⱼ vᵢⱼxⱼ over the unknowns, for each x. */
  private rowSumsWith(xs: readonly Float64Array[]): Float64Array[] {
    const { cells, columns } = this;
    const onColumns = (x: Float64Array): Float64Array => {
      const spread = new Float64Array(cells.columns);
      for (let j = 0; j < x.length; j++) spread[columns[j]] = x[j];
      return spread;
    };
    return timesEach(cells, xs.map(onColumns));
  }

  /** Σᵢ vᵢⱼ factorᵢ uᵢ for each u, in generated events. */
  private columnSumsWith(us: readonly Float64Array[], factors: Float64Array): Float64Array[] {
    const { columns, couplings } = this;
    return transposeTimesEach(
      this.cells,
      us.map((u) => times(u, factors)),
    ).map((sums) => {
      // No unknown comes after its column.
      for (let j = 0; j < columns.length; j++) sums[j] = sums[columns[j]] * couplings[j];
      return sums.subarray(0, columns.length);
    });
  }
}

/** One for each simulation, so that all that vary it share its products. */
export const noiseOfSimulation = memoised((folding: Folding) => new SimulationNoise(folding));

/** What depends on the spectrum: `own`, r, r², and d where there is any. */
interface Terms {
  own: Float64Array;
  ratios: Float64Array;
  squares: Float64Array;
  dilution?: Float64Array;
  effects: () => EntryEffects;
}
