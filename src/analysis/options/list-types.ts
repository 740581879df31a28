import type { Dataset, Numbers } from "../../histogram/types.js";

/** A share, as 0.1 or as "10%". */
export type Relative = number | `${number}%`;

/** A value for each of several axes, by their names. */
export type ByAxis<Value> = Readonly<Record<string, Value>>;

/** How `loadAnalysis` read a list of events from tables. Pass it on as it is. */
export interface EventsRead {
  /** The files, expressions and selections, in words. */
  text: string;
  count: number;
  /** Whether the events were too many to hold, so that the list has only a sample, and `filled` has the sums of all. */
  isSample: boolean;
  filled?: { sums: object; sampleMark: number };
}

interface EventKeys {
  /** The value that means absent. */
  missing?: number;
  read?: EventsRead;
}

/** One value for each event, to be put into bins. */
export interface EventList extends EventKeys {
  /** 0 for an event that is left out. */
  selection?: Numbers;
  values: Numbers | ByAxis<Numbers>;
  weight?: Numbers;
}

/** One entry for each simulated event. A NaN `reco` is a miss, and a NaN `truth` a fake. */
export interface SimulatedEvents extends EventKeys {
  truth: Numbers | ByAxis<Numbers>;
  reco: Numbers | ByAxis<Numbers>;
  weight?: Numbers;
  /** The weight at reco level, where scale factors make it another. */
  recoWeight?: Numbers;
  /** 0 for an event that is no signal, and so a fake if it is reconstructed. */
  truthSelection?: Numbers;
  /** 0 for an event that is missed. */
  recoSelection?: Numbers;
}

export interface Background<Source = Dataset> {
  name?: string;
  source: Source | EventList;
  scale?: number;
  perWidth?: boolean;
  /** The relative uncertainty of its normalisation. */
  uncertainty?: Relative;
  /** Whether the data may constrain that. */
  profile?: boolean;
}

export type VariationMode = "matrix" | "shift" | "relative";

/** What one standard deviation of a systematic effect replaces. */
export interface Variation<Source = Dataset> {
  response?: Source;
  events?: SimulatedEvents;
  generated?: Source | EventList;
  reconstructed?: Source | EventList;
  efficiency?: Source;
  acceptance?: Source;
  /** For events: the nominal ones with other weights. */
  weight?: Numbers;
  recoWeight?: Numbers;
  data?: Source | EventList;
  /** Whether `response`, `generated` and `reconstructed` are the varied ones, their change, or their relative change. */
  mode?: VariationMode;
  /** Replaces the whole list. */
  backgrounds?: readonly Background<Source>[];
}
