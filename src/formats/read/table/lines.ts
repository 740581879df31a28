import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource } from "../../data-file.js";
import { piecesOf, viewOf } from "../bytes.js";
import { textPieces } from "../text.js";

/** The text in blocks of whole lines, each ending in "\n" whatever the file's line ends are. */
export async function* lineBlocks(
  source: ByteSource,
  name: string,
  longest: number = LIMITS.lineLength,
): AsyncGenerator<string> {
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
    checkLimit(rest.length, longest, (size) => `${name} has a line of over ${size} characters`, wayOut);
  }
  if (rest !== "") yield `${rest}\n`;
}

export function linesOf(block: string): string[] {
  return block.slice(0, -1).split("\n");
}

/**
 * At least the number of lines that are not empty, or any number above `enough` once there are more.
 * It goes through bytes, as decoding them would take most of the time that a refusal may.
 */
export async function countLines(source: ByteSource, enough: number): Promise<number> {
  let count = 1;
  let last: number | undefined;
  for await (const piece of piecesOf(source)) {
    const splitsLineEnd = last !== undefined && isLineEnd(last) && isLineEnd(piece[0]);
    count += lineEndsIn(piece) - Number(splitsLineEnd);
    last = piece.at(-1);
    if (count > enough) break;
  }
  return count;
}

/** A run of line ends counts once. */
function lineEndsIn(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    while (at + 4 < bytes.length && !hasControlByte(view.getInt32(at, true))) at += 4;
    if (!isLineEnd(bytes[at])) continue;
    count++;
    // Zeros are the other halves of UTF-16.
    while (at + 1 < bytes.length && (isLineEnd(bytes[at + 1]) || bytes[at + 1] === 0)) at++;
  }
  return count;
}

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;
/** Whether any of four bytes is below 14. */
const hasControlByte = (word: number): boolean => ((word - 0x0e0e0e0e) & ~word & 0x80808080) !== 0;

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

/** The number of cells up to the last one that is filled. */
export const widthOf = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;
export const filled = (cells: string[]): string[] => cells.filter((cell) => cell !== "");

/** Whether cells count up from 0 or 1, written as whole numbers. */
export function isCounter(cells: string[], starts = [0, 1]): boolean {
  return starts.some((start) => cells.every((cell, i) => cell === String(start + i)));
}
