import * as z from "zod/mini";

const edge = z.nullable(z.number());

/** JSON has null for an infinite edge, which can only be the first or the last. */
export const storedEdges = z.pipe(
  z.array(edge).check(z.refine((all) => !all.slice(1, -1).includes(null), "Only an outer edge may be null")),
  z.transform((all) => all.map((value, k) => value ?? (k === 0 ? -Infinity : Infinity))),
);

const openTo = (infinity: number): z.ZodMiniType<number> =>
  z.pipe(
    edge,
    z.transform((value) => value ?? infinity),
  );

export const storedRanges = z.record(z.string(), z.tuple([openTo(-Infinity), openTo(Infinity)]));

const text = z.optional(z.string());

export const storedLayout = z
  .array(
    z.looseObject({
      name: text,
      axes: z.array(z.looseObject({ name: z.string(), edges: storedEdges, label: text })),
    }),
  )
  .check(z.minLength(1));

/** The fields that a bin has in a result, a study and a shard. */
export const STORED_BIN = {
  label: z.string(),
  low: z.optional(openTo(-Infinity)),
  high: z.optional(openTo(Infinity)),
  ranges: z.optional(storedRanges),
  categories: z.optional(z.record(z.string(), z.string())),
  unsimulated: z.optional(z.literal(true)),
};
