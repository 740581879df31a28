import type { Ranges } from "../../histogram/layout.js";
import type { Origin } from "../../histogram/origin.js";
import type { FitQuality, Interval, MethodResults } from "../../intervals/types.js";
import type { Reading } from "../../notes.js";
import type { Warning } from "../../warnings.js";
import type { Bin } from "../inputs/bin-geometry.js";
import type { CutFlow } from "../inputs/cut-flow.js";
import type { Outside } from "../model/outside.js";
import type { FigureSettings } from "../options/types.js";

export type { Bin, CutFlow };

export interface Provenance {
  widebin: string;
  analysis: Record<string, unknown>;
  inputs: Origin[];
}

/** What an unfolding and a coverage study both say of their analysis. */
export interface Description {
  level: number;
  simultaneous: boolean;
  title?: string;
  variable?: string;
  unit?: string;
  /** The axes that the bins have `ranges` along. */
  axes?: { name: string; variable: string; unit?: string }[];
  /** What each bin's content was divided by. `along` is the axis along which each slice is normalised. */
  quantity: {
    normalize: boolean;
    density: boolean;
    luminosity?: number;
    luminosityUnit?: string;
    along?: string;
  };
  figure?: FigureSettings;
  /** Where the spectrum is worked out from measurements. A ratio is a pure number, whatever the bin's width. */
  derived?: { name: string; value: string; isRatio: boolean };
  /** How the inputs were understood. */
  reading: Reading[];
  /** What became of the events of each list. */
  cutFlow?: CutFlow[];
  /** What the intervals take to be true of the spectrum. */
  assumptions: string[];
  warnings: Warning[];
  provenance: Provenance;
}

/** Each is null where it is not defined. */
export interface BinDiagnostics {
  /** Of the events generated in the bin, the share that is reconstructed. */
  efficiency: number | null;
  /** Of the events reconstructed in the bin, the share generated in it. */
  purity: number | null;
  /** Of the reconstructed events generated in the bin, the share that stays in it. */
  stability: number | null;
  /** The share of the width that a million times the data would leave. */
  irreducible: number | null;
}

export interface Diagnostics {
  /** The response's numerical rank, and the number of unknowns. */
  rank: number;
  unknowns: number;
  /** The method whose widths `irreducible` and `breakdown` are about. */
  method: string;
  bins: BinDiagnostics[];
  /** For each source of uncertainty besides the data: how much longer it makes each interval. */
  breakdown: { source: string; adds: (number | null)[] }[];
}

/** The nodes of a binning that is more than one plain axis. */
export type StoredLayout = { name?: string; axes: { name: string; edges: number[]; label?: string }[] }[];

/** What the plots show besides the intervals. */
export interface View {
  /** Where a level has a layout, its edges only number the bins. */
  reco: {
    layout?: StoredLayout;
    edges: number[];
    data: number[];
    error: number[];
    background: number[];
    fitted: number[] | null;
    /** With several channels, the first reco bin of each and the end of its bins, and the edges of its only axis. */
    channels?: { name: string; from: number; to: number; edges?: number[]; control?: true }[];
  };
  /** Probabilities, a row for each reco bin, on at most 60 bins of one axis, or 150 of several. */
  response: {
    truthEdges: number[];
    recoEdges: number[];
    values: number[][];
    truthLayout?: StoredLayout;
    recoLayout?: StoredLayout;
  };
}

/** The assumption `ratioBend`, and what the data say of it. */
export interface BendResult {
  assumed: number | number[];
  /** A 95% lower bound on the largest bend, from the data. They can give no upper one. */
  atLeast: number;
  /** The edges of the bins that set its length scale. */
  scale: number[];
  /** With several axes, those bins of each node of the truth. `scale` is then empty. */
  scaleBins?: Ranges[][];
  /** The `bias-aware` intervals at multiples of the assumed bend. Left out without `diagnostics`. */
  sensitivity?: { multiple: number; intervals: Interval[] }[];
}

/** The unknowns that a kernel is over: the fine bins, and then `outside`. */
export interface FineBins {
  edges: number[];
  /** Where the truth is more than one plain axis: its nodes, and which of their flow cells are unknowns. `edges` then number the bins. */
  layout?: { name?: string; axes: { name: string; edges: number[] }[] }[];
  sides?: number[];
  /** With `layout`, the fine bins of each wide bin. */
  members?: number[][];
  outside: Outside[];
  /** The prior of each unknown, in events, at the size of the data. */
  prior: number[];
  /** The same of all the true events below and above the only axis, reconstructed or not, where the simulation tells them. */
  flowTotals?: number[];
  /** Of the prior in each fine bin, where it is a simulated sample. */
  priorVariance?: number[];
  /** The weights over the fine bins, where the quantities are functionals. */
  functionals?: number[][];
  /** Where `bias-aware` gives fractions, their mean is kernel × λ over this × λ, for λ of any size. */
  totalKernel?: number[];
  /** In its place, one for each slice that is normalised on its own, in the order of their first bins. */
  sliceKernels?: number[][];
  /**
   * The covariance of the `bias-aware` estimates less kernel × λ, where the prior is a simulated sample. The kernel
   * shares some of that sample's noise, so this is less than their `covariance`.
   */
  kernelCovariance?: number[][];
  /**
   * The part of the covariance of `bias-aware`, or else of `ls`, that scales with the signal, and the values at which it was
   * sized. A test sizes it at the prediction instead.
   */
  multiplicative?: { covariance: number[][]; sizedAt: number[] };
}

export interface ChiSquareTest {
  chi2: number;
  degrees: number;
  pValue: number;
}

/** A truth spectrum, compared with the result. Of its own errors, only its band is included. */
export interface PredictionResult {
  name: string;
  /** In the wide bins, in the units of the intervals. */
  values: number[];
  /** The two sides of its band, as `values` are. Every test takes half their difference as one correlated shift. */
  up?: number[];
  down?: number[];
  color?: string;
  /** Each is null where the result allows no test. */
  chi2: number | null;
  degrees: number | null;
  pValue: number | null;
  /** The method whose estimates were tested, or `reco` where the test is that at reco level. */
  testedWith?: "bias-aware" | "ls" | "reco";
  /** The largest bend of prediction / prior, in the sense of `ratioBend`. */
  bend: number | null;
  /** The largest in each wide bin, or null where it has none. */
  bends?: (number | null)[];
  /** The bend is from its sums in the wide bins. */
  coarseBend?: true;
  /** It had only the wide bins, and was spread over the fine ones by a smooth ratio to the prior. */
  spread?: true;
  /** The folded prediction against the data. */
  reco?: ChiSquareTest;
}

/** What the data say of a profiled nuisance: in its standard deviations, or where it is `free` as a factor. */
export interface Pull {
  name: string;
  value: number;
  error: number;
  free?: true;
}

export interface UnfoldResult extends Description {
  format: "widebin-result";
  version: 1;
  /** It is of the counts that the simulation predicts, and of no data. */
  expected?: true;
  /** `prior` is the prior's value in the bin, in the units of the intervals, where it is not flat. */
  bins: (Bin & { prior?: number })[];
  methods: MethodResults;
  fit: FitQuality;
  bend?: BendResult;
  /** Results of release 0.1.0 lack it. */
  fine?: FineBins;
  predictions?: PredictionResult[];
  /** With `channels`, a free background, or `profile: true`. */
  pulls?: Pull[];
  diagnostics?: Diagnostics;
  view: View;
}
