import { greatest } from "d3-array";
import { InputError } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import type { ByteSource, DataFile } from "../../data-file.js";
import { quoted } from "../names.js";
import type { Place, PointAxis } from "../points.js";
import { openTable } from "../table/file.js";
import { filled, isComment, isEmptyRow, type Separator, splitCells, widthOf } from "../table/lines.js";
import { isMissing, isNumber, NumberReader, standsForNumber } from "../table/numbers.js";
import { NOT_A_BIN, roleOf } from "../table/roles.js";
import { wholeText } from "../whole-text.js";
import { splitUnits } from "./document.js";
import { fileOfSeries, type Series } from "./tables.js";

const SEPARATORS: Separator[] = [",", ";", "\t", "|"];
const QUALIFIER = /^\s*"?#:/;

interface Row {
  line: number;
  cells: string[];
}

/** A header and its rows. The site writes one for each dependent variable. */
interface Block {
  header: string[];
  rows: Row[];
  /** The "#:" lines above it, split as its rows are. */
  qualifiers: string[][];
}

export async function openHepdataCsv(name: string, source: ByteSource): Promise<DataFile> {
  if (source.size > LIMITS.hepdataBytes) return openTable(name, source);
  const lines = (await wholeText(source, LIMITS.hepdataBytes, name)).split("\n");
  const sample = lines.filter((line) => !isComment(line) && !isEmptyRow(line)).slice(0, 20);
  const separator = greatest(SEPARATORS, (one) => fewestCells(sample.slice(-3), one))!;
  const blocks = blocksOf(lines, separator, name);
  const isPlain =
    blocks.length === 0 || (!lines.some((line) => QUALIFIER.test(line)) && onlyLooksLikeOne(blocks[0]));
  if (isPlain) return openTable(name, source);
  const numbers = new NumberReader(
    blocks[0].rows.flatMap(({ cells }) => cells),
    separator,
  );
  return fileOfSeries(
    name,
    "HEPData CSV",
    blocks.flatMap((block) => seriesOf(withOwnColumns(block), numbers, name)),
  );
}

/** Commas may be decimal marks, so they separate only where nothing else does. */
function fewestCells(lines: string[], separator: Separator): number {
  const cells = Math.min(...lines.map((line) => splitCells(line, separator).length));
  return separator === "," ? Math.min(cells, 1.5) : cells;
}

/** HEPData gives each column of errors its sign, and has a variable's own column before its LOW and HIGH. */
function onlyLooksLikeOne({ header }: Block): boolean {
  if (header.some((title) => title.endsWith("+"))) return false;
  const isError = (title: string): boolean => /^(error|variance)$/.test(roleOf(title) ?? "");
  const titles = header.slice(header.findLastIndex((title) => title.endsWith(" HIGH")) + 2);
  const lacksOwn = (title: string, k: number): boolean =>
    title.endsWith(" LOW") && title !== `${header[k - 1]} LOW`;
  return titles.some(isError) || header.some(lacksOwn);
}

/** A variable's own column is of no use beside its LOW and HIGH, so people delete it. It is put back, empty. */
function withOwnColumns({ header, rows, qualifiers }: Block): Block {
  const lacksOwn = header.map(
    (title, k) =>
      / LOW$/i.test(title) && / HIGH$/i.test(header[k + 1]) && /^$| HIGH$/i.test(header[k - 1] ?? ""),
  );
  const widened = (cells: string[], own: (cell: string) => string = () => ""): string[] =>
    cells.flatMap((cell, k) => (lacksOwn[k] ? [own(cell), cell] : [cell]));
  return {
    header: widened(header, (title) => title.slice(0, -" LOW".length)),
    rows: rows.map(({ line, cells }) => ({ line, cells: widened(cells) })),
    qualifiers: qualifiers.map((cells) => widened(cells, (cell) => cell)),
  };
}

