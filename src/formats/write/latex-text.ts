import { printable } from "../read/names.js";
import { SYMBOLS } from "./tlatex-symbols.js";
import { type Accent, type Part, partsOf } from "./tlatex.js";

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
  ["²", "\\textsuperscript{2}"],
  ["³", "\\textsuperscript{3}"],
  ["≤", "\\ensuremath{\\leq}"],
  ["≥", "\\ensuremath{\\geq}"],
  ["…", "\\dots{}"],
  ["′", "\\ensuremath{{}^\\prime}"],
  ["√", "\\ensuremath{\\surd}"],
]);

const ACCENT_NAMES: Partial<Record<Accent, string>> = { bar: "overline", tilde: "widetilde", hat: "widehat" };

/** A label as LaTeX that needs no package. Its TLatex is typeset, and all else is shown as it was typed. */
export function latexText(typed: string): string {
  return latexOf(partsOf(printable(typed)));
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

function spelled(text: string): string {
  return Array.from(text, (character) => SPELLINGS.get(character) ?? character).join("");
}
