import { cross, max, pairs, range, sum } from "d3-array";
import { printable } from "../read/names.js";
import type { Result } from "../result.js";
import { sourcesTable } from "./budget-tables.js";
import { latexText as text } from "./latex-text.js";
import { assumptionsPhrase } from "./phrases.js";
import { chiSquareTable } from "./predictions-table.js";
import { alarmOf, gistOf, labelled, milderAmong } from "./severities.js";
import { foldedToFit, lineLengthOf } from "./table-text.js";
import { type Column, splitColumns, type Table, type TableOptions } from "./table.js";
import { mainTable } from "./tables.js";
import { runsOf } from "./tlatex.js";
import { linesOf, oneLine } from "./wrapping.js";

/** As many rows as fit on a page of the class article, under a long caption. */
const MOST_ROWS = 24;
/** As many digits as fit on its line, in the usual type and in the small one. */
const [LINE, SMALL_LINE] = [58, 78];
/** A heading takes further lines where it is longer than this and than its numbers. */
const SHORT_HEADING = 12;
/** A longer name of a row is set as a paragraph. */
const LONGEST_NAME = 30;

/** The main table, the systematics and the tests of predictions, each as a float for \input. They need no package. */
export function resultLatex(result: Result, options: TableOptions = {}): string {
  const main = mainTable(result, options);
  const further =
    result.format === "widebin-result" ? [sourcesTable(result, options), chiSquareTable(result)] : [];
  return [{ ...main, notes: [`Assumed: ${assumptionsPhrase(result)}`, ...main.notes] }, ...further]
    .flatMap((table) => (table ? tableLatex(table, result) : []))
    .join("\n");
}

/** Each float has the warnings, since it may be copied alone. */
export function tableLatex(table: Table, { title, warnings }: Pick<Result, "title" | "warnings">): string {
  const { caption, notes, sliceStarts = [] } = table;
  const sentences = [
    ...(title ? [oneLine(title).replace(/\.$/, "")] : []),
    caption,
    ...notes.map((note) => note.replace(/^[a-z]/, (letter) => letter.toUpperCase())),
  ];
  const [names, others] = splitColumns(table);
  // A row starts with a group, or a bracket or a star in its label would be read as part of the last \\.
  const row = ([name, ...cells]: string[]): string => `    ${[`{${name}}`, ...cells].join(" & ")} \\\\`;
  const headingsOf = (columns: Column[]): string[][] => {
    const stacks = columns.map(headingLines);
    return range(-max(stacks, (lines) => lines.length)!, 0).map((line) =>
      stacks.map((lines) => text(lines.at(line) ?? "")),
    );
  };
  const float = ([columns, rows]: [Column[], number[]], page: number): string[] => [
    "\\begin{table}",
    "  \\centering",
    ...(page > 0 ? ["  \\addtocounter{table}{-1}"] : []),
    `  \\caption{${(page > 0 ? [caption, "Continued"] : sentences).map(text).join(". ")}.}`,
    "  \\smallskip",
    ...alarmBox(alarmOf(warnings)),
    "  \\renewcommand{\\arraystretch}{1.2}",
    ...(lineLengthOf(table.columns, widthOf) > LINE ? ["  \\footnotesize\\setlength{\\tabcolsep}{3pt}"] : []),
    `  \\begin{tabular}{${names.map(alignmentOf).join("")}${"r".repeat(columns.length - names.length)}}`,
    "    \\hline",
    ...headingsOf(columns).map(row),
    "    \\hline",
    ...rows.flatMap((k) => [
      ...(k !== rows[0] && sliceStarts.includes(k) ? ["    \\hline"] : []),
      row(columns.map(({ cells }, c) => (c < names.length ? name : numbers)(cells[k] ?? ""))),
    ]),
    "    \\hline",
    "  \\end{tabular}",
    ...milderAmong(warnings).map(
      (warning) =>
        `  \\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${text(labelled(gistOf(warning)))}}`,
    ),
    "\\end{table}\n",
  ];
  return [
    ...warnings.map(({ severity, message }) => `% Warning (${severity}): ${printable(message)}`),
    ...cross(
      foldedToFit(names, others, SMALL_LINE, widthOf),
      pagesOf(names[0].cells.length, sliceStarts),
    ).flatMap(float),
  ].join("\n");
}

/** About how wide a label is once its TLatex is set, in digits. */
function lengthOf(label: string): number {
  const widthOf = (letter: string): number =>
    /[ .,:;|()[\]fijlt]/.test(letter) ? 0.65 : /[A-Zmw±−+×%<=∞]/.test(letter) ? 1.55 : 1;
  return sum(runsOf(label), ({ text, level }) => (level ? 0.85 : 1) * sum(Array.from(text), widthOf));
}

function cellsWidthOf({ cells }: Column): number {
  return max(cells, (cell) => lengthOf(withSigns(cell))) ?? 0;
}

function headingLines(column: Column): string[] {
  const room = Math.max(SHORT_HEADING, cellsWidthOf(column));
  // A space inside braces belongs to one piece of TLatex.
  const wordsOf = (label: string): string[] => label.match(/(?:\{.*\}|\S)+/g) ?? [];
  return column.heading.flatMap((label) =>
    lengthOf(label) > room ? linesOf(wordsOf(oneLine(label)), room) : label || [],
  );
}

/** The gaps of the small type are less than the two characters that are counted for them. */
function widthOf(column: Column): number {
  return Math.max(Math.min(cellsWidthOf(column), LONGEST_NAME), ...headingLines(column).map(lengthOf)) - 0.5;
}

function alignmentOf(column: Column): string {
  return cellsWidthOf(column) > LONGEST_NAME ? `p{${LONGEST_NAME / 2}em}` : "l";
}

/** The rows of each float. A slice is split only where it is longer than a page. */
function pagesOf(rows: number, sliceStarts: number[]): number[][] {
  const pages: number[][] = [];
  for (const [from, to] of pairs([0, ...sliceStarts, rows])) {
    const last = pages.at(-1);
    if (last && last.length + to - from <= MOST_ROWS) last.push(...range(from, to));
    else
      for (const start of range(from, to, MOST_ROWS))
        pages.push(range(start, Math.min(start + MOST_ROWS, to)));
  }
  return pages;
}

function alarmBox([verdict, ...causes]: string[]): string[] {
  if (!verdict) return [];
  const content = `\\textbf{${text(verdict)}} ${text(causes.join(" "))}`;
  return [`  \\fbox{\\parbox{0.95\\linewidth}{${content}}}\\par\\medskip`];
}

/** A range is set as numbers are. Any other name, such as that of a tune 2e-4, stays as it is. */
function name(cell: string): string {
  return /^[-\d.e+∞]+( to |–)[-\d.e+∞]+$/.test(cell) ? numbers(cell) : text(cell);
}

function numbers(cell: string): string {
  return text(withSigns(cell));
}

/** A cell, with true minus signs and powers of ten. */
function withSigns(cell: string): string {
  const tidy = cell.trim().replace(/\[ +/, "[").replace(/ +/g, " ");
  return tidy.replace(/(?<=[\d)\]])e\+?(-?\d+)/g, "×10^{$1}").replace(/-(?=[\d∞])/g, "−");
}
