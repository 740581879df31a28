import { printable } from "../read/names.js";

/** Prose is no wider than this, and nor is a table where no terminal sets a width. */
export const LINE = 100;

/** A label that was typed over several lines, as YAML's `>` and `|` give it. */
export function oneLine(text: string): string {
  return text.replace(/\s*[\n\r]\s*/g, " ").trim();
}

/** As many words on each line as fit. A word that is too long stays whole. */
export function linesOf(words: readonly string[], first: number, further = first): string[] {
  const lines = [""];
  for (const word of words) {
    const line = lines[lines.length - 1];
    if (line && line.length + word.length >= (lines.length > 1 ? further : first)) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lines;
}

/** Text after a lead. Its further lines are indented, but never so far that a long word would leave the line. */
export function wrapped(lead: string, text: string, width = LINE, indent = lead.length): string {
  const line = Math.min(width, LINE);
  const [first, ...others] = linesOf(printable(text).split(" "), line - lead.length, line - indent);
  const indented = (part: string): string => part.padStart(Math.min(part.length + indent, width));
  const isCrowded = lead.length + first.length > width;
  const start = isCrowded ? [lead.trimEnd(), indented(first)].filter(Boolean) : [lead + first];
  return [...start, ...others.map(indented)].join("\n");
}

/** Any text, with each line that is too long folded between its words. */
export function fitted(text: string, width = Infinity): string {
  return text.replace(/^.+$/gm, (line) => (line.length > width ? folded(line, width) : line));
}

function folded(line: string, width: number): string {
  // The last of several aligned columns goes on under itself, where that leaves it room.
  const column = /^.*\S {2,}/.exec(line)?.[0];
  const margin = /^ */.exec(line)![0];
  if (column && column.length < 0.7 * width) return wrapped(column, line.slice(column.length), width);
  if (column || !/^ +(widebin |--)/.test(line))
    return wrapped(margin, line.trim().replace(/ +/g, " "), width, margin.length + 2);
  // A command must still run when it is pasted.
  const words = line.replace(/ \\$/, "").match(/(?:--\S+ (?=[^-'"]))?(?:'[^']*'|"[^"]*"|\S)+/g)!;
  const room = width - margin.length - " \\".length;
  const end = line.endsWith("\\") ? " \\" : "";
  return margin + linesOf(words, room, room - 2).join(` \\\n${margin}  `) + end;
}
