import type { Spread } from "../../../intervals/noise.js";
import { lazy } from "../../../memoised.js";
import type { Columns } from "../../../numerics/columns.js";
import { Matrix } from "../../../numerics/matrix.js";
import { dot, plus, scaled, tabulate } from "../../../numerics/vector.js";
import { pairMatrix, type Pairs, pairsTimes } from "../../inputs/pairs.js";

/** What an entry of weight 1 does to a sum uᵀKλ: it adds `reco`ᵢuᵢ in reco bin i, and takes `truth`ⱼcⱼ for unknown j. */
export interface EntryEffects {
  reco: Float64Array;
  truth: Float64Array;
  /** The truth target of each unknown, and how many targets there are. */
  columns: readonly number[];
  targets: number;
}

/** The same for each slot of `Migration.pairs`. */
export function slotEffects(effects: EntryEffects, u: Float64Array, c: Float64Array): Float64Array {
  const { reco, truth, columns, targets } = effects;
  const x = new Float64Array(reco.length + targets);
  for (let i = 0; i < reco.length; i++) x[i] = reco[i] * u[i];
  columns.forEach((k, j) => (x[reco.length + k] = -truth[j] * c[j]));
  return x;
}

/** What pairs of entries add to the covariance of several sums. */
export function pairsAmong(
  pairs: Pairs,
  effects: EntryEffects,
  us: readonly Float64Array[],
  cs: readonly Float64Array[],
): (one: number, other: number) => number {
  const xs = us.map((u, k) => slotEffects(effects, u, cs[k]));
  const products = xs.map((x) => pairsTimes(pairs, x));
  return (k, l) => dot(xs[k], products[l]);
}

/** The same between the reco bins themselves. Without K, the generated events are left out of it. */
function pairCovariance(pairs: Pairs, effects: EntryEffects, K?: Columns): Matrix {
  const { reco, truth, columns } = effects;
  if (!K) return pairMatrix([pairs], reco);
  const m = reco.length;
  const bins = Array.from({ length: m }, (_, i) => {
    const row = tabulate(K.columns, (j) => K.at(i, j));
    const y = pairsTimes(pairs, slotEffects(effects, unit(m, i), row));
    const own = reco.map((effect, l) => effect * y[l]);
    return plus(own, K.times(truth.map((effect, j) => effect * y[m + columns[j]])), -1);
  });
  return Matrix.fromColumns(bins);
}

function unit(size: number, i: number): Float64Array {
  const vector = new Float64Array(size);
  vector[i] = 1;
  return vector;
}

/** A spread whose diagonal and whitening hold the pairs too. */
export function withPairs(
  spread: Spread,
  pairs: Pairs,
  effects: () => EntryEffects,
  bins: number,
  K?: Columns,
): Spread {
  const covariance = lazy(() => pairCovariance(pairs, effects(), K));
  const before = spread.pairs?.count ?? 0;
  return {
    ...spread,
    diagonal: () => spread.diagonal().map((value, i) => Math.max(value + covariance().at(i, i), 0)),
    pairs: {
      count: before + bins,
      at: (k) =>
        k < before
          ? spread.pairs!.at(k)
          : [unit(bins, k - before), scaled(covariance().column(k - before), 1 / 2)],
    },
  };
}
