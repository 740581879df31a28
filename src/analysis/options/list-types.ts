import type { Layout } from "../../histogram/layout.js";
import type { Dataset, Numbers } from "../../histogram/types.js";

/** A share, as 0.1 or as "10%". */
export type Relative = number | `${number}%`;

/** A value for each of several axes, by their names. */
export type ByAxis<Value> = Readonly<Record<string, Value>>;

/** Some events, and the sum of their weights. */
export interface EventCount {
  events: number;
  weight: number;
}

/** What became of the events at one level of a list, before they met any bins. */
export interface Cuts {
  read: EventCount;
  failed: EventCount;
  undefinedSelection: EventCount;
  absent: EventCount;
  /** How many have a value, and were left out by the selection. */
  removed: number;
}

/** The events that passed, in each bin and then outside them all. */
export interface Landed {
  layout: Layout;
  events: Float64Array;
  weights: Float64Array;
  squares: Float64Array;
}

/** What only the reading could count of one level. */
export interface LevelCount {
  cuts: Cuts;
  /** Where the list was streamed. */
  landed?: Landed;
  /** The elements of a vector that an index never picks, out of all its elements. */
  unpicked?: { vector: string; count: number; of: number };
}

/** How `loadAnalysis` read a list of events from tables. Pass it on as it is. */
export interface EventsRead {
  /** The files, expressions and selections, in words. */
  text: string;
  count: number;
  /** Whether the events were too many to hold, so that the list has only a sample, and `filled` has the sums of all. */
  isSample: boolean;
  /** The count as a sample of stretches of the tables let it be estimated. */
  sampledFrom?: number;
  filled?: { sums: object; sampleMark: number };
  /** Lists with one number come from the same tables. */
  tables?: number;
  /** Equal for lists that also have those tables in the same order, and so number their events alike. */
  numbering?: string;
  /** How many tables `from` names. They come first among the files of the list's origin. */
  tableCount?: number;
  /** The sums over its events and those of other measurements that have the same tables. */
  shared?: object;
  /** Where the values are vectors, so that an event may have several entries. */
  entries?: {
    areSeveral: boolean;
    /** The event of each entry, where all are held. */
    events?: Float64Array;
    /** The sums over pairs of them, where they are not. */
    pairs?: object;
  };
  /** The text under each key that holds expressions. */
  formulas?: Readonly<Record<string, string | undefined>>;
  /** It is another list, with what a side replaces. */
  isVariant?: boolean;
  /** For truth and reco, or for the only level. A list that is another with other weights has none. */
  counted?: { levels: LevelCount[]; sampleMark: number };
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
  /** Its sum divides `scale`. */
  divideBy?: number | Dataset;
  perWidth?: boolean;
  /** The relative uncertainty of its normalisation; or free, for a size that only the data give. */
  uncertainty?: Relative | "free";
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
  /** For events: the nominal ones, with this alone replaced. Of several axes, those that it names. */
  truth?: Numbers | ByAxis<Numbers>;
  reco?: Numbers | ByAxis<Numbers>;
  truthSelection?: Numbers;
  recoSelection?: Numbers;
  data?: Source | EventList;
  /** Whether `response`, `generated` and `reconstructed` are the varied ones, their change, or their relative change. */
  mode?: VariationMode;
  /** Replaces the whole list. */
  backgrounds?: readonly Background<Source>[];
}
