import { InputError } from "../errors.js";
import { lazy } from "../memoised.js";
import { cellAt, cellCount, indicesOf, lineStarts, strideOf } from "../numerics/grid.js";
import { tabulate } from "../numerics/vector.js";
import { didYouMean } from "../suggest.js";
import { listed } from "../wording.js";
import { appendAxis } from "./bin-search.js";
import type { Binned } from "./binned.js";
import { binOf, closedEdges, evenEdges, widthsOf } from "./edges.js";
import {
  AXIS_NAMES,
  type Dimension,
  isLine,
  type Layout,
  lineLayout,
  type Ranges,
  rangesLabel,
  sizesOf,
} from "./layout.js";
import { indexMaps, layoutOfInput, type Placeable } from "./regrouping.js";
import type { Numbers } from "./types.js";

/** The bins of one block along one of its axes, at one place on the others. */
export interface BinLine {
  axis: Dimension;
  bins: number[];
}

/** The bins that an analysis works in, with any number of axes, and how to bring other inputs onto them. */
export class Binning {
  readonly bins: number;
  /** Those of the one axis; or with several, edges that number the bins. */
  readonly edges: Float64Array;
  readonly isLine: boolean;
  readonly names: string[];
  /**
   * The cells around a single grid, by their index along each axis: −1 is below it, and its size above. Target
   * `bins + k` is flow cell k. Where there are several axes, two more stand for flow bins whose place is not known.
   */
  readonly flowCells: number[][] = [];
  private readonly starts = [0];
  /** The target of each cell of the single grid, once it has a flow bin at both ends of each axis. */
  private readonly paddedTargets: number[] = [];
  private readonly eventTargets = lazy(() => Int32Array.from([-1, ...this.paddedTargets]));

  /** For each bin, those beside it along any axis. */
  readonly neighbours = lazy(() => {
    const lists = Array.from({ length: this.bins }, (): number[] => []);
    for (const { bins } of this.allLines())
      for (let k = 1; k < bins.length; k++) {
        lists[bins[k - 1]].push(bins[k]);
        lists[bins[k]].push(bins[k - 1]);
      }
    return lists;
  });
  /** Axis after axis. */
  readonly allLines = lazy(() => this.names.flatMap((name) => this.lines(name)));

  /** An input without edges is taken to have these bins or one of `alternatives`, whichever has its length. */
  constructor(
    readonly level: "reco" | "truth",
    readonly layout: Layout,
    readonly alternatives: readonly Layout[] = [],
    /** The edges by which flattened inputs number the bins. */
    readonly numbering?: Float64Array,
  ) {
    for (const block of layout) this.starts.push(this.starts.at(-1)! + cellCount(sizesOf(block)));
    this.bins = this.starts.at(-1)!;
    this.isLine = isLine(layout);
    this.edges = this.isLine
      ? layout[0].axes[0].edges
      : numbering?.length === this.bins + 1
        ? numbering
        : evenEdges(0, this.bins, this.bins);
    this.names = [...new Set(layout.flatMap(({ axes }) => axes.map(({ name }) => name)))];
    if (layout.length > 1) return;
    const sizes = sizesOf(layout[0]);
    const padded = sizes.map((size) => size + 2);
    for (let cell = 0, inside = 0; cell < cellCount(padded); cell++) {
      const indices = indicesOf(padded, cell).map((index) => index - 1);
      const isInside = indices.every((index, axis) => index >= 0 && index < sizes[axis]);
      this.paddedTargets.push(isInside ? inside++ : this.bins + this.flowCells.push(indices) - 1);
    }
  }

  static line(
    level: "reco" | "truth",
    edges: Float64Array,
    alternatives: readonly Float64Array[] = [],
  ): Binning {
    return new Binning(
      level,
      lineLayout(edges),
      alternatives.map((other) => lineLayout(other)),
    );
  }

  /** The bins, and after them all the flow cells. */
  get targetCount(): number {
    return this.bins + this.flowCells.length + (this.isLine ? 0 : 2);
  }

  /** The targets of the underflow and the overflow of a flattened histogram. */
  get flatFlows(): [number, number] {
    return [this.targetCount - 2, this.targetCount - 1];
  }

  cellOf(bin: number): { block: number; indices: number[] } {
    const block = binOf(this.starts, bin);
    return { block, indices: indicesOf(sizesOf(this.layout[block]), bin - this.starts[block]) };
  }

  /** The bins of each block, from the first up to, but without, the end. */
  blockRanges(): [number, number][] {
    return this.layout.map((_, block) => [this.starts[block], this.starts[block + 1]]);
  }

  /** The bin of a block at these indices. In a single grid they may be those of a flow cell. */
  targetAt(block: number, indices: readonly number[]): number {
    const sizes = sizesOf(this.layout[block]);
    if (this.layout.length === 1)
      return this.paddedTargets[
        cellAt(
          sizes.map((size) => size + 2),
          indices.map((index) => index + 1),
        )
      ];
    const outside = indices.find((index, axis) => index < 0 || index >= sizes[axis]);
    return outside === undefined
      ? this.starts[block] + cellAt(sizes, indices)
      : this.flatFlows[outside < 0 ? 0 : 1];
  }

  /** The target of each event, from its value along each axis of the single grid; or −1 where one is NaN. */
  locate(columns: readonly Numbers[]): Int32Array {
    const { axes } = this.layout[0];
    const targets = new Int32Array(columns[0].length);
    for (let axis = axes.length - 1; axis >= 0; axis--) appendAxis(targets, axes[axis].edges, columns[axis]);
    const ofCell = this.eventTargets();
    for (let k = 0; k < targets.length; k++) targets[k] = ofCell[targets[k] + 1];
    return targets;
  }

