import { listed, named } from "../../wording.js";

/** As `named`. A label of several axes is long and has commas of its own, so a few are shown, each in brackets. */
export function namedBins(noun: string, labels: readonly string[]): string {
  if (!labels.some((label) => label.includes(", "))) return named(noun, labels);
  const bracketed = labels.map((label) => `(${label})`);
  return `${noun}${labels.length === 1 ? "" : "s"} ${listed(bracketed, 3)}`;
}
