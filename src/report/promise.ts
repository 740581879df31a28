import type { Result } from "../formats/result.js";
import {
  assumptionsPhrase,
  GUARANTEE_MEANINGS,
  levelPercent,
  methodsOf,
  spelledOut,
} from "../formats/write/phrases.js";
import { type CoverageResult, undercoversJointly } from "../study/result.js";
import { counted, named, percent } from "../wording.js";
import { type Content, tag } from "./markup.js";
import { termsHtml, typeset } from "./page.js";

/** What the intervals promise, in plain words. */
export function promiseHtml(result: Result): Content {
  const level = levelPercent(result.level);
  const aim = result.simultaneous
    ? `If the experiment were repeated many times, all the intervals together should hold their true values in at least ${level} of the repeats.`
    : `If the experiment were repeated many times, each bin's interval should hold that bin's true value in at least ${level} of the repeats. ` +
      "That is said of one bin at a time: that all of them hold at once is less likely.";
  const terms = methodsOf<Result["methods"]>(result).map(([name, method]): [string, string] => [
    spelledOut(name),
    "widths" in method
      ? "gives no interval, only a yardstick: how short one can be if its width may not depend on the data"
      : GUARANTEE_MEANINGS[method.guarantee],
  ]);
  return [
    tag("p", {}, aim),
    termsHtml([...terms, ["Assumed", typeset(assumptionsPhrase(result))]]),
    result.methods["bias-aware"] && biasAwareHtml(result),
    tag(
      "p",
      {},
      "All of this holds only if the response describes the detector within the uncertainties that were given, and the assumptions are true. " +
        "The intervals are not standard deviations, and those of neighbouring bins are not independent.",
    ),
  ];
}

function biasAwareHtml(result: Result): Content {
  const paragraphs = [
    "The bias-aware estimate is a weighted sum of the data. It would be right on average if truth / simulation were a straight line, of any height and slope. " +
      "Where that ratio bends, the estimate is biased. Its interval is wide enough for the noise and for the worst bias that the assumed bend allows, " +
      "so it keeps its level for every true spectrum that bends no more than that.",
    "A narrow peak, a dip or a threshold that the simulation lacks bends more, and there the interval can miss. " +
      "The data can show that the assumed bend is too small, but never that it is large enough: argue for it from outside them, such as from how much generators differ.",
    ...(result.format === "widebin-result" && !result.derived
      ? [
          "The covariance holds the statistics and the systematics, and no bias. The kernel says how much a true event in each fine bin adds to each estimate. To test a prediction, weight it by the kernel first, as widebin compare does: that test needs no assumption on the bend.",
        ]
      : []),
  ];
  return paragraphs.map((text) => tag("p", {}, text));
}

/** For each method of a study, whether it kept the level. */
export function verdictsHtml(result: CoverageResult): Content {
  const verdicts = methodsOf(result).flatMap(([name, method]): [string, string][] => {
    if ("widths" in method) return [];
    const short = result.bins.filter((_, k) => method.undercovers[k]).map(({ label }) => label);
    const lowest = percent(Math.min(...method.coverage), 4);
    const isShortJointly = undercoversJointly(result, method);
    const verdict =
      short.length > 0
        ? `Falls short of the level in ${named("bin", short)}.`
        : isShortJointly
          ? "Falls short of the level for all bins at once."
          : `No shortfall shows in ${counted(result.toys, "toy")}.`;
    const figures = `The lowest coverage of a bin is ${lowest}, and all are covered at once in ${percent(method.jointCoverage, 4)}.`;
    return [[spelledOut(name), `${verdict} ${figures}`]];
  });
  return [
    termsHtml(verdicts),
    tag(
      "p",
      { class: "note" },
      "A study tests only the true spectrum that its toys were drawn from. Try others too.",
    ),
  ];
}
