import type { Bin } from "../analysis/inputs/bin-geometry.js";
import type { Description } from "../analysis/result/types.js";
import type { IntervalMethod } from "../intervals/inference.js";
import type { Guarantee, Interval, WidthsResult } from "../intervals/types.js";

/** Each list has an entry for each wide bin. */
export interface CoverageCounts {
  coverage: number[];
  /** Clopper–Pearson, at 95%. */
  coverageInterval: [number, number][];
  /** Whether all of `coverageInterval` is below the level. */
  undercovers: boolean[];
  /** An empty interval counts as zero. Infinity where any toy's interval was unbounded. */
  meanWidth: number[];
  meanWidthError: number[];
  /** The share of toys in which every bin was covered. */
  jointCoverage: number;
  jointCoverageInterval: [number, number];
  /** How many toys gave an empty interval, and how many an unbounded one. */
  empty: number[];
  unbounded: number[];
  /** With `keepToys`, the interval of each toy, in their order. */
  perToy?: Interval[][];
}

export interface MethodCoverage extends CoverageCounts {
  guarantee: Guarantee;
}

export interface CoverageResult extends Description {
  format: "widebin-coverage";
  version: 1;
  toys: number;
  seed: number;
  /** In a study of measurements, `spectrum` names the one that a bin is of. */
  bins: (Bin & { truth: number; spectrum?: string })[];
  /** `minimax` has no intervals to count, and gives its widths for data without noise. */
  methods: { [Name in IntervalMethod]?: MethodCoverage } & { minimax?: WidthsResult };
}

/** All that a study says before any toy is run. */
export interface StudyOutline extends Omit<CoverageResult, "format" | "version" | "methods"> {
  methods: Record<string, { guarantee: Guarantee } | WidthsResult>;
}

/** Whether a level for all bins at once is missed by more than the toys' own error. */
export function undercoversJointly({ simultaneous, level }: Description, method: CoverageCounts): boolean {
  return simultaneous && method.jointCoverageInterval[1] < level;
}
