import { InputError } from "../../../errors.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource, DataFile, FileEntry } from "../../data-file.js";
import { NoValues, quoted } from "../names.js";
import { isWide, setNumber, valuesBetween } from "../wide-integers.js";
import { tableEvents } from "./events.js";
import { readTable } from "./interpret.js";
import { layoutOf, type Layout } from "./layout.js";
import { countLines, isComment, isEmptyRow, lineBlocks, linesOf, splitCells } from "./lines.js";
import { flagOf, NumberReader } from "./numbers.js";
import { readPlainRow } from "./plain-row.js";
import { sampleOf } from "./sample.js";
import { NOT_A_BIN } from "./roles.js";
import {
  checkSize,
  columnNames,
  columnTitle,
  isTolerated,
  type Cells,
  type Table,
  type Tolerance,
} from "./table.js";

/** The columns of a wider table with no header are those of a matrix, and not worth listing. */
const MOST_LISTED = 8;
/** Lines are counted before they are parsed, so a table at a limit needs room for its header and comments. */
const SPARE_LINES = 1000;
const WHOLE = /^[+-]?\d+$/;

export async function openTable(name: string, source: ByteSource): Promise<DataFile> {
  checkLimit(
    source.size,
    LIMITS.textBytes,
    (size) => `${name} has ${size} bytes of text`,
    "Use npz or ROOT.",
  );
  const layout = layoutOf(await sampleOf(source, name), name);
  const { columns, startsWithCounter } = layout;
  let lines: number | undefined;

  async function read(wanted: number[], tolerance: Tolerance, isMatrix?: boolean): Promise<Cells> {
    const most = Math.min(isMatrix ? LIMITS.matrixRows : LIMITS.events, LIMITS.cells / wanted.length);
    const spare = Math.min(layout.firstLine, SPARE_LINES);
    const count = lines ?? (await countLines(source, most + spare));
    checkSize(count - spare, wanted.length, name, isMatrix);
    lines = count;
    return scan({ name, source, layout, lines }, wanted, tolerance);
  }

  const table: Table = { name, columns, startsWithCounter, read };
  const unnamed = { ...table, columns: columns.map((column) => ({ ...column, name: undefined })) };
  const isListed = columns.length > 1 && (columns[0].name !== undefined || columns.length <= MOST_LISTED);
  const entries = columnNames(isListed ? columns : []).map((column, i): FileEntry => ({
    name: column,
    type: "column",
    ...(columns[i].isText ? { unusable: "it holds text" } : { bytes: source.size }),
  }));
  return {
    format: "table",
    list: () => Promise.resolve([{ name: "", type: "table", bytes: source.size }, ...entries]),
    read(object, purpose) {
      // Any stray line passes for a header, unless it has the column that is asked for.
      if (layout.rows.length === 0)
        throw new (columns.some((column) => column.name === object) ? NoValues : InputError)(
          `${name} has no rows of numbers, only a line that starts with ${quoted(columns[0].name!)}. Check the job that wrote it.`,
        );
      return readTable(layout.mayBeTitle && !object ? unnamed : table, object, purpose);
    },
    async events(object) {
      if (object) throw new InputError(`${name} is one table of events. Leave out ":${object}".`);
      return tableEvents(table, (await read([], "events")).rows);
    },
  };
}

interface TextTable {
  name: string;
  source: ByteSource;
  layout: Layout;
  /** At least as many as there are rows. */
  lines: number;
}

/** Goes through the file once, and keeps only the wanted columns. */
async function scan(table: TextTable, wanted: number[], tolerance: Tolerance): Promise<Cells> {
  const { name, layout } = table;
  const { margin, columns, separator } = layout;
  const numbers = new NumberReader(
    layout.rows.flatMap((row) => row.filter((_, i) => columns[i]?.isText === false)),
    separator,
  );
  const values = new Float64Array(table.lines * wanted.length);
  const kept = { values };
  const lineOfRow = new Uint32Array(table.lines);
  const checksLabels = columns[0].isText && tolerance !== "events";
  const row = new Float64Array(columns.length);
  const isWanted = new Uint8Array(columns.length);
  for (const column of wanted) isWanted[column] = 1;
  let [line, rows, length, blankLine] = [0, 0, 0, 0];

  for await (const block of lineBlocks(table.source, name))
    for (const text of linesOf(block)) {
      if (++line < layout.firstLine) continue;
      if (!startsWithDigit(text)) {
        if (isComment(text)) continue;
        if (isEmptyRow(text)) {
          blankLine ||= line;
          continue;
        }
      }
      if (blankLine && tolerance === "events" && columns.length === 1)
        throw new InputError(
          `${name}, line ${blankLine}: an empty line may be an event with no value, or no event. Write NaN there, or delete it.`,
        );
      lineOfRow[rows++] = line;
      if (margin === 0 && readPlainRow(text, separator, numbers.takesPoint, isWanted, row)) {
        for (let k = 0; k < wanted.length; k++) values[length++] = row[wanted[k]];
        continue;
      }
      const cells = splitCells(text, separator);
      if (margin > 0 || cells.length !== columns.length) checkWidth(cells, line, table);
      if (checksLabels && NOT_A_BIN.test(cells[margin]))
        throw new InputError(
          `${name}, line ${line}: the row ${quoted(cells[margin])} does not look like a bin. Delete it, or rename it if it is one.`,
        );
      for (const column of wanted) {
        const cell = cells[margin + column];
        const flag = tolerance === "events" && columns[column].isFlag ? flagOf(cell) : undefined;
        const value = flag ?? numbers.read(cell);
        if (typeof value === "string" || !isTolerated(value, tolerance))
          throw new InputError(
            `${name}, line ${line}, ${columnTitle(columns, column)}: ${complaint(cell, value)}.`,
          );
        setNumber(kept, length++, isWide(value) && WHOLE.test(cell) ? BigInt(cell) : value);
      }
    }
  if (rows > table.lines) throw new Error("it has more rows than lines");
  return { rows, ...valuesBetween(kept, 0, length), place: (k) => `line ${lineOfRow[k]}` };
}

function startsWithDigit(text: string): boolean {
  const code = text.charCodeAt(0);
  return code >= 48 && code <= 57;
}

function complaint(cell: string, value: number | string): string {
  if (typeof value === "string") return `${quoted(cell)} ${value}`;
  if (cell === "") return "the cell is empty. Write its value, or 0 if it is zero";
  return `${quoted(cell)} is not a finite number. Write its value, or 0 if it is zero`;
}

function checkWidth(cells: string[], line: number, { name, layout }: TextTable): void {
  const { margin, columns, separator, widthLine } = layout;
  const end = margin + columns.length;
  if (cells.length >= end && cells.every((cell, i) => cell === "" || (i >= margin && i < end))) return;
  const count = (size: number): string => `${size} ${size === 1 ? "cell" : "cells"}`;
  throw new InputError(
    `${name}: line ${line} has ${count(cells.length)}, but line ${widthLine} has ${count(end)}. ` +
      `Give every row the same cells${separator === "," ? ", write decimals with a point," : ""} ` +
      "and put # before a line that is not data.",
  );
}
