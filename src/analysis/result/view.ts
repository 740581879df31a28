import { Binning } from "../../histogram/binning.js";
import { type Layout, sizesOf } from "../../histogram/layout.js";
import { stretchOf } from "../../numerics/columns.js";
import { cellCount } from "../../numerics/grid.js";
import { plus } from "../../numerics/vector.js";
import type { Observed } from "../inference/observer.js";
import { stackOf } from "../inputs/channels/rows.js";
import type { Problem } from "../model/problem.js";
import type { DataFit } from "./fit.js";
import { pulledFit } from "./pulls.js";
import type { StoredLayout, View } from "./types.js";

const MOST_BINS = 60;
const MOST_CELLS = 150;

export function viewOf(problem: Problem, observation: Observed, { point }: DataFit): View {
  const {
    inputs,
    folding,
    simulation: { K },
  } = problem;
  const { data, smooth } = observation;
  const { reco, truth } = inputs.axes;
  const localFakes =
    folding.K === K ? undefined : plus(folding.K.times(point ?? smooth()), K.times(point ?? smooth()), -1);
  const [rows, columns] = [coarsened(reco), coarsened(truth)];
  const sums = rows.counts.map(() => columns.counts.map(() => 0));
  columns.groups.forEach((j, column) => {
    const { stretch, firstRow } = stretchOf(K, column);
    stretch.forEach((probability, k) => (sums[rows.groups[firstRow + k]][j] += probability));
  });
  const rounded = (mean: number): number => (Math.abs(mean) < 1e-12 ? 0 : Number(mean.toPrecision(3)));
  const pulled = pulledFit(problem, observation, point);
  const background = plus(data.background, pulled.ofBackgrounds);
  const channels = stackOf(inputs)?.map(({ name, from, to, isControl, inputs: { axes } }) => ({
    name,
    from,
    to,
    ...(axes.reco.isLine && { edges: Array.from(axes.reco.edges) }),
    ...(isControl && { control: true as const }),
  }));
  return {
    reco: {
      ...(!reco.isLine && { layout: storedLayout(reco.layout) }),
      edges: Array.from(reco.edges),
      data: Array.from(data.y),
      error: Array.from(pulled.errors),
      background: Array.from(localFakes ? plus(background, localFakes) : background),
      fitted: point ? Array.from(plus(plus(folding.K.times(point), background), pulled.ofOthers)) : null,
      ...(channels && { channels }),
    },
    response: {
      truthEdges: Array.from(columns.coarse.edges),
      recoEdges: Array.from(rows.coarse.edges),
      values: sums.map((row) => row.map((total, j) => rounded(total / columns.counts[j]))),
      ...(!truth.isLine && { truthLayout: storedLayout(columns.coarse.layout) }),
      ...(!reco.isLine && { recoLayout: storedLayout(rows.coarse.layout) }),
    },
  };
}

function storedLayout(layout: Layout): StoredLayout {
  return layout.map(({ name, axes }) => ({
    ...(name && { name }),
    axes: axes.map(({ name, edges, label }) => ({ name, edges: Array.from(edges), ...(label && { label }) })),
  }));
}

/** Equal groups of bins along each axis, but for the last, so that the picture has no stripes of its own. */
function coarsened(binning: Binning): { coarse: Binning; groups: number[]; counts: number[] } {
  const most = binning.isLine ? MOST_BINS : MOST_CELLS;
  const steps = binning.layout
    .map(sizesOf)
    .map((sizes) => stepsFor(sizes, Math.max(1, (most * cellCount(sizes)) / binning.bins)));
  const coarse = new Binning(
    binning.level,
    binning.layout.map((block, b) => ({
      ...block,
      axes: block.axes.map((axis, a) => ({
        ...axis,
        edges: axis.edges.filter((_, k) => k % steps[b][a] === 0 || k === axis.edges.length - 1),
      })),
    })),
  );
  const counts = new Array<number>(coarse.bins).fill(0);
  const groups = Array.from({ length: binning.bins }, (_, bin) => {
    const { block, indices } = binning.cellOf(bin);
    return coarse.targetAt(
      block,
      indices.map((index, a) => Math.floor(index / steps[block][a])),
    );
  });
  for (const group of groups) counts[group]++;
  return { coarse, groups, counts };
}

/** How many bins to join along each axis, for at most `most` cells. The axis with the most gives way first. */
function stepsFor(sizes: number[], most: number): number[] {
  const steps = sizes.map(() => 1);
  const left = (): number[] => sizes.map((size, a) => Math.ceil(size / steps[a]));
  while (cellCount(left()) > most) steps[left().indexOf(Math.max(...left()))]++;
  return steps;
}
