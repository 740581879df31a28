import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import { binOf } from "../../histogram/edges.js";
import { type Ranges, rangesLabel } from "../../histogram/layout.js";
import { BandMatrix } from "../../numerics/band-matrix.js";
import type { Columns } from "../../numerics/columns.js";
import { cellCount, indicesOf } from "../../numerics/grid.js";
import { Matrix } from "../../numerics/matrix.js";
import { largestMagnitude } from "../../numerics/vector.js";
import { listed } from "../../wording.js";
import { isByAxis, isSlices, perAxis } from "../options/by-axis.js";
import type { BinChoice, WideChoice } from "../options/types.js";
import { autoCuts } from "./auto-bins.js";
import { type Axes, cutsFor } from "./response/axes.js";
import { undividedEdges } from "./response/divided-truth.js";
import type { Migration } from "./response/migration.js";

/** The fine bins of one block that lie from one index up to another along each of its axes. */
export interface Box {
  block: number;
  from: number[];
  to: number[];
  /** The axes that it is a bin along. It is summed over the others. */
  named: string[];
}

/** The boxes that `bins` or `bendScale` asks for, with the truth's first axis running fastest within each slice. */
export function boxesFor(
  choice: WideChoice,
  key: string,
  migration: Migration,
  wideEdges?: Axes["wideEdges"],
): Box[] {
  const { truth } = migration.axes;
  if (choice === "all" || choice === "auto")
    return truth.layout.flatMap(({ axes }, block) =>
      axes.length > 0 || choice === "all" || truth.names.length === 0
        ? gridIn(block, new Map(axes.map(({ name }) => [name, choice])), key, migration)
        : [],
    );
  const boxes = (isSlices(choice) ? choice : [choice]).flatMap((grid) => {
    const choices = perAxis<BinChoice>(grid, truth, key);
    for (const [name, edges] of wideEdges ?? [])
      if (typeof choices.get(name) === "number") choices.set(name, edges);
    const block = truth.layout.findIndex(({ axes }) =>
      [...choices.keys()].every((name) => axes.some((axis) => axis.name === name)),
    );
    if (block < 0)
      throw new InputError(
        `${key} names ${listed([...choices.keys()])}, and no node of the truth has all those axes. Name the axes of one.`,
      );
    return gridIn(block, choices, key, migration, isByAxis(grid));
  });
  if (isSlices(choice)) refuseOverlap(boxes, truth, key);
  return boxes;
}

function gridIn(
  block: number,
  choices: Map<string, BinChoice>,
  key: string,
  migration: Migration,
  isNamed = false,
): Box[] {
  const { truth } = migration.axes;
  const { axes } = truth.layout[block];
  const cuts = axes.map((axis, a) => {
    const choice = choices.get(axis.name);
    if (choice === "auto") return autoCutsAlong(migration, block, a);
    // Bins that widebin added have no part in a choice of the user's.
    const edges = undividedEdges(truth, axis);
    const own =
      choice === undefined
        ? [0, edges.length - 1]
        : choice === "all"
          ? Array.from(edges.keys())
          : cutsFor(edges, choice, isNamed ? `${key}.${axis.name}` : key, "the fine edges");
    return own.map((cut) => binOf(axis.edges, edges[cut]));
  });
  const sizes = cuts.map((own) => own.length - 1);
  const named = axes.map(({ name }) => name).filter((name) => choices.has(name));
  return Array.from({ length: cellCount(sizes) }, (_, cell) => {
    const indices = indicesOf(sizes, cell);
    return {
      block,
      from: indices.map((k, a) => cuts[a][k]),
      to: indices.map((k, a) => cuts[a][k + 1]),
      named,
    };
  });
}

/** An open bin stays a bin of its own. */
export function autoCutsAlong(migration: Migration, block: number, axis: number): number[] {
  const { truth } = migration.axes;
  const own = truth.layout[block].axes[axis];
  const edges = undividedEdges(truth, own);
  const closed = edges.filter(Number.isFinite);
  const [start, first, end, last] = [edges[0], closed[0], closed.at(-1)!, edges.at(-1)!].map((x) =>
    binOf(own.edges, x),
  );
  const cells = marginalResponse(migration, block, axis);
  const finite = end > first ? autoCuts(BandMatrix.slice(cells, first, end), end - first) : [0];
  return [...new Set([start, ...finite.map((cut) => cut + first), last])];
}

/** The simulated events by their bin along one truth axis, and along the reco axis that measures it. */
function marginalResponse(
  { axes: { reco, truth }, cells: { values } }: Migration,
  block: number,
  axis: number,
): Columns {
  if (reco.isLine && truth.isLine) return BandMatrix.slice(values, 0, truth.bins);
  const { name, edges } = truth.layout[block].axes[axis];
  const partner = reco.partnerOf(name, truth);
  const rows = partner === undefined ? new Int32Array(reco.bins) : reco.placesAlong(partner).index;
  const marginal = new Matrix(largestMagnitude(rows) + 1, edges.length - 1);
  for (let j = 0; j < truth.bins; j++) {
    const cell = truth.cellOf(j);
    if (cell.block === block)
      values
        .column(j)
        .forEach((count, i) => rows[i] >= 0 && marginal.add(rows[i], cell.indices[axis], count));
  }
  return marginal;
}

export function binsOfBox(truth: Binning, { block, from, to }: Box): number[] {
  const sizes = to.map((end, a) => end - from[a]);
  return Array.from({ length: cellCount(sizes) }, (_, cell) =>
    truth.targetAt(
      block,
      indicesOf(sizes, cell).map((index, a) => index + from[a]),
    ),
  );
}

/** Along the axes that it names, or along all. */
export function rangesOfBox(truth: Binning, { block, from, to, named }: Box, ofAll = false): Ranges {
  return Object.fromEntries(
    truth.layout[block].axes.flatMap(({ name, edges }, a) =>
      ofAll || named.includes(name) ? [[name, [edges[from[a]], edges[to[a]]]]] : [],
    ),
  );
}

/** The box of a run of flat bin numbers, if they make one. */
export function boxOfRun(truth: Binning, first: number, end: number): Box | undefined {
  const [low, high] = [truth.cellOf(first), truth.cellOf(end - 1)];
  const box = {
    block: low.block,
    from: low.indices,
    to: high.indices.map((index) => index + 1),
    named: truth.layout[low.block].axes.map(({ name }) => name),
  };
  const isBox =
    low.block === high.block &&
    box.to.every((to, a) => to > box.from[a]) &&
    cellCount(box.to.map((to, a) => to - box.from[a])) === end - first;
  return isBox ? box : undefined;
}

function refuseOverlap(boxes: readonly Box[], truth: Binning, key: string): void {
  const owners = new Map<number, Box>();
  for (const box of boxes)
    for (const bin of binsOfBox(truth, box)) {
      const other = owners.get(bin);
      if (other)
        throw new InputError(
          `The slices of ${key} overlap: ${listed([other, box].map((one) => `(${rangesLabel(rangesOfBox(truth, one))})`))}. Give each its own range.`,
        );
      owners.set(bin, box);
    }
}
