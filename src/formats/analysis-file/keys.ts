import * as z from "zod/mini";
import { arithmeticValue } from "../../analysis/options/arithmetic.js";
import { isByAxis } from "../../analysis/options/by-axis.js";
import { faultIn, hasKey, scaleSchema } from "../../analysis/options/part-schemas.js";
import { analysisKeys } from "../../analysis/options/schema.js";
import { InputError } from "../../errors.js";
import { countSchema, schemaOf, textSchema } from "../../linear/value-schemas.js";
import { lazy } from "../../memoised.js";
import { keyed, mustBe, validated } from "../../validation.js";
import type { Purpose } from "../data-file.js";
import { NAMES_A_FILE, withExpressions } from "./expressions.js";
import { Reference } from "./reference.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;
const OPEN_EDGE = /^[-+]?(\.?[iI]nf(inity)?|INF|∞)$/;
const TEXT_KEYS = ["title", "variable", "unit"];
const WORD_LISTS = ["method", "shape"];
const WORD_KEYS = [...WORD_LISTS, "responseKind", "truthAxis", "outOfRange", "fakes", "penalty", "noise"];
const EDGE_KEYS = ["bins", "bendScale", "fineBins", "recoBins", "truthEdges", "recoEdges"];
const AXIS_KEYS = [...EDGE_KEYS, "shape", "ratioSlope"];
/** Flags within the entries of lists, and within sources. */
const INNER_FLAGS = ["perWidth", "profile", "relative", "flow"];
const FLAGS: Record<string, boolean | undefined> = {
  true: true,
  yes: true,
  on: true,
  false: false,
  no: false,
  off: false,
};

/** "400, 450, 500" is a list of numbers, and any other text a path. */
function fromText(text: string, purpose: Purpose): Reference | number[] {
  const words = text
    .replaceAll("−", "-")
    .trim()
    .split(/\s*[,;]\s*|\s+/);
  const isOpen = (word: string): boolean => purpose === "edges" && OPEN_EDGE.test(word);
  return words.every((word) => NUMBER.test(word) || isOpen(word))
    ? words.map((word) => (isOpen(word) ? openEdge(word) : Number(word)))
    : new Reference(text, purpose);
}

function openEdge(word: string): number {
  return word.startsWith("-") ? -Infinity : Infinity;
}

function source(purpose: Purpose): z.ZodMiniType {
  const number = z.union([z.number(), z.pipe(z.string().check(z.regex(NUMBER)), z.transform(Number))]);
  const edge = z.union([number, z.pipe(z.string().check(z.regex(OPEN_EDGE)), z.transform(openEdge))]);
  const numbers = z.array(purpose === "events" ? z.nullable(number) : purpose === "edges" ? edge : number);
  const axis = keyed({
    bins: countSchema,
    edges: z.optional(z.array(edge)),
    name: z.optional(textSchema),
    label: z.optional(textSchema),
  });
  const array =
    purpose === "events" ? numbers : z.union([numbers, z.array(numbers), z.array(z.array(numbers))]);
  const path = z.pipe(
    z.string().check(z.minLength(1)),
    z.transform((text) => fromText(text, purpose)),
  );
  const extras = z.partial(
    z.object({
      edges: z.array(edge),
      xEdges: z.array(edge),
      yEdges: z.array(edge),
      axes: z.array(axis),
      variances: array,
      flow: z.boolean(),
    }),
  );
  const forms =
    purpose === "events"
      ? [path, array, z.number(), z.boolean()]
      : [path, array, keyed({ values: array, ...extras.shape })];
  return z.union(forms, mustBe("a path, path:object, or a list of numbers"));
}

/** Python's arrays and histograms are files that go by a name in angle brackets. */
function divisor(): z.ZodMiniType {
  const text = z.pipe(
    z.string().check(z.minLength(1)),
    z.transform((given) => {
      const value = arithmeticValue(given);
      if (!Number.isNaN(value)) return value;
      return NAMES_A_FILE.test(given) || /^<.*>$/.test(given)
        ? new Reference(given, "histogram")
        : given.trim();
    }),
  );
  return z.union(
    [text, z.number(), z.array(z.number())],
    mustBe("a branch or a histogram in the sample's files, such as Runs/genEventSumw"),
  );
}

function keyColumns(): z.ZodMiniType {
  const name = z.string().check(z.regex(/[^\s,]/));
  return z.pipe(
    z.union([name, z.array(name).check(z.minLength(1))], mustBe("a list of columns, such as [run, event]")),
    z.transform((given) =>
      (Array.isArray(given) ? given : given.split(",")).map((one) => one.trim()).filter(Boolean),
    ),
  );
}

function tables(): z.ZodMiniType {
  const path = z.pipe(
    z.string().check(z.minLength(1)),
    z.transform((text) => new Reference(text, "events")),
  );
  const { error } = mustBe("a tree or a table, a pattern of files, or a list of {source, scale}");
  const scaled = keyed({ source: path, scale: scaleSchema(), divideBy: z.optional(divisor()) });
  const sample = z.union([path, scaled], {
    error: (issue) => (hasKey(issue.input, "source") ? faultIn(scaled, issue.input) : error(issue)),
  });
  const samples = z.array(sample).check(z.minLength(1, { error }));
  return z.union([sample, samples], {
    error: ({ input }) => faultIn(Array.isArray(input) ? samples : sample, input),
  });
}

