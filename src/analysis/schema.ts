import * as z from "zod/mini";
import { METHOD_NAMES } from "../intervals/types.js";
import { SHAPES } from "../solver/shapes.js";
import type { CoverageOptions } from "./options.js";
import { keyed, mustBe } from "./validation.js";

type Schema = z.ZodMiniType;

/** How sources are given: as arrays in the library, and as paths in an analysis file. */
export type SourceSchemas = Record<"histogram" | "matrix" | "edges" | "events", Schema>;

const either = (words: readonly string[]): string => `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
const oneOf = (...words: [string, ...string[]]): Schema => z.enum(words, mustBe(either(words), words));
const someOf = (words: readonly [string, ...string[]]): Schema => {
  const error = mustBe(`one or more of ${either(words)}`, words);
  return z.union([z.enum(words), z.array(z.enum(words)).check(z.minLength(1, error))], error);
};
const ranged = (what: string, ...limits: [number, number, "whole"?]): Schema => {
  const error = mustBe(what);
  return (limits[2] ? z.int(error) : z.number(error)).check(z.gte(limits[0], error), z.lte(limits[1], error));
};

const flag = z.boolean(mustBe("true or false"));
const text = z.pipe(z.union([z.string(), z.number()], mustBe("text")), z.transform(String));
const notNegative = ranged("a number that is not negative", 0, 1e100);
const count = ranged("a whole number from 1", 1, 1e15, "whole");

/** Each key of an analysis, with its one-line description for `--help` and for editors. */
export function analysisKeys({
  histogram,
  matrix,
  edges,
  events,
}: SourceSchemas): Record<keyof CoverageOptions, [Schema, string]> {
  const observed = z.union(
    [keyed({ values: events, weight: z.optional(events) }), histogram],
    mustBe("a histogram, or {values, weight}"),
  );
  const simulated = keyed({ truth: events, reco: events, weight: z.optional(events) });
  const list = (item: Schema): Schema => z.array(item, mustBe("a list"));
  const backgrounds = list(
    keyed({
      name: z.optional(text),
      source: observed,
      scale: z.optional(ranged("a number", -1e100, 1e100)),
      uncertainty: z.optional(notNegative),
    }),
  );
  const variation = z.partial(
    keyed({
      response: matrix,
      events: simulated,
      generated: histogram,
      reconstructed: histogram,
      backgrounds,
    }),
  );
  const binning = (...words: string[]): Schema =>
    z.union(
      [count, ...words.map((word) => z.literal(word)), edges],
      mustBe(either(["edges", "a count", ...words]), words),
    );

  return {
    data: [observed, "the observed histogram"],
    response: [matrix, "migration counts or probabilities, or a RooUnfoldResponse"],
    events: [simulated, "{truth, reco, weight}: one value for each simulated event, in place of response"],
    generated: [histogram, "the simulation's truth histogram, misses included"],
    reconstructed: [histogram, "the simulation's reco histogram, fakes included"],
    responseKind: [oneOf("counts", "probabilities", "percent"), "counts, probabilities or percent"],
    truthAxis: [oneOf("x", "y", "rows", "columns"), "where the response has truth: x, y, rows or columns"],
    truthEdges: [edges, "truth edges, for inputs that carry none"],
    recoEdges: [edges, "reco edges, for inputs that carry none"],
    fineBins: [binning(), "edges or a count: regroups the truth axis first"],
    recoBins: [binning(), "edges or a count: regroups the reco axis first"],
    outOfRange: [oneOf("unfold", "fakes"), "events from outside the truth axis: unfold (default) or fakes"],
    bins: [binning("all", "auto"), "the wide bins: edges, a count, all or auto (default)"],
    functionals: [matrix, "one row of weights over the fine bins for each quantity, in place of bins"],
    shape: [someOf(SHAPES), `any of ${SHAPES.join(", ")}`],
    ratioSlope: [notNegative, "assume that ln(truth / prior) changes by at most this much per unit"],
    constraints: [keyed({ A: matrix, b: histogram }), "{A, b}: further constraints A λ ≤ b on the fine bins"],
    method: [someOf(METHOD_NAMES), `any of ${METHOD_NAMES.join(", ")} (default po, osb)`],
    level: [
      z.union([z.number(), z.string()], mustBe("a level such as 0.95, 95% or 1sigma")),
      "0.95 (default), 95% or 1sigma",
    ],
    simultaneous: [flag, "the level holds for all bins at once"],
    prior: [
      z.union([z.literal("flat"), histogram], mustBe("a histogram or flat")),
      "expected fine-bin counts, used as given; or flat",
    ],
    variance: [histogram, "the data's variance, taken as known"],
    covariance: [matrix, "the data's covariance, taken as known"],
    simulationNoise: [flag, "carry the simulation's statistical error (default for counts)"],
    backgrounds: [backgrounds, "a list of {name, source, scale, uncertainty}"],
    systematics: [
      list(keyed({ name: text, up: variation, down: z.optional(variation) })),
      "a list of {name, up, down}",
    ],
    normalize: [flag, "report fractions of the total"],
    density: [flag, "divide by each bin's width"],
    luminosity: [ranged("a positive number", 1e-100, 1e100), "divide by this luminosity"],
    clip: [flag, "cut PO's ends to what the constraints allow (default)"],
    tau: [notNegative, "the strength of tikhonov (default: generalised cross-validation)"],
    penalty: [oneOf("curvature", "size"), "what tikhonov penalises: curvature (default) or size"],
    iterations: [
      ranged("a whole number from 1 to 10,000", 1, 1e4, "whole"),
      "the iterations of dagostini (default 4)",
    ],
    diagnostics: [flag, "work out the rank and what makes up each width (default)"],
    title: [text, "the title of tables and plots"],
    variable: [text, "the name of the truth axis"],
    unit: [text, "the unit of the truth axis"],
    truth: [histogram, "the true fine-bin means (default: the prior)"],
    trueResponse: [matrix, "the response that makes the data (default: response)"],
    trueGenerated: [histogram, "the truth histogram that goes with a trueResponse of counts"],
    toys: [count, "how many pseudo-experiments (default 1000)"],
    seed: [
      ranged("a whole number from 0", 0, 1e15, "whole"),
      "the seed of the pseudo-experiments (default 1)",
    ],
    noise: [
      oneOf("poisson", "gaussian"),
      "poisson (default), or gaussian with the given variance or covariance",
    ],
    samples: [matrix, "recorded pseudo-experiments, one a row, in place of drawing them"],
    redrawResponse: [flag, "draw a new simulation of the same size for each toy"],
    adversarial: [
      count,
      "unfold with the worst of this many spectra that the data cannot tell from the truth",
    ],
  };
}

export const COVERAGE_KEYS = [
  "truth",
  "trueResponse",
  "trueGenerated",
  "toys",
  "seed",
  "noise",
  "samples",
  "redrawResponse",
  "adversarial",
];

/** The schema of an object with the given keys, all optional. */
export function schemaOf(keys: Record<string, [Schema, string]>): Schema {
  const optional = Object.entries(keys).map(([key, [schema, description]]) => [
    key,
    z.optional(schema).register(z.globalRegistry, { description }),
  ]);
  return keyed(Object.fromEntries(optional) as Record<string, Schema>);
}

function isList(value: unknown): boolean {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function isDataset(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const parts = value as Record<string, unknown>;
  if ("migration" in parts) return [parts.migration, parts.generated, parts.reconstructed].every(isDataset);
  const optional = [parts.edges, parts.xEdges, parts.yEdges, parts.variances];
  return (
    isList(value) || (isList(parts.values) && optional.every((part) => part === undefined || isList(part)))
  );
}

const dataset = z.custom(isDataset, mustBe("an array or a histogram (loadAnalysis reads paths)"));
const values = z.custom(isList, mustBe("an array"));

export const LIBRARY_KEYS = analysisKeys({
  histogram: dataset,
  matrix: dataset,
  edges: dataset,
  events: values,
});
