import type { Binned } from "../../../histogram/binned.js";
import type { Binning } from "../../../histogram/binning.js";
import type { Dimension } from "../../../histogram/layout.js";
import { lazy } from "../../../memoised.js";
import { dot, sum } from "../../../numerics/vector.js";
import type { CoverageOptions } from "../../options/types.js";
import type { Column } from "../event-columns.js";
import { targetsOf } from "../observed.js";
import { repeatedValues } from "../repeated-values.js";
import { observedIn } from "./data-size.js";
import type { End } from "./edges.js";
import { outerCuts, type OuterEvents } from "./outer-cuts.js";
import { CELLS_ACROSS, type EventColumns, thinned } from "./sample.js";

/**
 * The truth axes with their open bins divided, and with margins beyond the ends from which events are reconstructed.
 * As one column, such events would keep the simulation's shape, and a mere tilt of nature would bias their neighbours.
 * `wideEdges` has the axes that may be divided.
 */
export function dividedAxes(
  events: EventColumns,
  { truth, reco }: { truth: Binning; reco: Binning },
  wideEdges: ReadonlyMap<string, Float64Array>,
  options: CoverageOptions,
  data: Binned | undefined,
): Dimension[] {
  const { weights, truth: columns } = events;
  const held = columns[0].values.length;
  const perHeld = (events.count ?? held) / held;
  const recoTargets = lazy(() => targetsOf(reco, events.reco));
  const isSeen = (k: number): boolean => recoTargets()[k] >= 0 && recoTargets()[k] < reco.bins;
  const observedPerWeight = lazy(() => {
    if (options.expected) return perHeld;
    const seen = sumsOf(eventsWhere(held, isSeen), weights).total;
    return observedIn(reco, options, data) / seen || Infinity;
  });

  const outerEvents = (column: Column, edge: number, direction: number, isOpen: boolean): OuterEvents => {
    const { values } = column;
    const absent = repeatedValues(thinned(values)).map(({ value }) => value);
    const all = eventsWhere(
      held,
      (k) =>
        (direction > 0 ? values[k] >= edge : values[k] < edge) &&
        (isOpen || isSeen(k)) &&
        Number.isFinite(values[k]) &&
        !absent.includes(values[k]) &&
        columns.every((other) => !Number.isNaN(other.values[k])),
    );
    const sample = thinned(all).sort((one, other) => direction * (values[one] - values[other]));
    const { total, squares } = sumsOf(all, weights);
    const simulated = options.simulationNoise === false ? Infinity : (perHeld * total ** 2) / squares;
    return {
      distances: sample.map((k) => direction * (values[k] - edge)),
      weights: sample.map((k) => weights?.[k] ?? 1),
      standsFor: (perHeld * all.length) / sample.length / CELLS_ACROSS ** (columns.length - 1),
      measured: Math.min(total * observedPerWeight(), simulated),
    };
  };

  return truth.layout[0].axes.map((axis, a) => {
    const wide = wideEdges.get(axis.name);
    if (!wide) return axis;
    const added = [-1, 1].flatMap((direction) => {
      const [fineInward, wideInward] = [axis.edges, wide].map((edges) =>
        direction > 0 ? edges.toReversed() : edges,
      );
      const isOpen = !Number.isFinite(fineInward[0]);
      if (!isOpen && options.outOfRange === "fakes") return [];
      const first = Number(isOpen);
      const edge = fineInward[first];
      const beside = {
        fine: Math.abs(fineInward[first + 1] - edge),
        wide: Math.abs(wideInward[first + 1] - edge),
      };
      const cuts = outerCuts(outerEvents(columns[a], edge, direction, isOpen), beside, columns.length);
      const edges = cuts.map((distance) => edge + direction * distance);
      // Where the user's bins start at their values, as those of a multiplicity may, the bend needs the same of these.
      return columns[a].values.includes(edge) ? edges.map((x) => leastFrom(columns[a].values, x)) : edges;
    });
    return { ...axis, edges: Float64Array.from([...axis.edges, ...added]).sort() };
  });
}

/** What dividing made of the lower and the upper end of an axis. */
export function endsOf(divided: Float64Array, undivided: Float64Array): End[] {
  const closed = undivided.filter(Number.isFinite);
  const isCut = [(x: number): boolean => x < closed[0], (x: number): boolean => x > closed.at(-1)!];
  return isCut.map((isBeyond, side) => {
    if (!divided.filter(Number.isFinite).some(isBeyond)) return "one column";
    return Number.isFinite(undivided.at(-side)) ? "margin" : "divided open bin";
  });
}

function leastFrom(values: Float64Array, limit: number): number {
  return values.reduce((least, value) => (value >= limit && value < least ? value : least), Infinity);
}

function eventsWhere(count: number, holds: (event: number) => boolean): Float64Array {
  const found = new Float64Array(count);
  let size = 0;
  for (let k = 0; k < count; k++) if (holds(k)) found[size++] = k;
  return found.subarray(0, size);
}

function sumsOf(events: Float64Array, weights: EventColumns["weights"]): { total: number; squares: number } {
  const own = events.map((k) => weights?.[k] ?? 1);
  return { total: sum(own), squares: dot(own, own) };
}
