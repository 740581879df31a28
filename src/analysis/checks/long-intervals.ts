import { median } from "d3-array";
import { SolverError } from "../../errors.js";
import type { MethodResults } from "../../intervals/types.js";
import { Notes } from "../../notes.js";
import { percent } from "../../wording.js";
import { Analysis } from "../inference/analysis.js";

/** The bend at which long intervals are compared. It is never assumed unasked. */
const USUAL_BEND = 0.1;
/** Intervals are long where their median half-width is above this share, and this many times that with a bend. */
const LONG = { share: 0.05, factor: 2 };
/** The most cells of the response, times its reco bins, for which that comparison is cheap. */
const CHEAP = 3e7;

/** Says what a bend would buy, where none is assumed and the intervals are long. */
export function offerBend(analysis: Analysis, methods: MethodResults, notes: Notes): void {
  const { inputs, prior, model } = analysis;
  const { settings, counts } = inputs;
  const [headline] = settings.method;
  if (
    analysis.bend ||
    settings.diagnostics === false ||
    prior.source === "flat" ||
    model.K.columns * model.K.rows ** 2 > CHEAP
  )
    return;
  if (
    headline === "minimax" ||
    methods[headline]!.guarantee === "none" ||
    inputs.axes.truth.bins < 2 * inputs.wide.bins.length
  )
    return;
  try {
    const bent = new Analysis(
      { ...inputs, settings: { ...settings, ratioBend: USUAL_BEND, method: ["bias-aware"] } },
      new Notes(),
    );
    const method = bent.inference.biasAware(bent.observe(counts!));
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
        `truth / simulation stays within ${percent(USUAL_BEND)} of a straight line over a wide bin to either side. Use it only if you can defend that.`,
    );
  } catch (error) {
    // An offer must not cost the user the result that was asked for.
    if (!(error instanceof SolverError)) throw error;
  }
}
