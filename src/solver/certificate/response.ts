import type { Columns } from "../../numerics/columns.js";
import { inner } from "./sums.js";

/** An entry this far below its column's length changes a product with K by less than rounding does. */
const NEGLIGIBLE = 1e-18;

/** Up to four neighbouring columns, which share each read of a vector, and the rows that matter in any of them. */
interface Group {
  first: number;
  count: number;
  from: number;
  to: number;
  /** Where the first column's row `from` is among K's entries, and how far on the next column's is. */
  start: number;
  stride: number;
}

/** The certifier's own products with K. */
export class Response {
  readonly columnLengths: Float64Array;
  private readonly groups: Group[] = [];
  private readonly entries: Float64Array;

  constructor({ columns, entries, panels }: Columns) {
    this.entries = entries;
    this.columnLengths = new Float64Array(columns);
    for (const panel of panels)
      for (let k = 0; k < panel.columns; k += 4) {
        const { firstColumn, firstRow, rows } = panel;
        const count = Math.min(4, panel.columns - k);
        let from = rows;
        let to = 0;
        for (let next = k; next < k + count; next++) {
          const start = panel.start + next * rows;
          const size = Math.sqrt(inner(entries, start, entries, start, rows));
          this.columnLengths[firstColumn + next] = size;
          const least = NEGLIGIBLE * size;
          for (let i = 0; i < from; i++) if (!(Math.abs(entries[start + i]) <= least)) from = i;
          for (let i = rows; i > to; i--) if (!(Math.abs(entries[start + i - 1]) <= least)) to = i;
        }
        this.groups.push({
          first: firstColumn + k,
          count,
          from: firstRow + from,
          to: firstRow + Math.max(from, to),
          start: panel.start + k * rows + from,
          stride: rows,
        });
      }
  }

  /** Takes Kx from `target`. */
  subtractImage(target: Float64Array, x: Float64Array): void {
    const { entries } = this;
    for (const { first, count, from, to, start, stride } of this.groups) {
      let used = 0;
      for (let j = first; j < first + count; j++) used += Number(x[j] !== 0);
      if (count === 4 && used > 1) {
        const a = x[first],
          b = x[first + 1],
          c = x[first + 2],
          d = x[first + 3];
        for (let i = from, at = start; i < to; i++, at++)
          target[i] -=
            a * entries[at] +
            b * entries[at + stride] +
            (c * entries[at + 2 * stride] + d * entries[at + 3 * stride]);
      } else if (used > 0)
        for (let k = 0; k < count; k++) {
          const amount = x[first + k];
          if (amount !== 0)
            for (let i = from, at = start + k * stride; i < to; i++, at++) target[i] -= amount * entries[at];
        }
    }
  }

  /** Takes Kᵀw from `target`. */
  subtractPullBack(target: Float64Array, w: Float64Array): void {
    const { entries } = this;
    for (const { first, count, from, to, start, stride } of this.groups) {
      if (count < 4) {
        for (let k = 0; k < count; k++)
          target[first + k] -= inner(entries, start + k * stride, w, from, to - from);
        continue;
      }
      let a = 0,
        b = 0,
        c = 0,
        d = 0;
      for (let i = from, at = start; i < to; i++, at++) {
        const weight = w[i];
        a += weight * entries[at];
        b += weight * entries[at + stride];
        c += weight * entries[at + 2 * stride];
        d += weight * entries[at + 3 * stride];
      }
      target[first] -= a;
      target[first + 1] -= b;
      target[first + 2] -= c;
      target[first + 3] -= d;
    }
  }
}
