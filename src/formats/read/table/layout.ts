import { InputError } from "../../../errors.js";
import { quoted } from "../names.js";
import { splitCells, type Separator } from "./lines.js";
import { isMissing, isNumber, standsForNumber } from "./numbers.js";
import { isKnownName } from "./roles.js";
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
}

const UNIT = /^([[(].*[\])]|[kMGT]?eV.*|[fpn]b.*|[cm]?m|[nm]?s|kg|rad|units?|%|-|)$/;

/** The number of cells up to the last one that is filled. */
const widthOf = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;
const filled = (cells: string[]): string[] => cells.filter((cell) => cell !== "");
const knownNames = (cells: string[]): number => cells.slice(0, 50).filter(isKnownName).length;

/** Whether cells count up from 0 or 1, written as whole numbers. */
function isCounter(cells: string[], starts = [0, 1]): boolean {
  return starts.some((start) => cells.every((cell, i) => cell === String(start + i)));
}

export function layoutOf(sample: Sample, name: string): Layout {
  const { separator } = sample;
  const start = firstValueRow(sample.rows);
  if (start < 0)
    throw new InputError(
      `${name} has no rows of numbers: line ${sample.rows.at(-1)!.line} reads ${quoted(sample.rows.at(-1)!.text)}. ` +
        "Give numbers separated by commas, semicolons, tabs or spaces.",
    );
  let body = sample.rows.slice(start);
  let header = findHeader(sample.rows.slice(0, start), body, separator, name) ?? commentHeader(sample, body);
  if (!header && isNumberedHeader(body, name)) [header, ...body] = body;

  const all = header ? [header, ...body] : body;
  const margin = Math.min(
    ...all.map(({ cells }) => cells.findIndex((cell) => cell !== "")).filter((at) => at >= 0),
  );
  const widest =
    header ?? body.reduce((best, row) => (widthOf(row.cells) > widthOf(best.cells) ? row : best));
  const rows = body.map(({ cells }) => cells.slice(margin));
  const columns = Array.from({ length: widthOf(widest.cells) - margin }, (_, i): Column => {
    const cells = rows.map((row) => row[i] ?? "");
    const isText = !cells.some(standsForNumber) && !cells.every(isMissing);
    return { name: header?.cells[margin + i], isText, isCounter: rows.length > 1 && isCounter(cells) };
  });
  const startsWithCounter = !header && rows.length > 1 && isCounter(rows[0].slice(0, columns.length), [0]);
  return {
    separator,
    firstLine: body[0].line,
    margin,
    columns,
    widthLine: widest.line,
    rows,
    startsWithCounter,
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

function findHeader(above: Row[], body: Row[], separator: Separator, name: string): Row | undefined {
  const width = Math.max(...body.map(({ cells }) => widthOf(cells)));
  const nearest = above.at(-1);
  if (!nearest) return undefined;
  if (width === 1 && body[0].cells.length === 1 && separator === " ") return oneColumnHeader(above, name);

  const room = Math.max(...body.map(({ cells }) => cells.length));
  const least = Math.min(...body.map(({ cells }) => widthOf(cells)));
  const fitting = above.filter(({ cells }) => {
    const size = widthOf(cells);
    const isKnown = knownNames(cells) > 1;
    return (
      size >= (isKnown ? least : width) &&
      size <= room &&
      filled(cells).length >= Math.min(size, filled(body[0].cells).length) - 1
    );
  });
  const rank = ({ cells }: Row): number => (cells.every((cell) => UNIT.test(cell)) ? -1 : knownNames(cells));
  if (fitting.length > 0) return fitting.reduce((best, row) => (rank(row) >= rank(best) ? row : best));

  // R names every column but the first, which numbers the rows.
  if (widthOf(nearest.cells) === width - 1 && width > 2 && isCounter(body.map(({ cells }) => cells[0])))
    return { ...nearest, cells: ["", ...nearest.cells] };
  const misfit = above.find(({ cells }) => knownNames(cells) > Math.max(1, filled(cells).length / 2));
  if (misfit)
    throw new InputError(
      `${name}: line ${misfit.line} names ${widthOf(misfit.cells)} columns, but line ${body[0].line} has ` +
        `${body[0].cells.length} cells. Give each column one name${separator === " " ? " without spaces" : ""}` +
        `${separator === "," ? ", and write decimals with a point" : ""}.`,
    );
  return undefined;
}

function oneColumnHeader(above: Row[], name: string): Row {
  const nearest = above.findLast(({ text }) => !UNIT.test(text.trim())) ?? above.at(-1)!;
  const title = nearest.cells.join(" ");
  if (/^[^\p{L}]*\d|^\S+ [-+]?[\d.,]+$/u.test(title))
    throw new InputError(
      `${name}, line ${nearest.line}: ${quoted(title)} may be a heading or a mistyped number. ` +
        "Mend the number, or put # before the heading.",
    );
  return { ...nearest, cells: [title] };
}

/** numpy.savetxt writes its header as the last comment. Prose is not taken for one. */
function commentHeader({ comments, separator }: Sample, body: Row[]): Row | undefined {
  const comment = comments.findLast(({ line }) => line < body[0].line);
  if (!comment) return undefined;
  const width = body[0].cells.length;
  for (const mark of [separator, ",", " "] as const) {
    const cells = splitCells(comment.text, mark);
    const isWords = cells.every((cell) => cell !== "" && !isNumber(cell) && !/[,;]|[:.]$/.test(cell));
    const isProse =
      cells.some((cell) => cell.split(" ").length > 1 && !isKnownName(cell)) ||
      cells.some((cell) => cell.split(" ").length > 3);
    if (cells.length === width && isWords && !isProse) return { ...comment, cells };
  }
  return undefined;
}

/** pandas numbers the columns of a frame that has no names. */
function isNumberedHeader([first, ...rest]: Row[], name: string): boolean {
  if (rest.length === 0) return false;
  const cells = first.cells.slice(0, widthOf(first.cells));
  const [corner, ...others] = cells;
  if (
    others.length > 0 &&
    !standsForNumber(corner) &&
    isCounter(others, corner === "" && others.length === 1 ? [0] : [0, 1])
  )
    return (
      isCounter(rest.map((row) => row.cells[0])) || (corner === "" && others.length > 1 && others[0] === "0")
    );
  if (!isCounter(cells, [0])) return false;

  // A program that writes 12 as "12.0" would not have written this row as "0,1,2".
  const values = rest.flatMap((row) => filled(row.cells));
  if (!values.every((cell) => /[.e]/i.test(cell))) return false;
  if (cells.length > 1) return true;
  if (!values.some((cell) => cell.endsWith(".0"))) return false;
  throw new InputError(
    `${name}, line ${first.line}: "0" may be a value, or the name that pandas gives to a column. ` +
      "Write 0.0 if it is a value, and delete the line if not.",
  );
}
