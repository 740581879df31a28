import * as z from "zod/mini";
import { InputError } from "../errors.js";
import { toMatrix, toVector } from "../histogram/binned.js";
import { Binning } from "../histogram/binning.js";
import { evenEdges } from "../histogram/edges.js";
import type { Dataset } from "../histogram/types.js";
import type { Design, Model } from "../intervals/model.js";
import { Noise } from "../intervals/noise.js";
import type { Quantity } from "../intervals/quantity.js";
import { METHOD_NAMES } from "../intervals/types.js";
import { checkSize } from "../limits.js";
import type { Notes } from "../notes.js";
import { shapeConstraints, SHAPES, withRows } from "../solver/shapes.js";
import { distinct, keyed, refuseBoth } from "../validation.js";
import { counted } from "../wording.js";
import { givenConstraints } from "./given-constraints.js";
import { givenNoise } from "./given-noise.js";
import { parseLevel } from "./level.js";
import type { LinearModelOptions } from "./options.js";
import { datasetSchema, flagSchema, levelSchema, someOf } from "./value-schemas.js";

const MODEL_KEYS = {
  K: datasetSchema,
  functionals: datasetSchema,
  variance: datasetSchema,
  covariance: datasetSchema,
  constraints: keyed({ A: datasetSchema, b: datasetSchema }),
  shape: someOf(SHAPES),
  prior: datasetSchema,
  level: levelSchema,
  simultaneous: flagSchema,
  clip: flagSchema,
};

export const RULE_SCHEMA = z.partial(keyed(MODEL_KEYS));
export const INTERVALS_SCHEMA = z.partial(
  keyed({ ...MODEL_KEYS, y: datasetSchema, method: someOf(METHOD_NAMES) }),
);

/** The options of the plain linear model, checked against each other. */
export function readLinearProblem(
  options: LinearModelOptions,
  notes: Notes,
): { model: Model; design: Design; quantities: Quantity[] } {
  refuseBoth(options, "variance", "covariance");
  const K = toMatrix(required(options.K, "K"), "K");
  const { rows: m, columns: n } = K;
  checkSize(m, n, "K");
  const terms = givenNoise(options, Binning.line("reco", evenEdges(0, m, m)), undefined, notes);
  const weights = toMatrix(required(options.functionals, "functionals"), "functionals").transposed();
  if (weights.rows !== n)
    throw new InputError(
      `functionals has ${counted(weights.rows, "weight")} in a row, but K has ${counted(n, "column")}. Give one for each.`,
    );
  const prior = options.prior ? sized(options.prior, "prior", n, "column") : new Float64Array(n);
  const shaped = shapeConstraints(distinct(options.shape ?? "none"), evenEdges(0, n, n));
  const given = options.constraints && givenConstraints(options.constraints, n);
  const level = parseLevel(options.level);
  return {
    model: {
      K,
      constraints: given ? withRows(shaped, given.rows, given.limits) : shaped,
      fineBins: n,
      level,
      alpha: (1 - level) / (options.simultaneous ? weights.columns : 1),
      clip: options.clip ?? true,
    },
    design: {
      prior,
      background: new Float64Array(m),
      noise: new Noise(m, required(terms, "variance or covariance")),
    },
    quantities: Array.from({ length: weights.columns }, (_, k) => ({ h: weights.column(k), factor: 1 })),
  };
}

export function required<Value>(value: Value | undefined, key: string): Value {
  if (value === undefined) throw new InputError(`The model has no ${key}. Give it.`);
  return value;
}

export function sized(values: Dataset, key: string, length: number, of: "row" | "column"): Float64Array {
  const vector = toVector(values, key);
  if (vector.length !== length)
    throw new InputError(
      `${key} has ${counted(vector.length, "value")}, but K has ${counted(length, of)}. Give one for each.`,
    );
  return vector;
}
