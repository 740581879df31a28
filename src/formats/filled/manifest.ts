import * as z from "zod/mini";
import { InputError } from "../../errors.js";
import { checkFormat, keyed, validated } from "../../validation.js";
import { SEVERITIES } from "../../warnings.js";
import { checksumOf } from "../checksum.js";
import { FILLED_FORMAT } from "../data-file.js";

// What the arrays of an archive mean. This is a stored format: docs/inputs.md describes it, and a change takes a new version.

export const MANIFEST = "widebin.json";
export const FILL_AGAIN = "Run widebin fill again, or copy the file again.";

const [text, number, flag] = [z.string(), z.number(), z.optional(z.boolean())];
const count = z.int().check(z.gte(0));
const edges = z.array(z.union([number, z.enum(["Infinity", "-Infinity"])])).check(
  z.minLength(2),
  z.refine((given) => given.every((edge, k) => k === 0 || Number(edge) > Number(given[k - 1]))),
);
const tally = keyed({ events: count, weight: number });
const grids = { truth: z.optional(text), reco: z.optional(text) };
const cutFlow = keyed({
  read: tally,
  failed: tally,
  undefinedSelection: tally,
  absent: tally,
  failedWithValue: count,
  unpicked: z.optional(keyed({ vector: text, count, of: count })),
});
const axis = keyed({
  undivided: z.optional(edges),
  lacksDivision: flag,
  wide: z.optional(keyed({ count, edges })),
  fineCount: z.optional(count),
  isDiscrete: flag,
});
const list = keyed({
  description: text,
  events: count,
  files: count,
  ...grids,
  misses: z.optional(count),
  fakes: z.optional(count),
  isVariant: flag,
  axes: z.optional(z.array(axis)),
  undividedReco: z.optional(z.array(edges)),
  cutFlow: z.optional(keyed({ truth: z.optional(cutFlow), reco: z.optional(cutFlow) })),
  tables: z.optional(keyed({ count, mark: text })),
  entriesPerEvent: z.optional(z.enum(["one", "several"])),
  pairs: z.optional(keyed(grids)),
  shared: z.optional(keyed({ sums: text, slots: count, offset: count, lists: count, ...grids })),
  warnings: z.optional(z.array(keyed({ code: text, severity: z.enum(SEVERITIES), message: text }))),
});

const schema = keyed({
  format: z.literal(FILLED_FORMAT),
  version: z.literal(1),
  checksum: text,
  widebin: text,
  grids: z.record(text, z.array(keyed({ name: text, edges })).check(z.minLength(1))),
  files: z.array(z.array(keyed({ source: text, sha256: text, hashed: z.optional(z.literal("values")) }))),
  lists: z.record(text, list),
  universes: z.record(text, z.array(z.record(text, text)).check(z.minLength(1))),
  copies: z.record(text, keyed({ source: text, files: count, content: z.json() })),
});

export type Manifest = z.output<typeof schema>;
export type ListRecord = z.output<typeof list>;
export type WrittenEdges = z.output<typeof edges>;
export type CutFlowRecord = z.output<typeof cutFlow>;

export interface Member {
  name: string;
  crc: number;
}

/** Covers the manifest and, by their CRCs, all the arrays. */
export function sealOf(manifest: object, members: readonly Member[]): string {
  const arrays = members.filter(({ name }) => name !== MANIFEST).map(({ name, crc }) => [name, crc >>> 0]);
  return checksumOf({
    manifest: JSON.stringify({ ...manifest, checksum: undefined }),
    arrays: Object.fromEntries(arrays) as object,
  });
}

export function checkedManifest(written: unknown, members: readonly Member[], name: string): Manifest {
  checkFormat(written, FILLED_FORMAT, name);
  if ((written as Manifest).checksum !== sealOf(written as object, members))
    throw new InputError(
      `${name} was changed after widebin fill wrote it, so its histograms may no longer agree. ${FILL_AGAIN}`,
    );
  return validated(schema, written, name);
}
