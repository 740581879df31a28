import { InputError } from "../../../errors.js";
import { type Binned, toEdges } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { closedEdges, evenEdges } from "../../../histogram/edges.js";
import { axisOrder, binsIn, type Dimension } from "../../../histogram/layout.js";
import { histogramOf, nameOf } from "../../../histogram/origin.js";
import type { Dataset, Numbers } from "../../../histogram/types.js";
import { checkSize, LIMITS } from "../../../limits.js";
import { lazy } from "../../../memoised.js";
import { listed } from "../../../wording.js";
import { isSlices, perAxis } from "../../options/by-axis.js";
import type {
  AnalysisOptions,
  BinChoice,
  ByAxis,
  CoverageOptions,
  EventList,
  WideChoice,
} from "../../options/types.js";
import type { Column } from "../event-columns.js";
import { isEventList } from "../observed.js";
import type { Axes } from "../response/axes.js";
import { DividedTruth } from "../response/divided-truth.js";
import { isBoundToRecoBins, isBoundToTruthBins, suitsStreamedLists } from "./bound-inputs.js";
import { observedPerWeight } from "./data-size.js";
import { dividedAxes, endsOf } from "./division.js";
import { defaultFineEdges, defaultRecoEdges, defaultWideEdges, type End, rangeOf } from "./edges.js";
import { CELLS_ACROSS, type EventColumns, type EventSample, sampleOf } from "./sample.js";

