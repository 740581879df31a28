import { group, max } from "d3-array";
import { Binning } from "../../../histogram/binning.js";
import { binOf } from "../../../histogram/edges.js";
import type { Ranges } from "../../../histogram/layout.js";
import { largestMagnitude, over, sum, sumsOver, times } from "../../../numerics/vector.js";
import { brief } from "../../../wording.js";
import { curvatureOver, lengthsFrom, scaleAlong } from "../../model/assumptions/curvature.js";
import { type Cell, cellOfBins, commonUnions, runsAlong, scaleOfCells } from "./cells.js";
import { type Frame, membersOf, ownersOf, truthBinsOf, wideEdgesOf } from "./frame.js";
import type { Placed } from "./placing.js";
import { smoothestRatios } from "./spreading.js";

/** Noise zigzags from one fine bin to the next by more than its own size. A smooth bend does so by less than this share. */
const MOST_ZIGZAG = 0.5;
/** A bend that is rounding alone. */
const STRAIGHT = 1e-9;
/** A bend of the wide bins counts where it is known this well, or is this many errors from zero. */
const KNOWN_TO = 0.02;
const SIGNIFICANT = 3;

/** The bend of prediction / prior at one place, with its statistical error. */
export interface LocalBend {
  /** In words. */
  where: string;
  /** The wide bin that it is in, or −1. */
  bin: number;
  bend: number;
  error: number;
  assumed: number;
}

export interface OwnBend {
  largest: number;
  /** The largest in each wide bin. */
  byBin: (number | null)[];
  /** It is from the sums in the wide bins, and so misses what happens within them. */
  isCoarse: boolean;
  /** Where it is furthest above the assumed bend, if that is by more than its noise. */
  excess?: LocalBend;
}

/** The ratio to the prior in some cells. It is NaN where there is no prior. */
interface Ratios {
  cells: Cell[];
  ratios: Float64Array;
  variances?: Float64Array;
}

/** Undefined where the result has no prior, or there are too few well-filled bins for a second difference. */
export function ownBendOf(frame: Frame, placed: Placed, events: Float64Array): OwnBend | undefined {
  const { fine } = frame;
  if (!fine) return undefined;
  const truth = truthBinsOf(frame);
  const scale = scaleOf(frame, truth);
  if (!scale) return undefined;
  const exact =
    placed.sums.length === events.length
      ? bendsOf(frame, scale, {
          cells: Array.from(events, (_, j) => cellOfBins(truth, [j])),
          ratios: events.map((content, j) => (fine.prior[j] > 0 ? content / fine.prior[j] : NaN)),
        })
      : [];
  const isCoarse = !isSmooth(exact);
  const bends = isCoarse
    ? bendsOf(frame, scale, coarseRatios(frame, scale, placed))
        .flat()
        .filter(({ bend, error }) => error <= Math.max(KNOWN_TO, Math.abs(bend) / SIGNIFICANT))
    : exact.flat();
  if (bends.length === 0) return undefined;
  const sizes = bends.map((local) => ({ ...local, bend: Math.abs(local.bend) }));
  const [excess] = sizes
    .filter((local) => local.bend - SIGNIFICANT * local.error > local.assumed + STRAIGHT)
    .sort((one, other) => other.bend / other.assumed - one.bend / one.assumed);
  const largestOf = (some: LocalBend[]): number | null =>
    max(some, ({ bend }) => (bend > STRAIGHT ? bend : 0)) ?? null;
  const byBin = frame.bins.map((_, k) => largestOf(sizes.filter(({ bin }) => bin === k)));
  return { largest: largestOf(sizes)!, byBin, isCoarse, excess };
}

/** The bins of the bend's scale in each block, or else the wide bins. */
function scaleOf(frame: Frame, truth: Binning): Ranges[][] | undefined {
  const { bend } = frame;
  if (bend) return bend.scaleBins ?? scaleAlong(truth, bend.scale);
  const cells = membersOf(frame)?.map((members) => cellOfBins(truth, members));
  return cells?.every(({ isBox }) => isBox) ? scaleOfCells(truth, cells) : undefined;
}

/** Slices that are normalised each on its own have no bend across them. With no assumption, a summed axis has no scale. */
function bendingAxes({ quantity: { along }, bend, bins }: Frame, truth: Binning): string[] {
  return along ? [along] : truth.names.filter((name) => bend ?? (truth.isLine || bins[0].ranges?.[name]));
}

