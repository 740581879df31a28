import { roleOf, wordsOf } from "./hints.js";

/** The words of a name that tell its quantity or sample from others. */
export type Topic = ReadonlySet<string>;

const ROLE =
  /^h?(response|migration|matrix|truth|true|gen(erat(ed|or))?|reco(nstruct(ed|ion))?|meas(ured)?|data|bkg)/;
const FILLER =
  /^(t?h\d?[df]?|\dd|hist(o|ogram)?s?|mat|vs|events?|counts|level|all|mc|sim(ulation)?|sig(nal)?|nom(inal)?)$/;

export function topicOf(name: string): Topic {
  const words = wordsOf(name)
    .map((word) => word.replace(ROLE, ""))
    .filter((word) => word && !roleOf(word) && !FILLER.test(word));
  // Many write an h before a histogram's name, so hpbpb is PbPb, which comes apart at its second capital.
  const halves = (word: string): string[] => /^(\p{L}{2})\1$/u.exec(word)?.slice(1) ?? [word];
  return new Set(words.flatMap((word) => halves(word.replace(/^h(?=..)/, ""))));
}

export const sharedWords = (one: Topic, other: Topic): number =>
  [...one].filter((word) => other.has(word)).length;

/** From 0 to 1: the share of their words that they have in common. */
export function nearness(one: Topic, other: Topic): number {
  const shared = sharedWords(one, other);
  const all = one.size + other.size - shared;
  return all === 0 ? 1 : shared / all;
}

export const isWithin = (part: Topic, whole: Topic): boolean => sharedWords(part, whole) === part.size;

/** Whether each has a word that the other lacks, as response_pbpb and gen_pp have. */
export const conflict = (one: Topic, other: Topic): boolean => !isWithin(one, other) && !isWithin(other, one);

export const keyOf = (topic: Topic): string => [...topic].sort().join(" ");
