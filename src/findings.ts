import type { Notes } from "./notes.js";
import type { WarningCode } from "./warnings.js";
import { listed } from "./wording.js";

/** As many as the two sides of one systematic. */
const MOST_APART = 2;

/** Warnings about inputs of which there can be hundreds. Many of one kind become the first, and a list of the rest. */
export class Findings {
  private readonly byKind = new Map<string, { where: string; code: WarningCode; message: string }[]>();

  add({ kind, where }: { kind: string; where: string }, code: WarningCode, message: string): void {
    this.byKind.set(kind, [...(this.byKind.get(kind) ?? []), { where, code, message }]);
  }

  report(notes: Notes): void {
    for (const found of this.byKind.values()) {
      const [first, ...others] = found;
      const places = listed(
        others.map(({ where }) => where),
        3,
      );
      if (found.length > MOST_APART) notes.warn(first.code, `${first.message} The same goes for ${places}.`);
      else for (const { code, message } of found) notes.warn(code, message);
    }
  }
}
