import type { Notes } from "../../notes.js";
import { normalCritical } from "../../numerics/distributions.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import { namedBins } from "../inputs/bin-names.js";
import { alongAxis } from "../inputs/partner-axis.js";
import type { ColumnBias } from "../model/columns/column-bias.js";
import type { EndColumns } from "../model/columns/ends.js";
import { errorTermsOf } from "../model/nuisances/nuisance.js";
import type { Problem } from "../model/problem.js";
import { labelsOf } from "../model/wide-profiles.js";
import { headlineRules } from "./headline-rules.js";

/** From this share of the half-width, a bias takes a tight 95% interval to 92%; and what is carried is worth being rid of. */
const NOTICEABLE = 0.4;
/** `bias-aware` carries an estimate of the bias. From this many standard deviations, a small mistake in it would undo the interval. */
const DOMINANT = 5;
/** Those that have no guarantee to lose, and the one that carries the bias. */
const UNHARMED = ["bias-aware", "minimax", "tikhonov", "dagostini"];

/** Warns where the slope of data / simulation inside a column of the response matters. */
export function reviewColumnBias(analysis: Analysis, observation: Observed, notes: Notes): void {
  const { inputs, model, quantities, columnShapes, endShapes, observer } = analysis;
  const [effects, rules] = [observation.columnBias(), headlineRules(analysis, observation)];
  // No rule can be moved by more standard deviations than the data are, which mostly spares the solves of PO.
  if (!model.bend && effects.inData(observation.data.noise) <= NOTICEABLE * normalCritical(model.alpha / 2))
    return;
  const isCarried = UNHARMED.includes(inputs.settings.method[0]);
  const causes = [
    ...columnShapes.ends.map((end, e) => ({
      ...wordsFor(analysis, end),
      biasIn: ({ ends }: ColumnBias) => ends[e],
      shape: observer.noiseOf(
        ...endShapes
          .filter((shape) => shape.end === end)
          .map((shape) => errorTermsOf(shape.at(observation.smooth()))),
      ),
    })),
    { ...insideWords(analysis), biasIn: ({ inside }: ColumnBias) => inside, shape: observer.noiseOf() },
  ];
  const bins = quantities.map(({ h }, k) => ({ ...rules(k), h: model.bend && h }));
  for (const { subject, wayOut, biasIn, shape } of causes) {
    const biases = bins.map(({ ends, h }) =>
      Math.max(0, ...ends.map((weights) => biasIn(effects.of(weights, h)))),
    );
    const errors = bins.map(({ ends }) =>
      Math.sqrt(Math.max(0, ...ends.map((weights) => shape.varianceOf(weights)))),
    );
    const harmed = labelsOf(
      analysis,
      (k) => biases[k] > (isCarried ? DOMINANT * bins[k].sigma : NOTICEABLE * bins[k].halfWidth),
    );
    const lengthened = labelsOf(
      analysis,
      (k) => Math.max(biases[k], errors[k]) > NOTICEABLE * bins[k].halfWidth,
    );
    if (harmed.length > 0) {
      const effect = isCarried
        ? "can only be estimated roughly, and is most of the width"
        : "is more than the intervals allow for";
      notes.warn(
        "column-bias",
        `${subject}, but the data have another slope there. The bias from that ${effect} in ${namedBins("bin", harmed)}. ${wayOut}`,
      );
    } else if (lengthened.length > 0)
      notes.warn(
        "column-bias",
        `${subject}. Allowing for another slope there makes much of the width in ${namedBins("bin", lengthened)}. ${wayOut}`,
        "note",
      );
  }
}

interface Words {
  subject: string;
  wayOut: string;
}

function wordsFor({ inputs }: Problem, { axis, side, isOpenBin }: EndColumns): Words {
  const along = alongAxis(inputs.axes.truth, axis);
  const refill = inputs.settings.events ? "Give fineBins" : "Refill the response with";
  return isOpenBin
    ? {
        subject: `The open ${["first", "last"][side]} bin${along} has the simulation's shape inside`,
        wayOut: `${refill} six to eight truth bins inside it.`,
      }
    : {
        subject: `The events from ${["below", "above"][side]} the truth axis${along} (its flow bin) have the simulation's shape`,
        wayOut: `${refill} six to eight more truth bins beyond that end, and leave them out of bins.`,
      };
}

function insideWords({ inputs }: Problem): Words {
  return {
    subject: "The fine bins are wide for data this precise: each has the simulation's shape inside",
    wayOut: inputs.settings.events ? "Give finer fineBins." : "Refill the response with finer truth bins.",
  };
}
