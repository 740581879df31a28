import { sum } from "../../numerics/vector.js";
import { printable } from "../read/names.js";
import type { Result } from "../result.js";
import { bendsTable } from "./bends-table.js";
import { sourcesTable } from "./budget-tables.js";
import { predictionsTable } from "./predictions-table.js";
import { pullsTable } from "./pulls-table.js";
import { invalidAmong, verdictOf } from "./severities.js";
import { type Column, splitColumns, type Table } from "./table.js";
import { diagnosticsTable, mainTable, summaryOf } from "./tables.js";

const LINE = 100;
const GAP = "  ";

/** A result as plain text, for a terminal. Of the warnings it has the invalid ones, at its top. It leaves out the notes that were `said`, and adds its own. */
export function resultText(
  result: Result,
  { diagnostics = false, said }: { diagnostics?: boolean; said?: Set<string> } = {},
): string {
  const isUnfolding = result.format === "widebin-result";
  const details = isUnfolding && diagnostics ? [sourcesTable(result), diagnosticsTable(result)] : [];
  const pulls = isUnfolding && pullsTable(result);
  const tables = [
    mainTable(result),
    ...(isUnfolding ? [predictionsTable(result), bendsTable(result)] : []),
    pulls,
    ...details,
  ];
  const isNew = (note: string): boolean => !said || said.size < said.add(note).size;
  const blocks = [
    ...invalidBlocks(result.warnings),
    ...(result.title ? [printable(result.title)] : []),
    summaryOf(result)
      .map(([topic, text]) => wrapped(printable(topic).padEnd(12), text))
      .join("\n"),
    ...tables.flatMap((table) => (table ? tableText({ ...table, notes: table.notes.filter(isNew) }) : [])),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** A paragraph of the verdict and the invalid warnings, where there are any. */
export function invalidBlocks(warnings: Result["warnings"]): string[] {
  const invalid = invalidAmong(warnings).map(({ message }) => wrapped("  - ", message));
  const verdict = verdictOf(warnings);
  return verdict ? [[verdict, ...invalid].join("\n")] : [];
}

/** Text after a lead, with its further lines indented as far. */
export function wrapped(lead: string, text: string): string {
  const lines = [""];
  for (const word of printable(text).split(" ")) {
    const line = lines[lines.length - 1];
    if (line && lead.length + line.length + word.length >= LINE) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lead + lines.join(`\n${" ".repeat(lead.length)}`);
}

export function tableText(table: Table): string {
  const { caption, notes, sliceStarts = [] } = table;
  const footnotes = notes.map((note) => wrapped("", note).replaceAll("\n", "\n  "));
  return [
    printable(caption),
    ...foldedToFit(...splitColumns(table)).map((block) => columnsText(block, sliceStarts)),
    ...(notes.length > 0 ? [footnotes.join("\n")] : []),
  ].join("\n\n");
}

/** Blocks that each fit a line where they can, and each start with the rows' names. */
export function foldedToFit(names: Column[], others: Column[], line = LINE): Column[][] {
  const unbroken: Column[][] = [];
  for (const column of others)
    if (column.breaks || unbroken.length === 0) unbroken.push([column]);
    else unbroken.at(-1)!.push(column);
  const blocks = [[...names]];
  for (const group of unbroken) {
    const block = blocks.at(-1)!;
    if (lineLengthOf([...block, ...group]) > line && block.length > names.length)
      blocks.push([...names, ...group]);
    else block.push(...group);
  }
  return blocks;
}

/** In characters. */
export function lineLengthOf(columns: Column[]): number {
  return sum(columns.map((column) => widthOf(column) + GAP.length)) - GAP.length;
}

function widthOf({ heading, cells }: Column): number {
  return Math.max(...[...heading, ...cells].map((text) => printable(text).length));
}

function columnsText(columns: Column[], sliceStarts: number[]): string {
  const rows = columns[0].cells.length;
  const padded = columns.map((column, k) => {
    const width = widthOf(column);
    const texts = [...column.heading, "─".repeat(width), ...column.cells].map(printable);
    return Array.from({ length: rows + 3 }, (_, row) =>
      (texts[row] ?? "")[k === 0 || column.isName ? "padEnd" : "padStart"](width),
    );
  });
  const lines = padded[0].map((_, row) =>
    padded
      .map((column) => column[row])
      .join(GAP)
      .trimEnd(),
  );
  const parted = lines.map((line, row) => (sliceStarts.includes(row - 3) ? `\n${line}` : line));
  return parted.filter(Boolean).join("\n");
}
