import { SolverError } from "../errors.js";
import { memoised } from "../memoised.js";
import { chiSquareTail } from "../numerics/distributions.js";
import { type Method, type Premises, provedIf, type Solution } from "./method.js";
import { type BiasAware, biasAware } from "./methods/bias-aware.js";
import { dagostini } from "./methods/dagostini.js";
import { ls } from "./methods/least-squares.js";
import { minimaxWidths } from "./methods/minimax.js";
import { poPoisson } from "./methods/po-poisson.js";
import { po } from "./methods/po.js";
import { osb, ssb } from "./methods/strict-bounds.js";
import { tikhonov } from "./methods/tikhonov.js";
import type { Model, Observation } from "./model.js";
import { fromLowerEnds } from "./one-sided.js";
import type { Quantity } from "./quantity.js";
import type { FitQuality, Guarantee, Interval, MethodName, MethodResults, MinimaxWidth } from "./types.js";

export type IntervalMethod = Exclude<MethodName, "minimax">;

const METHODS: Record<IntervalMethod, Method> = {
  "bias-aware": biasAware,
  po: fromLowerEnds(po),
  osb: fromLowerEnds(osb),
  ssb: fromLowerEnds(ssb),
  ls: fromLowerEnds(ls),
  "po-poisson": fromLowerEnds(poPoisson),
  tikhonov: fromLowerEnds(tikhonov),
  dagostini: fromLowerEnds(dagostini),
};

/** The methods of one model. What they solve without the data is kept for the next data set. */
export class Inference {
  private readonly started = memoised((method: Method) => memoised(method.start(this.model)));

  constructor(readonly model: Model) {}

  solution(name: IntervalMethod, observation: Observation): Solution {
    return this.started(METHODS[name])(observation);
  }

  /** Needs a bend. */
  biasAware(observation: Observation): BiasAware {
    return this.solution("bias-aware", observation) as BiasAware;
  }

  /** The two ends. They are in the wrong order where the interval is empty. */
  ends(name: IntervalMethod, observation: Observation, quantity: Quantity): [number, number] {
    const ends = this.solution(name, observation).ends(quantity);
    if (ends.some(Number.isNaN))
      throw new SolverError(
        `${name} overflowed. Express the data and their variance in units nearer to one.`,
      );
    return ends;
  }

  private interval(name: IntervalMethod, observation: Observation, quantity: Quantity): Interval {
    return intervalOf(
      ...this.ends(name, observation, quantity),
      this.solution(name, observation).estimate(quantity),
    );
  }

  readonly minimax = memoised((observation: Observation) => {
    const widthFor = minimaxWidths(this.model, observation.data.noise);
    return ({ h, factor }: Quantity): MinimaxWidth => {
      const { atLeast, atMost } = widthFor(h);
      return { atLeast: factor * atLeast, atMost: factor * atMost };
    };
  });

  /** What each method says of one quantity. */
  answers(names: readonly MethodName[], observation: Observation, quantity: Quantity): Answer[] {
    return names.map((name) =>
      name === "minimax" ? this.minimax(observation)(quantity) : this.interval(name, observation, quantity),
    );
  }

  /** Gathers the answers for every quantity under their methods. */
  results(
    names: readonly MethodName[],
    observation: Observation,
    quantities: readonly Quantity[],
    answers: Answer[][],
    premises: Premises,
  ): MethodResults {
    const entries = names.map((name, k) => {
      const column = answers.map((row) => row[k]);
      const guarantee = guaranteeOf(name, premises);
      if (name === "minimax") return [name, { guarantee, widths: column }];
      return [
        name,
        { guarantee, intervals: column, ...this.solution(name, observation).details(quantities) },
      ];
    });
    return Object.fromEntries(entries) as MethodResults;
  }
}

export type Answer = Interval | MinimaxWidth;

export function guaranteeOf(name: MethodName, premises: Premises): Guarantee {
  const guarantee = name === "minimax" ? provedIf(premises.knownNoise) : METHODS[name].guarantee(premises);
  return premises.guessedResponse && guarantee !== "none" ? "empirical" : guarantee;
}

export function intervalOf(lower: number, upper: number, estimate: number): Interval {
  const best = Number.isFinite(estimate) ? estimate : null;
  if (isEmpty(lower, upper)) return { lower: null, upper: null, estimate: best, status: "empty" };
  // A quantity that the constraints fix has that value, which an interior point reaches only to rounding.
  if (lower === upper && best !== null) return { lower, upper, estimate: lower, status: "ok" };
  return { lower, upper, estimate: best, status: Number.isFinite(upper - lower) ? "ok" : "unbounded" };
}

export function isEmpty(lower: number, upper: number): boolean {
  return lower > upper || lower === Infinity || upper === -Infinity;
}

export function fitQuality(chi2: number, recoBins: number): FitQuality {
  return { chi2, pValue: Number.isFinite(chi2) ? chiSquareTail(chi2, recoBins) : 0 };
}
