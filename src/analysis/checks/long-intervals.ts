import { median } from "d3-array";
import { ifSolved } from "../../errors.js";
import type { MethodResults } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { percent } from "../../wording.js";
import { analysisOf } from "../inference/analysis.js";
import { type Problem, problemOf } from "../model/problem.js";
import { BEND_ADVICE, USUAL_BEND } from "../options/usual-bend.js";

/** Intervals are long where their median half-width is above this share, and this many times that with a bend. */
const LONG = { share: 0.05, factor: 2 };
/** The most cells of the response, times its reco bins, for which that comparison is cheap. */
const CHEAP = 3e7;

/** Says what a bend would buy, where none is assumed and the intervals are long. */
export function offerBend(problem: Problem, methods: MethodResults, notes: Notes): void {
  const { inputs, prior, model } = problem;
  const { settings, counts } = inputs;
  const [headline] = settings.method;
  if (
    problem.bend ||
    settings.diagnostics === false ||
    prior.source === "flat" ||
    inputs.axes.flattenedFrom ||
    model.K.columns * model.K.rows ** 2 > CHEAP
  )
    return;
  if (
    headline === "minimax" ||
    methods[headline]!.guarantee === "none" ||
    inputs.axes.truth.bins < 2 * inputs.wide.bins.length
  )
    return;
  // An offer that fails is not missed.
  ifSolved(() => {
    const bent = analysisOf(
      problemOf({ ...inputs, settings: { ...settings, ratioBend: USUAL_BEND, method: ["bias-aware"] } }),
    );
    const method = bent.inference.biasAware(bent.observer.observe(counts!));
    const shares = bent.quantities.flatMap((quantity, k) => {
      const [short, { lower, upper }] = [method.estimateOf(quantity), methods[headline]!.intervals[k]];
      return short && short.estimate > 0 && lower !== null
        ? [[(upper! - lower) / 2 / short.estimate, short.halfWidth / short.estimate]]
        : [];
    });
    const [now = 0, then = 0] = [0, 1].map((side) => median(shares.map((pair) => Math.min(pair[side], 1e6))));
    if (!(now > LONG.share && now > LONG.factor * then) || method.leastBend().multiple > 1) return;
    notes.warn(
      "long-intervals",
      `The median half-width is ${now < 1e3 ? percent(now, 2) : "unbounded"}. With ratioBend: ${percent(USUAL_BEND)} it would be ${percent(then, 2)}. That assumes that ` +
        `truth / simulation stays within ${percent(USUAL_BEND)} of a straight line over a wide bin to either side. Use it only if you can defend that. ${BEND_ADVICE}`,
    );
  });
}
