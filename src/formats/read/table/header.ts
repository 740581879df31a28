import { InputError } from "../../../errors.js";
import { quoted } from "../names.js";
import { filled, isCounter, splitCells, widthOf, type Separator } from "./lines.js";
import { isNumber, standsForNumber } from "./numbers.js";
import { axisOf, isKnownName, knownNames, roleOf } from "./roles.js";
import type { Row, Sample } from "./sample.js";

// Which line of a text table names its columns.

const UNIT = /^([[(].*[\])]|[kMGT]?eV.*|[fpn]b.*|[cm]?m|[nm]?s|kg|rad|units?|%|-|)$/;

export const isUnits = ({ cells }: Row): boolean => cells.every((cell) => UNIT.test(cell));

export function findHeader(above: Row[], body: Row[], separator: Separator, name: string): Row | undefined {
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
  const rank = (row: Row): number => (isUnits(row) ? -1 : knownNames(row.cells));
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

/** numpy.savetxt writes its header as the last comment. An earlier one counts if all its names are known. */
export function commentHeader({ comments, separator }: Sample, body: Row[]): Row | undefined {
  const isName = (cell: string): boolean => cell !== "" && !isNumber(cell) && !/[,;]|[:.]$/.test(cell);
  // Names of several words may be prose with commas, unless they or most of the others are known.
  const areNames = (cells: string[]): boolean =>
    cells.every(isName) &&
    (cells.every((cell) => !cell.includes(" ") || isKnownName(cell)) ||
      2 * cells.filter(isKnownName).length > cells.length);
  const width = body[0].cells.length;
  const above = comments.filter(({ line }) => line < body[0].line).reverse();
  const fitting = above.flatMap((comment) =>
    [separator, "," as const, " " as const]
      .map((mark) => splitCells(comment.text.replace(/^col(umn)?s: */i, ""), mark))
      .filter((cells) => widthOf(cells) === width && areNames(cells.slice(0, width)))
      .map((cells) => ({ ...comment, cells: cells.slice(0, width) })),
  );
  return (
    fitting.find(({ cells }) => cells.every(isKnownName)) ??
    fitting.find(({ line }) => line === above[0].line)
  );
}

/** "Low pt bins" may be a title that happens to have a word for each column, so it must not give them roles. */
export function mayBeTitle({ text, cells }: Row): boolean {
  const isProse = /^[\p{L} ]+$/u.test(text) && cells.length > 1;
  const isLabelAndValue = cells.length === 2 && roleOf(cells[1]) === "value";
  return isProse && !isLabelAndValue && 3 * cells.filter(isKnownName).length <= 2 * cells.length;
}

/** pandas numbers the columns of a frame that has no names, and a pivot table heads them with edges. */
export function isNumberedHeader([first, ...rest]: Row[], name: string): boolean {
  if (rest.length === 0) return false;
  const cells = first.cells.slice(0, widthOf(first.cells));
  const [corner, ...others] = cells;
  const ascends = others.every((cell, i) => i === 0 || parseFloat(cell) > parseFloat(others[i - 1]));
  const isAxis = axisOf(corner) === "reco" || axisOf(corner) === "truth";
  if (isAxis && others.length > 1 && ascends && rest.every((row) => isNumber(row.cells[0]))) return true;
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
