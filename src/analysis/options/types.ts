import type { Dataset, Numbers } from "../../histogram/types.js";
import type { MethodName } from "../../intervals/types.js";
import type { Level } from "../../linear/level.js";
import type { Shape } from "../../solver/shapes.js";
import type { CHANNEL_KEYS } from "./channels.js";
import type {
  Background,
  ByAxis,
  EventList,
  Relative,
  SimulatedEvents,
  Variation,
  VariationMode,
} from "./list-types.js";

export type * from "./list-types.js";

export type ShapeName = Shape;

type Shapes = ShapeName | readonly ShapeName[];

export type FakeModel = "local" | "total" | "fixed";

/** Edges, or how to choose them. */
export type BinChoice = Numbers | number | "all" | "auto";

/** The wide bins: along one axis, as a grid, or as slices that each are a grid. */
export type WideChoice = BinChoice | ByAxis<BinChoice> | readonly ByAxis<BinChoice>[];

export interface Systematic<Source = Dataset> {
  name: string;
  /** Sources of one group are shown together. */
  group?: string;
  /** For both sides. */
  mode?: VariationMode;
  /** Give this, `covariance`, `universes` or `normalization`. */
  up?: Variation<Source>;
  down?: Variation<Source>;
  /** Of the predicted reco histogram. It adds to the data's own noise. */
  covariance?: Source;
  /** Whether `covariance` is fractional. */
  relative?: boolean;
  /** Draws of one source: sides, or one array of responses or of weights. */
  universes?: readonly Variation<Source>[] | Source;
  /** Whether the universes are random draws, members that add in quadrature, or alternatives of which the largest counts. */
  combine?: "replicas" | "hessian" | "envelope";
  /** Relative, on the whole prediction. */
  normalization?: Relative;
  /** Whether the data may constrain it. */
  profile?: boolean;
}

export interface Prediction<Source = Dataset> {
  name?: string;
  /** In the fine or the wide bins. */
  source: Source;
  scale?: number;
  divideBy?: number | Dataset;
  perWidth?: boolean;
  /** The spectrum one standard deviation to either side, in the bins and units of `source`. */
  up?: Source;
  down?: Source;
  /** Of its line, such as "#d55e00". */
  color?: string;
}

/** One way in which the spectrum is seen. With no response it is a control region. */
export interface Channel<Source = Dataset> extends Pick<
  AnalysisOptions<Source>,
  (typeof CHANNEL_KEYS)[number]
> {
  name: string;
}

