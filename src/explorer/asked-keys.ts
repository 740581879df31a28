import { FILE_KEYS } from "../formats/analysis-file/keys.js";
import { METHOD_NAMES } from "../intervals/types.js";
import type { Warning } from "../warnings.js";

/** Words that ask for a key without being its name. */
const OTHER_NAMES = new Map<string, string>([
  ...METHOD_NAMES.map((name) => [name, "method"] as const),
  ["bend", "ratioBend"],
  ["missing", "events.missing"],
  ["reco bins", "recoBins"],
  ["fine bins", "fineBins"],
  ["truth bins", "fineBins"],
]);

/** After these, a key's name is an ordinary word, as in "these data", unless the sentence says to check it. */
const DESCRIBING = /^(?:the|these|those|its|their|own|same|simulated|true|finer|flow|outer|no|this|for)$/i;

/**
 * The keys that a warning asks the user to look at. A name such as ratioBend counts anywhere. An ordinary word counts
 * in the advice, which follows the first sentence.
 */
export function keysAskedBy({ message }: Pick<Warning, "message">): string[] {
  const keys = message.split(/(?<=\.) (?=[A-Z])/).flatMap((sentence, s) => {
    const words = sentence.match(/(?:reco|fine|truth) bins|[\w-]+/g) ?? [];
    return words.flatMap((word, k) => {
      const key = Object.hasOwn(FILE_KEYS, word) ? word : OTHER_NAMES.get(word);
      const isToCheck = words.slice(0, k).some((earlier) => /^check$/i.test(earlier));
      const isAdvised = s > 0 && (isToCheck || key !== word || !DESCRIBING.test(words[k - 1]));
      return key && (/[A-Z]/.test(word) || isAdvised) ? key : [];
    });
  });
  return [...new Set(keys)];
}
