import { listed } from "../../wording.js";
import type { Item } from "./catalogue.js";
import type { WidthGuess } from "./width-guess.js";

/** One key of the analysis, with why it has its value and what else it could have. */
export interface Choice {
  key: string;
  /** Undefined where nothing was chosen. */
  value?: unknown;
  reason: string;
  others?: unknown[];
  /** What the files do not settle about it, and the user must. */
  doubt?: string;
  /** What to write where there is no value, if not a source. */
  placeholder?: string;
}

export interface Pairing {
  choices: Choice[];
  /** The edges of the truth, where it has one axis that carries them. */
  truthEdges?: number[];
  /** By source, for the tables that look divided by the bin width. */
  widths?: Map<string, WidthGuess>;
}

export interface Ranking<Candidate> {
  /** The best first. */
  all: Candidate[];
  best?: Candidate;
  /** Those that are as good as the best. */
  equals: Candidate[];
}

export function rank<Candidate>(
  candidates: readonly Candidate[],
  score: (candidate: Candidate) => number,
): Ranking<Candidate> {
  const scored = candidates.map((one) => ({ one, points: score(one) })).sort((a, b) => b.points - a.points);
  const all = scored.map(({ one }) => one);
  return {
    all,
    best: all[0],
    equals: all.filter((_, k) => k > 0 && scored[k].points > scored[0].points - 1e-9),
  };
}

export const sourcesOf = (items: readonly Item[]): string[] => items.map(({ source }) => source);

export function withDoubt(choice: Choice, ...doubts: (string | false | undefined)[]): Choice {
  return { ...choice, doubt: [choice.doubt, ...doubts].filter(Boolean).join(" ") || undefined };
}

export function tieAmong(equals: readonly Item[]): string | undefined {
  if (equals.length === 0) return undefined;
  return `${listed(sourcesOf(equals), 2)} would do as well as the one taken. Choose the one that you mean.`;
}

/** The best of a ranking, if it has any. */
export function choiceOf(key: string, { all, best, equals }: Ranking<Item>, reason: string): Choice[] {
  if (!best) return [];
  const unnamed = best.hint ? undefined : `The name of ${best.source} does not say what it is. Check it.`;
  return [
    { key, value: best.source, reason, others: sourcesOf(all.slice(1)), doubt: tieAmong(equals) ?? unnamed },
  ];
}

export function keysOf({ choices }: Pairing): Record<string, unknown> {
  return Object.fromEntries(choices.flatMap(({ key, value }) => (value === undefined ? [] : [[key, value]])));
}

export function doubtsOf({ choices }: Pairing): string[] {
  return choices.flatMap(({ key, doubt }) => (doubt ? [`${key}: ${doubt}`] : []));
}
