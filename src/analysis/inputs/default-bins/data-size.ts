import type { Binned } from "../../../histogram/binned.js";
import type { Binning } from "../../../histogram/binning.js";
import type { Numbers } from "../../../histogram/types.js";
import { sum } from "../../../numerics/vector.js";
import type { AnalysisOptions } from "../../options/types.js";
import { columnsOf } from "../event-columns.js";
import { expectedCountOf, isEventList, targetsOf } from "../observed.js";
import { givenEdges } from "../response/given-layout.js";
import { type EventSample, sortedFinite, usableSample } from "./sample.js";

/**
 * The data events for each unit of simulated weight, or infinity where the data do not tell their number.
 * Only the total has a say in the bins, so that they do not follow the data's noise.
 */
export function observedPerWeight(
  options: AnalysisOptions,
  histogram: Binned | undefined,
  { reco, weights, standsFor }: EventSample,
): number {
  if (options.expected) return standsFor;
  const { data, variance, covariance } = options;
  if (!data || variance || covariance) return Infinity;
  const { events, edges } = isEventList(data)
    ? sizeOfList(columnsOf("data", data.values)[0].values, expectedCountOf(data))
    : sizeOfHistogram(histogram!, options);
  const [low, high] = edges ? [edges[0], edges[edges.length - 1]] : [-Infinity, Infinity];
  const simulated = sum(weights.filter((_, k) => reco[k] >= low && reco[k] <= high));
  return events > 0 && simulated > 0 ? events / simulated : Infinity;
}

/** The data's effective events in the reco range of any number of axes, or infinity where they do not tell. */
export function observedIn(reco: Binning, options: AnalysisOptions, histogram: Binned | undefined): number {
  const { data, variance, covariance } = options;
  if (!data || variance || covariance) return Infinity;
  if (!isEventList(data)) return effectiveEvents(histogram!);
  const targets = targetsOf(reco, columnsOf("data", data.values));
  return (
    (expectedCountOf(data) * targets.filter((bin) => bin >= 0 && bin < reco.bins).length) / targets.length
  );
}

interface Size {
  events: number;
  /** The first and the last bound the reco values that were counted. */
  edges?: Numbers;
}

function sizeOfList(values: Numbers, count: number): Size {
  const sample = usableSample(values);
  const present = sortedFinite(sample);
  return { events: (count * present.length) / sample.length, edges: present };
}

function sizeOfHistogram(histogram: Binned, options: AnalysisOptions): Size {
  return { events: effectiveEvents(histogram), edges: histogram.edges ?? givenEdges(options, "reco") };
}

function effectiveEvents({ values, variances }: Binned): number {
  const total = sum(values);
  return variances ? total ** 2 / sum(variances) : total;
}
