import { symbolAtStartOf } from "./tlatex-symbols.js";

/** What can be drawn over or through some text, with the combining character that stands for it in plain text. */
const ACCENTS = {
  bar: "\u0304",
  overline: "\u0305",
  sqrt: "\u0305",
  tilde: "\u0303",
  hat: "\u0302",
  check: "\u030c",
  dot: "\u0307",
  ddot: "\u0308",
  vec: "\u20d7",
  slash: "\u0338",
};
export type Accent = keyof typeof ACCENTS;

/** A piece of a label. A script's level is 1 above the line, and −1 below it. */
export type Part =
  | string
  | { kind: "script"; level: -1 | 1; body: Part[] }
  | { kind: "face"; isBold: boolean; isItalic: boolean; body: Part[] }
  | { kind: "accent"; accent: Accent; body: Part[] }
  | { kind: "frac" | "splitline"; body: Part[]; under: Part[] };

/** Commands whose argument is shown as it is, or in another face. ROOT's fonts 2x, 3x, 6x and 7x are bold. */
const FACE = /^(?:it|bf|rm|mathrm|mbox|text|(?:font|color|scale|kern|lower)\[[-\d.]+\])$/;
const [BOLD, ITALIC] = [/^(?:bf|font\[[2367]\d\])$/, /^(?:it|font\[[1357]\d\])$/];
const DEEPEST = 12;

/**
 * Reads ROOT's TLatex: scripts within scripts, symbols, accents, roots, fractions and faces. What is not understood
 * stays as it was typed, and so does the whole of a text with a backslash or a dollar sign, which is LaTeX proper.
 */
export function partsOf(text: string, depth = 0): Part[] {
  if (/[\\$]/.test(text) || !/[#_^]/.test(text) || depth > DEEPEST) return text ? [text] : [];
  const parts: Part[] = [];
  for (let at = 0; at < text.length;) {
    const read = "#_^".includes(text[at]) ? commandAt(text.slice(at), depth) : undefined;
    const [part, length] = read ?? [text[at], 1];
    const last = parts.at(-1);
    if (typeof part === "string" && typeof last === "string") parts[parts.length - 1] = last + part;
    else parts.push(part);
    at += length;
  }
  return parts;
}

/** The part that a text starts with, and how many characters it takes. */
function commandAt(text: string, depth: number): [Part, number] | undefined {
  const [head, name = ""] = /^(?:[_^]|#([A-Za-z]*(?:\[[-\d.]+\])?))/.exec(text)!;
  const first = groupAt(text, head.length);
  if (first) {
    const [body, end] = [partsOf(first, depth + 1), head.length + first.length + 2];
    const accent = name.replace(/^wide/, "");
    if (head === "_" || head === "^") return [{ kind: "script", level: head === "^" ? 1 : -1, body }, end];
    if (Object.hasOwn(ACCENTS, accent)) return [{ kind: "accent", accent: accent as Accent, body }, end];
    if (FACE.test(name))
      return [{ kind: "face", isBold: BOLD.test(name), isItalic: ITALIC.test(name), body }, end];
    const second = groupAt(text, end);
    if (second && (name === "frac" || name === "splitline"))
      return [{ kind: name, body, under: partsOf(second, depth + 1) }, end + second.length + 2];
  }
  const bracket = /^#(?:left|right)([()[\]{}|])/.exec(text);
  if (bracket) return [bracket[1], bracket[0].length];
  const found = symbolAtStartOf(name);
  return found && [found.symbol, found.name.length + 1];
}

/** What is between the brace at `start` and its partner. */
function groupAt(text: string, start: number): string | undefined {
  if (text[start] !== "{") return undefined;
  for (let at = start, open = 0; at < text.length; at++) {
    open += Number(text[at] === "{") - Number(text[at] === "}");
    if (open === 0) return text.slice(start + 1, at);
  }
  return undefined;
}

/** Characters and scripts alone. */
export type InlinePart = string | { level: -1 | 1; body: InlinePart[] };

/** For where nothing can be drawn: a fraction gets a slash, and an accent is a combining character. */
export function inline(parts: readonly Part[]): InlinePart[] {
  return parts.flatMap((part): InlinePart[] => {
    if (typeof part === "string") return [part];
    const body = inline(part.body);
    if (part.kind === "script") return [{ level: part.level, body }];
    if (part.kind === "face") return body;
    if (part.kind === "accent") return accented(body, part.accent);
    const under = inline(part.under);
    return part.kind === "frac" ? [...asFactor(body), "/", ...asFactor(under)] : [...body, " ", ...under];
  });
}

function lettersOf(parts: readonly InlinePart[]): string {
  return parts.filter((part) => typeof part === "string").join("");
}

function asFactor(parts: InlinePart[]): InlinePart[] {
  return /[\s/+−-]/.test(lettersOf(parts)) ? ["(", ...parts, ")"] : parts;
}

/** A bar over several letters is a line that joins up. It passes over scripts. */
function accented(body: InlinePart[], accent: Accent): InlinePart[] {
  const mark = ACCENTS[accent === "bar" && Array.from(lettersOf(body)).length > 1 ? "overline" : accent];
  const marked = body.map((part) => (typeof part === "string" ? part.replace(/\P{M}/gu, `$&${mark}`) : part));
  return accent === "sqrt" ? ["√", ...marked] : marked;
}

/** A stretch of text on one level. */
export interface Run {
  text: string;
  level: -1 | 0 | 1;
}

/** A label on three levels. A script within a script joins it. */
export function runsOf(text: string): Run[] {
  const flat = (part: InlinePart): string => (typeof part === "string" ? part : part.body.map(flat).join(""));
  const runs: Run[] = [];
  for (const part of inline(partsOf(text))) {
    const [level, last] = [typeof part === "string" ? 0 : part.level, runs.at(-1)] as const;
    if (last?.level === level) last.text += flat(part);
    else runs.push({ text: flat(part), level });
  }
  return runs;
}
