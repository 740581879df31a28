import { printable } from "../../formats/read/names.js";
import { runsOf } from "../../formats/write/tlatex.js";
import { type Attributes, type Content, type Markup, tag } from "../markup.js";
import { INK } from "./style.js";

export const FONT = "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans Condensed', sans-serif";
export const SIZES = { title: 16, label: 14, tick: 12.5, note: 11.5 };

const MOST_LABEL_LINES = 4;
const SCRIPT_SIZE = 0.72;
const SCRIPT_SHIFT = { "-1": 0.24, "0": 0, "1": -0.4 };

/** Widths in ems, on the wide side for every font in `FONT`: there is no font at hand to measure with. */
const WIDTHS: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ .,:;'|!ijlI]/, 0.3],
  [/[-()[\]/frtℓ]/, 0.37],
  [/[mwMW%@—←→↔⇐⇒⇔]|[^\0-\u2e7f]/u, 0.95],
  [/[a-z\d_–]/, 0.57],
];

export function widthOf(text: string, size: number): number {
  let width = 0;
  for (const run of runsOf(printable(text)))
    for (const character of run.text)
      width += (WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? 0.74) * (run.level ? SCRIPT_SIZE : 1);
  return width * size;
}

/** One line, with its baseline at y. Sub- and superscripts and Greek are written as in ROOT. */
export function textAt(x: number, y: number, text: string, size: number, more: Attributes = {}): Markup {
  return tag("text", { x, y, "font-size": size, fill: INK, ...more }, spansOf(text, size));
}

export function spansOf(text: string, size: number): Content {
  let [shift, overhang] = [0, 0];
  // Firefox has no baseline-shift, so each run moves from where the last one was.
  return runsOf(printable(text)).map(({ text: typed, level }, k, all) => {
    const text = level > 0 ? typed.replace(/^-/, "−") : typed;
    const isStacked = k > 0 && level * all[k - 1].level < 0;
    const dx = isStacked ? -widthOf(all[k - 1].text, SCRIPT_SIZE * size) + 0.1 * size : overhang;
    overhang = isStacked ? Math.max(0, -dx - widthOf(text, SCRIPT_SIZE * size)) : 0;
    const isOverSubscript = level > 0 && [k - 1, k + 1].some((other) => all[other]?.level === -1);
    const dy = size * (SCRIPT_SHIFT[level] - (isOverSubscript ? 0.07 : 0)) - shift;
    shift += dy;
    return dy === 0 && level === 0
      ? text
      : tag("tspan", { dx: dx !== 0 && dx, dy, "font-size": level !== 0 && SCRIPT_SIZE * size }, text);
  });
}

export function shortened(text: string, size: number, room: number): string {
  if (widthOf(text, size) <= room) return text;
  const characters = Array.from(text.slice(0, 400));
  while (characters.length > 1 && widthOf(`${characters.join("")}…`, size) > room) characters.pop();
  return `${characters.join("")}…`;
}

/** A line made to fit, by a smaller size as long as that is legible, and then by cutting it short. */
export function fitted(text: string, size: number, room: number): [text: string, size: number] {
  const smaller = Math.max(Math.min(size, (0.999 * size * room) / widthOf(text, size)), 10);
  return [shortened(text, smaller, room), smaller];
}

/** A space inside the braces of a script or of a command, such as #sqrt{a b}, does not end a word. */
const WORD = /(?:(?:[_^]|#[a-z]+)\{(?:[^{}]|\{[^{}]*\})*\}|\S)+/g;

export function linesOf(text: string, size: number, room: number, most = 8): string[] {
  return packed(text.match(WORD) ?? [], size, room, most);
}

/** A title or an axis's name. It ends in a range or a unit, so it takes further lines before it is cut short. */
export function labelLines(text: string, room: number): { lines: string[]; size: number } {
  const [line, size] = fitted(text, SIZES.label, room);
  if (line === text) return { lines: [line], size };
  // A line should end between two conditions or before a unit, where that can be.
  const clauses: string[][] = [];
  for (const word of text.match(WORD) ?? [])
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
