import { InputError } from "../../errors.js";
import { didYouMean } from "../../suggest.js";
import type { FileEntry } from "../data-file.js";

/** A sound file with no values. Among the files of a pattern, it is a job that selected no events. */
export class NoValues extends InputError {}

export function sourceName(file: string, object?: string): string {
  return object ? `${file}:${object}` : file;
}

/** Spells out the characters that a terminal would obey, or that reorder its text. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A file's own text, made fit for a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 120 ? `${text.slice(0, 120)}…` : text)}"`;
}

export function someOf(names: readonly string[]): string {
  const shown = names.slice(0, 12).map(quoted).join(", ");
  return names.length > 12 ? `${shown} and ${names.length - 12} more` : shown;
}

export function notFound(file: string, noun: string, wanted: string, names: readonly string[]): InputError {
  const inFolder = names.find((name) => name.endsWith(`/${wanted}`));
  const hint = inFolder ? ` Did you mean "${inFolder}"?` : didYouMean(wanted, names);
  const contents = names.length > 0 ? `It holds ${someOf(names)}.` : "It holds nothing that can be read.";
  return new InputError(`${file} has no ${noun} ${quoted(wanted)}.${printable(hint)} ${contents}`);
}

export function usableNames(entries: readonly FileEntry[]): string[] {
  return entries.filter((entry) => !entry.unusable).map((entry) => entry.name);
}

/** The name to read where the source gives none. */
export function onlyName(file: string, entries: readonly FileEntry[]): string {
  const names = usableNames(entries);
  if (names.length === 1) return names[0];
  if (names.length > 1)
    throw new InputError(
      `${file} holds ${names.length} objects: ${someOf(names)}. Name one, as in ${file}:${printable(names[0])}`,
    );
  if (entries.length === 0) throw new InputError(`${file} holds no objects. Check the job that wrote it.`);
  throw unusable(sourceName(file, entries[0].name), entries[0]);
}

export function unusable(where: string, entry: Pick<FileEntry, "type" | "unusable">): InputError {
  return new InputError(printable(`${where} (${entry.type}) cannot be used: ${entry.unusable}.`));
}
