import { doubles } from "../../numerics/scratch.js";
import { grouped } from "../../wording.js";
import type { EventColumn } from "../data-file.js";
import { totalOf } from "../read/event-chunks.js";
import { ExpressionFault } from "../../expressions/syntax.js";

/** What a part of an expression comes to in a chunk. */
export interface Value extends EventColumn {
  /** Whether digits of a 64-bit integer were lost on the way here. */
  isRounded?: boolean;
  /** Where Max$ or Min$ of nothing went into it, and left it absent: what it is if that is 0, and if it is ∓∞. */
  ifEmpty?: { zero: Value; bound: Value };
}

export type Shape = Pick<EventColumn, "counts" | "inner">;

export const shapeOf = ({ counts, inner }: Shape): Shape => ({ counts, inner });

/** The elements of each entry, which the vectors among these columns must agree on. `first` numbers the first entry. */
export function sharedCounts(columns: readonly EventColumn[], first: number): Uint32Array | undefined {
  const [vector, ...others] = columns.filter((column) => column.counts);
  const counts = vector?.counts;
  const axes = ({ inner = [] }: Shape): string => `[]${inner.map((length) => `[${length}]`).join("")}`;
  for (const other of others) {
    if (axes(other) !== axes(vector))
      throw new ExpressionFault(
        `arrays of the shapes ${axes(vector)} and ${axes(other)} cannot be paired. Take a row, as in x[0], or a column, as in x[][0].`,
      );
    const entry = other.counts === counts ? -1 : other.counts!.findIndex((count, k) => count !== counts![k]);
    if (entry >= 0)
      throw new ExpressionFault(
        `in entry ${grouped(first + entry)}, vectors of ${counts![entry]} and ${other.counts![entry]} elements cannot be paired. ` +
          "Use vectors that are matched element by element, with one mask for all, or take one element, as in x[0].",
      );
  }
  return counts;
}

function repeated<Numbers extends Float64Array | Int16Array>(
  create: (length: number) => Numbers,
  numbers: Numbers,
  counts: Uint32Array,
): Numbers {
  const all = create(totalOf(counts));
  for (let entry = 0, k = 0; entry < counts.length; entry++)
    for (const end = k + counts[entry]; k < end; k++) all[k] = numbers[entry];
  return all;
}

/** A column's values, with a number of an entry repeated for each of its elements. */
export function spread(column: EventColumn, counts: Uint32Array | undefined): Float64Array {
  return !counts || column.counts ? column.values : repeated(doubles, column.values, counts);
}

/** The operands in one shape, so that equal positions belong together. */
export function aligned(operands: readonly Value[], first: number): Value[] {
  const counts = sharedCounts(operands, first);
  const inner = operands.find((operand) => operand.counts)?.inner;
  const widen = (value: Value): Value =>
    !counts || value.counts
      ? value
      : {
          ...value,
          counts,
          inner,
          values: spread(value, counts),
          remainders:
            value.remainders && repeated((length) => new Int16Array(length), value.remainders, counts),
          ifEmpty: value.ifEmpty && { zero: widen(value.ifEmpty.zero), bound: widen(value.ifEmpty.bound) },
        };
  return operands.map(widen);
}

/** The elements at these positions, in a new shape. -1 gives an absent one. */
export function gathered(from: Value, positions: Int32Array, shape: Shape): Value {
  const values = doubles(positions.length);
  for (let k = 0; k < values.length; k++) values[k] = positions[k] < 0 ? NaN : from.values[positions[k]];
  const { isBoolean, isRounded, remainders: own } = from;
  const remainders = own && Int16Array.from(positions, (at) => own[at] ?? 0);
  return { ...shape, values, remainders, isBoolean, isRounded };
}

/** test ? yes : no, of aligned operands. */
export function chosen(test: Value, yes: Value, no: Value): Value {
  const values = doubles(test.values.length);
  for (let k = 0; k < values.length; k++)
    values[k] = test.values[k] ? yes.values[k] : test.values[k] === 0 ? no.values[k] : NaN;
  const remainders =
    (yes.remainders ?? no.remainders) &&
    Int16Array.from(test.values, (holds, k) => (holds ? yes : no).remainders?.[k] ?? 0);
  const [isBoolean, isRounded] = [yes.isBoolean && no.isBoolean, yes.isRounded || no.isRounded];
  return { ...shapeOf(test), values, remainders, isBoolean, isRounded };
}

export const asZero = (value: Value): Value => value.ifEmpty?.zero ?? value;
export const asBound = (value: Value): Value => value.ifEmpty?.bound ?? value;

/** Does some work on the operands, and on each of their readings of `ifEmpty`. */
export function inEachReading(operands: Value[], work: (operands: Value[]) => Value): Value {
  const result = work(operands);
  if (!operands.some(({ ifEmpty }) => ifEmpty)) return result;
  return { ...result, ifEmpty: { zero: work(operands.map(asZero)), bound: work(operands.map(asBound)) } };
}
