import type { Binned } from "../../histogram/binned.js";
import type { NoiseTerms } from "../../intervals/noise.js";
import type { Settings } from "../options/settings.js";
import type { Systematic } from "../options/types.js";
import type { PlacedBackground } from "./backgrounds.js";
import type { Counts } from "./counts.js";
import type { SplitAxis } from "./interpolation/split-axis.js";
import type { Axes } from "./response/axes.js";
import type { GivenShares } from "./response/shares.js";
import type { Migration } from "./response/migration.js";
import type { ResponseTable } from "./response/types.js";
import type { WideBins } from "./wide-bins.js";

/** One way in which the spectrum is seen: a data set, and what is expected in its reco bins. */
export interface Channel {
  axes: Axes;
  counts?: Counts;
  /** The data's noise, where it is given. */
  noise?: NoiseTerms;
  migration: Migration;
  backgrounds: PlacedBackground[];
  /** The data and the response as they were given. */
  data?: Binned;
  table: ResponseTable;
  /** Where it is given apart. `table` includes it. */
  efficiency?: GivenShares;
}

/** The options, read and brought onto common bins, but for the systematics. */
export interface NominalInputs extends Channel {
  settings: Settings;
  /** Where the analysis is given in channels. With several, all else here is their stack. */
  channels?: StackedChannel[];
  /** As it was given. */
  prior?: Binned | "flat";
  wide: WideBins;
  /** With `interpolate`: the truth axis that it made, and the inputs before it. */
  interpolation?: { axis: SplitAxis; unsplit: NominalInputs };
}

/** One of `channels` as an analysis of its own, and its reco bins among those of all. */
export interface StackedChannel {
  name: string;
  /** How errors name it. */
  where: string;
  inputs: Inputs;
  isControl: boolean;
  /** Its luminosity over the largest. */
  share: number;
  /** The same number for the channels that are parts of one simulation. */
  sample: number;
  from: number;
  to: number;
}

export interface Inputs extends NominalInputs {
  variations: Varied[];
  universes: Universes[];
}

/** One side of a systematic, on the bins of the analysis. What it lacks is as in the nominal. */
export interface Side {
  /** How messages name it. */
  where: string;
  migration?: Migration;
  /** Whether its fakes are its own, and not the nominal ones carried over. */
  hasOwnFakes: boolean;
  backgrounds?: PlacedBackground[];
  counts?: Counts;
  /** On the whole prediction, or on that of each reco bin. */
  factor?: number | Float64Array;
  /** Of a stack: the side of each channel that has one. */
  parts?: (Side | undefined)[];
}

export type SystematicKeys = Pick<Systematic, "name" | "group" | "profile">;

export interface Varied extends SystematicKeys {
  up: Side;
  down?: Side;
}

/** Draws or members of one source. */
export interface Universes extends SystematicKeys, Pick<Systematic, "combine"> {
  sides: Side[];
}

export function carriesSimulationNoise({ settings, table }: NominalInputs): boolean {
  return settings.simulationNoise ?? table.kind === "counts";
}
