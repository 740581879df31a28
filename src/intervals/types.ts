export const METHOD_NAMES = [
  "po",
  "osb",
  "ssb",
  "ls",
  "po-poisson",
  "minimax",
  "tikhonov",
  "dagostini",
  "bias-aware",
] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

/**
 * - `exact`: proved for the stated noise and assumptions.
 * - `asymptotic`: covers when bins hold enough events for normal errors, and systematics are linear.
 * - `empirical`: covers in most studies, with no proof.
 * - `none`: biased by regularisation.
 */
export type Guarantee = "exact" | "asymptotic" | "empirical" | "none";

export interface Interval {
  /** −Infinity where unbounded below, and null where the interval is empty. */
  lower: number | null;
  /** Infinity where unbounded above, and null where the interval is empty. */
  upper: number | null;
  /** The constrained best fit, or the method's own estimator. Null where there is none. */
  estimate: number | null;
  status: "ok" | "unbounded" | "empty";
  /** Short because its ends nearly cross, and not because the bin is well measured. */
  nearlyEmpty?: true;
}

/** Bounds on the width of the shortest fixed-width affine interval. Both are Infinity where none is finite. */
export interface MinimaxWidth {
  atLeast: number;
  atMost: number;
}

export interface IntervalsResult {
  guarantee: Guarantee;
  intervals: Interval[];
  /** The strength that `tikhonov` used. */
  tau?: number;
  /** Of the estimates of `ls`, `tikhonov`, `dagostini` and `bias-aware`. An unbounded bin has an infinite variance. */
  covariance?: number[][];
}

/** What a source of uncertainty does to each estimate. */
export interface SourceEffect {
  name: string;
  group?: string;
  values: number[];
}

export interface SourceShift extends SourceEffect {
  /** Whether it scales with the signal. A fit of a theory must then size it at the theory. Results before 0.3.0 lack it. */
  multiplicative?: boolean;
}

/** All are in the units of the intervals, and none depends on the level. */
export interface BiasAwareDetails {
  /** The data, the simulation and every systematic. No bias. */
  covariance: number[][];
  /** The data alone. */
  statisticalCovariance: number[][];
  /** The most that each estimate can be off in the mean, under the assumed bend. */
  bias: number[];
  /** How each estimate moves when the analysis is repeated with a source one standard deviation up. */
  shifts: SourceShift[];
  /** The standard deviations from the sources that are no single shift, such as the simulation's size. */
  errors: SourceEffect[];
  /** A row for each bin, over the fine bins and then the unknowns outside the axis: the estimates' mean is kernel × λ. */
  kernel: number[][];
  /**
   * A row for each bin, over the reco bins: the estimates are weights × (data − backgrounds). For fractions they are
   * the derivatives by the data. Results before 0.3.0 lack it.
   */
  weights?: number[][];
}

export type BiasAwareResult = IntervalsResult & BiasAwareDetails;

export interface WidthsResult {
  guarantee: Guarantee;
  widths: MinimaxWidth[];
}

/** The methods that were asked for, in that order. */
export type MethodResults = {
  [Name in MethodName]?: Name extends "minimax"
    ? WidthsResult
    : Name extends "bias-aware"
      ? BiasAwareResult
      : IntervalsResult;
};

export interface FitQuality {
  /** The least χ² under the constraints. Infinity where they contradict each other. */
  chi2: number;
  /** Conservative: from χ² with one degree of freedom for each reco bin. */
  pValue: number;
}
