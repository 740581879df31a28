import { max, range, sum } from "d3-array";
import { type Content, sourceOf } from "../markup.js";
import type { Inset } from "./insets.js";
import { KEY, type Mark } from "./marks.js";
import type { Point } from "./shapes.js";
import { SIZES, textAt, widthOf } from "./text.js";

/** The room of an entry's sample, and of its line. */
export const [KEY_WIDTH, ROW_HEIGHT] = [29, 20];

const TIGHT_ROW = 16;
const COLUMN_GAP = 12;

export function labelsOf(marks: readonly Mark[]): string[] {
  return [...new Set(marks.flatMap(({ label }) => label ?? []))];
}

/** The samples of all the marks with a label, and a text beside them. */
export function legendEntry(
  marks: readonly Mark[],
  label: string,
  [left, middle]: Point,
  text = label,
  size = SIZES.tick,
): Content {
  const keys = marks.filter((mark) => mark.label === label).map((mark) => mark.key?.(left + KEY + 1, middle));
  const distinct = new Map(keys.map((key) => [sourceOf(key), key]));
  return [[...distinct.values()], textAt(left + KEY_WIDTH, middle + 0.36 * size, text, size)];
}

/** The legend as a block of so many columns, to go inside a panel. */
export function legendInset(marks: readonly Mark[], labels: readonly string[], count: number): Inset {
  const size = labels.length > 6 ? SIZES.note : SIZES.tick;
  const rows = Math.ceil(labels.length / count);
  const columns = range(0, labels.length, rows).map((first) => labels.slice(first, first + rows));
  const widths = columns.map(
    (column) => KEY_WIDTH + max(column, (label) => widthOf(label, size))! + COLUMN_GAP,
  );
  return {
    width: sum(widths) - COLUMN_GAP,
    height: TIGHT_ROW * rows,
    draw: (left, top) =>
      columns.map((column, j) =>
        column.map((label, k) =>
          legendEntry(
            marks,
            label,
            [left + sum(widths.slice(0, j)), top + TIGHT_ROW * (k + 0.5)],
            label,
            size,
          ),
        ),
      ),
  };
}