/** The bins that events are filled into: those that the options or the histograms give, and else ones that suit the events. */
export function eventBinnings(
  events: EventColumns,
  options: CoverageOptions,
  data: Binned | undefined,
): Pick<Axes, "truth" | "reco" | "wideEdges"> {
  if (options.truthBinning ?? options.recoBinning)
    throw new InputError(
      "Events are filled into a grid, and not into a TUnfoldBinning. Give truthEdges and recoEdges, or the filled response.",
    );
  const [truthAxes, recoAxes] = (["truth", "reco"] as const).map(
    (level) =>
      new Binning(level, [{ axes: events[level].map(({ name }) => ({ name, edges: evenEdges(0, 2, 2) })) }]),
  );
  const isLine = truthAxes.isLine && recoAxes.isLine;
  const sampleFor = (truth?: Column, reco?: Column): (() => EventSample) =>
    lazy(() => {
      const absent = new Float64Array(truth && reco ? 0 : events.truth[0].values.length).fill(NaN);
      const sample = sampleOf(truth?.values ?? absent, reco?.values ?? absent, events.weights, events.count);
      return {
        ...sample,
        standsFor: sample.standsFor / CELLS_ACROSS ** (Math.max(events.truth.length, events.reco.length) - 1),
      };
    });
  const partner = (
    name: string,
    own: Binning,
    other: Binning,
    columns: readonly Column[],
  ): Column | undefined => columns.find((column) => column.name === other.partnerOf(name, own));
  const observed = (sample: () => EventSample) => (): number =>
    isLine ? observedPerWeight(options, data, sample()) : Infinity;

  const wideEdges = new Map<string, Float64Array>();
  const anchors = new Map<string, Float64Array>();
  const divisible = new Map<string, Float64Array>();
  const truth = events.truth.map((column, a): Dimension => {
    const { name } = column;
    const sample = sampleFor(column, partner(name, truthAxes, recoAxes, events.reco));
    const bins = wideChoiceAlong(options.bins, truthAxes, name);
    const given =
      edgesAlong(options, ["fineBins", "truthEdges"], truthAxes, name) ??
      edgesOfHistogram("generated", options.generated, truthAxes, a);
    const chosen = given
      ? { edges: given }
      : chooseFineEdges(
          sample,
          along(options.fineBins, truthAxes, name, "fineBins"),
          bins,
          observed(sample),
          column.where,
          events.truth.length,
        );
    if (chosen.wide) wideEdges.set(name, chosen.wide);
    if (!given && typeof bins === "object") divisible.set(name, bins);
    anchors.set(name, anchorsOf(chosen.edges, chosen.wide ?? (typeof bins === "object" ? bins : undefined)));
    return { name, edges: chosen.edges };
  });
  const recoAxis = (column: Column, a: number, ends?: Map<string, End[]>): Dimension => {
    const { name, where } = column;
    const truthColumn = partner(name, recoAxes, truthAxes, events.truth);
    const sample = sampleFor(truthColumn, column);
    const given =
      edgesAlong(options, ["recoEdges"], recoAxes, name) ??
      edgesOfBinned(data, recoAxes, a) ??
      edgesAlong(options, ["recoBins"], recoAxes, name);
    if (given) return { name, edges: given };
    if (data)
      throw new InputError(
        `${data.where} has no edges for ${listed(recoAxes.names)} to fill the events into. Give recoEdges.`,
      );
    const count = along(options.recoBins, recoAxes, name, "recoBins");
    if (typeof count === "number") {
      checkSize(count, 1, "recoBins");
      return { name, edges: evenEdges(...rangeOf(sample().reco, where), count) };
    }
    const range = anchors.get(truthColumn?.name ?? "") ?? Float64Array.from(rangeOf(sample().reco, where));
    return {
      name,
      edges:
        edgesOfHistogram("reconstructed", options.reconstructed, recoAxes, a) ??
        defaultRecoEdges(
          sample(),
          range,
          observed(sample)(),
          where,
          events.reco.length,
          ends?.get(truthColumn?.name ?? ""),
        ),
    };
  };
  const recoFor = (ends?: Map<string, End[]>): Dimension[] =>
    events.reco.map((column, a) => recoAxis(column, a, ends));
  const reco = recoFor();
  checkSize(
    ...([reco, truth].map((axes) => binsIn([{ axes }])) as [number, number]),
    "The response to be filled from events",
  );
  const plain = {
    truth: new Binning("truth", [{ axes: truth }]),
    reco: new Binning("reco", [{ axes: reco }]),
    wideEdges,
  };
  if (divisible.size === 0 || !mayDivide(options, plain.truth)) return plain;

  const axes = dividedAxes(events, plain, divisible, options, data);
  const changed = truth.filter(({ edges }, a) => axes[a].edges.length > edges.length);
  if (changed.length === 0) return plain;
  const divided = new DividedTruth([{ axes }], new Map(changed.map(({ name, edges }) => [name, edges])));
  const ends = new Map(axes.map(({ name, edges }, a) => [name, endsOf(edges, truth[a].edges)]));
  const reaching = isBoundToRecoBins(options) ? plain.reco : new Binning("reco", [{ axes: recoFor(ends) }]);
  const chosen = suitsStreamedLists(options, reaching) ? reaching : plain.reco;
  return suitsStreamedLists(options, divided) && isWithinLimits(chosen.bins, divided.bins)
    ? { truth: divided, reco: chosen, wideEdges }
    : plain;
}

/** Only a bend ties added bins to the others. Without it, as for `ls`, intervals would grow long or unbounded. */
export function mayDivide(options: CoverageOptions, truth: Binning): boolean {
  const isTied = options.ratioBend !== undefined && ![options.method].flat().includes("ls");
  return isTied && !isBoundToTruthBins(options, truth);
}

function isWithinLimits(recoBins: number, fineBins: number): boolean {
  return recoBins <= LIMITS.recoBins && fineBins <= LIMITS.fineBins && recoBins * fineBins <= LIMITS.cells;
}

