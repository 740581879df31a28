import { type Choice, keysOf, type Pairing } from "../formats/pairing/choices.js";
import type { WrittenKeys } from "../formats/write/packed-analysis.js";
import type { State } from "./store.js";

/** The keys that belong to one response, and must not stay beside another. */
const PAIRED = [
  ...["data", "response", "events", "generated", "reconstructed", "efficiency", "backgrounds", "systematics"],
  ...["acceptance", "simulatedEvents"],
  ...["truthAxis", "responseKind", "truthEdges", "recoEdges", "truthBinning", "recoBinning"],
];

/** Whether the inputs are all as the page filled them in, so that filling them in anew loses nothing. */
export function isUntouched({ keys, pairing }: Pick<State, "keys" | "pairing">): boolean {
  const filled = pairing ? keysOf(pairing) : {};
  return PAIRED.every((key) => keys[key] === filled[key]);
}

/** Whether the user has changed the response alone, so that the rest still belongs to another. */
export function isLeftBehind({ keys, pairing }: State): boolean {
  const response = pairing && keysOf(pairing).response;
  const isChanged = typeof keys.response === "string" && response !== undefined && keys.response !== response;
  return isChanged && isUntouched({ keys: { ...keys, response }, pairing });
}

/** The page says in its own way when the simulation stands in for data, so it takes no title. */
export function withPairing(keys: WrittenKeys, pairing: Pairing): Pick<State, "keys" | "pairing"> {
  const paired = Object.entries(keysOf(pairing)).filter(([key]) => PAIRED.includes(key));
  const kept = Object.entries(keys).filter(([key]) => !PAIRED.includes(key));
  return { keys: Object.fromEntries([...paired, ...kept]), pairing };
}

/** The doubts about keys that the user has not changed since. */
export function openChoices({ keys, pairing }: State): Choice[] {
  return pairing?.choices.filter(({ key, value, doubt }) => doubt && keys[key] === value) ?? [];
}
