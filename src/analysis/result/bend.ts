import { intervalOf } from "../../intervals/inference.js";
import type { LeastBend } from "../../intervals/methods/bias-aware.js";
import type { Interval } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { reportPhase } from "../../progress.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import type { BendResult } from "./types.js";

const MULTIPLES = [0.1, 0.2, 0.5, 1, 2, 5, 10];
/** Beyond this many cells times wide bins, fewer are tried. */
const COSTLY = 1e8;
const FEWER_MULTIPLES = [0.2, 1, 3, 10];

/** What a result says of the assumed bend. `least` is the least one that the data allow. */
export function bendResultOf(
  analysis: Analysis,
  observation: Observed,
  least: LeastBend | undefined,
  notes: Notes,
): BendResult {
  const { inference, quantities, inputs } = analysis;
  const bend = analysis.bend!;
  const multiples =
    analysis.model.K.rows * analysis.model.K.columns * quantities.length > COSTLY
      ? FEWER_MULTIPLES
      : MULTIPLES;
  const intervalsAt = (multiple: number): Interval[] =>
    quantities
      .map(inference.biasAware(observation).atMultiple(multiple))
      .map((one) =>
        one
          ? intervalOf(one.estimate - one.halfWidth, one.estimate + one.halfWidth, one.estimate)
          : intervalOf(-Infinity, Infinity, NaN),
      );
  const sensitivity =
    inputs.settings.diagnostics !== false &&
    notes.attempt("The intervals at other bends", () =>
      multiples.map((multiple, k) => {
        reportPhase("Trying other bends", k, multiples.length);
        return { multiple, intervals: intervalsAt(multiple) };
      }),
    );
  return {
    assumed: bend.assumed,
    atLeast: least?.atLeast ?? 0,
    scale: Array.from(bend.scale),
    ...(bend.scaleBins && { scaleBins: bend.scaleBins }),
    ...(sensitivity && { sensitivity }),
  };
}
