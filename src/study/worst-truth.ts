import type { Analysis } from "../analysis/inference/analysis.js";
import { Matrix } from "../numerics/matrix.js";
import { largestMagnitude, plus, times } from "../numerics/vector.js";
import { Solver } from "../solver/solver.js";
import type { Nature } from "./nature.js";

/** How far truth / prior may stray from 1, as a root mean square: twice the bend, within these limits. */
const [LEAST_STRAY, MOST_STRAY] = [0.05, 0.5];

/**
 * For each bin, the allowed spectrum for which bias-aware falls furthest short of the truth. Size and tilt would let
 * that grow without end, so it is sought near the prior.
 */
export function worstNatures(analysis: Analysis, base: Nature): Nature[] {
  const { model, inference, quantities, folding } = analysis;
  const { K, constraints, bend } = model;
  const method = inference.biasAware(analysis.observer.observe({ values: base.means }));
  const { spectrum } = base;
  const stray = Math.min(Math.max(2 * largestMagnitude(bend!.limits), LEAST_STRAY), MOST_STRAY);
  const least = 1e-9 * largestMagnitude(spectrum);
  const scales = spectrum.map((count) => 1 / (Math.max(count, least) * stray * Math.sqrt(K.columns)));
  const solver = new Solver({
    K: Matrix.tabulate(K.columns, K.columns, (i, j) => (i === j ? scales[j] : 0)),
    y: times(spectrum, scales),
    constraints,
  });
  return quantities.map((quantity) => {
    const found = method.estimateOf(quantity);
    const bound =
      found && solver.minimise(plus(K.transposeTimes(found.weights), found.h, -1), solver.fit.chi2 + 1);
    if (bound?.status !== "ok") return base;
    const worst = bound.point.map((count) => Math.max(count, 0));
    return {
      spectrum: worst,
      means: plus(base.means, plus(folding.predict(worst), folding.predict(spectrum), -1)),
    };
  });
}
