import type { Binned } from "../../../histogram/binned.js";
import type { Layout } from "../../../histogram/layout.js";
import type { Columns } from "../../../numerics/columns.js";
import type { AnalysisOptions } from "../../options/types.js";
import type { UndividedEdges } from "./divided-truth.js";

export type ResponseKind = "counts" | "probabilities" | "percent" | "absolute";

/** A simulation's truth histogram, with the contents of its flow cells where it has any. */
export interface Generated extends Binned {
  flows?: { values: Float64Array; variances?: Float64Array };
}

/** A response as it was given, with reco in rows and truth in columns. Both start and end with a flow bin. */
export interface ResponseTable {
  cells: Columns;
  variances?: Columns;
  /** How many filled cells were stored with an error of zero, which `variances` does not keep. */
  cellsWithoutError?: number;
  kind: ResponseKind;
  truthEdges?: Float64Array;
  recoEdges?: Float64Array;
  /** Where its own axes or the options say more of its bins than `truthEdges` and `recoEdges`, which then number them. */
  truthLayout?: Layout;
  recoLayout?: Layout;
  /** With several truth axes, a column for each of their flow cells. */
  beyond?: { cells: Columns; variances?: Columns };
  /** The edges chosen for a number of wide bins along an axis, where the fine bins were made to fit them. */
  wideEdges?: Map<string, Float64Array>;
  /** Where widebin added fine bins for events in open bins or beyond the wide bins. */
  undivided?: UndividedEdges;
  /**
   * For each truth bin, the sum over its reconstructed events of their weight in the cells times that in `generated`.
   * Without it, the two weights are taken to be the same.
   */
  weightProducts?: Float64Array;
  /** How many of the events that filled it have no reco value. */
  misses?: number;
  generated?: Generated;
  reconstructed?: Binned;
  /** In place of `reconstructed`: for each of its reco bins, the share of the signal that it holds. */
  acceptance?: { values: Float64Array; relativeErrors?: Float64Array };
  /** The value of `truthAxis` that reads another response of this form in the same way. */
  truthAxis?: AnalysisOptions["truthAxis"];
  truthLabel?: string;
  where: string;
}
