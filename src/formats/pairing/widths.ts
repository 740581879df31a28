import type { Choice, Pairing } from "./choices.js";
import type { WidthGuess } from "./width-guess.js";

const MOST_TOLD = 3;

/** The pairing with `perWidth` beside each source that needs it, and a doubt for each that is used. */
export function withWidths(pairing: Pairing): Pairing {
  function marked(value: unknown, used = new Map<string, WidthGuess>()): unknown {
    if (Array.isArray(value)) return value.map((part) => marked(part, used));
    const entry = typeof value === "string" ? { source: value } : (value as { source?: string } | undefined);
    const guess = pairing.widths?.get(entry?.source ?? "");
    if (guess) {
      // A line for each variation would bury the rest.
      if (used.size < MOST_TOLD) used.set(entry!.source!, guess);
      return { ...entry, perWidth: guess.perWidth };
    }
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, marked(part, used)]));
  }
  const choices = pairing.choices.map((choice): Choice => {
    const used = new Map<string, WidthGuess>();
    const value = marked(choice.value, used);
    const doubts = Array.from(
      used,
      ([source, { perWidth, reason }]) =>
        `${source} ${reason}. If that is wrong, set perWidth: ${!perWidth}.`,
    );
    const doubt = [choice.doubt, ...doubts].filter(Boolean).join(" ") || undefined;
    return { ...choice, value, others: choice.others?.map((other) => marked(other)), doubt };
  });
  return { ...pairing, choices };
}
