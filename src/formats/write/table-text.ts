import { greatestIndex, max, sum } from "d3-array";
import { printable } from "../read/names.js";
import { type Column, splitColumns, type Table } from "./table.js";
import { LINE, linesOf, wrapped } from "./wrapping.js";

const GAP = "  ";

export function tableText(table: Table, width = LINE): string {
  const { caption, notes, sliceStarts = [] } = table;
  const [names, others] = splitColumns(table);
  return [
    wrapped("", caption, width),
    ...foldedToFit(names, others, width).map((block) => blockText(block, names.length, sliceStarts, width)),
    ...(notes.length > 0 ? [notes.map((note) => wrapped("", note, width, 2)).join("\n")] : []),
  ].join("\n\n");
}

/** Blocks that each start with the rows' names. Columns that belong together are parted only where they cannot fit a line. */
export function foldedToFit(names: Column[], others: Column[], line = LINE, measure = widthOf): Column[][] {
  const fits = (columns: Column[]): boolean => lineLengthOf(columns, measure) <= line;
  const unbroken: Column[][] = [];
  for (const column of others)
    if (column.breaks || unbroken.length === 0) unbroken.push([column]);
    else unbroken.at(-1)!.push(column);
  const groups = unbroken.flatMap((group) =>
    lengthOf([...names, ...group].map((column, k) => leastWidthOf(column, k < names.length))) <= line
      ? [group]
      : group.map((column) => [column]),
  );
  const blocks = [[...names]];
  for (const group of groups) {
    const block = blocks.at(-1)!;
    if (!fits([...block, ...group]) && block.length > names.length) blocks.push([...names, ...group]);
    else block.push(...group);
  }
  return blocks;
}

/** In characters. */
export function lineLengthOf(columns: Column[], measure = widthOf): number {
  return lengthOf(columns.map((column) => measure(column)));
}

function lengthOf(widths: number[]): number {
  return sum(widths) + GAP.length * (widths.length - 1);
}

const longest = (texts: string[]): number => max(texts, (text) => printable(text).length) ?? 0;
const wordsOf = (text: string): string[] => printable(text).split(" ");

function widthOf({ heading, cells }: Column): number {
  return longest([...heading, ...cells]);
}

/** Headings and names can take several lines. Numbers cannot. */
function leastWidthOf({ heading, cells }: Column, isName: boolean): number {
  return longest([...heading.flatMap(wordsOf), ...(isName ? cells.flatMap(wordsOf) : cells)]);
}

/** The columns with the most to spare give way, until they fit. */
function widthsWithin(columns: Column[], names: number, line: number): number[] {
  const widths = columns.map(widthOf);
  const least = columns.map((column, k) => leastWidthOf(column, k < names));
  for (let excess = lengthOf(widths) - line; excess > 0; excess--) {
    const k = greatestIndex(widths.map((width, c) => width - least[c]))!;
    if (widths[k] > least[k]) widths[k]--;
  }
  return widths;
}

function blockText(columns: Column[], names: number, sliceStarts: number[], line: number): string {
  const widths = widthsWithin(columns, names, line);
  const within = (text: string, k: number): string[] =>
    printable(text).length > widths[k] ? linesOf(wordsOf(text), widths[k]) : [printable(text)];
  const row = (cells: string[][], isHeading = false): string[] => {
    const height = max(cells, (lines) => lines.length)!;
    return Array.from({ length: height }, (_, at) =>
      cells
        .map((lines, k) => {
          const text = lines[isHeading ? at - height + lines.length : at] ?? "";
          return k < names ? text.padEnd(widths[k]) : text.padStart(widths[k]);
        })
        .join(GAP)
        .trimEnd(),
    ).filter(Boolean);
  };
  const headings = columns.map(({ heading }, k) => heading.flatMap((text) => within(text, k)));
  return [
    ...row(headings, true),
    widths.map((width) => "─".repeat(width)).join(GAP),
    ...columns[0].cells.flatMap((_, r) => [
      ...(sliceStarts.includes(r) ? [""] : []),
      ...row(columns.map(({ cells }, k) => within(cells[r] ?? "", k))),
    ]),
  ].join("\n");
}
