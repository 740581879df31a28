/** Which side of a systematic variation a name stands for. */
export interface Direction {
  side: "up" | "down";
  /** The name with GAP in place of the word that says so. */
  stem: string;
  /** Whether that word is up or down. Plus and high may also mean a charge or a range. */
  isPlain: boolean;
}

export const GAP = "\0";

const PLAIN = [
  ["up", "down"],
  ["up", "dwn"],
  ["up", "dn"],
  ["up", "dw"],
  ["up", "do"],
];
const OTHER = [
  ["plus", "minus"],
  ["high", "low"],
  ["hi", "low"],
  ["hi", "lo"],
  ["pos", "neg"],
  ["+1", "-1"],
  ["p1s", "m1s"],
];

/** Up or down as a word of its own, by its case or what stands around it. */
const ALONE = /(?:(?<![A-Za-z])(?:up|down|dn)|Up|Down|Dn|(?<![A-Z])(?:UP|DOWN|DN)(?![A-Z]))(?![a-z])/g;

/**
 * Tells the direction of any of the names. Letters within a word, as in JESup, count only where another name has
 * their opposite in the same place, so that pileup and Upsilon are no variations.
 */
export function directionsAmong(names: readonly string[]): (name: string) => Direction | undefined {
  const known = new Set(names.map((name) => name.toLowerCase()));
  return (name) => paired(name, known) ?? alone(name);
}

function paired(name: string, known: ReadonlySet<string>): Direction | undefined {
  for (const pair of [...PLAIN, ...OTHER])
    for (const [k, word] of pair.entries()) {
      const places = [...name.matchAll(new RegExp(word.replace("+", "\\+"), "gi"))];
      for (const { index } of places.reverse()) {
        const stem = withGap(name, index, word);
        if (known.has(stem.replace(GAP, pair[1 - k]).toLowerCase()))
          return { side: k === 0 ? "up" : "down", stem, isPlain: PLAIN.includes(pair) };
      }
    }
  return undefined;
}

function alone(name: string): Direction | undefined {
  const last = [...name.matchAll(ALONE)].at(-1);
  if (!last || /pile.?$/i.test(name.slice(0, last.index))) return undefined;
  return {
    side: /^u/i.test(last[0]) ? "up" : "down",
    stem: withGap(name, last.index, last[0]),
    isPlain: true,
  };
}

const withGap = (name: string, at: number, word: string): string =>
  name.slice(0, at) + GAP + name.slice(at + word.length);
