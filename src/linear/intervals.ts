import { InputError } from "../errors.js";
import type { Numbers } from "../histogram/types.js";
import { fitQuality, Inference } from "../intervals/inference.js";
import { dataWith, Observation } from "../intervals/model.js";
import type { FitQuality, MethodResults } from "../intervals/types.js";
import { Notes } from "../notes.js";
import { distinct, validated } from "../validation.js";
import type { Warning } from "../warnings.js";
import type { LinearModelOptions } from "./options.js";
import { INTERVALS_SCHEMA, readLinearProblem, required, sized } from "./problem.js";

const LINEAR_METHODS = ["po", "osb", "ssb", "ls", "minimax"] as const;
export type LinearMethod = (typeof LINEAR_METHODS)[number];

export interface LinearIntervalsOptions extends LinearModelOptions {
  y: Numbers;
  /** By default `osb`, after `po` where there is a prior and after `ssb` where there is none. */
  method?: LinearMethod | readonly LinearMethod[];
}

export interface LinearResult {
  level: number;
  simultaneous: boolean;
  methods: MethodResults;
  fit: FitQuality;
  warnings: Warning[];
}

/**
 * Confidence intervals for linear functionals in a constrained linear model of any rank.
 *
 * @param options The model y = Kλ + noise, the observed `y`, and a row of `functionals` for each quantity.
 * @example
 * import { linearIntervals } from "widebin";
 * const model = { K: [[1, 0], [0, 1]], variance: [9, 16], functionals: [[1, 1]] };
 * const { methods } = linearIntervals({ ...model, y: [60, 40], method: "ls", level: "1sigma" });
 * methods.ls?.intervals[0].upper; // 105.0
 */
export function linearIntervals(options: LinearIntervalsOptions): LinearResult {
  validated(INTERVALS_SCHEMA, options, "The model");
  const names = distinct(options.method ?? [options.prior ? "po" : "ssb", "osb"]);
  const other = names.find((name) => !LINEAR_METHODS.includes(name));
  if (other)
    throw new InputError(
      `The method ${other} is for counts, and needs unfold. Here, use ${LINEAR_METHODS.join(", ")}.`,
    );
  if (names.includes("po")) required(options.prior, "prior, which po needs");
  const notes = new Notes();
  const { model, design, quantities } = readLinearProblem(options, notes);
  const y = sized(required(options.y, "y"), "y", model.K.rows, "row");
  const observation = new Observation(model, dataWith(design, y));
  const inference = new Inference(model);
  const answers = quantities.map((quantity) => inference.answers(names, observation, quantity));
  return {
    level: model.level,
    simultaneous: options.simultaneous ?? false,
    methods: inference.results(names, observation, quantities, answers, {
      knownNoise: true,
      fixedPrior: true,
      plainCounts: false,
    }),
    fit: fitQuality(observation.solver().fit.chi2, y.length),
    warnings: notes.warnings,
  };
}