/** For each line of cells, in order along its axis. */
function bendsOf(frame: Frame, scale: Ranges[][], { cells, ratios, variances }: Ratios): LocalBend[][] {
  const truth = truthBinsOf(frame);
  const [lengths, assumedIn] = [lengthsFrom(truth, scale), assumedBends(frame, truth)];
  const owners = ownersOf(membersOf(frame) ?? [], truth.bins);
  const along = (name: string, run: number[]): LocalBend[] => {
    const { block, ranges } = cells[run[0]];
    const names = Object.keys(ranges);
    const edges = Float64Array.of(ranges[name][0], ...run.map((k) => cells[k].ranges[name][1]));
    const { D, centres } = curvatureOver(
      { truth: Binning.line("truth", edges), sides: [], outside: [] },
      (_block, _axis, _across, places) =>
        lengths(block, names.indexOf(name), Object.values(ranges).map(middleOf), places),
    );
    const differences = D.times(Float64Array.from(run, (k) => ratios[k]));
    const rows = D.toRows();
    return Array.from(rows.keys())
      .sort((one, other) => centres[one] - centres[other])
      .map((i) => {
        const k = run[centres[i]];
        const variance = sum(rows[i].map(([j, entry]) => entry ** 2 * (variances?.[run[j]] ?? 0)));
        return {
          where: truth.isLine
            ? `near ${brief(middleOf(cells[k].ranges[name]), 4)}`
            : `along ${name} at ${truth.labelOf(block, cells[k].ranges)}`,
          bin: owners[cells[k].members[cells[k].members.length >> 1]],
          bend: differences[i] / ratios[k],
          error: Math.sqrt(variance) / Math.abs(ratios[k]),
          assumed: assumedIn(cells[k]),
        };
      })
      .filter(({ bend }) => Number.isFinite(bend));
  };
  return bendingAxes(frame, truth).flatMap((name) => runsAlong(cells, name).map((run) => along(name, run)));
}

/** Of an open range, a point just inside it. */
function middleOf([low, high]: [number, number]): number {
  if (Number.isFinite(high - low)) return (low + high) / 2;
  const inside = [low + 1e-9 * (1 + Math.abs(low)), high - 1e-9 * (1 + Math.abs(high))];
  return inside.find(Number.isFinite) ?? 0;
}

function isSmooth(lines: readonly LocalBend[][]): boolean {
  const bends = lines.map((line) => line.map(({ bend }) => bend));
  const zigzags = bends.flatMap((own) => own.slice(1, -1).map((bend, i) => bend - (own[i] + own[i + 2]) / 2));
  return (
    zigzags.length > 0 && largestMagnitude(zigzags) <= MOST_ZIGZAG * largestMagnitude(bends.flat()) + STRAIGHT
  );
}

/** From the sums in the bins of the bend's scale, as far as the prediction has their edges. */
function coarseRatios(frame: Frame, scale: Ranges[][], placed: Placed): Ratios {
  const [fine, truth] = [frame.fine!, truthBinsOf(frame)];
  const unions = commonUnions(placed.groups, binsOfScale(truth, scale), truth.bins);
  if (unions.length < 3) return { cells: [], ratios: new Float64Array(0) };
  const groups = unions.map((union) => union.flatMap((k) => placed.groups[k]));
  const [sums, ownVariances] = [placed.sums, placed.variances].map((all) => sumsOver(all, unions));
  const [prior, priorVariances] = [fine.prior, fine.priorVariance ?? []].map((all) => sumsOver(all, groups));
  // A ratio of sums belongs where the events are, so the smooth ratio's plain mean stands for the bin's centre.
  const [smooth, volumes] = [smoothestRatios(frame, groups)(sums), truth.volumes()];
  const means = over(sumsOver(times(smooth, volumes), groups), sumsOver(volumes, groups));
  return {
    cells: groups.map((members) => cellOfBins(truth, members)),
    ratios: means.map((mean, k) => (prior[k] > 0 && sums[k] > 0 ? mean : NaN)),
    variances: prior.map(
      (events, k) => (ownVariances[k] + priorVariances[k] * (sums[k] / events) ** 2) / events ** 2,
    ),
  };
}

/** The fine bins whose centres are in each bin of the scale. */
function binsOfScale(truth: Binning, scale: Ranges[][]): number[][] {
  const places = Array.from({ length: truth.bins }, (_, j) => {
    const { block } = truth.cellOf(j);
    const centre = Object.entries(truth.rangesOf(j)).map(([name, span]) => [name, middleOf(span)] as const);
    return scale[block].find((ranges) =>
      centre.every(([name, x]) => x >= ranges[name][0] && x < ranges[name][1]),
    );
  });
  const held = Array.from(places.keys()).filter((j) => places[j]);
  return [...group(held, (j) => places[j]).values()];
}

function assumedBends(frame: Frame, truth: Binning): (cell: Cell) => number {
  const { assumed = Infinity, scale = [] } = frame.bend ?? {};
  if (typeof assumed === "number") return () => assumed;
  if (!truth.isLine) {
    const owners = ownersOf(membersOf(frame) ?? [], truth.bins);
    return ({ members }) => assumed[owners[members[0]]] ?? Math.max(...assumed);
  }
  const wide = wideEdgesOf(frame);
  const edges = wide?.length === assumed.length + 1 ? wide : scale;
  return ({ ranges }) =>
    assumed[Math.min(Math.max(binOf(edges, middleOf(ranges[truth.names[0]])), 0), assumed.length - 1)];
}