function chooseFineEdges(
  sample: () => EventSample,
  count: Numbers | number | undefined,
  bins: Float64Array | number | undefined,
  observedPerWeight: () => number,
  where: string,
  axes: number,
): { edges: Float64Array; wide?: Float64Array } {
  const wide = typeof bins === "object" ? bins : undefined;
  if (typeof count === "number") {
    checkSize(1, count, "The response to be filled from events");
    return {
      edges: wide
        ? aroundOpenBins(wide, (finite) => sharedOut(finite, count))
        : evenEdges(...rangeOf(sample().truth, where), count),
    };
  }
  // Automatic wide bins are made of the fine ones, and must not depend on the data.
  if (bins === undefined) return { edges: defaultFineEdges(sample(), undefined, Infinity, where, axes) };
  const divided = (anchors: Float64Array): Float64Array =>
    defaultFineEdges(sample(), anchors, observedPerWeight(), where, axes);
  if (typeof bins === "object") return { edges: aroundOpenBins(bins, divided) };
  checkSize(1, bins, "The response to be filled from events");
  const chosen = defaultWideEdges(sample(), bins, where);
  return { edges: divided(chosen), wide: chosen };
}

/** An open bin stays whole here. */
function aroundOpenBins(wide: Float64Array, divide: (finite: Float64Array) => Float64Array): Float64Array {
  const finite = wide.filter(Number.isFinite);
  return Float64Array.from([
    ...wide.filter((x) => x === -Infinity),
    ...(finite.length > 1 ? divide(finite) : finite),
    ...wide.filter((x) => x === Infinity),
  ]);
}

export function along<Value>(
  option: Value | ByAxis<Value> | undefined,
  axes: Binning,
  name: string,
  key: string,
): Value | undefined {
  return option === undefined ? undefined : perAxis<Value>(option, axes, key).get(name);
}

/** The first of these keys that gives edges along an axis. */
export function edgesAlong(
  options: AnalysisOptions,
  keys: ("fineBins" | "recoBins" | "truthEdges" | "recoEdges")[],
  axes: Binning,
  name: string,
): Float64Array | undefined {
  for (const key of keys) {
    const value = along<Dataset | number>(options[key], axes, name, key);
    if (typeof value === "object") return toEdges(value, nameOf(key, value));
  }
  return undefined;
}

/** The wide edges of all the slices along an axis, or their number. */
export function wideChoiceAlong(
  bins: WideChoice | undefined,
  axes: Binning,
  name: string,
): Float64Array | number | undefined {
  if (typeof bins === "string") return undefined;
  const choices = (isSlices(bins) ? bins : [bins]).map((grid) => along<BinChoice>(grid, axes, name, "bins"));
  const edges = choices.flatMap((choice) =>
    typeof choice === "object" ? Array.from(toEdges(choice, nameOf("bins", choice))) : [],
  );
  return edges.length > 0
    ? Float64Array.from(new Set(edges)).sort()
    : choices.find((choice) => typeof choice === "number");
}

function edgesOfHistogram(
  key: string,
  source: Dataset | EventList | undefined,
  axes: Binning,
  axis: number,
): Float64Array | undefined {
  return source && !isEventList(source) ? edgesOfBinned(histogramOf(key, source), axes, axis) : undefined;
}

function edgesOfBinned(
  histogram: Binned | undefined,
  { layout: [{ axes }] }: Binning,
  axis: number,
): Float64Array | undefined {
  if (axes.length === 1) return histogram?.edges;
  const own = histogram?.shape ? undefined : histogram?.layout?.[0].axes;
  return own?.length === axes.length ? own[axisOrder(axes, own)[axis]].edges : undefined;
}

/** About `count` fine bins. Each wide bin is split evenly, so that its edges are fine edges too. */
function sharedOut(wide: Float64Array, count: number): Float64Array {
  const last = wide.length - 1;
  const edges = [wide[0]];
  for (let k = 0; k < last; k++) {
    const share = (wide[k + 1] - wide[0]) / (wide[last] - wide[0]);
    const parts = Math.max(1, Math.round(count * share) - (edges.length - 1));
    edges.push(...evenEdges(wide[k], wide[k + 1], parts).subarray(1));
  }
  return Float64Array.from(edges);
}

/** The ends of the truth axis, and the wide edges between them. */
function anchorsOf(edges: Float64Array, wide: Float64Array | undefined): Float64Array {
  const fine = closedEdges(edges);
  const [low, high] = [fine[0], fine[fine.length - 1]];
  return Float64Array.from([low, ...(wide?.filter((x) => x > low && x < high) ?? []), high]);
}
