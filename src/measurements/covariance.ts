import { replicaMoves } from "../analysis/inference/replica-noise.js";
import { InputError } from "../errors.js";
import { dot } from "../numerics/vector.js";
import { listed } from "../wording.js";
import type { Estimates, Measurement } from "./estimates.js";
import { eventCovariance, knowsSharedEvents } from "./shared-events.js";
import { checkShared, type Source, sourcesOf } from "./shared-sources.js";

/** The estimates of all the measurements, end to end. */
export interface Joint {
  all: readonly Estimates[];
  /** Where the bins of each measurement start. */
  starts: number[];
  sources: Source[];
  covariance: number[][];
  statisticalCovariance: number[][];
}

/** How it is known which events the data of two measurements share. */
export type Tie = "events" | "replicas" | "independent";

export function tieOf(one: Measurement, other: Measurement, independent = false): Tie {
  const [ours, theirs] = [one, other].map(({ analysis }) => analysis.inputs.counts?.replicas?.length);
  if (ours && theirs && ours !== theirs)
    throw new InputError(
      `${one.name} has ${ours} replicas, and ${other.name} has ${theirs}. Give each the same replicas, with one weight for each event in all.`,
    );
  if (ours && theirs) return "replicas";
  if (knowsSharedEvents(one, other)) return "events";
  if (independent) return "independent";
  if (one.analysis.inputs.settings.expected)
    throw new InputError(
      `With expected no data are read, so it is not known which events ${listed([one.name, other.name])} will share. ` +
        "If none, say independent: true. If some, that still gives each its own intervals, but wrong correlations and derived spectra.",
    );
  throw new InputError(
    `It is not known whether the data of ${listed([one.name, other.name])} share events. If they share none, say independent: true. ` +
      "If they do, give each its bootstrap replicas, or read both from events with from.",
  );
}

/** The `toys` of a study share no events, whatever the data do. */
export function jointOf(all: readonly Estimates[], independent?: boolean | "toys"): Joint {
  const replicas = all.map(({ analysis, weights }) => {
    const given = independent !== "toys" && analysis.inputs.counts?.replicas;
    return given ? weights.map((row) => replicaMoves(given, row)) : [];
  });
  let size = 0;
  const starts = all.map(({ values }) => (size += values.length) - values.length);
  const [covariance, statisticalCovariance] = [0, 1].map(() =>
    Array.from({ length: size }, () => new Array<number>(size).fill(0)),
  );
  /** Adds a block, and its mirror image. */
  const add = (matrix: number[][], a: number, b: number, entry: (k: number, l: number) => number): void => {
    for (let k = 0; k < all[a].values.length; k++)
      for (let l = 0; l < all[b].values.length; l++) {
        matrix[starts[a] + k][starts[b] + l] += entry(k, l);
        if (a !== b) matrix[starts[b] + l][starts[a] + k] = matrix[starts[a] + k][starts[b] + l];
      }
  };
  all.forEach((one, a) => {
    add(covariance, a, a, (k, l) => one.covariance[k][l]);
    add(statisticalCovariance, a, a, (k, l) => one.statisticalCovariance[k][l]);
    for (let b = a + 1; b < all.length && independent !== "toys"; b++) {
      const tie = tieOf(one, all[b], independent);
      const { data: ofEvents, samples } = eventCovariance(one, all[b]) ?? {};
      const data =
        tie === "replicas"
          ? replicas[a].map((row) => replicas[b].map((column) => dot(row, column)))
          : ofEvents;
      if (data)
        for (const matrix of [covariance, statisticalCovariance]) add(matrix, a, b, (k, l) => data[k][l]);
      if (samples) add(covariance, a, b, (k, l) => samples[k][l]);
    }
  });
  const sources = sourcesOf(all);
  for (const source of sources) {
    checkShared(source, all);
    source.members.forEach(({ measurement: a, moves: one }, place) => {
      for (const { measurement: b, moves: other } of source.members.slice(place + 1)) {
        if (a === b) continue;
        one.shifts.forEach((shift, part) =>
          add(covariance, a, b, (k, l) => shift[k] * other.shifts[part][l]),
        );
        if (one.asymmetry && other.asymmetry)
          add(covariance, a, b, (k, l) => one.asymmetry![k] * other.asymmetry![l]);
      }
    });
  }
  return { all, starts, sources, covariance, statisticalCovariance };
}
