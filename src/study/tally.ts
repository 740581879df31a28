import { Adder } from "d3-array";
import { intervalOf, isEmpty } from "../intervals/inference.js";
import type { Interval } from "../intervals/types.js";
import { clopperPearson } from "../numerics/binomial.js";
import type { CoverageCounts } from "./result.js";

/** An end that the truth sits on is exact only to the solver's accuracy. This share of the width allows for it. */
const SLACK = 1e-8;

/** What one method did over some toys. Each sum is exact, as numbers that add up to it, so that order does not matter. */
export interface MethodTally {
  joint: number;
  bins: { covered: number; empty: number; unbounded: number; widths: number[]; squares: number[] }[];
  /** With `keepToys`, the intervals of each toy. Such tallies must be added in the order of their toys. */
  kept?: Interval[][];
}

/** An interval that has its estimate is kept. */
export type ToyInterval = readonly [lower: number, upper: number, estimate?: number];

/** Counts over toys, in memory that does not grow with their number unless they are kept. */
export class Tally {
  private readonly methods;

  constructor(methods: number, bins: number) {
    this.methods = Array.from({ length: methods }, () => ({
      joint: 0,
      kept: [] as Interval[][],
      bins: Array.from({ length: bins }, () => ({
        covered: 0,
        empty: 0,
        unbounded: 0,
        widths: new Adder(),
        squares: new Adder(),
      })),
    }));
  }

  /** One toy's intervals by one method. */
  record(method: number, intervals: readonly ToyInterval[], truths: readonly number[]): void {
    const tally = this.methods[method];
    let misses = 0;
    intervals.forEach(([lower, upper], k) => {
      const bin = tally.bins[k];
      const width = isEmpty(lower, upper) ? 0 : upper - lower;
      const slack = Number.isFinite(width) ? SLACK * width : 0;
      if (lower - slack <= truths[k] && truths[k] <= upper + slack) bin.covered++;
      else misses++;
      if (isEmpty(lower, upper)) bin.empty++;
      else if (width === Infinity) bin.unbounded++;
      else {
        bin.widths.add(width);
        bin.squares.add(width * width);
      }
    });
    if (misses === 0) tally.joint++;
    if (intervals[0][2] !== undefined)
      tally.kept.push(intervals.map(([lower, upper, estimate]) => intervalOf(lower, upper, estimate!)));
  }

  add(other: readonly MethodTally[]): void {
    this.methods.forEach((tally, method) => {
      tally.joint += other[method].joint;
      for (const toy of other[method].kept ?? []) tally.kept.push(toy.map(withInfinities));
      tally.bins.forEach((bin, k) => {
        const part = other[method].bins[k];
        for (const count of ["covered", "empty", "unbounded"] as const) bin[count] += part[count];
        for (const total of ["widths", "squares"] as const)
          for (const term of part[total]) bin[total].add(term);
      });
    });
  }

  toJSON(): MethodTally[] {
    return this.methods.map(({ joint, bins, kept }) => ({
      joint,
      ...(kept.length > 0 && { kept }),
      bins: bins.map((bin) => ({ ...bin, widths: termsOf(bin.widths), squares: termsOf(bin.squares) })),
    }));
  }

  /** A bin undercovers where even the upper end of its coverage's interval is below the level. */
  summary(method: number, toys: number, level: number): CoverageCounts {
    const { joint, bins, kept } = this.methods[method];
    const coverageInterval = bins.map(({ covered }) => clopperPearson(covered, toys));
    const meanWidth = bins.map(({ unbounded, widths }) => (unbounded > 0 ? Infinity : +widths / toys));
    return {
      coverage: bins.map(({ covered }) => covered / toys),
      coverageInterval,
      undercovers: coverageInterval.map(([, upper]) => upper < level),
      meanWidth,
      meanWidthError: bins.map(({ squares }, k) =>
        meanWidth[k] === Infinity || toys < 2
          ? Infinity
          : Math.sqrt(Math.max(+squares / toys - meanWidth[k] ** 2, 0) / (toys - 1)),
      ),
      jointCoverage: joint / toys,
      jointCoverageInterval: clopperPearson(joint, toys),
      empty: bins.map(({ empty }) => empty),
      unbounded: bins.map(({ unbounded }) => unbounded),
      ...(kept.length > 0 && { perToy: bins.map((_, k) => kept.map((toy) => toy[k])) }),
    };
  }
}

/** A stored shard has null for them. */
function withInfinities(interval: Interval): Interval {
  if (interval.status !== "unbounded") return interval;
  return { ...interval, lower: interval.lower ?? -Infinity, upper: interval.upper ?? Infinity };
}

function termsOf(adder: Adder): number[] {
  const terms: number[] = [];
  for (let term = +adder; term !== 0 && Number.isFinite(term); term = +adder) {
    terms.push(term);
    adder.add(-term);
  }
  for (const term of terms) adder.add(term);
  return terms;
}