function blocksOf(lines: string[], separator: Separator, name: string): Block[] {
  const blocks: Block[] = [];
  let qualifiers: string[][] = [];
  lines.forEach((text, index) => {
    if (QUALIFIER.test(text)) qualifiers.push(splitCells(text, separator));
    if (isComment(text) || isEmptyRow(text)) return;
    const cells = splitCells(text, separator);
    const block = blocks.at(-1);
    const hasRows = block !== undefined && block.rows.length > 0;
    const isUnits =
      !hasRows && block?.header.some((title) => title.endsWith(" LOW")) && !cells.some(isNumber);
    if (isUnits && !cells.some((cell) => cell.endsWith(" LOW"))) return;
    const repeatsHeader = hasRows && String(cells.slice(0, 1)) === block.header[0] && cells[0] !== "";
    if (repeatsHeader || !cells.some((cell) => isNumber(cell) || cell === "-")) {
      // What had no rows was a title.
      if (block && !hasRows) blocks.pop();
      blocks.push({ header: cells.slice(0, widthOf(cells)), rows: [], qualifiers });
      qualifiers = [];
    } else if (block) {
      if (cells.length < block.header.length || widthOf(cells) > block.header.length)
        throw new InputError(
          `${name}: line ${index + 1} has ${cells.length} cells, but its header has ${block.header.length}. Give every row the same cells, and put # before a line that is not data.`,
        );
      if (NOT_A_BIN.test(filled(cells)[0]))
        throw new InputError(`${name}, line ${index + 1}: this row does not look like a bin. Delete it.`);
      block.rows.push({ line: index + 1, cells });
    }
  });
  return blocks.filter(({ rows }) => rows.length > 0);
}

function seriesOf({ header, rows, qualifiers }: Block, numbers: NumberReader, name: string): Series[] {
  const numberAt = ({ line, cells }: Row, column: number, text = cells[column]): number => {
    const value = text === "-" || /^[<>]/.test(text) ? NaN : numbers.read(text);
    if (typeof value === "number") return value;
    throw new InputError(
      `${name}, line ${line}, column ${quoted(header[column])}: ${quoted(text)} ${value}.`,
    );
  };
  const ends = (column: number, word: string): boolean =>
    header[column]?.toUpperCase().endsWith(word) ?? false;
  const hasRange = (column: number): boolean => ends(column + 1, " LOW") && ends(column + 2, " HIGH");
  const isError = (column: number): boolean => ends(column, "+") && ends(column + 1, "-");

  function placeOf(row: Row, column: number): Place {
    const [text, ...range] = row.cells.slice(column, column + (hasRange(column) ? 3 : 1));
    if (range.every((cell) => cell === "" || cell === "-") && !isMissing(text))
      return isNumber(text) ? numberAt(row, column) : text;
    const [low, high] = range.map((_, k) => numberAt(row, column + 1 + k));
    if (low <= high) return low < high ? [low, high] : low;
    throw new InputError(
      `${name}, line ${row.line}: ${quoted(header[column])} needs a value, or a LOW and a greater HIGH. Mend it.`,
    );
  }

  // Nothing marks an independent variable without a range, but it takes them all to tell the rows apart.
  const axes: PointAxis[] = [];
  const areApart = (): boolean =>
    axes.length > 0 &&
    new Set(rows.map((_, k) => axes.map(({ places }) => places[k]).join("\n"))).size === rows.length;
  const lastRange = header.findLastIndex((_, column) => hasRange(column));
  // A spreadsheet's margin and the index of pandas have no title.
  let column = header.findIndex((title) => title !== "");
  while (column <= lastRange || (!areApart() && column + 1 < header.length && !isError(column + 1))) {
    axes.push({ label: header[column], places: rows.map((row) => placeOf(row, column)) });
    column += hasRange(column) ? 3 : 1;
  }

  const all: Series[] = [];
  for (; column < header.length; column++) {
    const series = all.at(-1);
    if (series && isError(column)) {
      const label = header[column].slice(0, -1).trim();
      rows.forEach((row, k) => {
        const [up, down] = [column, column + 1].map((side) => {
          const text = row.cells[side];
          if (text === "" || text === "-") return 0;
          return text.endsWith("%")
            ? (numberAt(row, side, text.slice(0, -1).trim()) * series.values[k]) / 100
            : numberAt(row, side);
        });
        series.errors[k].push({ label, down, up });
      });
      column++;
    } else if (/[+-]$/.test(header[column]) && /error/i.test(roleOf(header[column]) ?? ""))
      throw new InputError(
        `${name} has the errors ${quoted(header[column])} without their other side. Give each error two columns, as in "stat +" and "stat -".`,
      );
    else if (rows.some(({ cells }) => standsForNumber(cells[column])))
      all.push({
        ...splitUnits(header[column]),
        qualifiers: qualifiers.flatMap((cells) =>
          cells[column] ? [`${cells[0].slice(2).trim()}: ${cells[column]}`] : [],
        ),
        axes,
        values: rows.map((row) => numberAt(row, column)),
        errors: rows.map(() => []),
      });
  }
  return all;
}
