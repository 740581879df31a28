import { cross, pairs, range } from "d3-array";
import { printable } from "../read/names.js";
import type { Result } from "../result.js";
import { latexText as text } from "./latex-text.js";
import { assumptionsPhrase } from "./phrases.js";
import { alarmOf, gistOf, labelled, milderAmong } from "./severities.js";
import { type Column, splitColumns, type Table } from "./table.js";
import { mainTable } from "./tables.js";
import { foldedToFit, lineLengthOf } from "./text.js";

/** As many rows as fit on a page of the class article, under a long caption. */
const MOST_ROWS = 24;
/** As many characters as fit on its line, in the usual type and in the small one. */
const [LINE, SMALL_LINE] = [65, 80];

/** The main table as a float for \input. It needs no package. */
export function resultLatex(result: Result): string {
  const table = mainTable(result);
  const { caption, notes } = table;
  const sentences = [
    ...(result.title ? [result.title] : []),
    caption,
    `Assumed: ${assumptionsPhrase(result)}`,
    ...notes.map((note) => note.replace(/^./, (letter) => letter.toUpperCase())),
  ];
  return tableLatex(table, sentences, result.warnings);
}

/** `sentences` are its caption. */
export function tableLatex(table: Table, sentences: string[], warnings: Result["warnings"]): string {
  const { caption, sliceStarts = [] } = table;
  const [names, others] = splitColumns(table);
  // A row starts with a group, or a bracket or a star in its label would be read as part of the last \\.
  const row = ([name, ...cells]: string[]): string => `    ${[`{${name}}`, ...cells].join(" & ")} \\\\`;
  const headingsOf = (columns: Column[]): string[][] =>
    [0, 1]
      .map((line) => columns.map(({ heading }) => text(heading[line])))
      .filter((line) => line.some(Boolean));
  const float = ([columns, rows]: [Column[], number[]], page: number): string[] => [
    "\\begin{table}",
    "  \\centering",
    ...(page > 0 ? ["  \\addtocounter{table}{-1}"] : []),
    `  \\caption{${(page > 0 ? [caption, "Continued"] : sentences).map(text).join(". ")}.}`,
    "  \\smallskip",
    ...alarmBox(alarmOf(warnings)),
    "  \\renewcommand{\\arraystretch}{1.2}",
    ...(lineLengthOf(columns) > LINE ? ["  \\footnotesize\\setlength{\\tabcolsep}{3pt}"] : []),
    `  \\begin{tabular}{${"l".repeat(names.length)}${"r".repeat(columns.length - names.length)}}`,
    "    \\hline",
    ...headingsOf(columns).map(row),
    "    \\hline",
    ...rows.flatMap((k) => [
      ...(k !== rows[0] && sliceStarts.includes(k) ? ["    \\hline"] : []),
      row(columns.map(({ cells }) => numbers(cells[k] ?? ""))),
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
    ...cross(foldedToFit(names, others, SMALL_LINE), pagesOf(names[0].cells.length, sliceStarts)).flatMap(
      float,
    ),
  ].join("\n");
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

/** A cell, with true minus signs and powers of ten. */
function numbers(cell: string): string {
  const tidy = cell.trim().replace(/\[ +/, "[").replace(/ +/g, " ");
  return text(tidy.replace(/(?<=\d)e\+?(-?\d+)/g, "×10^{$1}").replace(/-(?=[\d∞])/g, "−"));
}
