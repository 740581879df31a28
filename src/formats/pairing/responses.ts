import { InputError } from "../../errors.js";
import { listed } from "../../wording.js";
import { type Binned, type Catalogue, isMatrix, isNamedResponse } from "./catalogue.js";
import { isSymmetric } from "./cells.js";
import { type Choice, rank, sourcesOf, tieAmong } from "./choices.js";
import { isSumOf } from "./fits.js";
import { says } from "./hints.js";
import { keyOf } from "./nearness.js";
import { type Way, waysOf } from "./ways.js";

export interface Response extends Binned {
  ways: Way[];
  isNamed: boolean;
  /** Whether histograms fit its sums too well for chance. */
  isProved: boolean;
}

export interface Responses {
  /** The best first. */
  judged: Response[];
  /** Those that could be a response too, but for which there was no time. */
  unjudged: Binned[];
}

/** Judging a matrix goes through every histogram, so only a fixed number keeps the time linear. */
const MOST_JUDGED = 32;

const isFilled = ({ cells }: Binned): boolean => cells.values.some((value) => value !== 0);

const isNamedOtherwise = ({ hint }: Binned): boolean =>
  ["derived", "data", "background"].includes(hint ?? "");

/** The matrices that could be the response, or the `wanted` one. Sums make up for any name. */
export function responsesIn({ histograms }: Catalogue, wanted?: string): Responses {
  const matrices = histograms.filter((one) => isMatrix(one) && (wanted ?? one.source) === one.source);
  const hasNamed = matrices.some(isNamedResponse);
  const topicsOf = (role: string): Set<string> =>
    new Set(histograms.filter((one) => one.role === role).map(({ topic }) => keyOf(topic)));
  const companions = ["data", "truth"].map(topicsOf);
  const promise = (one: Binned): number =>
    meritOfName(one) +
    (isNamedResponse(one) ? 4 : one.role === "response" ? 2 : 0) +
    companions.filter((topics) => topics.has(keyOf(one.topic))).length;
  // A covariance is symmetric, and its sums may well be those of a histogram.
  const isCovariance = (one: Binned): boolean => !wanted && one.hint === "derived" && isSymmetric(one.cells);
  // Among equals, the one with the most bins goes first, as fine bins have the least bias.
  const possible = matrices
    .filter((one) => isFilled(one) && !isCovariance(one))
    .sort((a, b) => b.contents.length - a.contents.length);
  const { all } = rank(possible, promise);
  const judged = all
    .slice(0, MOST_JUDGED)
    .map((matrix) => judge(matrix, histograms))
    .filter((one) => {
      if (wanted !== undefined || one.isNamed || one.isProved) return true;
      if (!isNamedOtherwise(one)) return !hasNamed;
      return one.role === "response" || (!hasNamed && one.ways.some(({ generated }) => generated.best?.hint));
    });
  const unjudged = all.slice(MOST_JUDGED).filter((one) => isNamedResponse(one) || !hasNamed);
  return { judged: rank(judged, merit).all, unjudged };
}

function judge(matrix: Binned, histograms: readonly Binned[]): Response {
  const ways = waysOf(matrix, histograms);
  const proves = ({
    generated: { best: truths },
    reconstructed: { best: recos },
    truth,
    reco,
  }: Way): boolean =>
    [truths && isSumOf(truth, truths.contents), recos && isSumOf(reco, recos.contents)].includes(true) &&
    truths !== undefined &&
    recos !== undefined;
  return { ...matrix, ways, isNamed: isNamedResponse(matrix), isProved: ways.some(proves) };
}

function merit(one: Response): number {
  const { bundle, ways, isNamed, isProved } = one;
  const companions = ({ data, generated, reconstructed }: Way): number =>
    (data.best?.hint === "data" ? 2 : 0) +
    (bundle || generated.best ? 1 : 0) +
    (bundle || reconstructed.best ? 1 : 0);
  return meritOfName(one) + (isNamed ? 3 : isProved ? 2 : 0) + Math.max(...ways.map(companions));
}

function meritOfName(one: Binned): number {
  const { name, bundle, direction } = one;
  return (
    (bundle ? 4 : 0) +
    // Fakes come from the reconstructed histogram, and would count as signal inside the matrix.
    (says(name, /\b(without|no|wo) ?fakes?\b/) ? 1 : 0) +
    (says(name, /nom(inal)?\b/) ? 0.5 : 0) -
    (isNamedOtherwise(one) && !bundle ? 0.5 : 0) -
    (says(name, /\b(prob|norm)/) ? 1 : 0) -
    (direction ? 8 : 0)
  );
}

/** No sum says which of several responses is meant, so each other one is a doubt. */
export function responseChoice(
  { judged, unjudged }: Responses,
  { unread }: Catalogue,
  isWanted: boolean,
): Choice {
  const [best, ...rest] = judged;
  const others = sourcesOf([...rest, ...unjudged].filter(({ direction }) => !direction || best.direction));
  const equals = rest.filter((one) => merit(one) === merit(best));
  const lesser = others.filter((source) => !equals.some((one) => one.source === source));
  const doubts = [
    !isWanted && !best.isNamed && `The name of ${best.source} does not say that it is a response. Check it.`,
    !isWanted && best.direction?.isPlain && `${best.source} is named as a variation. Check it.`,
    tieAmong(equals),
    lesser.length > 0 && `${listed(lesser, 3)} would do too.`,
    others.length > 0 && "Another brings its own histograms: init takes it with --response.",
    unread.length > 0 && `Too large to look at: ${listed(unread, 3)}.`,
  ];
  return {
    key: "response",
    value: best.source,
    reason: best.bundle
      ? "A RooUnfoldResponse, which brings its own truth histogram and fakes."
      : `A matrix of ${best.cells.axes.map(({ bins }) => bins).join(" × ")} bins.`,
    others,
    doubt: doubts.filter(Boolean).join(" ") || undefined,
  };
}

/** Says what was there, and why none of it was taken. */
export function noResponse(files: string, catalogue: Catalogue, wanted?: string): InputError {
  const { histograms, unread, faults } = catalogue;
  const matrices = histograms.filter(
    ({ cells, source }) => cells.axes.length > 1 && (wanted ?? source) === source,
  );
  const named = matrices.filter(isNamedResponse);
  const likely = named.length > 0 ? named : matrices;
  if (likely.length > 0 && !likely.some(isFilled))
    return new InputError(
      `Every cell is zero in ${listed(sourcesOf(likely), 3)}, so the response is empty. Check that the simulation was filled before it was written.`,
    );
  if (wanted !== undefined)
    return new InputError(faults.get(wanted) ?? `${wanted} is no response among the objects of ${files}.`);
  const parts = [
    matrices.length > 0 &&
      `Passed over, as neither names nor sums make them one: ${listed(sourcesOf(matrices))}. To take one, give it with --response.`,
    unread.length > 0 && `Too large to look at: ${listed(unread, 3)}.`,
    faults.size > 0 && `Not read: ${listed([...faults.keys()], 3)}. ${[...faults.values()][0]}`,
  ].filter(Boolean);
  const found =
    parts.length > 0
      ? `. ${parts.join(" ")} Or add`
      : ": no RooUnfoldResponse, no matrix, and no two columns named like gen_pt and reco_pt. Add";
  return new InputError(
    `No response was found in ${files}${found} the simulation's file, or name the inputs yourself.`,
  );
}
