import { max } from "d3-array";
import { printable } from "../read/names.js";
import type { Result } from "../result.js";
import { bendsTable } from "./bends-table.js";
import { sourcesTable } from "./budget-tables.js";
import { predictionsTable } from "./predictions-table.js";
import { pullsTable } from "./pulls-table.js";
import { invalidAmong, verdictOf } from "./severities.js";
import { type SummaryLine, summaryOf } from "./summary.js";
import { tableText } from "./table-text.js";
import type { TableOptions } from "./table.js";
import { diagnosticsTable, mainTable } from "./tables.js";
import { oneLine, wrapped } from "./wrapping.js";

export interface TextOptions extends TableOptions {
  diagnostics?: boolean;
  /** The terminal's, in characters. */
  width?: number;
}

const TOPIC_WIDTH = 12;
/** Longer names of channels would leave their text no room beside them. */
const LONGEST_BESIDE = 16;

/** A result as plain text, for a terminal. Of the warnings it has the invalid ones, at its top. It leaves out the notes that were `said`, and adds its own. */
export function resultText(result: Result, options: TextOptions & { said?: Set<string> } = {}): string {
  const { diagnostics = false, percent = false, width, said } = options;
  const details =
    result.format === "widebin-result"
      ? [
          predictionsTable(result),
          bendsTable(result),
          pullsTable(result),
          (diagnostics || percent) && sourcesTable(result, options),
          diagnostics && diagnosticsTable(result),
        ]
      : [];
  const isNew = (note: string): boolean => !said || said.size < said.add(note).size;
  const blocks = [
    ...openingBlocks(result, width),
    summaryText(summaryOf(result), width),
    ...[mainTable(result, options), ...details].flatMap((table) =>
      table ? tableText({ ...table, notes: table.notes.filter(isNew) }, width) : [],
    ),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** A paragraph of the verdict and the invalid warnings, and the title, where there are any. */
export function openingBlocks(
  { warnings, title }: Pick<Result, "warnings" | "title">,
  width?: number,
): string[] {
  const invalid = invalidAmong(warnings).map(({ message }) => wrapped("  - ", message, width));
  const verdict = verdictOf(warnings);
  return [
    ...(verdict ? [[wrapped("", verdict, width), ...invalid].join("\n")] : []),
    ...(title ? [wrapped("", oneLine(title), width)] : []),
  ];
}

export function summaryText(lines: readonly SummaryLine[], width?: number): string {
  const longest = max(lines, ({ channel = "" }) => printable(channel).length) ?? 0;
  return lines
    .map(({ topic, channel, text }) => {
      const lead = printable(topic).padEnd(TOPIC_WIDTH);
      if (channel === undefined) return wrapped(lead, text, width);
      const beside = lead + printable(channel).padEnd(longest + 2);
      if (longest <= LONGEST_BESIDE) return wrapped(beside, text, width, beside.length + 2);
      const under = wrapped(" ".repeat(TOPIC_WIDTH + 2), text, width, TOPIC_WIDTH + 4);
      return channel ? `${wrapped(lead, channel, width)}\n${under}` : under;
    })
    .join("\n");
}
