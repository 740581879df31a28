import { InputError } from "../../errors.js";
import { areBinNumbers } from "../../histogram/edges.js";
import { describeLayout, type Ranges } from "../../histogram/layout.js";
import type { Quantity } from "../../intervals/quantity.js";
import { plus, tabulate } from "../../numerics/vector.js";
import { type Bin, sizeOfBin, slicesAlong } from "../inputs/bin-geometry.js";
import type { Inputs } from "../inputs/types.js";

/** The quantities over all the unknowns, with what `normalize`, `density` and `luminosity` divide them by. */
export function quantitiesOf(inputs: Inputs, unknowns: number): Quantity[] {
  const { wide, settings } = inputs;
  const { normalize, density, luminosity, functionals } = settings;
  const along = normalisedAxis(inputs);
  if (along) checkSlices(wide.bins, along);
  const hs = wide.weights.map((row) => tabulate(unknowns, (j) => row[j] ?? 0));
  const totals = !normalize
    ? []
    : functionals
      ? new Array<Float64Array>(hs.length).fill(new Float64Array(unknowns).fill(1, 0, wide.weights[0].length))
      : totalsOf(hs, along, inputs);

  const sizes = wide.bins.map((bin) => (density ? sizeOf(bin, along, inputs) : 1));
  return hs.map((h, k) => ({
    h,
    total: totals.at(k),
    factor: 1 / (sizes[k] * (normalize ? 1 : (luminosity ?? 1))),
  }));
}

/**
 * Nothing bounds a bin in which nothing is simulated, as in the empty corner of a plane, so it stays out of the total of
 * which the others are fractions.
 */
export function leftOutOfTotals({ wide, axes, migration }: Inputs): boolean[] {
  const generated = migration.generated.values;
  return wide.weights.map(
    (row) =>
      axes.truth.dividedAxes().length > 1 && row.every((weight, j) => weight === 0 || !(generated[j] > 0)),
  );
}

/** What each bin is a fraction of. */
function totalsOf(hs: Float64Array[], along: string | undefined, inputs: Inputs): Float64Array[] {
  const [{ wide }, isEmpty] = [inputs, leftOutOfTotals(inputs)];
  const totals: Float64Array[] = [];
  for (const slice of slicesAlong(wide.bins, along)) {
    const [whole, simulated] = [slice, slice.filter((k) => !isEmpty[k])].map((members) =>
      members.reduce((total, k) => plus(total, hs[k]), new Float64Array(hs[0].length) as Float64Array),
    );
    for (const k of slice) totals[k] = isEmpty[k] ? whole : simulated;
  }
  return totals;
}

/** The axis along which each slice is normalised, where the bins have others too. */
export function normalisedAxis({ settings: { normalize }, axes, wide }: Inputs): string | undefined {
  if (typeof normalize !== "string") return undefined;
  const name = axes.truth.axisNamed(normalize, "normalize");
  if (!wide.boxes?.every(({ named }) => named.includes(name)))
    throw new InputError(
      `normalize is along ${name}, but not every wide bin has a range of it. Give bins for that axis, or set normalize to true.`,
    );
  return wide.boxes.some(({ named }) => named.length > 1) ? name : undefined;
}

/** Fractions along an axis need whole rows of bins along it. Otherwise a bin that is alone in its slice would be 1. */
function checkSlices(bins: readonly Bin[], along: string): void {
  const firsts = slicesAlong(bins, along).map(([first]) => bins[first]);
  const overlap = (one: Ranges = {}, other: Ranges = {}): boolean =>
    Object.entries(one).every(
      ([name, [low, high]]) =>
        name === along || !(name in other) || (low < other[name][1] && high > other[name][0]),
    );
  firsts.forEach((bin, k) => {
    const other = firsts.slice(0, k).find(({ ranges }) => overlap(bin.ranges, ranges));
    if (other)
      throw new InputError(
        `normalize is along ${along}, but the bins (${other.label}) and (${bin.label}) have different edges across it, and so make no slice. ` +
          `Give the same edges at every ${along}, or normalize along another axis.`,
      );
  });
}

function sizeOf(bin: Bin, along: string | undefined, { axes }: Inputs): number {
  const { label, ranges } = bin;
  if (!ranges && (!axes.truth.isLine || (axes.flattenedFrom && areBinNumbers(axes.givenTruth.edges))))
    throw new InputError(
      `The truth has ${describeLayout(axes.flattenedFrom ?? axes.truth.layout)}, and flat bin numbers would make density divide by a number of cells. ` +
        "Give bins and fineBins for each axis, as {x: …, y: …}.",
    );
  const size = sizeOfBin(bin, along);
  if (size === Infinity)
    throw new InputError(
      `Bin ${label} is open, and so has no density. Leave it out of bins, or leave out density.`,
    );
  return size;
}
