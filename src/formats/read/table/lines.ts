import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource } from "../../data-file.js";
import { textPieces } from "../text.js";

/** The text in blocks of whole lines, each ending in "\n" whatever the file's line ends are. */
export async function* lineBlocks(source: ByteSource, name: string): AsyncGenerator<string> {
  let rest = "";
  let afterReturn = false;
  for await (const raw of textPieces(source, name)) {
    const piece: string = afterReturn && raw.startsWith("\n") ? raw.slice(1) : raw;
    afterReturn = raw.endsWith("\r");
    const text = piece.includes("\r") ? piece.replaceAll("\r\n", "\n").replaceAll("\r", "\n") : piece;
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) yield rest + text.slice(0, end);
    rest = end > 0 ? text.slice(end) : rest + text;
    const wayOut = "Write one value a line, or use npz.";
    checkLimit(
      rest.length,
      LIMITS.lineLength,
      (size) => `${name} has a line of over ${size} characters`,
      wayOut,
    );
  }
  if (rest !== "") yield `${rest}\n`;
}

export function linesOf(block: string): string[] {
  return block.slice(0, -1).split("\n");
}

/** The number of lines that are not empty, or any number above `enough` once it is clear that there are more. */
export async function countLines(source: ByteSource, name: string, enough: number): Promise<number> {
  let count = 0;
  for await (const block of lineBlocks(source, name)) {
    for (let start = 0, end; (end = block.indexOf("\n", start)) >= 0; start = end + 1)
      if (end > start) count++;
    if (count > enough) break;
  }
  return count;
}

/** What a spreadsheet leaves in a cell that it could not compute, in any language: #N/A, #DIV/0!, #WERT!. */
export const SPREADSHEET_ERROR = /#(?:N\/?[AVD]\b|[¡¿]?[\p{Lu}/0]{3,}[!?])/u;

const COMMENT = /^\s*"?(?:#|%|\/\/|!|```)/;
const STARTS_WITH_ERROR = new RegExp(`^\\s*"?${SPREADSHEET_ERROR.source}\\s*(?:[",;|\\t]|$|[-+.\\d])`, "u");

export function isComment(line: string): boolean {
  return COMMENT.test(line) && !STARTS_WITH_ERROR.test(line);
}

/** Blank, bare separators, or a ruled line. A lone "" is how pandas writes a missing value, so it is not empty. */
export function isEmptyRow(line: string): boolean {
  // eslint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl-Z.
  if (/^[\s,;|"\x1a]*$/.test(line)) return line.trim() !== '""';
  return /^[\s|:+*=_-]*$/.test(line) && /[*=_-]{4}|\|\s*:?---/.test(line);
}

/** A space stands for any run of blanks. */
export type Separator = "\t" | ";" | "|" | "," | "*" | " ";

/** The trimmed cells of a line, without their quotes or a comment that follows them. */
export function splitCells(line: string, separator: Separator): string[] {
  if (line.includes('"')) return splitQuoted(line, separator);
  const comment = line.includes("#") ? line.search(/[ \t]#( |[a-z])/) : -1;
  const text = comment < 0 ? line : line.slice(0, comment);
  if (separator === " ") return text.trim().split(/[ \t]+/);
  const cells = text.split(separator);
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  return cells;
}

function splitQuoted(line: string, separator: Separator): string[] {
  const text = separator === " " ? line.trim().replaceAll("\t", " ") : line;
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    while (text[at] === " ") at++;
    let close = text[at] === '"' ? text.indexOf('"', at + 1) : -1;
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    const next = text.indexOf(separator, Math.max(at, close));
    const end = next < 0 ? text.length : next;
    const cell = text.slice(at, end).trim();
    cells.push(close >= 0 && cell.endsWith('"') ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell);
    at = end + 1;
  }
  return cells;
}
