import { InputError } from "../../../errors.js";
import { quoted } from "../names.js";
import { commentHeader, findHeader, isNumberedHeader, isUnits, mayBeTitle } from "./header.js";
import { filled, isCounter, splitCells, widthOf, type Separator } from "./lines.js";
import { flagOf, isMissing, standsForNumber } from "./numbers.js";
import { knownNames } from "./roles.js";
import type { Row, Sample } from "./sample.js";
import type { Column } from "./table.js";

/** Where the cells of a text table are. */
export interface Layout {
  separator: Separator;
  firstLine: number;
  /** The empty columns to the left of the table. */
  margin: number;
  columns: Column[];
  /** The line that sets the number of columns. */
  widthLine: number;
  /** The first rows of values, without the margin. */
  rows: string[][];
  startsWithCounter: boolean;
  mayBeTitle: boolean;
}

export function layoutOf(sample: Sample, name: string): Layout {
  const { separator } = sample;
  const start = firstValueRow(sample.rows);
  if (start < 0 && sample.rows.length === 1) return headerAlone(sample);
  if (start < 0)
    throw new InputError(
      `${name} has no rows of numbers: line ${sample.rows.at(-1)!.line} reads ${quoted(sample.rows.at(-1)!.text)}. ` +
        "Give numbers separated by commas, semicolons, tabs or spaces.",
    );
  let body = sample.rows.slice(start);
  let header = findHeader(sample.rows.slice(0, start), body, separator, name) ?? commentHeader(sample, body);
  if (!header && isNumberedHeader(body, name)) [header, ...body] = body;
  // Below the header, a row with few numbers or none is still a row: an event whose values are missing.
  const below = header ? sample.rows.filter(({ line }) => line > header.line) : [];
  const sparse = below.findIndex((row) => !isUnits(row) && row.cells.length === body[0].cells.length);
  if (sparse >= 0 && below[sparse].line < body[0].line) body = below.slice(sparse);
  const lastAbove = sample.rows.findLast(({ line }) => line < body[0].line);

  const all = header ? [header, ...body] : body;
  const firstFilled = all.map(({ cells }) => cells.findIndex((cell) => cell !== "")).filter((at) => at >= 0);
  const margin = all.length > 1 ? Math.min(...firstFilled) : 0;
  const widest =
    header ?? body.reduce((best, row) => (widthOf(row.cells) > widthOf(best.cells) ? row : best));
  const rows = body.map(({ cells }) => cells.slice(margin));
  const columns = Array.from({ length: widthOf(widest.cells) - margin }, (_, i): Column => {
    const cells = rows.map((row) => row[i] ?? "");
    const isText = !cells.some(standsForNumber) && !cells.every(isMissing);
    const isFlag = cells.some((cell) => flagOf(cell) !== undefined);
    return {
      name: header?.cells[margin + i],
      isText,
      isFlag,
      isCounter: rows.length > 1 && isCounter(cells),
    };
  });
  const startsWithCounter = !header && rows.length > 1 && isCounter(rows[0].slice(0, columns.length), [0]);
  return {
    separator,
    firstLine: lastAbove ? lastAbove.line + 1 : body[0].line,
    margin,
    columns,
    widthLine: widest.line,
    rows,
    startsWithCounter,
    mayBeTitle: header !== undefined && mayBeTitle(header),
  };
}

/** What a job that selected no events writes. */
function headerAlone({ separator, rows: [{ line, text }] }: Sample): Layout {
  // No row shows the separator, so it is the first that the header has.
  const own = (["\t", ";", "|", ","] as const).find((mark) => text.includes(mark)) ?? separator;
  return {
    separator: own,
    firstLine: line + 1,
    margin: 0,
    columns: splitCells(text, own).map((name) => ({ name, isText: false })),
    widthLine: line,
    rows: [],
    startsWithCounter: false,
    mayBeTitle: false,
  };
}

/** A damaged row of values must count as values, and be refused there, rather than pass for a title. */
function firstValueRow(rows: Row[]): number {
  const last = rows.slice(-20).filter(({ cells }) => cells.some(standsForNumber));
  if (last.length === 0) return -1;
  const usual = last.map(({ cells }) => cells.filter(standsForNumber).length).sort((a, b) => a - b)[
    last.length >> 1
  ];
  const width = widthOf(last.at(-1)!.cells);
  const isAllValues = ({ cells }: Row): boolean => filled(cells).every(standsForNumber);
  const isValues = (row: Row): boolean => {
    const count = row.cells.filter(standsForNumber).length;
    return isAllValues(row) || 2 * count >= usual + (widthOf(row.cells) === width ? 0 : 1);
  };
  const isNames = ({ cells }: Row): boolean =>
    filled(cells).length >= Math.max(2, width - 1) &&
    !cells.some((cell) => standsForNumber(cell) || /^[-+.]?\d/.test(cell));

  // Above a full line of names, lines such as "Run, 2018" are details of the export.
  const firstSure = rows.findIndex(isAllValues);
  const above = rows.slice(0, firstSure < 0 ? rows.length - 1 : firstSure);
  const names = above.findIndex(isNames);
  const hasValuesAbove = above
    .slice(0, Math.max(0, names))
    .filter((row) => isValues(row) && widthOf(row.cells) === width && width > 2);
  const from = hasValuesAbove.length > 0 && knownNames(above[names].cells) === 0 ? 0 : names + 1;
  return rows.findIndex((row, i) => i >= from && isValues(row));
}
