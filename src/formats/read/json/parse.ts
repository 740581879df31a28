import { InputError, messageOf } from "../../../errors.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import { checkNesting, checkObjects } from "../datasets.js";
import { printable, quoted } from "../names.js";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What Python writes for numbers that JSON lacks, in JSON of the same length so that positions stay true. */
const NON_FINITE: Record<string, string | undefined> = { NaN: '"" ', Infinity: "1e999999" };
const USE_NPZ = "Use npz or ROOT for data of this size.";

/** JSON, with Python's NaN and Infinity, comments and trailing commas. A key given twice is refused. */
export function parseJson(text: string, name: string): Json {
  const strict = toStrictJson(text, name);
  try {
    return JSON.parse(strict) as Json;
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? `, line ${lineAt(text, Number(position))}` : "";
    const cause = printable(
      messageOf(error)
        .replace(/( in JSON)? at position.*/s, "")
        .replace(/\s+/g, " "),
    );
    // In East Asian code pages, half of a character can pass for a backslash.
    const wayOut = /\P{ASCII}\\/u.test(text)
      ? "If it is in a legacy code page, save it as UTF-8."
      : "Mend it, or write it again.";
    throw new InputError(`${name}${place}: this is not valid JSON (${cause}). ${wayOut}`);
  }
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** One pass that enforces the limits before JSON.parse takes the memory, and blanks out what it would refuse. */
function toStrictJson(text: string, name: string): string {
  const token = /["{}[\],]|\/\/.*|\/\*|```\w*|NaN|Infinity/g;
  const blank = /\s*/y;
  const keysOfOpen: (Set<string> | undefined)[] = [];
  const spans: number[] = [];
  let [values, containers] = [0, 0];
  const checkValues = (count: number): void =>
    checkLimit(count, LIMITS.jsonValues, (size) => `${name} has at least ${size} values`, USE_NPZ);
  const nextAfter = (at: number): string => {
    if (text.charCodeAt(at) > 32) return text[at];
    blank.lastIndex = at;
    blank.test(text);
    return text[blank.lastIndex];
  };

  for (let match; (match = token.exec(text));) {
    const { 0: found, index: start } = match;
    if (found === ",") {
      checkValues(++values);
      const next = nextAfter(start + 1);
      if (next === "]" || next === "}") spans.push(start, start + 1);
    } else if (found === "[" || found === "{") {
      checkNesting(keysOfOpen.push(found === "{" ? new Set() : undefined), name);
      checkLimit(
        ++containers,
        LIMITS.jsonContainers,
        (size) => `${name} has at least ${size} lists and objects`,
        USE_NPZ,
      );
    } else if (found === "]" || found === "}") keysOfOpen.pop();
    else if (found === '"') {
      token.lastIndex = endOfString(text, start);
      const keys = keysOfOpen.at(-1);
      if (!keys || nextAfter(token.lastIndex) !== ":") continue;
      const key = text.slice(start + 1, token.lastIndex - 1);
      if (keys.has(key))
        throw new InputError(
          `${name}, line ${lineAt(text, start)}: the key ${quoted(key)} is given twice. Keep one.`,
        );
      checkObjects(keys.add(key).size, name);
    } else {
      if (found === "/*") token.lastIndex = text.indexOf("*/", start + 2) + 2;
      if (token.lastIndex <= start) break;
      checkValues(spans.push(start, token.lastIndex) / 2);
    }
  }
  return replaceSpans(text, spans);
}

/** `spans` holds a start and an end for each. */
function replaceSpans(text: string, spans: number[]): string {
  const pieces: string[] = [];
  for (let i = 0; i < spans.length; i += 2) {
    const found = text.slice(spans[i], spans[i + 1]);
    pieces.push(
      text.slice(i > 0 ? spans[i - 1] : 0, spans[i]),
      NON_FINITE[found] ?? " ".repeat(found.length),
    );
  }
  return pieces.join("") + text.slice(spans.at(-1));
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}
