import { bisector, range } from "d3-array";
import { printable } from "../../formats/read/names.js";
import { partsOf } from "../../formats/write/tlatex.js";
import { type Attributes, type Content, type Markup, tag } from "../markup.js";
import { stroked, through } from "./shapes.js";
import { INK } from "./style.js";
import { type Formula, formulaOf, type Piece } from "./typesetting.js";

export const SYMBOL_FONT = "DejaVu Sans Condensed";
export const FONT = `Arimo, Helvetica, Arial, 'Liberation Sans', '${SYMBOL_FONT}', sans-serif`;
export const SIZES = { title: 16, label: 14, tick: 12.5, note: 11.5 };

const MOST_LABEL_LINES = 4;
const ANCHORS: Record<string, number | undefined> = { middle: 0.5, end: 1 };

function laidOut(text: string, size: number, isBold = false): Formula {
  return formulaOf(partsOf(printable(text)), { size, isBold });
}

export function widthOf(text: string, size: number, isBold = false): number {
  return laidOut(text, size, isBold).width;
}

/** How far a fraction or the like reaches above and below the room of an ordinary line. */
export function overhangOf(text: string, size: number): [above: number, below: number] {
  const { ascent, descent } = laidOut(text, size);
  return [ascent > 1.05 * size ? ascent - 0.85 * size : 0, descent > 0.5 * size ? descent - 0.3 * size : 0];
}

/** One line of TLatex, with its baseline at y. */
export function textAt(x: number, y: number, text: string, size: number, more: Attributes = {}): Markup {
  const { pieces, strokes, width } = laidOut(text, size, more["font-weight"] === "bold");
  const look = { "font-size": size, fill: INK, ...more };
  const span = (piece: Piece, place: Attributes): Content => {
    const own = {
      ...place,
      "font-size": piece.size !== size && piece.size,
      "font-weight": piece.isBold && !more["font-weight"] && "bold",
      "font-style": piece.isItalic && "italic",
      "font-family": piece.isSymbol && `'${SYMBOL_FONT}', sans-serif`,
    };
    return Object.values(own).some((value) => value !== false && value !== undefined)
      ? tag("tspan", own, piece.text)
      : piece.text;
  };
  // What runs on is left to the viewer, and so suits any font. Firefox has no baseline-shift, hence dy.
  const follows = (piece: Piece, k: number): boolean => {
    const last = k > 0 ? pieces[k - 1] : { x: 0, width: 0, isSymbol: false };
    return (
      !piece.isPinned && !piece.isSymbol && !last.isSymbol && Math.abs(piece.x - last.x - last.width) < 1e-6
    );
  };
  const step = (piece: Piece, k: number): Attributes => ({ dy: piece.y - (pieces[k - 1]?.y ?? 0) || false });
  if (pieces.every(follows))
    return tag(
      "text",
      { x, y, ...look },
      pieces.map((piece, k) => span(piece, step(piece, k))),
    );
  const left = x - width * (ANCHORS[String(more["text-anchor"])] ?? 0);
  const lines = strokes.map((line) => through(line.map(([u, v]) => [left + u, y + v])));
  return tag(
    "g",
    { transform: more.transform },
    tag(
      "text",
      { x: left, y, ...look, "text-anchor": false, transform: false },
      pieces.map((piece, k) =>
        span(piece, follows(piece, k) ? step(piece, k) : { x: left + piece.x, y: y + piece.y }),
      ),
    ),
    lines.length > 0 && stroked(lines.join(""), { colour: String(look.fill), weight: 0.06 * size }),
  );
}

export function shortened(text: string, size: number, room: number): string {
  if (widthOf(text, size) <= room) return text;
  const characters = Array.from(text.slice(0, 400));
  const cut = (length: number): string => `${characters.slice(0, length).join("")}…`;
  const fitting = bisector((length: number) => widthOf(cut(length), size)).right(
    range(1, characters.length + 1),
    room,
  );
  return cut(Math.max(1, fitting));
}

/** A line made to fit, by a smaller size as long as that is legible, and then by cutting it short. */
export function fitted(text: string, size: number, room: number): [text: string, size: number] {
  const smaller = Math.max(Math.min(size, (0.999 * size * room) / widthOf(text, size)), 10);
  return [shortened(text, smaller, room), smaller];
}

/** A space inside the braces of a script or of a command, such as #sqrt{a b}, does not end a word. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  let open = 0;
  for (const word of text.match(/\S+/g) ?? []) {
    if (open > 0) words[words.length - 1] += ` ${word}`;
    else words.push(word);
    if (open > 0 || /[#_^].*\{/.test(word)) open += word.split("{").length - word.split("}").length;
    open = Math.max(0, open);
  }
  return open > 0 ? (text.match(/\S+/g) ?? []) : words;
}

export function linesOf(text: string, size: number, room: number, most = 8): string[] {
  return packed(wordsOf(text), size, room, most);
}

/** A title or an axis's name. It ends in a range or a unit, so it takes further lines before it is cut short. */
export function labelLines(text: string, room: number): { lines: string[]; size: number } {
  const [line, size] = fitted(text, SIZES.label, room);
  if (line === text) return { lines: [line], size };
  // A line should end between two conditions or before a unit, where that can be.
  const clauses: string[][] = [];
  for (const word of wordsOf(text))
    if (clauses.length === 0 || word.startsWith("[") || /[,;]$/.test(clauses.at(-1)!.at(-1)!))
      clauses.push([word]);
    else clauses.at(-1)!.push(word);
  const pieces = clauses.flatMap((words) =>
    widthOf(words.join(" "), SIZES.note) <= room ? words.join(" ") : words,
  );
  return { lines: packed(pieces, SIZES.note, room, MOST_LABEL_LINES), size: SIZES.note };
}

function packed(pieces: readonly string[], size: number, room: number, most: number): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.length - 1;
    if (last >= 0 && (lines.length === most || widthOf(`${lines[last]} ${piece}`, size) <= room))
      lines[last] += ` ${piece}`;
    else lines.push(piece);
  }
  return lines.map((line) => shortened(line, size, room));
}
