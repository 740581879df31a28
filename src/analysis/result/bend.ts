import { intervalOf } from "../../intervals/inference.js";
import type { Interval } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { reportPhase } from "../../progress.js";
import type { Analysis } from "../inference/analysis.js";
import { reviewLeastBend } from "../checks/bend.js";
import type { Observed } from "../inference/observer.js";
import type { UnfoldResult } from "./types.js";

const MULTIPLES = [0.1, 0.2, 0.5, 1, 2, 5, 10];
/** Beyond this many cells times wide bins, fewer are tried. */
const COSTLY = 1e8;
const FEWER_MULTIPLES = [0.2, 1, 3, 10];

/** What a result says of the bend, where one is assumed. It warns where the data need a larger one. */
export function bendResultOf(
  analysis: Analysis,
  observation: Observed,
  notes: Notes,
): Pick<UnfoldResult, "bend"> {
  const { bend, inference, quantities, inputs } = analysis;
  if (!bend) return {};
  const method = inference.biasAware(observation);
  const multiples =
    analysis.model.K.rows * analysis.model.K.columns * quantities.length > COSTLY
      ? FEWER_MULTIPLES
      : MULTIPLES;
  reportPhase("Testing the bend");
  const least = method.leastBend();
  reviewLeastBend(bend, least, notes);
  const intervalsAt = (multiple: number): Interval[] =>
    quantities
      .map(method.atMultiple(multiple))
      .map((one) =>
        one
          ? intervalOf(one.estimate - one.halfWidth, one.estimate + one.halfWidth, one.estimate)
          : intervalOf(-Infinity, Infinity, NaN),
      );
  return {
    bend: {
      assumed: bend.assumed,
      atLeast: least.atLeast,
      scale: Array.from(bend.scale),
      ...(bend.scaleBins && { scaleBins: bend.scaleBins }),
      ...(inputs.settings.diagnostics !== false && {
        sensitivity: multiples.map((multiple, k) => {
          reportPhase("Trying other bends", k, multiples.length);
          return { multiple, intervals: intervalsAt(multiple) };
        }),
      }),
    },
  };
}