  rangesOf(bin: number): Ranges {
    const { block, indices } = this.cellOf(bin);
    return Object.fromEntries(
      this.layout[block].axes.map(({ name, edges }, a) => [name, [edges[indices[a]], edges[indices[a] + 1]]]),
    );
  }

  label(bin: number): string {
    return this.labelOf(this.cellOf(bin).block, this.rangesOf(bin));
  }

  /** The name of a part of a block. The block's own is needed only where its axes do not tell it from the others. */
  labelOf(block: number, ranges: Ranges): string {
    const { name, axes } = this.layout[block];
    const hasRival = this.layout.some((other, k) => k !== block && other.axes.length > 0);
    const text = rangesLabel(ranges, this.names.length > 1);
    return text && axes.length > 0 && !hasRival
      ? text
      : [name ?? `node ${block + 1}`, text].filter(Boolean).join(": ");
  }

  /** Each bin's length, area or volume. An open bin counts as wide as its neighbour. */
  volumes(): Float64Array {
    const widths = this.layout.map(({ axes }) => axes.map(({ edges }) => widthsOf(closedEdges(edges))));
    return tabulate(this.bins, (bin) => {
      const { block, indices } = this.cellOf(bin);
      return indices.reduce((volume, index, axis) => volume * widths[block][axis][index], 1);
    });
  }

  /** Every line of neighbours along the axes of this name. */
  lines(name: string): BinLine[] {
    return this.layout.flatMap((block, b) => {
      const a = block.axes.findIndex((axis) => axis.name === name);
      if (a < 0) return [];
      const sizes = sizesOf(block);
      const stride = strideOf(sizes, a);
      return lineStarts(cellCount(sizes), sizes[a], stride).map((start) => ({
        axis: block.axes[a],
        bins: Array.from({ length: sizes[a] }, (_, k) => this.starts[b] + start + k * stride),
      }));
    });
  }

  /** The axis that a user means by a name. Where the axes have other names, x, y and z stand for them in order. */
  axisNamed(name: string, key: string): string {
    const alias = this.names.some((own, a) => AXIS_NAMES.includes(own as never) && own !== AXIS_NAMES[a])
      ? undefined
      : this.names[AXIS_NAMES.indexOf(name as never)];
    const found = this.names.includes(name) ? name : alias;
    if (found !== undefined) return found;
    throw new InputError(
      `${key} names the axis ${JSON.stringify(name)}, but the ${this.level} has ${listed(this.names)}. ` +
        `${didYouMean(name, this.names).trim() || `Use those names, or give the axes your own with ${this.level}Edges.`}`,
    );
  }

  /** Each bin's index along an axis, and the bins that its block has along it; or −1 and 0 where it lacks that axis. */
  placesAlong(name: string): { index: Int32Array; length: Int32Array } {
    const [index, length] = [new Int32Array(this.bins).fill(-1), new Int32Array(this.bins)];
    for (const { bins } of this.lines(name))
      bins.forEach((bin, k) => ([index[bin], length[bin]] = [k, bins.length]));
    return { index, length };
  }

  /** The axis here that measures what this axis of another binning does: that of its name, or else of its place. */
  partnerOf(name: string, other: Binning): string | undefined {
    if (this.names.includes(name)) return name;
    return this.names.some((own) => other.names.includes(own))
      ? undefined
      : this.names[other.names.indexOf(name)];
  }

  /** The names of the axes that have more than one bin. */
  dividedAxes(): string[] {
    return this.names.filter((name) =>
      this.layout.some(({ axes }) => axes.some((axis) => axis.name === name && axis.edges.length > 2)),
    );
  }

  /** The target here of each bin of an input. One that is not below `bins` is out of range. */
  targets(input: Placeable): Int32Array {
    const from = new Binning(this.level, layoutOfInput(input, this));
    return Int32Array.from(this.targetsOf(from, input.where).subarray(0, from.bins));
  }

  /** The target here of each target of a binning that has at least these edges. */
  targetsOf(from: Binning, where: string): Int32Array {
    const maps = this.layout.map((_, block) => indexMaps(from, this, block, where));
    const targetOf = (block: number, indices: readonly number[]): number =>
      this.targetAt(
        block,
        maps[block].map(({ axis, map }) => map[indices[axis] + 1]),
      );
    const targets = new Int32Array(from.targetCount);
    for (let bin = 0; bin < from.bins; bin++) {
      const { block, indices } = from.cellOf(bin);
      targets[bin] = targetOf(block, indices);
    }
    from.flowCells.forEach((indices, k) => (targets[from.bins + k] = targetOf(0, indices)));
    from.flatFlows.forEach((target, side) => (targets[target] = this.flatFlows[side]));
    return targets;
  }

  /** The histogram in these bins. What lies outside their range is left out. */
  place(histogram: Binned): Binned {
    const { values, variances, where } = histogram;
    const targets = this.targets({ ...histogram, length: values.length });
    const regroup = (contents: Float64Array): Float64Array => {
      const grouped = new Float64Array(this.bins);
      targets.forEach((bin, i) => bin < this.bins && (grouped[bin] += contents[i]));
      return grouped;
    };
    return this.holding(regroup(values), variances && regroup(variances), where);
  }

  /** Contents of these bins, as a histogram. */
  holding(values: Float64Array, variances: Float64Array | undefined, where: string): Binned {
    return { values, variances, ...(this.isLine ? { edges: this.edges } : { layout: this.layout }), where };
  }

  accepts(histogram: Binned): boolean {
    try {
      return this.targets({ ...histogram, length: histogram.values.length }).length > 0;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
