import { InputError } from "../../../errors.js";
import type { Notes } from "../../../notes.js";
import { columnSum } from "../../../numerics/columns.js";
import { sum, tabulate } from "../../../numerics/vector.js";
import { brief } from "../../../wording.js";
import type { ResponseKind, ResponseTable } from "./types.js";

/** A column of probabilities that were printed with two decimals can sum to this. */
export const ONE_ROUNDED = 1.02;

export function kindOf(
  table: Omit<ResponseTable, "kind">,
  isBare: boolean,
  given: ResponseKind | undefined,
  notes: Notes,
): ResponseKind {
  const { cells, generated, variances, where } = table;
  const sums = tabulate(cells.columns - 2, (j) => columnSum(cells, j + 1));
  const largest = sums.reduce((most, value) => Math.max(most, value), -Infinity);
  const evidence = `truth bin ${sums.indexOf(largest) + 1} of ${where} sums to ${brief(largest, 4)}`;
  const hasMisses = sums.some((_, j) => cells.at(0, j + 1) !== 0 || cells.at(cells.rows - 1, j + 1) !== 0);
  const decide = (kind: ResponseKind, reason: string): ResponseKind => {
    notes.read("Response", `${kind} (${reason})`);
    return kind;
  };

  if (
    (given === "probabilities" || given === "percent") &&
    largest > (given === "percent" ? 100 : 1) * ONE_ROUNDED
  )
    throw new InputError(
      `responseKind is ${given}, but ${evidence}. Check truthAxis, or set responseKind to ` +
        `${given === "percent" ? "counts" : "counts or percent"}, or to absolute for a matrix that is to be used as it is.`,
    );
  if (given) return decide(given, "as given");
  if (generated) {
    // A normalised matrix over a histogram of events would give efficiencies near zero, in silence.
    if (!variances && largest <= ONE_ROUNDED && sum(generated.values) > 100 * sum(sums))
      throw new InputError(
        `With generated, ${where} would be read as counts, but no truth bin of it sums to more than 1. ` +
          "Set responseKind to probabilities, or to counts if the efficiency is really so small.",
      );
    return decide("counts", "generated is given");
  }
  if (hasMisses) return decide("counts", "its reco flow bins are filled");
  if (largest <= ONE_ROUNDED) {
    if (isBare) return decide("probabilities", "no truth bin sums to more than 1");
    throw new InputError(
      `No truth bin of ${where} sums to more than 1, so it may hold probabilities or counts with small weights. ` +
        "Set responseKind to probabilities or counts.",
    );
  }

  const isWhole = cells.entries.every(Number.isInteger);
  if (
    !variances &&
    !isWhole &&
    cells.times(new Float64Array(cells.columns).fill(1)).every((row) => row <= ONE_ROUNDED)
  )
    throw new InputError(
      `${evidence[0].toUpperCase()}${evidence.slice(1)}, while no reco bin sums to more than 1: it looks like transposed ` +
        "probabilities, or is normalised for each reco bin. Set truthAxis, or set responseKind to counts.",
    );
  if (
    !variances &&
    largest <= 100 * ONE_ROUNDED &&
    (!isWhole || sums.every((value) => Math.abs(value - 100) <= 2))
  )
    notes.warn(
      "maybe-percent",
      `${where} was read as counts, but no truth bin sums to more than 100. If it is in percent, set responseKind to percent.`,
    );
  return decide("counts", "a truth bin sums to more than 1");
}
