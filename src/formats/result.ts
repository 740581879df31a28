import * as z from "zod/mini";
import { CUT_STEPS } from "../analysis/inputs/cuts.js";
import { colorSchema, figureSchema, luminosityUnitSchema } from "../analysis/options/presentation.js";
import type { UnfoldResult } from "../analysis/result/types.js";
import { InputError } from "../errors.js";
import { METHOD_NAMES, type MethodName } from "../intervals/types.js";
import type { MeasurementsResult } from "../measurements/types.js";
import { STORED_BIN, storedEdges, storedLayout, storedRanges } from "../stored-edges.js";
import { storedWarnings, withSeverities } from "../stored-warnings.js";
import type { CoverageResult } from "../study/result.js";
import { checkFormat, validated } from "../validation.js";
import { misfitIn } from "./result-lengths.js";
import { readMeasurements } from "./stored-measurements.js";

export type Result = UnfoldResult | CoverageResult;
export type AnyResult = Result | MeasurementsResult;

const numbers = z.array(z.number());
const maybe = z.nullable(z.number());
/** JSON has null for what is infinite. */
const large = z.pipe(
  maybe,
  z.transform((value) => value ?? Infinity),
);
const pair = z.tuple([z.number(), z.number()]);
const guarantee = z.enum(["exact", "asymptotic", "empirical", "none"]);
const widths = z.looseObject({
  guarantee,
  widths: z.array(z.looseObject({ atLeast: large, atMost: large })),
});
const interval = z.pipe(
  z.looseObject({
    lower: maybe,
    upper: maybe,
    estimate: maybe,
    status: z.enum(["ok", "unbounded", "empty"]),
  }),
  z.transform((stored) =>
    stored.status === "empty"
      ? stored
      : { ...stored, lower: stored.lower ?? -Infinity, upper: stored.upper ?? Infinity },
  ),
);
const matrix = z.array(z.array(large));
const effects = z.array(z.looseObject({ name: z.string(), group: z.optional(z.string()), values: numbers }));
const intervals = z.looseObject({ guarantee, intervals: z.array(interval), covariance: z.optional(matrix) });
const biasAware = z.extend(intervals, {
  covariance: matrix,
  statisticalCovariance: matrix,
  bias: z.array(large),
  shifts: effects,
  errors: effects,
  kernel: z.array(numbers),
  weights: z.optional(z.array(numbers)),
});
const prediction = z.looseObject({
  name: z.string(),
  values: numbers,
  up: z.optional(numbers),
  down: z.optional(numbers),
  color: z.optional(colorSchema),
  chi2: maybe,
  degrees: maybe,
  pValue: maybe,
  bend: maybe,
  bends: z.optional(z.array(maybe)),
  spread: z.optional(z.literal(true)),
  coarseBend: z.optional(z.literal(true)),
  testedWith: z.optional(z.enum(["bias-aware", "ls", "reco"])),
  reco: z.optional(z.looseObject({ chi2: large, degrees: z.number(), pValue: z.number() })),
});
const text = z.optional(z.string());
const methods = (schemaOf: (name: MethodName) => z.ZodMiniType): z.ZodMiniType =>
  z.strictObject(
    Object.fromEntries(
      METHOD_NAMES.map((name) => [name, z.optional(name === "minimax" ? widths : schemaOf(name))]),
    ),
  );
const count = z.looseObject({ events: z.number(), weight: large });
const cutFlow = z.looseObject({
  list: z.string(),
  level: z.enum(["truth", "reco"]),
  ...Object.fromEntries(CUT_STEPS.map((step) => [step, count])),
});
const description = {
  format: z.string(),
  version: z.number(),
  level: z.number(),
  simultaneous: z.boolean(),
  title: text,
  variable: text,
  unit: text,
  axes: z.optional(z.array(z.looseObject({ name: z.string(), variable: z.string(), unit: text }))),
  quantity: z.looseObject({
    normalize: z.boolean(),
    density: z.boolean(),
    luminosity: z.optional(z.number()),
    luminosityUnit: z.optional(luminosityUnitSchema),
    along: text,
  }),
  figure: z.optional(z.looseObject(figureSchema.shape)),
  derived: z.optional(z.looseObject({ name: z.string(), value: z.string(), isRatio: z.boolean() })),
  reading: z.array(z.looseObject({ topic: z.string(), text: z.string() })),
  cutFlow: z.optional(z.array(cutFlow)),
  assumptions: z.array(z.string()),
  warnings: z.pipe(storedWarnings, z.transform(withSeverities)),
  provenance: z.looseObject({
    widebin: z.string(),
    analysis: z.looseObject({}),
    inputs: z.array(z.looseObject({ source: z.string(), sha256: z.string() })),
  }),
};

