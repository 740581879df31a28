import type { Dataset } from "../histogram/types.js";

/** Random access to bytes, so that a large file need not be held whole. */
export interface ByteSource {
  size: number;
  /** It may put them into `room`, which has that length, and so save making an array. */
  read(offset: number, length: number, room?: Uint8Array): Promise<Uint8Array>;
}

/**
 * What the caller will use an object for, which settles layouts that a file alone leaves open.
 * An `efficiency` is read as a `histogram` is, and may also be a TEfficiency.
 * Only `events` may have missing values, which are read as NaN.
 * `filled` is asked only of a file that `widebin fill` wrote, and gives a `StoredObject`.
 */
export type Purpose = "histogram" | "matrix" | "edges" | "events" | "efficiency" | "filled";

/** The `format` of such a file. */
export const FILLED_FORMAT = "widebin-histograms";

export interface FileEntry {
  /** What follows the colon in a source. Empty where the file is one unnamed object. */
  name: string;
  /** The file's own word for it: "TH1D", "float64", "column". */
  type: string;
  /** Why it cannot be used as an input, where it cannot. */
  unusable?: string;
  /** The length of each axis, where the file tells it without the object being read. */
  shape?: number[];
  /** About how many bytes reading it goes through, where that can be many. */
  bytes?: number;
}

export interface EventColumn {
  values: Float64Array;
  /** For a vector in each entry: how many elements each has. */
  counts?: Uint32Array;
  /**
   * For integers beyond 2^53, which `values` rounds: what each lacks, so that the two add up to it exactly.
   * A column that has such an integer always has these. read/wide-integers.ts writes and reads them.
   */
  remainders?: Int16Array;
  /** Whether the file stores true and false. As an index, such a column is a mask. */
  isBoolean?: boolean;
  /** The lengths of the axes after the first: [3] for p[2][3] and for p[n][3]. `counts` counts every number. */
  inner?: readonly number[];
}

/** Consecutive entries, the same in every column. */
export interface EventChunk {
  entries: number;
  columns: ReadonlyMap<string, EventColumn>;
}

/** From a first entry to before an end. Several come in order, and do not overlap. */
export type Stretch = readonly [first: number, end: number];

/** Events that are read a chunk at a time, so that memory does not grow with their number. */
export interface EventTable {
  entries: number;
  /** A tree's own weight. */
  weight?: number;
  columns: readonly string[];
  /** The names that the table has beside `columns`, each with why it cannot be used and what to do. */
  unusable?: ReadonlyMap<string, string>;
  /** What to tell someone who asks for a name that is in neither. */
  elsewhere?: string;
  chunks(columns: readonly string[]): AsyncIterable<EventChunk>;
  /**
   * Only these entries, where the format can pass over the others without unpacking them.
   * Each chunk may be written over by the next.
   */
  stretches?(columns: readonly string[], wanted: readonly Stretch[]): AsyncIterable<EventChunk>;
}

export interface DataFile {
  format: string;
  list(): Promise<FileEntry[]>;
  /** Reads the named object, or the file's only one where `object` is undefined. */
  read(object?: string, purpose?: Purpose): Promise<Dataset>;
  /** The named tree or table of events, or the file's only one where `object` is undefined. */
  events?(object?: string): Promise<EventTable>;
}
