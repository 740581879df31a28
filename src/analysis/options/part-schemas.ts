import * as z from "zod/mini";
import {
  countSchema,
  flagSchema,
  oneOf,
  relativeSchema,
  type Schema,
  textSchema,
} from "../../linear/value-schemas.js";
import { keyed, keysOr, mustBe } from "../../validation.js";
import { arithmeticValue } from "./arithmetic.js";
import { RESERVED } from "./by-axis.js";

/** How sources are given: as arrays in the library, and as paths in an analysis file. */
export type SourceSchemas = Record<
  "histogram" | "matrix" | "efficiency" | "universes" | "edges" | "events" | "divisor",
  Schema
> & {
  /** What may stand for simulated events: those that `widebin fill` stored. */
  filled?: Schema;
};

export const VARIATION_MODES = ["matrix", "shift", "relative"] as const;

/** Checks, unlike types, leave a union able to tell which of its forms was meant, and so to name the key. */
export function scaleSchema(what = "a number", least = -1e100): Schema {
  const error = mustBe(`${what}, or arithmetic such as 831.76 * 41500`);
  return z.optional(
    z
      .unknown()
      .check(
        z.overwrite((given) => {
          const value = typeof given === "string" ? arithmeticValue(given) : NaN;
          return Number.isFinite(value) ? value : given;
        }),
        z.refine((value) => typeof value === "number" && value >= least && value <= 1e100, error),
      )
      .register(z.globalRegistry, { anyOf: [{ type: "number" }, { type: "string" }] }),
  );
}

/** The first fault that a form finds in what was meant as one, for the message of a union. */
export function faultIn(form: Schema, input: unknown): string | undefined {
  const { issues = [] } = form.safeParse(input).error ?? {};
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues.at(0);
  const step = (key: PropertyKey): string =>
    typeof key === "number" ? `has an entry [${key}] that ` : `has a ${String(key)} that `;
  return issue && issue.path.map(step).join("") + issue.message;
}

export const hasKey = (input: unknown, key: string): boolean =>
  typeof input === "object" && input !== null && key in input;

/** A source by itself, scaled, or as a sum. */
function composable(plain: Schema, scaling: Record<string, Schema>): Schema {
  const scaled = keyed({ source: plain, ...scaling });
  const term = z.union([scaled, plain], {
    error: ({ input }) => faultIn(hasKey(input, "source") ? scaled : plain, input),
  });
  const terms = (term: Schema): Schema => z.array(term).check(z.minLength(1));
  const forms = [plain, terms(scaled), scaled, keyed({ sum: terms(term) })];
  return z.union(forms, {
    // The plain form's own message fits what is no sum, and what is meant as one gets that of its keys.
    error: ({ input }) => {
      if (Array.isArray(input) && hasKey(input[0], "source")) return faultIn(forms[1], input);
      return faultIn(hasKey(input, "sum") ? forms[3] : hasKey(input, "source") ? scaled : plain, input);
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
  const { truthFrom, matchBy, ...anyListKeys } = listKeys;
  const scaling = {
    scale: scaleSchema(),
    divideBy: z.optional(sources.divisor),
    perWidth: z.optional(flagSchema),
  };
  const [histogram, matrix, efficiency] = [sources.histogram, sources.matrix, sources.efficiency].map(
    (plain) => composable(plain, scaling),
  );
  const columns = orByAxis(events, "one value for each event");
  const shared = {
    weight: z.optional(events),
    missing: z.optional(z.number(mustBe("a number"))),
    ...anyListKeys,
  };
  const eventList = keyed({ values: columns, selection: z.optional(events), ...shared });
  const orEvents = (others: Schema[], what: string): Schema =>
    z.union([eventList, ...others], {
      error(issue) {
        const { input } = issue;
        if (hasKey(input, "sum") || [input].flat().some((term) => hasKey(term, "source")))
          return faultIn(histogram, input);
        const [own] = (hasKey(input, "from") && eventList.safeParse(input).error?.issues) || [];
        if (!own) return mustBe(what).error(issue);
        return own.path.length > 0 ? `has a key ${String(own.path[0])} that ${own.message}` : own.message;
      },
    });
  const observed = orEvents([histogram], "a histogram, or {values, weight}");
  const prior = orEvents(
    [z.literal("flat"), keyed({ formula: textSchema }), histogram],
    "a histogram, {formula} or flat",
  );
  const listed = keyed({
    truth: columns,
    reco: columns,
    truthSelection: z.optional(events),
    recoSelection: z.optional(events),
    recoWeight: z.optional(events),
    ...shared,
    ...(truthFrom && { truthFrom, matchBy }),
  });
  const simulated = sources.filled ? keysOr(listed, sources.filled) : listed;
  const backgrounds = listOf(
    keyed({
      name: z.optional(textSchema),
      source: observed,
      ...scaling,
      uncertainty: z.optional(
        z.union(
          [relativeSchema, z.literal("free")],
          mustBe("a share that is not negative, such as 0.1 or 10%, or free", ["free"]),
        ),
      ),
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
      truth: columns,
      reco: columns,
      truthSelection: events,
      recoSelection: events,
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
