import * as z from "zod/mini";
import {
  countSchema,
  flagSchema,
  oneOf,
  ranged,
  relativeSchema,
  type Schema,
  textSchema,
} from "../../linear/value-schemas.js";
import { keyed, mustBe } from "../../validation.js";
import { RESERVED } from "./by-axis.js";

/** How sources are given: as arrays in the library, and as paths in an analysis file. */
export type SourceSchemas = Record<
  "histogram" | "matrix" | "efficiency" | "universes" | "edges" | "events",
  Schema
>;

export const VARIATION_MODES = ["matrix", "shift", "relative"] as const;
const anyScale = z.optional(ranged("a number", -1e100, 1e100));

/** A source by itself, scaled, or as a sum. */
function composable(plain: Schema): Schema {
  const scaled = keyed({ source: plain, scale: anyScale, perWidth: z.optional(flagSchema) });
  const terms = (term: Schema): Schema => z.array(term).check(z.minLength(1));
  const forms = [plain, terms(scaled), scaled, keyed({ sum: terms(z.union([scaled, plain])) })];
  return z.union(forms, {
    // The plain form's own message fits what is no sum, and what is meant as one gets that of its keys.
    error: ({ input }) => {
      const isKeyed = typeof input === "object" && input !== null;
      const meant = isKeyed && "sum" in input ? forms[3] : isKeyed && "source" in input ? scaled : plain;
      const [issue] = meant.safeParse(input).error?.issues ?? [];
      return (
        issue &&
        (issue.path.length > 0 ? `has a ${String(issue.path.at(-1))} that ${issue.message}` : issue.message)
      );
    },
  });
}

const byAxis = (value: Schema): Schema =>
  z
    .record(z.string().check(z.refine((name) => !RESERVED.includes(name))), value)
    .check(z.refine((map) => Object.keys(map).length > 0));

export function orByAxis(value: Schema, what: string, words?: readonly string[]): Schema {
  const { error } = mustBe(`${what}, or that for each axis by its name`, words);
  return z.union([value, byAxis(value)], {
    error: ({ input }) => {
      const isKeyed = typeof input === "object" && input !== null && !Array.isArray(input);
      const taken = isKeyed && RESERVED.find((name) => Object.hasOwn(input, name));
      return `${error({ input })}${taken ? ` No axis can be called ${taken}: if this is one, rename it.` : ""}`;
    },
  });
}

export const listOf = (item: Schema): Schema => z.array(item, mustBe("a list"));

type Part =
  | "observed"
  | "simulated"
  | "backgrounds"
  | "variation"
  | "regrouping"
  | "wide"
  | "edges"
  | "histogram"
  | "matrix"
  | "efficiency"
  | "prior";

/** The schemas of which several keys are made. */
export function partsOf(sources: SourceSchemas, listKeys: Record<string, Schema>): Record<Part, Schema> {
  const { edges, events } = sources;
  const [histogram, matrix, efficiency] = [sources.histogram, sources.matrix, sources.efficiency].map(
    composable,
  );
  const columns = orByAxis(events, "one value for each event");
  const shared = {
    weight: z.optional(events),
    missing: z.optional(z.number(mustBe("a number"))),
    ...listKeys,
  };
  const eventList = keyed({ values: columns, selection: z.optional(events), ...shared });
  const orEvents = (others: Schema[], what: string): Schema =>
    z.union([eventList, ...others], {
      error(issue) {
        const isMeant = typeof issue.input === "object" && issue.input !== null && "from" in issue.input;
        const [own] = (isMeant && eventList.safeParse(issue.input).error?.issues) || [];
        if (!own) return mustBe(what).error(issue);
        return own.path.length > 0 ? `has a key ${String(own.path[0])} that ${own.message}` : own.message;
      },
    });
  const observed = orEvents([histogram], "a histogram, or {values, weight}");
  const prior = orEvents(
    [z.literal("flat"), keyed({ formula: textSchema }), histogram],
    "a histogram, {formula} or flat",
  );
  const simulated = keyed({
    truth: columns,
    reco: columns,
    truthSelection: z.optional(events),
    recoSelection: z.optional(events),
    recoWeight: z.optional(events),
    ...shared,
  });
  const backgrounds = listOf(
    keyed({
      name: z.optional(textSchema),
      source: observed,
      scale: anyScale,
      perWidth: z.optional(flagSchema),
      uncertainty: z.optional(relativeSchema),
      profile: z.optional(flagSchema),
    }),
  );
  const variation = z.partial(
    keyed({
      response: matrix,
      events: simulated,
      generated: observed,
      reconstructed: observed,
      efficiency,
      acceptance: efficiency,
      weight: events,
      recoWeight: events,
      data: observed,
      mode: oneOf(...VARIATION_MODES),
      backgrounds,
    }),
  );
  const binChoice = (...words: string[]): Schema =>
    z.union([countSchema, ...words.map((word) => z.literal(word)), edges]);
  const regrouping = orByAxis(binChoice(), "edges or a count");
  const grid = byAxis(binChoice("all", "auto"));
  const wide = z.union(
    [z.array(grid).check(z.minLength(1)), binChoice("all", "auto"), grid],
    mustBe("edges, a count, all or auto; that for each axis by its name; or a list of such slices", [
      "all",
      "auto",
    ]),
  );

  return {
    observed,
    simulated,
    backgrounds,
    variation,
    regrouping,
    wide,
    edges,
    histogram,
    matrix,
    efficiency,
    prior,
  };
}
