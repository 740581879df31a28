import { printable } from "../read/names.js";
import { SYMBOLS } from "./tlatex-symbols.js";
import { type Accent, type Part, partsOf } from "./tlatex.js";
import { oneLine } from "./wrapping.js";

const SPELLINGS = new Map([
  ...Array.from("#$%&_{}", (character): [string, string] => [character, `\\${character}`]),
  ...Array.from(SYMBOLS, ([name, symbol]): [string, string] => [symbol, `\\ensuremath{\\${name}}`]),
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ["–", "--"],
  ["−", "\\ensuremath{-}"],
  ["—", "---"],
  ["‘", "`"],
  ["’", "'"],
  ["“", "``"],
  ["”", "''"],
  ["°", "\\ensuremath{^\\circ}"],
  ["≲", "\\ensuremath{\\mathrel{\\mathop{<}\\limits_{\\sim}}}"],
  ["≳", "\\ensuremath{\\mathrel{\\mathop{>}\\limits_{\\sim}}}"],
  ["∆", "\\ensuremath{\\Delta}"],
  ["⁄", "/"],
  ...Object.entries({ ß: "ss", æ: "ae", Æ: "AE", œ: "oe", Œ: "OE", ø: "o", Ø: "O", ł: "l", Ł: "L" }).map(
    ([letter, name]): [string, string] => [letter, `\\${name}{}`],
  ),
  ["≤", "\\ensuremath{\\leq}"],
  ["≥", "\\ensuremath{\\geq}"],
  ["…", "\\dots{}"],
  ["′", "\\ensuremath{{}^\\prime}"],
  ["√", "\\ensuremath{\\surd}"],
]);

/** LaTeX's accent for each combining mark. */
const MARKS = new Map(
  Array.from("\u0300\u0301\u0302\u0303\u0304\u0305\u0306\u0307\u0308\u030a\u030b\u030c\u0327", (mark, k) => [
    mark,
    "`'^~==u.\"rHvc"[k],
  ]),
);

const ACCENT_NAMES: Partial<Record<Accent, string>> = { bar: "overline", tilde: "widetilde", hat: "widehat" };

/** A label as LaTeX that needs no package. Its TLatex is typeset, and all else is shown as it was typed. */
export function latexText(typed: string): string {
  return latexOf(partsOf(printable(oneLine(typed))));
}

function latexOf(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === "string" ? spelled(part) : commandFor(part))).join("");
}

function commandFor(part: Exclude<Part, string>): string {
  const body = latexOf(part.body);
  switch (part.kind) {
    case "script":
      return `\\text${part.level > 0 ? "super" : "sub"}script{${body}}`;
    case "face": {
      const slanted = part.isItalic ? `\\textit{${body}}` : body;
      return part.isBold ? `\\textbf{${slanted}}` : slanted;
    }
    case "accent":
      return part.accent === "slash"
        ? `\\mbox{\\rlap{\\kern0.1em/}${body}}`
        : `\\ensuremath{\\${ACCENT_NAMES[part.accent] ?? part.accent}{\\mbox{${body}}}}`;
    case "frac":
      return `\\ensuremath{\\frac{\\mbox{${body}}}{\\mbox{${latexOf(part.under)}}}}`;
    case "splitline":
      return `${body} ${latexOf(part.under)}`;
  }
}

/** Plain ASCII, since pdflatex stops at a character that it does not know. */
function spelled(text: string): string {
  return text
    .normalize()
    .replace(/([⁰¹²³⁴-⁾]+)|([₀-₎]+)|\P{M}\p{M}*|\p{M}/gu, (found, raised, lowered) =>
      raised || lowered
        ? `\\text${raised ? "super" : "sub"}script{${spelled(found.normalize("NFKD"))}}`
        : character(found),
    );
}

/** One that cannot be set is shown by its number. */
function character(typed: string): string {
  const known = SPELLINGS.get(typed) ?? (/^[ -~]$/.test(typed) ? typed : undefined);
  if (known) return known;
  const parts = Array.from(typed.normalize("NFKD"));
  if (parts.length === 1 && parts[0] === typed)
    return `\\mbox{[U+${typed.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]}`;
  return parts.reduce(
    (set, part) => (MARKS.has(part) ? `\\${MARKS.get(part)}{${set}}` : set + character(part)),
    "",
  );
}
