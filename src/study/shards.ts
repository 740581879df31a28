import * as z from "zod/mini";
import { InputError } from "../errors.js";
import { STORED_BIN } from "../stored-edges.js";
import { storedWarnings, withSeverities } from "../stored-warnings.js";
import { checkFormat, validated } from "../validation.js";
import { counted, named } from "../wording.js";
import { countedMethods, resultOf, tallyFor } from "./coverage.js";
import type { CoverageResult, StudyOutline } from "./result.js";
import type { MethodTally } from "./tally.js";

/** The I-th of N parts of a study, I from 0. */
export interface Part {
  index: number;
  count: number;
}

/** A part of a study, or as much of it as has been run: a checkpoint is a shard that is not finished. */
export interface Shard {
  format: "widebin-shard";
  version: 1;
  /** A checksum of the study's numbers, options and program version. */
  study: string;
  part: Part;
  /** How many of the part's toys are in `tally`. */
  done: number;
  outline: StudyOutline;
  tally: MethodTally[];
}

export const WHOLE: Part = { index: 0, count: 1 };

export function parsePart(text: string): Part {
  const [, index, count] = (/^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ?? []).map(Number);
  if (index < count) return { index, count };
  throw new InputError(
    `The shard is ${JSON.stringify(text)}. Give I/N with I from 0 to N − 1, such as 0/10 for the first of ten.`,
  );
}

export function toysIn({ index, count }: Part, toys: number): [from: number, to: number] {
  const start = (part: number): number => Number((BigInt(toys) * BigInt(part)) / BigInt(count));
  return [start(index), start(index + 1)];
}

export function isFinished({ part, done, outline }: Shard): boolean {
  const [from, to] = toysIn(part, outline.toys);
  return done === to - from;
}

const whole = z.int().check(z.gte(0));
const terms = z.array(z.number());
const binSchema = z.object({ covered: whole, empty: whole, unbounded: whole, widths: terms, squares: terms });
const end = z.nullable(z.number());
const keptSchema = z.array(z.array(z.object({ lower: end, upper: end, estimate: end, status: z.string() })));
const shardSchema = z.object({
  study: z.string(),
  part: z.object({ index: whole, count: z.int().check(z.gte(1)) }),
  done: whole,
  outline: z.object({
    toys: whole,
    level: z.number(),
    bins: z.array(z.looseObject({ ...STORED_BIN, truth: z.number() })),
    warnings: storedWarnings,
    methods: z.record(z.string(), z.object({ guarantee: z.string() })),
  }),
  tally: z.array(z.object({ joint: whole, bins: z.array(binSchema), kept: z.optional(keptSchema) })),
});

/** A shard from its parsed JSON. */
export function checkedShard(stored: unknown, name: string): Shard {
  checkFormat(stored, "widebin-shard", name);
  const checked = validated(shardSchema, stored, `${name} is damaged, so run it again`);
  const shard = stored as Shard;
  const { part, done, outline, tally } = shard;
  const [from, to] = toysIn(part, outline.toys);
  const addsUp = ({ joint, bins, kept }: MethodTally): boolean =>
    (!kept || (kept.length === done && kept.every((toy) => toy.length === bins.length))) &&
    bins.length === outline.bins.length &&
    bins.every(({ covered, empty }) => joint <= covered && covered + empty <= done);
  if (
    part.index >= part.count ||
    done > to - from ||
    tally.length !== countedMethods(outline).length ||
    !tally.every(addsUp)
  )
    throw new InputError(`${name} is damaged: its counts do not fit its study. Run that shard again.`);
  // The checked bins have their infinite edges back.
  const { bins } = checked.outline;
  return { ...shard, outline: { ...outline, bins, warnings: withSeverities(outline.warnings) } };
}

/** The result of a study from all its shards, each with the name that messages call it by. */
export function mergeShards(shards: readonly { name: string; shard: Shard }[]): CoverageResult {
  const identity = ({ study, part }: Shard): string => `${study}/${part.count}`;
  const groups = new Map<string, number>();
  for (const { shard } of shards) groups.set(identity(shard), (groups.get(identity(shard)) ?? 0) + 1);
  // The odd one out is named as foreign, wherever it stands in the list.
  const most = Math.max(...groups.values());
  const reference = shards.find(({ shard }) => groups.get(identity(shard)) === most);
  if (!reference)
    throw new InputError("There are no shards to merge. Name the files that coverage --shard wrote.");
  const {
    outline,
    study,
    part: { count },
  } = reference.shard;
  const tally = tallyFor(outline);
  const seen = new Map<number, string>();
  for (const { name, shard } of shards.toSorted((a, b) => a.shard.part.index - b.shard.part.index)) {
    const { index } = shard.part;
    if (shard.study !== study)
      throw new InputError(
        `${name} is of another study than ${reference.name}: their inputs, options, seed or widebin version differ. Leave it out, or run it again.`,
      );
    if (shard.part.count !== count)
      throw new InputError(
        `${name} is one of ${counted(shard.part.count, "shard")}, but ${reference.name} is one of ${count}. Merge shards of one split.`,
      );
    if (seen.has(index))
      throw new InputError(
        `Shard ${index}/${count} is given twice, as ${seen.get(index)} and as ${name}. Give it once.`,
      );
    if (!isFinished(shard))
      throw new InputError(
        `${name} is a checkpoint, after ${counted(shard.done, "toy")}. Run shard ${index}/${count} again to finish it.`,
      );
    seen.set(index, name);
    tally.add(shard.tally);
  }
  if (seen.size < count) {
    const missing: string[] = [];
    for (let index = 0; index < count && missing.length < 1e5; index++)
      if (!seen.has(index)) missing.push(`${index}/${count}`);
    throw new InputError(
      `The study lacks ${named("shard", missing)}. Run ${missing.length > 1 ? "each" : "it"} with --shard, and merge again.`,
    );
  }
  return resultOf(outline, tally);
}
