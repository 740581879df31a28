import { groups } from "d3-array";
import { carriesSimulationNoise } from "../analysis/inputs/types.js";
import type { Notes } from "../notes.js";
import { dot, sum } from "../numerics/vector.js";
import { counted, listed, percent } from "../wording.js";
import { tieOf } from "./covariance.js";
import type { Estimates, Measurement } from "./estimates.js";
import { sharesSimulation } from "./shared-events.js";
import { namesOf } from "./shared-sources.js";

/** Finite samples with less than this share of a bin's variance could change a sum's error by 2.5% at most. */
const SLIGHT = 0.05;

function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((one, k) => items.slice(k + 1).map((other): [Item, Item] => [one, other]));
}

const namesIn = (pairs: readonly Measurement[][]): string =>
  listed([...new Set(pairs.flat().map(({ name }) => name))]);

/** Says how the measurements were taken to be related, and warns of names that were probably meant to be one. */
export function describeTies(
  all: readonly Measurement[],
  independent: boolean | undefined,
  notes: Notes,
): void {
  const ties = groups(pairsOf(all), ([one, other]) => tieOf(one, other, independent));
  for (const [tie, pairs] of ties) {
    const replicas = pairs[0][0].analysis.inputs.counts?.replicas?.length ?? 0;
    const text = {
      events: `the files of ${namesIn(pairs)} tell which events they share`,
      replicas: `${namesIn(pairs)} are correlated as their ${counted(replicas, "replica")} are`,
      independent: ties.length > 1 ? "all other pairs share none" : "no two measurements share any",
    };
    notes.read("Events", text[tie]);
  }
  const owned = all.flatMap(namesOf);
  const names = [...new Set(owned)];
  const shared = names.filter((name) => owned.indexOf(name) < owned.lastIndexOf(name));
  if (all.length > 1)
    notes.read("Shared", shared.length > 0 ? listed(shared) : "no systematic or normalisation");
  const predictions = all.flatMap(
    ({ analysis }) => analysis.inputs.settings.predictions?.flatMap(({ name }) => name ?? []) ?? [],
  );
  for (const [list, meaning] of [
    [names, "independent sources"],
    [[...new Set(predictions)], "different predictions"],
  ] as const)
    for (const [, alike] of groups(list, (name) => name.toLowerCase().replace(/[-_.\s]/g, "")))
      if (alike.length > 1)
        notes.warn(
          "similar-names",
          `The names ${listed(alike.map((name) => JSON.stringify(name)))} are nearly the same, and are taken as ${meaning}. If they are one, spell them alike.`,
        );
}

/** Warns of noise that is taken as independent, and seems not to be. */
export function reviewSamples(
  all: readonly Estimates[],
  independent: boolean | undefined,
  notes: Notes,
): void {
  const pairs = pairsOf(all);
  const twins = pairs.filter(
    (pair) =>
      tieOf(...pair, independent) === "independent" &&
      areAlike(pair[0].observation.data.y, pair[1].observation.data.y),
  );
  if (twins.length > 0)
    notes.warn(
      "same-data",
      `The data of ${namesIn(twins)} are said to be independent, but are the same histogram. If they are the same events, give replicas.`,
      "caution",
    );
  const shares = new Map(all.map((one) => [one, sampleShareOf(one)]));
  const noisy = pairs.filter(([one, other]) => Math.sqrt(shares.get(one)! * shares.get(other)!) > SLIGHT);
  const causes = groups(noisy, (pair) => sharedSampleOf(...pair, independent));
  for (const [cause, sharing] of causes)
    if (cause)
      notes.warn(
        "shared-samples",
        `The measurements ${namesIn(sharing)} ${cause}, whose noise is taken as independent. Finite samples give up to ${percent(Math.max(...sharing.flat().map((one) => shares.get(one)!)), 2)} of a bin's variance. ` +
          "The error of a sum is then too small, that of a ratio too large, and a joint χ² may be off. Read the samples from the same events with from, or use larger ones.",
      );
}

function sharedSampleOf(one: Estimates, other: Estimates, independent?: boolean): string | undefined {
  const both = [one, other].map(({ analysis }) => analysis.inputs);
  if (!sharesSimulation(one, other) && both.every(carriesSimulationNoise)) {
    if (areAlike(one.analysis.folding.matched, other.analysis.folding.matched))
      return "use the same simulation";
    if (tieOf(one, other, independent) !== "independent")
      return "share events, and so probably their simulation too";
  }
  const [ours, theirs] = both.map(({ backgrounds, settings }) =>
    backgrounds.filter(
      ({ variances }, k) =>
        variances &&
        settings.simulationNoise !== false &&
        !("read" in (settings.backgrounds?.[k]?.source ?? {})),
    ),
  );
  return ours.some(({ values }) => theirs.some((background) => areAlike(values, background.values)))
    ? "use the same background sample"
    : undefined;
}

/** The same but for a scale. */
function areAlike(one: Float64Array, other: Float64Array): boolean {
  if (one.length !== other.length) return false;
  const factor = one.length > 1 ? dot(one, other) / dot(other, other) : 1;
  return factor > 0 && one.every((value, i) => Math.abs(value - factor * other[i]) <= 1e-6 * Math.abs(value));
}

/** The largest share of a bin's variance that is neither the data's nor a systematic's shift. */
function sampleShareOf({ covariance, statisticalCovariance, moves }: Estimates): number {
  const lists = moves.flatMap(({ shifts, asymmetry }) => (asymmetry ? [...shifts, asymmetry] : shifts));
  const shares = covariance.map((row, k) => {
    // Shared systematics cancel in a ratio, so they do not make the samples' noise negligible.
    const unshifted = row[k] - sum(lists.map((list) => list[k] ** 2));
    return 1 - statisticalCovariance[k][k] / unshifted || 0;
  });
  return Math.max(0, ...shares);
}
