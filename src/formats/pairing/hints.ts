/** What a name says that an object is. Names only rank what already fits by its bins and sums. */
export type Hint =
  "derived" | "edges" | "weight" | "response" | "background" | "fakes" | "data" | "truth" | "reco";

/** The first that matches counts, so that reco_bkg is a background and unfolded_data is no data. */
const HINTS: [Hint, RegExp][] = [
  [
    "derived",
    /\bh?(unfolded|corrected|cov|corr(el\w*)?\b|eff(ic\w*)?\b|purity|stability|acceptance|ratio\b|err|stat\b|pull|resid|resolution|miss(es|ed)?\b)/,
  ],
  ["edges", /\b(edges?|bins)$/],
  ["response", /\bh?(resp|mig|smearing|transfer|prob)/],
  // A W or Wt among other words is more often a particle or a process.
  ["weight", /\b(wgt|\w*weights?)\b|^((gen|reco|mc|evt|event) )?wt?( (gen|reco|mc|evt|event))?$/],
  ["background", /\bh?(bkg|bgr|bg\b|bck|background)/],
  ["fakes", /\bh?fake/],
  ["data", /\bh?((pseudo)?data|obs\b|observed)/],
  ["truth", /\bh?(tru(th|e|\b)|gen(?!ie|eral|eric)|part(icle|on)?\b)/],
  ["reco", /\bh?(reco(?!il|rd)|rec\b|meas|smeared|det(ector)?\b)/],
];

export function wordsOf(name: string): string[] {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

export function says(name: string, pattern: RegExp): boolean {
  return pattern.test(wordsOf(name).join(" "));
}

export function hintOf(name: string, hints = HINTS): Hint | undefined {
  const words = wordsOf(name).join(" ");
  return hints.find(([, pattern]) => pattern.test(words))?.[0];
}

/** The hint without the words for what is derived, which also name quantities and variations: ptMiss, effUp. */
export const roleOf = (name: string): Hint | undefined => hintOf(name, HINTS.slice(1));

export const derivedWordsOf = (name: string): string[] =>
  wordsOf(name).filter((word) => HINTS[0][1].test(word));

/** As the name reco_vs_gen does. */
export function saysBothLevels(name: string): boolean {
  const roles = wordsOf(name.slice(name.lastIndexOf("/") + 1)).map(roleOf);
  return roles.includes("truth") && roles.includes("reco");
}

export const stemOf = (file: string): string => file.replace(/^.*[\\/]|\.\w+$/g, "");

/** By an object's own name, or else by its folders from the inside out, or else by its file's. */
export function hintOfPath(file: string, object: string, of: typeof roleOf = hintOf): Hint | undefined {
  const [own, ...outer] = [...(object ? object.split("/").reverse() : []), stemOf(file)].map((name) =>
    of(name),
  );
  return own ?? outer.find((hint) => hint && ["background", "data", "truth", "reco"].includes(hint));
}

/** The words that say which quantity or sample is meant, without those that say its role. */
export function subjectOf(name: string): string[] {
  const withoutRole = (word: string): string =>
    word.replace(/^h?(response|migration|truth|true|generated|gen|reconstructed|reco|measured|data|bkg)/, "");
  return wordsOf(name)
    .map(withoutRole)
    .filter((word) => word && !hintOf(word) && !/^(h|hist|events?)$/.test(word));
}

/** From 0 to 1: the share of their subjects' words that two names have in common. */
export function likeness(one: string, other: string): number {
  const [ours, theirs] = [new Set(subjectOf(one)), new Set(subjectOf(other))];
  const all = new Set([...ours, ...theirs]).size;
  return all === 0 ? 1 : (ours.size + theirs.size - all) / all;
}
