import type { AnalysisOptions, CoverageOptions } from "../analysis/options/types.js";
import type { ChiSquareTest, Provenance, UnfoldResult } from "../analysis/result/types.js";
import type { Dataset } from "../histogram/types.js";
import type { Warning } from "../warnings.js";

/** A spectrum that is worked out from the measurements, bin by bin. */
export interface DerivedSpectrum {
  name: string;
  /** A sum, or a ratio of sums, such as `(plus - minus) / (plus + minus)`. */
  value: string;
}

/** Several analyses. Any key of an analysis that is given here holds for each. docs/inputs.md describes them. */
export interface MeasurementsOptions<Source = Dataset> extends CoverageOptions<Source> {
  measurements: Readonly<Record<string, AnalysisOptions<Source> | CoverageOptions<Source>>>;
  /** No event is in the data of two measurements, but for those that `replicas` or their files tie together. */
  independent?: boolean;
  derived?: readonly DerivedSpectrum[];
}

/** The predictions of one name, tested together. The test is null where the result allows none. */
export type JointTest = { name: string; measurements: string[] } & (
  ChiSquareTest | Record<keyof ChiSquareTest, null>
);

export interface MeasurementsResult {
  format: "widebin-measurements";
  version: 1;
  /** It is of the counts that the simulations predict, and of no data. */
  expected?: true;
  title?: string;
  level: number;
  /** The method whose estimates the covariances and the derived spectra are of. */
  method: LinearMethod;
  /** The measurements' names, in the order of the covariances. A JSON object does not keep that of names like `2018`. */
  order: string[];
  measurements: Record<string, UnfoldResult>;
  derived: Record<string, UnfoldResult>;
  /** Over the bins of all the measurements. It holds no bias. */
  covariance: number[][];
  /** The data alone. */
  statisticalCovariance: number[][];
  /** Each source of uncertainty that several measurements have. */
  shared: { name: string; measurements: string[] }[];
  predictions?: JointTest[];
  /** How the measurements were taken to be related. */
  reading: { topic: string; text: string }[];
  /** Of the whole, and those of each spectrum after its name. */
  warnings: Warning[];
  provenance: Provenance;
}

/** The methods whose estimates have weights on the data. */
export const LINEAR_METHODS = ["bias-aware", "ls", "tikhonov", "dagostini"] as const;
export type LinearMethod = (typeof LINEAR_METHODS)[number];
