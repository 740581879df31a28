import { InputError } from "../../errors.js";
import type { ByteSource } from "../data-file.js";
import { piecesOf } from "./bytes.js";

/**
 * What is not Unicode is taken as Western European. Legacy code pages agree on digits and separators,
 * so the wrong one can garble a name but not a number.
 */
const LEGACY = "windows-1252";

/** Fortran pads the text of a comment with NULs. More of them than this are a lost block, which may have held rows. */
const MOST_PADDING = 80;

/** Each longer string would take fresh memory from the system. */
const PIECE_BYTES = 1 << 15;

/** Decodes UTF-8, UTF-16 or a legacy code page, and drops byte-order marks. */
export function decodeText(bytes: Uint8Array, name: string): string {
  return new Decoder(bytes, name).decode(bytes, true);
}

export async function* textPieces(source: ByteSource, name: string): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let done = 0;
  for await (const read of piecesOf(source))
    for (let at = 0; at < read.length; at += PIECE_BYTES) {
      const piece = read.subarray(at, at + PIECE_BYTES);
      decoder ??= new Decoder(piece, name);
      done += piece.length;
      yield decoder.decode(piece, done === source.size);
    }
}

/** The first characters of what may not be text at all. */
export function decodeStart(start: Uint8Array): string {
  return new TextDecoder(unicodeForm(start)).decode(start);
}

function unicodeForm(start: Uint8Array): string {
  const [a, b, c, d] = start;
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a && c && b === 0 && d === 0) return "utf-16le";
  if (b && d && a === 0 && c === 0) return "utf-16be";
  return "utf-8";
}

class Decoder {
  private decoder: TextDecoder;
  /** The start of the line that the last piece ended in. */
  private lineStart = "";

  constructor(
    start: Uint8Array,
    private readonly name: string,
  ) {
    this.decoder = new TextDecoder(unicodeForm(start), { fatal: true });
  }

  decode(bytes: Uint8Array, isLast: boolean): string {
    let text: string;
    try {
      // One call is faster than a stream, but in it some versions of Node take windows-1252 for Latin-1.
      const stream = !(this.decoder.encoding === "utf-8" && (isLast || bytes.at(-1)! < 0x80));
      text = this.decoder.decode(bytes, { stream }) + (isLast ? this.decoder.decode() : "");
    } catch {
      if (this.decoder.encoding !== "utf-8")
        throw new InputError(`${this.name} is damaged UTF-16 text. Save it again as UTF-8.`);
      this.decoder = new TextDecoder(LEGACY);
      const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
      return this.decode(bytes.subarray(hasMark ? 3 : 0), isLast);
    }
    text = this.withoutPadding(text.replaceAll("\ufeff", ""));
    if (text.includes("\0"))
      throw new InputError(
        `${this.name} holds NUL characters, so it is binary or damaged, and not UTF-8 or UTF-16 text. ` +
          "If it is meant to be text, save it again as UTF-8.",
      );
    return text;
  }

  private withoutPadding(text: string): string {
    const before = this.lineStart;
    const lastLine = text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
    this.lineStart = (lastLine.length === text.length ? before + text : lastLine).slice(0, MOST_PADDING);
    if (!text.includes("\0")) return text;
    const blanked = (line: string): string =>
      line.split("\0").length > MOST_PADDING ? line : line.replaceAll("\0", " ");
    return (before + text).replace(/^[ \t]*[!#%].*/gm, blanked).slice(before.length);
  }
}