/** The keys of an analysis. docs/reference.md describes each. */
export interface AnalysisOptions<Source = Dataset> {
  /** The observed histogram. */
  data?: Source | EventList;
  /** Migration counts or probabilities. Give this or `events`. */
  response?: Source;
  events?: SimulatedEvents;
  /** The simulation's truth histogram, misses included. */
  generated?: Source | EventList;
  /** The simulation's reco histogram. What exceeds the response's projection is fakes. */
  reconstructed?: Source | EventList;
  responseKind?: "counts" | "probabilities" | "percent" | "absolute";
  /** For each truth bin, beside a response of reconstructed events only. */
  efficiency?: Source;
  /** For each reco bin, the share of the signal that is no fake. */
  acceptance?: Source;
  /** How many events a scaled response with no errors was filled with. */
  simulatedEvents?: number;
  truthAxis?: "x" | "y" | "rows" | "columns";
  truthEdges?: Dataset | ByAxis<Dataset>;
  recoEdges?: Dataset | ByAxis<Dataset>;
  /** A TUnfoldBinning. */
  truthBinning?: Dataset;
  recoBinning?: Dataset;
  /** Edges or a count: regroups the truth axis first. */
  fineBins?: Numbers | number | ByAxis<Numbers | number>;
  /** Edges or a count: regroups the reco axis first. */
  recoBins?: Numbers | number | ByAxis<Numbers | number>;
  outOfRange?: "unfold" | "fakes";
  /** The wide bins. */
  bins?: WideChoice;
  /** One row of weights over the fine bins for each quantity, in place of `bins`. */
  functionals?: Source;
  shape?: Shapes | ByAxis<Shapes>;
  /** Assumes that ln(truth / prior) changes by at most this much per unit of the truth axis. */
  ratioSlope?: number | ByAxis<number>;
  /** Assumes that truth / prior bends by at most this much over a wide bin: one value, or one for each wide bin. */
  ratioBend?: Relative | readonly Relative[];
  /** The bins that set the length scale of `ratioBend`. By default, `bins`. */
  bendScale?: WideChoice;
  /** Splits each truth bin of a coarse response into this many. */
  interpolate?: number;
  /** Further constraints Aλ ≤ b on the fine bins. */
  constraints?: { A: Source; b: Source };
  /** Reads no data, and unfolds the counts that the simulation predicts. */
  expected?: boolean;
  /** Bootstrap replicas of the data, one a row. */
  replicas?: Source;
  /** The first is the headline. */
  method?: MethodName | readonly MethodName[];
  level?: Level;
  simultaneous?: boolean;
  /** Expected fine-bin counts, used as given; or a density in the axes' names or `x`, such as `x^-5`. */
  prior?: Source | EventList | "flat" | { formula: string };
  variance?: Source;
  covariance?: Source;
  simulationNoise?: boolean;
  /** What the fakes follow: the signal in their reco bin, the data's total, or nothing. */
  fakes?: FakeModel;
  /** Relative, on their normalisation. */
  fakesUncertainty?: Relative;
  backgrounds?: readonly Background<Source>[];
  systematics?: readonly Systematic<Source>[];
  /** Data sets that share the spectrum, and no event. Keys beside this hold for all of them. */
  channels?: readonly Channel<Source>[];
  /** Whether the data may constrain the systematics and the backgrounds' sizes, but for those that say so themselves. */
  profile?: boolean;
  /** Truth spectra in the result's units, to be drawn and tested. */
  predictions?: readonly Prediction<Source>[];
  /** Fractions of the total; or along this axis, within each slice of the others. */
  normalize?: boolean | string;
  density?: boolean;
  luminosity?: number;
  /** Such as "fb^-1". It makes the quantity a cross section. */
  luminosityUnit?: string;
  clip?: boolean;
  tau?: number;
  penalty?: "size" | "curvature";
  iterations?: number;
  /** False skips the response's rank and the breakdown of the widths, which take further solves. */
  diagnostics?: boolean;
  title?: string;
  variable?: string | ByAxis<string>;
  unit?: string | ByAxis<string>;
  figure?: FigureSettings;
}

export interface CoverageOptions<Source = Dataset> extends AnalysisOptions<Source> {
  /** The true fine-bin means; or for each bin the worst that `ratioBend` allows. */
  truth?: Source | "worst";
  /** Scales `truth` so that it predicts the data's total. */
  scaleTruth?: boolean;
  /** The response that makes the data. */
  trueResponse?: Source;
  /** The truth histogram that goes with a `trueResponse` of counts. */
  trueGenerated?: Source;
  /** The reco histogram that goes with `trueResponse`, for its fakes. */
  trueReconstructed?: Source;
  /** What nature's fakes follow, or their expected counts in the reco bins. */
  trueFakes?: FakeModel | Source;
  /** Factors on the events from below and from above the truth axis. */
  trueOutside?: Numbers;
  toys?: number;
  seed?: number;
  noise?: "poisson" | "gaussian";
  /** Recorded pseudo-experiments, one a row. */
  samples?: Source;
  /** Gives each toy's intervals, as each method's `perToy`. */
  keepToys?: boolean;
  /** Draws a new simulation of the same size for each toy. */
  redrawResponse?: boolean;
  /** Unfolds with the worst of this many spectra that the data cannot tell from the truth. */
  adversarial?: number;
}

/** How a result is drawn. The texts may use ROOT's TLatex. */
export interface FigureSettings {
  /** `publication` leaves the level, the assumptions and the milder warnings to the caption. */
  style?: "annotated" | "publication";
  /** Such as "CMS Preliminary". */
  label?: string;
  /** Such as "138 fb^{-1} (13 TeV)". */
  conditions?: string;
  /** In place of the spectrum's own. */
  yLabel?: string;
  /** Whose conventions the label follows. Its name is put before the label. */
  experiment?: "ATLAS" | "CMS" | "ALICE" | "LHCb";
  /** Lines under the label, such as the selection. */
  text?: string | readonly string[];
  /** By default, where the bins grow. */
  logX?: boolean;
  /** Of the spectrum, and of the ratio under it. */
  yRange?: readonly [low: number, high: number];
  ratioRange?: readonly [low: number, high: number];
  /** In pixels, or with a unit, such as "8.6cm". */
  size?: readonly [width: number | string, height: number | string];
  /** `overlaid` draws the slices of several axes in one panel, parted by powers of ten. */
  slices?: "panels" | "overlaid";
}