const unfoldSchema = z.looseObject({
  ...description,
  expected: z.optional(z.literal(true)),
  bins: z.array(z.looseObject({ ...STORED_BIN, prior: z.optional(z.number()) })),
  methods: methods((name) => (name === "bias-aware" ? biasAware : intervals)),
  bend: z.optional(
    z.looseObject({
      assumed: z.union([z.number(), numbers]),
      atLeast: large,
      scale: storedEdges,
      scaleBins: z.optional(z.array(z.array(storedRanges))),
      sensitivity: z.optional(z.array(z.looseObject({ multiple: z.number(), intervals: z.array(interval) }))),
    }),
  ),
  fine: z.optional(
    z.looseObject({
      edges: storedEdges,
      layout: z.optional(storedLayout),
      sides: z.optional(z.array(z.int().check(z.gte(0)))),
      outside: z.array(z.looseObject({ axis: z.optional(z.number()), side: z.number(), distance: large })),
      flowTotals: z.optional(numbers),
      prior: numbers,
      priorVariance: z.optional(numbers),
      functionals: z.optional(z.array(numbers)),
      totalKernel: z.optional(numbers),
      sliceKernels: z.optional(z.array(numbers)),
      members: z.optional(z.array(numbers)),
      multiplicative: z.optional(z.looseObject({ covariance: z.array(numbers), sizedAt: numbers })),
    }),
  ),
  predictions: z.optional(z.array(prediction)),
  pulls: z.optional(
    z.array(
      z.looseObject({
        name: z.string(),
        value: z.number(),
        error: z.number(),
        free: z.optional(z.literal(true)),
      }),
    ),
  ),
  fit: z.looseObject({ chi2: large, pValue: z.number() }),
  diagnostics: z.optional(
    z.looseObject({
      rank: z.number(),
      unknowns: z.number(),
      method: z.enum(METHOD_NAMES),
      bins: z.array(
        z.looseObject({ efficiency: maybe, purity: maybe, stability: maybe, irreducible: maybe }),
      ),
      breakdown: z.array(z.looseObject({ source: z.string(), adds: z.array(maybe) })),
    }),
  ),
  view: z.looseObject({
    reco: z.looseObject({
      layout: z.optional(storedLayout),
      edges: storedEdges,
      data: numbers,
      error: numbers,
      background: numbers,
      fitted: z.nullable(numbers),
      channels: z.optional(
        z.array(
          z.looseObject({ name: z.string(), from: z.int(), to: z.int(), edges: z.optional(storedEdges) }),
        ),
      ),
    }),
    response: z.looseObject({
      truthEdges: storedEdges,
      recoEdges: storedEdges,
      truthLayout: z.optional(storedLayout),
      recoLayout: z.optional(storedLayout),
      values: z.array(numbers),
    }),
  }),
});

const coverageSchema = z.looseObject({
  ...description,
  toys: z.number(),
  seed: z.number(),
  bins: z.array(z.looseObject({ ...STORED_BIN, truth: z.number() })),
  methods: methods(() =>
    z.looseObject({
      guarantee,
      coverage: numbers,
      coverageInterval: z.array(pair),
      undercovers: z.array(z.boolean()),
      meanWidth: z.array(large),
      meanWidthError: z.array(large),
      jointCoverage: z.number(),
      jointCoverageInterval: pair,
      empty: numbers,
      unbounded: numbers,
      perToy: z.optional(z.array(z.array(interval))),
    }),
  ),
});

/**
 * A stored result or coverage study, from its parsed JSON, with its infinite numbers restored.
 * For stored measurements, TypeScript takes `readResult<MeasurementsResult>`.
 *
 * @param stored The parsed JSON, from this release or an earlier one.
 * @param name What messages call it.
 * @example
 * import { unfold } from "widebin";
 * import { readResult } from "widebin/formats";
 * const text = JSON.stringify(unfold({ data: [400], response: [[0.5]], truthAxis: "columns" }));
 * readResult(JSON.parse(text), "result.json").level; // 0.95
 */
export function readResult<Stored extends AnyResult = Result>(
  stored: unknown,
  name = "The result",
): NoInfer<Stored> {
  const isSeveral = (stored as Partial<AnyResult> | null)?.format === "widebin-measurements";
  return (isSeveral ? readMeasurements(stored, name, readOne) : readOne(stored, name)) as Stored;
}

function readOne(stored: unknown, name: string): Result {
  const isCoverage = (stored as Partial<Result> | null)?.format === "widebin-coverage";
  checkFormat(stored, isCoverage ? "widebin-coverage" : "widebin-result", name);
  const checked = validated(
    isCoverage ? coverageSchema : unfoldSchema,
    stored,
    `${name} is damaged, so compute it again`,
  );
  const result = { ...(stored as object), ...checked } as unknown as Result;
  // Checking sorts the methods, and the first is the headline.
  const order = Object.keys((stored as Result).methods) as MethodName[];
  result.methods = Object.fromEntries(order.map((method) => [method, result.methods[method]]));
  const misfit = misfitIn(result);
  if (misfit) throw new InputError(`${name} is damaged: ${misfit}. Compute it again.`);
  return result;
}
