/** Indented JSON in which a list of numbers keeps to one line. What is infinite becomes null. */
export function toJson(value: unknown): string {
  const text = JSON.stringify(value, null, 2)
    // A string holds no raw line break, so these patterns match structure alone.
    .replace(/\[\n[-+\d\s.,eflnarstu]+\]/g, (list) => `[${list.slice(1, -1).trim().replace(/\s+/g, " ")}]`)
    // JSON.stringify lets through some characters that a terminal obeys.
    .replace(
      /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  return `${text}\n`;
}
