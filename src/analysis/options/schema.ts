import * as z from "zod/mini";
import { METHOD_NAMES } from "../../intervals/types.js";
import {
  countSchema,
  datasetSchema,
  either,
  flagSchema,
  levelSchema,
  notNegative,
  oneOf,
  ranged,
  relativeSchema,
  type Schema,
  someOf,
  textSchema,
  valuesSchema,
} from "../../linear/value-schemas.js";
import { SHAPES } from "../../solver/shapes.js";
import { keyed, mustBe } from "../../validation.js";
import { CHANNEL_KEYS } from "./channels.js";
import {
  listOf,
  orByAxis,
  partsOf,
  scaleSchema,
  type SourceSchemas,
  VARIATION_MODES,
} from "./part-schemas.js";
import { colorSchema, figureSchema, luminosityUnitSchema } from "./presentation.js";
import type { CoverageOptions } from "./types.js";

const positive = ranged("a positive number", 1e-100, 1e100);
const FAKE_MODELS = ["local", "total", "fixed"] as const;

/** Each key of an analysis, with its one-line description for `--help` and for editors. */
export function analysisKeys(
  sources: SourceSchemas,
  listKeys: Record<string, Schema>,
): Record<keyof CoverageOptions, [Schema, string]> {
  const parts = partsOf(sources, listKeys);
  const channel = z.lazy(() => {
    const own = CHANNEL_KEYS.map((key) => [key, z.optional(keys[key][0])] as const);
    return keyed({ name: textSchema, ...Object.fromEntries(own) });
  });
  const keys: Record<keyof CoverageOptions, [Schema, string]> = {
    data: [parts.observed, "the observed histogram"],
    expected: [flagSchema, "read no data, and unfold the counts that the simulation predicts"],
    response: [parts.matrix, "migration counts or probabilities, or a RooUnfoldResponse"],
    events: [parts.simulated, "{from, truth, reco, weight, …}: the simulated events, in place of response"],
    generated: [parts.observed, "the simulation's truth histogram, misses included"],
    reconstructed: [parts.observed, "the simulation's reco histogram, fakes included"],
    responseKind: [
      oneOf("counts", "probabilities", "percent", "absolute"),
      "counts, probabilities, percent, or absolute for a matrix to be used as it is",
    ],
    efficiency: [
      parts.efficiency,
      "the efficiency of each truth bin, beside a response of reconstructed events only",
    ],
    acceptance: [
      parts.efficiency,
      "the share of each reco bin's signal that is no fake, in place of reconstructed",
    ],
    simulatedEvents: [
      ranged("a number from 1", 1, 1e15),
      "how many events a scaled response with no errors was filled with",
    ],
    truthAxis: [oneOf("x", "y", "rows", "columns"), "where the response has truth: x, y, rows or columns"],
    truthEdges: [orByAxis(parts.edges, "edges"), "truth edges, for inputs that carry none"],
    recoEdges: [orByAxis(parts.edges, "edges"), "reco edges, for inputs that carry none"],
    truthBinning: [parts.edges, "a TUnfoldBinning, which gives the truth bins their axes"],
    recoBinning: [parts.edges, "a TUnfoldBinning, which gives the reco bins their axes"],
    fineBins: [
      parts.regrouping,
      "the truth bins to unfold in, as edges or a count (default: those of the response)",
    ],
    recoBins: [parts.regrouping, "merge the reco bins to these edges, or to this many"],
    interpolate: [
      ranged("a whole number from 2 to 20", 2, 20, "whole"),
      "split each truth bin of a coarse response into this many",
    ],
    channels: [
      z.array(channel, mustBe("a list")).check(z.minLength(1, mustBe("a list of one channel or more"))),
      "a list of {name, data, response, luminosity, …} that see one spectrum; one with no response is a control region",
    ],
    outOfRange: [oneOf("unfold", "fakes"), "events from outside the truth axis: unfold (default) or fakes"],
    bins: [
      parts.wide,
      "the wide bins to report, each a sum of fine bins: edges, a count, all or auto (default)",
    ],
    functionals: [
      parts.matrix,
      "report weighted sums of the fine bins in place of bins: one row of weights for each",
    ],
    shape: [
      orByAxis(someOf(SHAPES), `one or more of ${either(SHAPES)}`, SHAPES),
      `any of ${SHAPES.join(", ")}`,
    ],
    ratioSlope: [
      orByAxis(notNegative, "a number that is not negative"),
      "assume that ln(truth / prior) changes by at most this much per unit",
    ],
    ratioBend: [
      z.union(
        [relativeSchema, z.array(relativeSchema)],
        mustBe("a share such as 0.1 or 10%, or one for each wide bin"),
      ),
      "assume that truth / simulation strays from a straight line by at most this much over a wide bin to either side, such as 10%",
    ],
    bendScale: [parts.wide, "the bins over which ratioBend is measured (default: bins)"],
    constraints: [
      keyed({ A: parts.matrix, b: parts.histogram }),
      "{A, b}: also assume A λ ≤ b, where λ lists the true counts of the fine bins",
    ],
    method: [
      someOf(METHOD_NAMES),
      "one or more of po (prior-optimised), osb (one-at-a-time strict bounds), ssb (simultaneous strict bounds), " +
        "bias-aware (needs ratioBend), po-poisson (po for few events), ls (least squares), and for comparison minimax, " +
        "tikhonov and dagostini. The default is po,osb, or bias-aware with ratioBend",
    ],
    level: [levelSchema, "the confidence level: 0.95 (default), 95% or 1sigma"],
    simultaneous: [flagSchema, "the level holds for all bins at once"],
    prior: [
      parts.prior,
      "a guess at the true counts of the fine bins, {formula} or flat (default: the simulation). It tunes the width of po, and is the reference of ratioBend and ratioSlope",
    ],
    variance: [parts.histogram, "the data's squared errors, in place of Poisson errors"],
    covariance: [parts.matrix, "the data's covariance, in place of Poisson errors"],
    replicas: [parts.matrix, "bootstrap replicas of the data, one a row, for their errors and correlations"],
    simulationNoise: [flagSchema, "carry the simulation's statistical error (default for counts)"],
    fakes: [
      oneOf(...FAKE_MODELS),
      "how the fakes scale to the data: local, with the signal in their reco bin (default); total, with all the data; or fixed",
    ],
    fakesUncertainty: [relativeSchema, "the relative uncertainty of the fakes' normalisation"],
    backgrounds: [
      parts.backgrounds,
      "a list of {name, source, scale, uncertainty}; the uncertainty may be free",
    ],
    systematics: [
      listOf(
        keyed({
          name: textSchema,
          up: z.optional(parts.variation),
          down: z.optional(parts.variation),
          covariance: z.optional(parts.matrix),
          relative: z.optional(flagSchema),
          group: z.optional(textSchema),
          mode: z.optional(oneOf(...VARIATION_MODES)),
          universes: z.optional(
            z.union(
              [z.array(parts.variation).check(z.minLength(1)), sources.universes],
              mustBe("a list of sides, or one array of responses or of weights"),
            ),
          ),
          combine: z.optional(oneOf("replicas", "hessian", "envelope")),
          normalization: z.optional(relativeSchema),
          profile: z.optional(flagSchema),
        }),
      ),
      "a list of {name, group}, each with up and down, a covariance, universes or a normalization",
    ],
    profile: [flagSchema, "let the data constrain the systematics and the backgrounds' sizes, in every form"],
    normalize: [
      z.union([flagSchema, z.string()], mustBe("true, false or the name of an axis")),
      "report fractions of the total; or along an axis, within each slice of the others",
    ],
    predictions: [
      listOf(
        keyed({
          name: z.optional(textSchema),
          source: parts.histogram,
          scale: scaleSchema("a positive number", 1e-100),
          divideBy: z.optional(sources.divisor),
          perWidth: z.optional(flagSchema),
          up: z.optional(parts.histogram),
          down: z.optional(parts.histogram),
          color: z.optional(colorSchema),
        }),
      ),
      "a list of {name, source, scale, up, down, color}: truth spectra in the result's units, to draw and to test",
    ],
    density: [flagSchema, "divide by each bin's width, area or volume"],
    luminosity: [positive, "divide by this luminosity"],
    luminosityUnit: [luminosityUnitSchema, "its unit, such as fb^-1, which makes the result a cross section"],
    clip: [flagSchema, "cut the intervals of po to the allowed values, such as at zero (default)"],
    tau: [notNegative, "the strength of tikhonov (default: the most likely for the data)"],
    penalty: [oneOf("curvature", "size"), "what tikhonov penalises: curvature (default) or size"],
    iterations: [
      ranged("a whole number from 1 to 10,000", 1, 1e4, "whole"),
      "the iterations of dagostini (default 4)",
    ],
    diagnostics: [flagSchema, "work out efficiency, purity and what makes up each width (default)"],
    title: [textSchema, "the title of tables and plots"],
    variable: [orByAxis(textSchema, "text"), "the name of the truth axis"],
    unit: [orByAxis(textSchema, "text"), "the unit of the truth axis"],
    figure: [
      figureSchema,
      "how plots look: {style: annotated or publication, label, conditions, yLabel}, and the keys of the options under Figure",
    ],
    truth: [
      z.union([z.literal("worst"), parts.histogram], mustBe("a histogram or worst")),
      "the true spectrum of the toys, in the fine bins (default: the prior); or worst, the hardest one for each bin that ratioBend allows",
    ],
    scaleTruth: [flagSchema, "scale truth so that it predicts the data's total"],
    trueResponse: [parts.matrix, "the response that makes the data (default: response)"],
    trueGenerated: [parts.histogram, "the truth histogram that goes with a trueResponse of counts"],
    trueReconstructed: [parts.histogram, "the reco histogram that goes with trueResponse, for its fakes"],
    trueFakes: [
      z.union(
        [z.enum(FAKE_MODELS), parts.histogram],
        mustBe("local, total, fixed or a histogram", FAKE_MODELS),
      ),
      "how the toys' fakes scale (local, total or fixed), or their expected counts (default: as fakes)",
    ],
    trueOutside: [
      parts.histogram,
      "scale the toys' events from below and from above the truth axis by these two factors (default 1,1)",
    ],
    toys: [countSchema, "how many pseudo-experiments (default 1000)"],
    seed: [
      ranged("a whole number from 0", 0, 1e15, "whole"),
      "the seed of the pseudo-experiments (default 1)",
    ],
    noise: [
      oneOf("poisson", "gaussian"),
      "poisson (default), or gaussian with the given variance or covariance",
    ],
    samples: [parts.matrix, "recorded pseudo-experiments, one a row, in place of drawing them"],
    keepToys: [flagSchema, "also give each toy's estimates and intervals"],
    redrawResponse: [flagSchema, "draw a new simulation of the same size for each toy"],
    adversarial: [
      countSchema,
      "a stress test: try this many wrong simulations that fit the data as well as the truth does, and unfold with the worst",
    ],
  };
  return keys;
}

export const COVERAGE_KEYS = [
  "truth",
  "scaleTruth",
  "trueResponse",
  "trueGenerated",
  "trueReconstructed",
  "trueFakes",
  "trueOutside",
  "toys",
  "seed",
  "noise",
  "samples",
  "keepToys",
  "redrawResponse",
  "adversarial",
];

export const LIBRARY_KEYS = analysisKeys(
  {
    histogram: datasetSchema,
    matrix: datasetSchema,
    efficiency: datasetSchema,
    universes: datasetSchema,
    edges: datasetSchema,
    events: valuesSchema,
    divisor: z.union([z.number(), datasetSchema], mustBe("a number, an array or a histogram")),
  },
  { read: z.optional(z.custom((read) => typeof read === "object")) },
);
