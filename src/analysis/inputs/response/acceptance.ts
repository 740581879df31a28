import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import type { Columns } from "../../../numerics/matrix.js";
import { plus, scaled } from "../../../numerics/vector.js";
import type { Axes } from "./axes.js";
import type { ColumnSizes } from "./column-sizes.js";
import { readShares } from "./shares.js";
import type { ResponseTable } from "./types.js";

/** The table, with the share of each reco bin's signal that it holds. The rest is fakes. */
export function withAcceptance(key: string, table: ResponseTable, given: Dataset, axes: Axes): ResponseTable {
  const matched = table.cells.rowSums().subarray(1, -1);
  const { reconstructed, where } = table;
  if (reconstructed)
    throw new InputError(`${where} has its own reco histogram, and so its own fakes. Leave out ${key}.`);
  const { values, sources, relativeErrors } = readShares(key, given, axes.givenReco, axes.reco);
  const lost = matched.findIndex((total, i) => total > 0 && values[i] === 0);
  if (lost >= 0)
    throw new InputError(
      `${key} is 0 in reco bin ${lost + 1}, where ${where} has events. Check truthAxis, and that both come from one sample.`,
    );
  if (relativeErrors?.some(Boolean) && new Set(sources).size < sources.length)
    throw new InputError(
      `${key} has errors in wider bins than those of ${where}, where they would be correlated. ` +
        `Give its values without errors, and its uncertainty as a systematic.`,
    );
  const errors = relativeErrors && Float64Array.from(sources, (bin) => relativeErrors[bin]);
  return { ...table, acceptance: { values, relativeErrors: errors } };
}

/**
 * The fakes that an acceptance leaves, in the `bins` that `rows` sends the table's reco bins to. Where it has no
 * errors, they weigh as the other events of their bin do.
 */
export function unaccepted(
  { cells, variances = cells, beyond, kind, acceptance }: ResponseTable,
  rows: Int32Array,
  bins: number,
  sizes: ColumnSizes | undefined,
): { values: Float64Array; variances: Float64Array } {
  const rowSums = (inside: Columns, outside: Columns | undefined, factors?: Float64Array): Float64Array => {
    const summed = (part: Columns, first: number): Float64Array =>
      factors ? part.times(factors.subarray(first, first + part.columns)) : part.rowSums();
    const sums = outside ? plus(summed(inside, 0), summed(outside, inside.columns)) : summed(inside, 0);
    return scaled(sums.subarray(1, -1), kind === "percent" ? 0.01 : 1);
  };
  const matched = rowSums(cells, beyond?.cells, sizes?.values);
  const squares = sizes
    ? rowSums(cells, beyond?.cells, sizes.variances ?? sizes.values)
    : rowSums(variances, beyond && (beyond.variances ?? beyond.cells));
  const fakes = { values: new Float64Array(bins), variances: new Float64Array(bins) };
  acceptance!.values.forEach((share, i) => {
    if (rows[i] >= bins || share === 0) return;
    const odds = 1 / share - 1;
    const error = acceptance!.relativeErrors?.[i];
    fakes.values[rows[i]] += odds * matched[i];
    fakes.variances[rows[i]] += error ? ((error * matched[i]) / share) ** 2 : Math.abs(odds * squares[i]);
  });
  return fakes;
}