export const FILE_KEYS = analysisKeys(
  {
    histogram: source("histogram"),
    matrix: source("matrix"),
    efficiency: source("efficiency"),
    universes: source("matrix"),
    edges: source("edges"),
    events: source("events"),
    divisor: divisor(),
    filled: z.pipe(
      z.string().check(z.minLength(1)),
      z.transform((text) => new Reference(text, "filled")),
    ),
  },
  { from: z.optional(tables()), truthFrom: z.optional(tables()), matchBy: z.optional(keyColumns()) },
);

export const OWN_KEYS: Record<string, [z.ZodMiniType, string]> = {
  $schema: [z.string(), "where editors find this schema"],
  ...FILE_KEYS,
};
const schema = lazy(() => schemaOf(OWN_KEYS));

const FLAG_KEYS = new Set([
  "normalize",
  ...Object.entries(FILE_KEYS).flatMap(([key, [type]]) => (type.def.type === "boolean" ? [key] : [])),
]);

export function isFlag(key: string): boolean {
  return FLAG_KEYS.has(key);
}

export function isText(key: string): boolean {
  return TEXT_KEYS.includes(key);
}

/** The keys of an analysis file or of a command line, checked, with a `Reference` for each path. */
export function checkedKeys(written: unknown, subject: string): Record<string, unknown> {
  const isKeyed = typeof written === "object" && written !== null && !Array.isArray(written);
  const plain = isKeyed
    ? Object.fromEntries(
        Object.entries(written).flatMap(([key, value]) =>
          value === null && isText(key) ? [] : [[key, withInnerFlags(spelled(key, value))]],
        ),
      )
    : written;
  const stray = isKeyed && ["independent", "derived"].find((key) => key in written);
  if (stray)
    throw new InputError(
      `${subject} has ${stray}, which goes beside measurements, at the top. Move it there, or leave it out.`,
    );
  const keys = validated(schema(), withOpenEdges(plain), subject) as Record<string, unknown>;
  delete keys.$schema;
  return withExpressions(keys);
}

/** The schema takes no infinite number, so the open edges of a histogram that is written out become words. */
function withOpenEdges(value: unknown, key = ""): unknown {
  if (value === Infinity || value === -Infinity)
    return /^(edges|[xy]Edges)$/.test(key) ? String(value) : value;
  if (Array.isArray(value)) return value.map((part) => withOpenEdges(part, key));
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype
    ? Object.fromEntries(Object.entries(value).map(([name, part]) => [name, withOpenEdges(part, name)]))
    : value;
}

/** People write numbers in quotes, lists with commas alone, and yes for true. */
function spelled(key: string, value: unknown): unknown {
  if (key === "channels" && Array.isArray(value))
    return value.map((channel: unknown) =>
      typeof channel === "object" && channel !== null && !Array.isArray(channel)
        ? Object.fromEntries(
            Object.entries(channel).map(([own, part]) => [own, own === "name" ? part : spelled(own, part)]),
          )
        : channel,
    );
  if (WORD_LISTS.includes(key) && Array.isArray(value)) return value.flatMap((word) => spelled(key, word));
  if (value === Infinity || value === -Infinity) return EDGE_KEYS.includes(key) ? String(value) : value;
  if (EDGE_KEYS.includes(key) && Array.isArray(value))
    return value.map((part: unknown) => (typeof part === "string" ? part : spelled(key, part)));
  if (AXIS_KEYS.includes(key) && isByAxis(value))
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, spelled(key, part)]));
  if (typeof value !== "string" || isText(key)) return value;
  const word = value.trim().toLowerCase();
  if (WORD_LISTS.includes(key))
    return word
      .replaceAll("non-negative", "nonnegative")
      .split(/[\s,]+/)
      .filter(Boolean);
  if (WORD_KEYS.includes(key)) return word;
  if (key === "figure") return { style: word };
  if (key === "ratioBend" && word.includes(",")) return word.split(",").map((one) => spelled(key, one));
  if (isFlag(key)) return Object.hasOwn(FLAGS, word) ? FLAGS[word] : value;
  return NUMBER.test(word) ? Number(word) : value;
}

/** A map by axis has none of the keys that such flags stand beside, so an axis may be called as one of them is. */
function withInnerFlags(value: unknown): unknown {
  if (Array.isArray(value))
    return typeof value[0] === "number" || Array.isArray(value[0]) ? value : value.map(withInnerFlags);
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype)
    return value;
  const hasFlags = ["source", "name", "values"].some((key) => key in value);
  return Object.fromEntries(
    Object.entries(value).map(([key, part]: [string, unknown]) => {
      const word =
        hasFlags && INNER_FLAGS.includes(key) && typeof part === "string" ? part.trim().toLowerCase() : "";
      return [key, Object.hasOwn(FLAGS, word) ? FLAGS[word] : withInnerFlags(part)];
    }),
  );
}
