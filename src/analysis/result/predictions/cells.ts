import { group } from "d3-array";
import type { Binning } from "../../../histogram/binning.js";
import type { Ranges } from "../../../histogram/layout.js";
import { cellCount } from "../../../numerics/grid.js";
import { rangesOfBox } from "../../inputs/boxes.js";
import { ownersOf } from "./frame.js";

/** Some fine bins of one block, with the least box that holds them. */
export interface Cell {
  members: number[];
  block: number;
  ranges: Ranges;
  /** Whether they fill that box. */
  isBox: boolean;
}

export function cellOfBins(truth: Binning, members: number[]): Cell {
  const places = members.map((j) => truth.cellOf(j));
  const { block } = places[0];
  const own = places.filter((place) => place.block === block);
  const { axes } = truth.layout[block];
  const from = axes.map((_, a) => own.reduce((least, { indices }) => Math.min(least, indices[a]), Infinity));
  const to = axes.map((_, a) => own.reduce((most, { indices }) => Math.max(most, indices[a] + 1), 0));
  return {
    members,
    block,
    ranges: rangesOfBox(truth, { block, from, to, named: [] }, true),
    isBox: own.length === members.length && cellCount(to.map((end, a) => end - from[a])) === own.length,
  };
}

/** Their ranges in each block, as the scale of a bend. A block with none is one bin. */
export function scaleOfCells(truth: Binning, cells: readonly Cell[]): Ranges[][] {
  return truth.layout.map(({ axes }, block) => {
    const own = cells.filter((cell) => cell.block === block).map(({ ranges }) => ranges);
    const whole: Ranges = Object.fromEntries(
      axes.map(({ name, edges }) => [name, [edges[0], edges.at(-1)!]]),
    );
    return own.length > 0 ? own : [whole];
  });
}

/** The runs of boxes that follow each other along an axis, as indices. One that is open along it has no centre, and is in none. */
export function runsAlong(cells: readonly Cell[], name: string): number[][] {
  const span = (k: number): [number, number] => cells[k].ranges[name];
  const usable = Array.from(cells.keys()).filter(
    (k) => cells[k].isBox && span(k) && Number.isFinite(span(k)[1] - span(k)[0]),
  );
  const lines = group(usable, (k) => JSON.stringify([cells[k].block, { ...cells[k].ranges, [name]: 0 }]));
  return [...lines.values()].flatMap((line) => {
    const runs: number[][] = [];
    line.sort((one, other) => span(one)[0] - span(other)[0]);
    line.forEach((k, i) =>
      i > 0 && span(line[i - 1])[1] === span(k)[0] ? runs.at(-1)!.push(k) : runs.push([k]),
    );
    return runs;
  });
}

/** The least sets of fine bins that are made of whole groups of both lists, each as its groups of the first. */
export function commonUnions(
  groups: readonly number[][],
  others: readonly number[][],
  bins: number,
): number[][] {
  const [groupOf, otherOf] = [ownersOf(groups, bins), ownersOf(others, bins)];
  const taken = new Set<number>();
  return groups.flatMap((_, first) => {
    if (taken.has(first)) return [];
    const [union, met] = [new Set([first]), new Set<number>()];
    for (const k of union)
      for (const j of groups[k] ?? []) {
        if (met.has(otherOf[j])) continue;
        met.add(otherOf[j]);
        others[otherOf[j]]?.forEach((bin) => union.add(groupOf[bin]));
      }
    union.forEach((k) => taken.add(k));
    return union.has(-1) || met.has(-1) ? [] : [[...union]];
  });
}
