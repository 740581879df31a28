import { InputError } from "../../../errors.js";
import type { ByteSource } from "../../data-file.js";
import { checkObjects, joined } from "../datasets.js";
import { printable, quoted, sourceName } from "../names.js";
import { checkPoints } from "../points.js";
import { lineBlocks, linesOf } from "../table/lines.js";

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

/** What stands between a BEGIN and its END. It stays bytes until it is read, as a file's lines would fill the heap. */
export interface StoredBlock {
  path: string;
  /** In capitals, without its version: "HISTO1D". */
  kind: string;
  /** Its annotation of that name. */
  type?: string;
  firstLine: number;
  bytes: Uint8Array;
}

export interface Block {
  kind: string;
  /** Annotations, and the lists of edges, masked bins and error labels. */
  keys: Map<string, string>;
  rowCount: number;
  rows(): Iterable<Line>;
}

const BEGIN = /^#?\s*BEGIN\s+YODA_(\S+?)(?:_V\d+)?(?:\s+(.*))?$/;
const END = /^#?\s*END\s+YODA_/;
const KEY = /^([A-Za-z][^:=\s]*)\s*[:=](.*)$/;
/** YODA's own keys, which count as such even where a whole file has been indented. */
const TOP_KEY = /^\s*(Path|Title|Type|[XYZ]Label|PerWidth|Variations|ErrorBreakdown)\s*:/;
const NEWLINE = 10;

export async function storedBlocks(source: ByteSource, name: string): Promise<StoredBlock[]> {
  const blocks: StoredBlock[] = [];
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  // A part of a string keeps the whole alive.
  const copied = (text: string): string => decoder.decode(encoder.encode(text));
  let open: Omit<StoredBlock, "bytes"> | undefined;
  let parts: Uint8Array[] = [];
  let lines: string[] = [];
  let number = 0;
  // Rows with edges of their own are counted here, so that too many are refused without reading them all.
  let listed = 0;
  const flush = (): void => {
    if (lines.length > 0) parts.push(encoder.encode(`${lines.join("\n")}\n`));
    lines = [];
  };
  const unended = (path: string): InputError =>
    new InputError(`${name} is cut short: ${quoted(path)} has no END. Write or copy it again.`);

  for await (const text of lineBlocks(source, name, source.size)) {
    for (const raw of linesOf(text)) {
      number++;
      const mark = raw.includes("YODA_") ? raw.trim() : "";
      const begin = BEGIN.exec(mark);
      if (begin) {
        if (open) throw unended(open.path);
        listed = 0;
        open = { path: copied(begin[2] ?? ""), kind: begin[1].toUpperCase(), firstLine: number + 1 };
      } else if (END.test(mark)) {
        if (!open)
          throw new InputError(`${name}, line ${number}: this END has no BEGIN. Write or copy it again.`);
        flush();
        checkObjects(blocks.push({ ...open, bytes: joined(Uint8Array, parts) }), name);
        [open, parts] = [undefined, []];
      } else if (open) {
        const type = /^\s*Type\s*[:=](.*)/.exec(raw);
        if (type) open.type = unquoted(copied(type[1].trim()));
        if (raw.startsWith("Edges(")) listed = -Infinity;
        else if (/^[-\d]\S*\d|^\d/.test(raw)) listed++;
        lines.push(raw);
      }
    }
    if (open) checkPoints(listed, sourceName(name, printable(open.path)));
    flush();
  }
  if (open) throw unended(open.path);
  return blocks;
}

function* linesIn({ bytes, firstLine }: StoredBlock): Generator<Line> {
  const decoder = new TextDecoder();
  for (let start = 0, number = firstLine; start < bytes.length;) {
    const end = bytes.indexOf(NEWLINE, Math.min(start + (1 << 16), bytes.length - 1)) + 1;
    for (const text of linesOf(decoder.decode(bytes.subarray(start, end)))) yield { number: number++, text };
    start = end;
  }
}

export function blockOf(stored: StoredBlock): Block {
  // Up to this line the annotations are YAML, in which a long one goes on in further lines. Version 1 has none.
  let headEnd = 0;
  for (const { number, text } of linesIn(stored))
    if (text.trim() === "---") {
      headEnd = number;
      break;
    }
  const isRow = ({ number, text }: Line): boolean =>
    number > headEnd && !/^\s*(#|$)/.test(text) && !KEY.test(text.trim());
  const keys = new Map<string, string>();
  let [rowCount, last] = [0, ""];
  for (const line of linesIn(stored)) {
    const { number, text } = line;
    if (isRow(line)) rowCount++;
    else if (number < headEnd && last && (/^\s/.test(text) ? !TOP_KEY.test(text) : !KEY.test(text)))
      keys.set(last, `${keys.get(last)}\n${text}`);
    else {
      const key = KEY.exec(text.trim());
      if (key) keys.set((last = key[1]), key[2].trim());
    }
  }
  function* rows(): Generator<Line> {
    for (const line of linesIn(stored)) if (isRow(line)) yield { ...line, text: line.text.trim() };
  }
  return { kind: stored.kind, keys, rowCount, rows };
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** An error that a bin lacks is written "---", and is 0. */
export function numberOf(word: string, place: string): number {
  if (NUMBER.test(word)) return Number(word);
  if (word === "---") return 0;
  if (/^[+-]?nan$/i.test(word)) return NaN;
  if (/^[+-]?inf$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
  throw new InputError(`${place}: ${quoted(word)} is not a number. Mend it, or write the file again.`);
}

/** The numbers of a row, after its first `skipped` words. */
export function numbersOf({ number, text }: Line, count: number, where: string, skipped = 0): number[] {
  const words = text.split(/\s+/);
  const place = `${where}, line ${number}`;
  if (words.length !== count)
    throw new InputError(`${place} has ${words.length} columns in place of ${count}. Write the file again.`);
  return words.slice(skipped).map((word) => numberOf(word, place));
}

/** The items of a list such as `[1, 2]` or `["stat", "sys,lumi"]`. */
export function itemsOf({ keys }: Block, key: string): string[] {
  const items = (keys.get(key) ?? "").matchAll(/"((?:[^"\\]|\\.)*)"|[^\s,[\]]+/g);
  return Array.from(items, ([whole, inQuotes]) => inQuotes ?? whole);
}

export function annotationOf({ keys }: Block, key: string): string | undefined {
  return unquoted(
    keys
      .get(key)
      ?.replace(/\n#.*/g, "")
      .replace(/\s*\n\s*/g, " ")
      .trim(),
  );
}

function unquoted(given: string | undefined): string | undefined {
  const text = given?.replace(/^(["'])(.*)\1$/, "$2");
  return text === "" || text === "~" ? undefined : text;
}
