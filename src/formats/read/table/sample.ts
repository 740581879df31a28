import { InputError } from "../../../errors.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource } from "../../data-file.js";
import { isComment, isEmptyRow, lineBlocks, linesOf, splitCells, type Separator } from "./lines.js";
import { isNumber } from "./numbers.js";
import { isKnownName } from "./roles.js";

export interface Row {
  line: number;
  text: string;
  cells: string[];
}

/** The first rows of a text table, from which its layout is worked out. */
export interface Sample {
  separator: Separator;
  rows: Row[];
  /** The comments above and among the rows, without their marks. */
  comments: Omit<Row, "cells">[];
}

const SAMPLE = { lines: 500, fewestLines: 8, characters: 100_000, earlierComment: 1000 };
/** Each column costs an object and several strings. */
const MOST_COLUMNS = 2 * LIMITS.fineBins;
/** In order of preference. */
const SEPARATORS: Separator[] = ["\t", ";", "|", ",", "*", " "];

export async function sampleOf(source: ByteSource, name: string): Promise<Sample> {
  const lines: Sample["comments"] = [];
  const comments: Sample["comments"] = [];
  let declared: Separator | undefined;
  let [line, characters] = [0, 0];
  reading: for await (const block of lineBlocks(source, name))
    for (const text of linesOf(block)) {
      line++;
      const hint = line === 1 && /^"?sep=(.)"?[\s,;]*$/i.exec(text);
      if (hint) declared = SEPARATORS.find((separator) => separator === hint[1]);
      else if (isComment(text)) {
        if ((comments.at(-1)?.text.length ?? 0) > SAMPLE.earlierComment) comments.pop();
        if (comments.length === SAMPLE.lines) comments.shift();
        comments.push({ line, text: text.replace(/^\s*("?)[#%/!`]+\s*/, "$1") });
      } else if (!isEmptyRow(text)) {
        characters += text.length;
        const count = lines.push({ line, text });
        if (count === SAMPLE.lines || (count >= SAMPLE.fewestLines && characters > SAMPLE.characters))
          break reading;
      }
    }
  if (lines.length === 0)
    throw new InputError(`${name} has no rows of numbers. Check the job that wrote it.`);
  const separator = declared ?? chooseSeparator(lines.map(({ text }) => text));
  const rows = lines.map(({ line, text }) => {
    const cells = splitCells(text, separator);
    const what = (size: string): string => `${name}, line ${line} has ${size} cells`;
    checkLimit(cells.length, MOST_COLUMNS, what, "Use fewer bins, or write events one to a line.");
    return { line, text, cells };
  });
  return { separator, comments, rows };
}

/** The separator that leaves the most numbers. */
function chooseSeparator(lines: string[]): Separator {
  if (isOneColumnWithCommas(lines)) return " ";
  const starts = lines.slice(-60).map((text) => text.slice(0, 2000));
  const score = (separator: Separator): number => {
    const rows = starts.map((text) => splitCells(text, separator));
    if (separator !== " " && !rows.some((cells) => cells.length > 1 && cells.some(isNumber))) return -1;
    const filled = rows.map((cells) => cells.filter((cell) => cell !== ""));
    return filled.reduce((sum, cells) => sum + cells.filter(isNumber).length / Math.max(1, cells.length), 0);
  };
  const scores = SEPARATORS.map(score);
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** "12,5" is two cells, unless a header of one known name says that there is one column. */
function isOneColumnWithCommas([header, ...rest]: string[]): boolean {
  const isOneName = /^[^\s,;|]+$/.test(header.trim()) && isKnownName(header);
  return isOneName && rest.every((text) => isNumber(text.trim()));
}
