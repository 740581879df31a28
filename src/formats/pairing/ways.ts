import type { Histogram } from "../../histogram/types.js";
import { sum } from "../../numerics/vector.js";
import { type Binned, leafOf, seenFrom } from "./catalogue.js";
import { cellsOf, project, type Projection, regroupsTo, sameBins } from "./cells.js";
import { rank, type Ranking } from "./choices.js";
import { type Fit, fitOf, isSumOf } from "./fits.js";
import { type Hint, hintOf, says } from "./hints.js";
import { sharedWords } from "./nearness.js";

/** A response taken with the truth on one of its sides, and the histograms that then fit it. */
export interface Way {
  truthFirst: boolean;
  truth: Projection;
  reco: Projection;
  generated: Fit;
  reconstructed: Fit;
  data: Ranking<Binned>;
  /** Every nominal histogram with the reco bins, or finer ones. */
  onReco: Binned[];
  onTruth: Binned[];
  /** The histogram that the sums show to be the fakes of `reconstructed`. */
  fakes?: Binned;
  /** What speaks for this way, in words. */
  evidence: string[];
}

export function waysOf(response: Binned, histograms: readonly Binned[]): Way[] {
  const { cells, bundle, direction } = response;
  const isNominal = (one: Binned): boolean => !one.direction || one.direction.side === direction?.side;
  const isParallel = inParallelFolder(response, histograms);
  const others = histograms
    .filter((one) => !isParallel(one))
    .filter((one) => one.source !== response.source && !one.bundle && isNominal(one) && one.total > 0)
    .map((one) => seenFrom(response, one));
  if (bundle) return [wayOf(response, others, sideOf(bundle.generated), sideOf(bundle.reconstructed), false)];
  const half = cells.axes.length / 2;
  const [first, last] = [project(cells, 0, half), project(cells, half)];
  return [wayOf(response, others, last, first, false), wayOf(response, others, first, last, true)];
}

/** Whether a histogram is another folder's version of one beside the response, with that folder's own response. */
function inParallelFolder(response: Binned, histograms: readonly Binned[]): (one: Binned) => boolean {
  const own = new Set(histograms.filter(({ place }) => place === response.place).map(leafOf));
  const folders = new Set(
    histograms.filter((one) => leafOf(one) === leafOf(response)).map(({ place }) => place),
  );
  return (one) => one.place !== response.place && folders.has(one.place) && own.has(leafOf(one));
}

function sideOf(histogram: Histogram): Projection {
  const side = project(cellsOf(histogram));
  return { ...side, axes: histogram.flattenedFrom ?? side.axes };
}

/** Leaves out what lies beside another response, where something lies beside this one. */
export function nearest(response: Binned, candidates: readonly Binned[]): Binned[] {
  const beside = candidates.filter(({ place }) => place === response.place);
  return beside.length > 0 ? beside : [...candidates];
}

export const areCounts = ({ contents }: Binned): boolean => contents.every(Number.isInteger);

function wayOf(
  response: Binned,
  others: Binned[],
  truth: Projection,
  reco: Projection,
  truthFirst: boolean,
): Way {
  const on = ({ axes }: Projection): Binned[] => others.filter(({ cells }) => sameBins(cells.axes, axes));
  const [onTruth, justOnReco] = [on(truth), on(reco)];
  const hasSums = !response.bundle && !isNormalised(truth) && !sumsToOne(reco);
  const generated = fitOf(response, "truth", hasSums ? onTruth : [], [truth, reco]);
  const rest = justOnReco.filter(({ source }) => source !== generated.best?.source);
  const reconstructed = fitOf(response, "reco", hasSums ? rest : [], [reco, truth]);

  const onReco = others.filter(
    ({ cells }) => sameBins(cells.axes, reco.axes) || regroupsTo(cells.axes, reco.axes),
  );
  const simulated = [generated.best?.source, reconstructed.best?.source];
  const couldBeData = (one: Binned): boolean =>
    one.hint === "data" ||
    ((one.hint ?? "reco") === "reco" &&
      !simulated.includes(one.source) &&
      !isSumOf(reco, one.contents) &&
      (areCounts(one) || says(one.name, /\b(test|toy|asimov)/)));
  const data = rank(
    onReco.filter(couldBeData),
    (one) =>
      (one.hint === "data" ? 1000 : 0) +
      (sameBins(one.cells.axes, reco.axes) ? 1 : 0) +
      (areCounts(one) ? 1 : 0) +
      // A shorter name is no reason to prefer one data set to another.
      (one.place === response.place ? 2 : 0) +
      3 * sharedWords(response.topic, one.topic),
  );

  const titled = ({ axes }: Projection, hint: Hint): boolean =>
    axes.some(({ label = "" }) => hintOf(label) === hint);
  const summed = (side: Projection, among: Binned[], hint: Hint): Binned | undefined =>
    among.find((one) => one.hint === hint && isSumOf(side, one.contents));
  const truthSum = summed(truth, [...generated.all, ...onTruth], "truth");
  const recoSum = summed(reco, [...reconstructed.all, ...justOnReco], "reco");
  const withFakes = reconstructed.best?.contents;
  const fakes = justOnReco.find(
    ({ hint, contents }) =>
      hint === "fakes" &&
      withFakes &&
      isSumOf(
        reco,
        withFakes.map((value, bin) => value - contents[bin]),
      ),
  );
  const evidence = [
    fakes && `the reco histogram less ${fakes.name} is the sum over truth`,
    (titled(truth, "truth") || titled(reco, "reco")) && "the titles of the axes say so",
    data.best?.hint === "data" && `${data.best.name} has the reco bins`,
    truthSum && `${truthSum.name} is the sum over reco`,
    recoSum && `${recoSum.name} is the sum over truth`,
    generated.best?.hint && `${generated.best.name} holds the events of each truth bin`,
    reconstructed.best?.hint && `${reconstructed.best.name} holds the events of each reco bin`,
    sumsToOne(truth) && "each truth bin sums to 1",
  ].filter((clue) => typeof clue === "string");
  return { truthFirst, truth, reco, generated, reconstructed, data, onReco, onTruth, fakes, evidence };
}

/** Whether each truth bin sums to a probability, and so says nothing of the simulation's histograms. */
export function isNormalised({ whole }: Projection): boolean {
  return whole.every((value) => value <= 1.001) && sum(whole) > 1.001;
}

export function sumsToOne(side: Projection): boolean {
  const allOne = (sums: Float64Array): boolean => sums.every((value) => !value || Math.abs(value - 1) < 1e-3);
  return sum(side.inRange) > 1.001 && [side.inRange, side.whole].some(allOne);
}
