import { scaled as scaledBy, sum } from "../../numerics/vector.js";
import { listed } from "../../wording.js";
import type { Binned } from "./catalogue.js";
import { holds, type Projection, sameContents } from "./cells.js";
import { rank, type Ranking, sourcesOf } from "./choices.js";
import type { Hint } from "./hints.js";
import { conflict, isWithin, nearness } from "./nearness.js";

/** The simulation's histogram of one side of a response: its truth, or its reco. */
export interface Fit extends Ranking<Binned> {
  /** Those that are named for the role, and do not fit. */
  unfit: Binned[];
  /** What the numbers leave open about the best. Worked out for the response that is taken alone. */
  doubts(): string[];
}

/** A histogram with this many times the response's events is of another sample, and not of its fakes. */
const MOST_WITH_FAKES = 3;
/** A lower efficiency more often means that the two are scaled differently. */
const LEAST_EFFICIENCY = 0.02;
/** What a sum of millions of weights can lose in single precision. */
const ROUNDING = 0.005;
/** So many bins do not agree with a response's sums by chance. */
const ENOUGH_BINS = 3;

/** How closely an object belongs to the response: by its folder first, and then by its name. */
export function closeness(response: Binned, other: Binned): number {
  return (other.place === response.place ? 2 : 0) + nearness(response.topic, other.topic);
}

export function isSumOf({ inRange, whole }: Projection, contents: Float64Array): boolean {
  return sameContents(contents, inRange) || sameContents(contents, whole);
}

export function timesWidth(one: Binned, reason: string): Binned {
  const guess = { perWidth: true, reason: `is taken as divided by the bin width, since ${reason}` };
  return one.timesWidth && !one.guess ? { ...one, contents: one.timesWidth, guess } : one;
}

/** Judges `candidates`, which have the bins of `side`, by their sums and then by their names. */
export function fitOf(
  response: Binned,
  role: Hint,
  candidates: readonly Binned[],
  [side, opposite]: Projection[],
): Fit {
  const most = role === "reco" ? MOST_WITH_FAKES * sum(side.whole) : Infinity;
  const fits = (contents: Float64Array): boolean => holds(contents, side.inRange) && sum(contents) <= most;
  const read = (one: Binned): Binned | undefined => {
    const [scaled, isFit] = [one.guess ? undefined : one.timesWidth, fits(one.contents)];
    const fitsScaled = scaled !== undefined && fits(scaled);
    if (fitsScaled && meets(side, scaled) && !meets(side, one.contents))
      return timesWidth(one, "only so does it meet the response's sums");
    if (isFit) return one;
    // The lenient readings would also fit a histogram of another role, or of the other axis.
    if (!one.hint || holds(one.contents, opposite.inRange)) return undefined;
    if (fits(scaledBy(one.contents, 1 + ROUNDING))) return one;
    const isSmall = one.total < 0.9 * sum(side.inRange);
    return fitsScaled && isSmall ? timesWidth(one, "only so does it hold the response's events") : undefined;
  };
  const readings = candidates.filter(({ hint }) => (hint ?? role) === role).map((one) => [one, read(one)]);
  const unfit = rank(
    readings.flatMap(([one, fitting]) => (one!.hint && !fitting ? [one!] : [])),
    (one) => closeness(response, one),
  ).all;
  // Another sample's histogram is no stand-in for the response's own that does not fit.
  const isOutdone = (one: Binned): boolean =>
    unfit.length > 0 &&
    closeness(response, unfit[0]) > closeness(response, one) &&
    !isSumOf(side, one.contents);
  const fitting = readings.flatMap(([, one]) => (one && !isOutdone(one) ? [one] : []));
  // A bare projection adds nothing to the response, so among equals one with misses or fakes goes first.
  const isBare = ({ contents }: Binned): boolean => sameContents(contents, side.inRange);
  const ranking = rank(
    fitting,
    (one) => (one.hint ? 4 : 0) + closeness(response, one) - (isBare(one) ? 0.01 : 0),
  );
  const { all, best } = ranking;

  const doubts = (): string[] => {
    if (!best) return [];
    const { source, contents, topic } = best;
    const isExact = isSumOf(side, contents);
    const rivals = all.filter(
      (one) =>
        (one.hint !== undefined || !best.hint) &&
        !isBare(one) &&
        !sameContents(one.contents, contents) &&
        (!conflict(response.topic, one.topic) || closeness(response, one) >= closeness(response, best)),
    );
    const nearer = unfit.filter((one) => closeness(response, one) >= closeness(response, best));
    const efficiency = sum(side.inRange) / sum(contents);
    return [
      !best.hint && `The name of ${source} does not say what it is. Check it.`,
      !isExact &&
        !isWithin(topic, response.topic) &&
        `The name of ${source} has words that the response's lacks, and its sums do not prove it. Check that both are of one sample.`,
      !holds(contents, side.inRange) &&
        `${source} is a little below the response in some bin, which is taken for rounding.`,
      rivals.length > 0 &&
        !(isExact && !isBare(best)) &&
        `${listed(sourcesOf(rivals), 2)} would fit too. Choose the one that you mean.`,
      nearer.length > 0 && `By its name it could be ${listed(sourcesOf(nearer), 2)}, whose sums do not fit.`,
      !isExact &&
        efficiency < LEAST_EFFICIENCY &&
        `It makes the efficiency ${(100 * efficiency).toPrecision(2)}%. Check that it is scaled as the response is.`,
      !isExact &&
        mayBePerWidth(best, side) &&
        `${source} also fits if it is divided by the bin width. If it is, give it as {source, perWidth: true}.`,
    ].filter((doubt) => typeof doubt === "string");
  };
  return { ...ranking, unfit, doubts };
}

/** Whether several bins have just the response's events, as where nothing is missed. */
function meets({ inRange, whole }: Projection, contents: Float64Array): boolean {
  const equal = contents.filter((value, i) =>
    [inRange[i], whole[i]].some((total) => total > 0 && Math.abs(value - total) < 1e-4 * total),
  );
  return equal.length >= Math.min(ENOUGH_BINS, contents.length);
}

/** Whether its widths would bring it nearer to the response's sums, or take the steps out of its ratio to them. */
function mayBePerWidth({ contents, timesWidth: scaled, guess }: Binned, { inRange }: Projection): boolean {
  if (guess || !scaled || !holds(scaled, inRange)) return false;
  const steps = (values: Float64Array): number => {
    const logs = values.map((value, i) => Math.log(value / inRange[i])).filter(Number.isFinite);
    return sum(logs.subarray(1).map((log, i) => Math.abs(log - logs[i])));
  };
  return sum(scaled) < 0.999 * sum(contents) || steps(scaled) < steps(contents) / 2;
}
