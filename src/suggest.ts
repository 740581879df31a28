import { closest, distance } from "fastest-levenshtein";

/** ` Did you mean "x"?` for the known word nearest to a mistyped one, or "" where none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, "");
  const candidates = known.map(plain);
  const nearest = closest(plain(word), candidates);
  const isNear = distance(plain(word), nearest) <= Math.max(2, word.length / 3);
  return isNear ? ` Did you mean "${known[candidates.indexOf(nearest)]}"?` : "";
}
