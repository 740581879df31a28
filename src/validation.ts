import * as z from "zod/mini";
import { toDotPath } from "zod/v4/core";
import { InputError } from "./errors.js";
import { didYouMean } from "./suggest.js";

/** A zod parameter that says what a value must be, and suggests a word where it is one of several. */
export function mustBe(
  what: string,
  words: readonly string[] = [],
): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) => {
      if (input === undefined || input === null) return `is missing. Give ${what}.`;
      const wrong = [input].flat().find((word) => typeof word === "string" && !words.includes(word));
      return `is ${shown(input)}, but must be ${what}.${typeof wrong === "string" ? didYouMean(wrong, words) : ""}`;
    },
  };
}

/** An object in which an unknown key is an error that suggests the nearest one. */
export function keyed<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  const keys = known.length > 8 ? "" : ` ${known.join(", ")}`;
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return mustBe(`a set of keys${keys}`).error(issue);
      const hint =
        didYouMean(issue.keys[0], known) ||
        (keys ? ` Its keys are${keys}.` : " See docs/reference.md for the keys.");
      return `has the unknown key ${shown(issue.keys[0])}.${hint}`;
    },
  });
}

const OF_FIRST_FORM = "is not of the right kind.";

/** A set of keys, or another form of it. What is neither gets the faults of the keys. */
export function keysOr(keys: z.ZodMiniType, other: z.ZodMiniType): z.ZodMiniType {
  return z.union([keys, other], { error: OF_FIRST_FORM });
}

function unfolded(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  return issue.code === "invalid_union" && issue.message === OF_FIRST_FORM
    ? issue.errors[0].map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }))
    : [issue];
}

/** The parsed value, or an input error about its first fault. `subject` names the whole. */
export function validated<Schema extends z.ZodMiniType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const outcome = schema.safeParse(value);
  if (outcome.success) return outcome.data;
  // An unknown key is often the cause of a missing one.
  const issues = outcome.error.issues.flatMap(unfolded);
  const { path, message } = issues.find((issue) => issue.code === "unrecognized_keys") ?? issues[0];
  const place = toDotPath(path);
  const text = message === "Invalid input" ? "is missing or is not of the right kind." : message;
  throw new InputError(place ? `${subject}: ${place} ${text}` : `${subject} ${text}`);
}

function shown(value: unknown): string {
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "function")
    return String(value);
  const text = JSON.stringify(Array.isArray(value) ? value.slice(0, 20) : value, (_, part: unknown) =>
    ArrayBuffer.isView(part) || typeof part === "bigint" ? "…" : part,
  );
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** Refuses a stored file of another kind, or of a later version than this release knows. */
export function checkFormat(stored: unknown, format: string, subject: string): void {
  const found = (stored ?? {}) as { format?: unknown; version?: unknown };
  if (found.format !== format)
    throw new InputError(
      `${subject} is not a ${format} file${found.format === undefined ? "" : `, but ${shown(found.format)}`}. Give one that widebin wrote.`,
    );
  if (found.version !== 1)
    throw new InputError(
      `${subject} has format version ${shown(found.version ?? null)}, and this widebin reads version 1. Upgrade widebin.`,
    );
}

export function refuseBoth<Options extends object>(
  options: Options,
  one: keyof Options & string,
  other: keyof Options & string,
): void {
  if (options[one] !== undefined && options[other] !== undefined)
    throw new InputError(`Both ${one} and ${other} are given. Leave one out.`);
}

export function distinct<Word extends string>(words: Word | readonly Word[]): Word[] {
  return typeof words === "string" ? [words] : [...new Set(words)];
}

export function checkDistinct(key: string, items: readonly { name: string }[]): void {
  const twin = items.find(({ name }, k) => items.findIndex((other) => other.name === name) < k);
  if (twin)
    throw new InputError(`${key} has the name ${JSON.stringify(twin.name)} twice. Give each its own.`);
}
