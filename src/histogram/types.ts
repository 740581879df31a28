/** An array or a typed array. */
export type Numbers = ArrayLike<number>;

/** A matrix as an array of rows. */
export type Rows = readonly Numbers[];

/** One axis of a histogram that has several. */
export interface AxisSpec {
  /** Without flow bins. */
  bins: number;
  name?: string;
  edges?: Numbers;
  /** The axis title. */
  label?: string;
  /** The name of each bin, where they are categories. Inputs must have them in the same order. */
  binLabels?: readonly string[];
}

export interface Histogram {
  values: Numbers;
  /** One more than there are bins. Flow bins have no edges. */
  edges?: Numbers;
  /** The sums of squared weights, laid out as `values`. Leave out for plain counts. */
  variances?: Numbers;
  /** Whether `values` and `variances` start with the underflow and end with the overflow. */
  flow?: boolean;
  title?: string;
  /** The axis title. */
  label?: string;
  /** The name of each bin but the flow bins, where they are categories. Inputs are matched by these. */
  binLabels?: readonly string[];
  /** Makes it a histogram of any number of axes. The first runs fastest in `values`, and `flow` is of each. */
  axes?: readonly AxisSpec[];
  /** The axes whose cells its bins are, with the first running fastest, as in a RooUnfoldResponse. */
  flattenedFrom?: readonly AxisSpec[];
  /** What in its file shows that it is divided by the bin width. An analysis must then say whether it is. */
  perWidthSign?: string;
  /** The width that its values are given per, if they are per width: 10 for "Events / 10 GeV". */
  widthUnit?: number;
  /** Its format never holds values per bin width, so that is as if it had `perWidth: false`. */
  isPerBin?: boolean;
}

export interface Histogram2D {
  /** Indexed as `values[x][y]`. */
  values: Rows;
  xEdges?: Numbers;
  yEdges?: Numbers;
  variances?: Rows;
  /** Whether both axes start with the underflow and end with the overflow. */
  flow?: boolean;
  title?: string;
  /** What the axes are called in options, in place of x and y. */
  xName?: string;
  yName?: string;
  xLabel?: string;
  yLabel?: string;
  /** It was a bare matrix before it got variances, and has reco in its rows as those do. */
  isBare?: boolean;
  xBinLabels?: readonly string[];
  yBinLabels?: readonly string[];
  perWidthSign?: string;
  isPerBin?: boolean;
}

/** What a RooUnfoldResponse holds. */
export interface ResponseBundle {
  /** Counts, with reco on x and truth on y. */
  migration: Histogram2D;
  generated: Histogram;
  reconstructed: Histogram;
}

/** What a TUnfoldBinning holds: its nodes in the order of their bins. A flow bin has an infinite edge. */
export interface BinningNodes {
  nodes: readonly { name?: string; axes: readonly { name: string; edges: Numbers; label?: string }[] }[];
}

/** Whatever a source can hold. */
export type Dataset = Numbers | Rows | Histogram | Histogram2D | ResponseBundle | BinningNodes;

/** A histogram that is to be scaled, or that was stored divided by the width of its bins. */
export interface ScaledSource {
  source: Dataset;
  scale?: number;
  /** Its sum divides `scale`. */
  divideBy?: number | Dataset;
  perWidth?: boolean;
}

/** What may stand wherever a histogram can. */
export type HistogramSource =
  Dataset | ScaledSource | readonly ScaledSource[] | { sum: readonly (Dataset | ScaledSource)[] };
