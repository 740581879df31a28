import { InputError } from "./errors.js";
import { grouped } from "./wording.js";

/** The largest inputs accepted. Each is checked before the memory for it is taken. */
export const LIMITS = {
  recoBins: 4_000,
  fineBins: 40_000,
  /** Cells of one matrix or histogram. */
  cells: 42_000_000,
  /** Rows of one matrix, each of which is an object on the heap. */
  matrixRows: 1_000_000,
  /** Bins that each come with their own edges, as in HEPData and in YODA's scatters. */
  points: 1_000_000,
  /** Values of one column that is read whole. Events that are named with `from` have no limit. */
  events: 20_000_000,
  /** Numbers that the events of an analysis may take in memory. Those that do not fit are streamed. */
  heldNumbers: 6_000_000,
  /** Bytes of one text table, which is read piece by piece. */
  textBytes: 1_000_000_000,
  /** Characters of one line of a table. */
  lineLength: 4_000_000,
  /** JSON is parsed whole, and takes many times its size in memory. */
  jsonBytes: 100_000_000,
  jsonValues: 5_000_000,
  jsonContainers: 500_000,
  /** These are held whole. YAML takes many times its size in memory. */
  hepdataBytes: 10_000_000,
  yodaBytes: 200_000_000,
  hdf5Bytes: 1_000_000_000,
  /** Values of one page of a Parquet column, which is unpacked whole. */
  pageValues: 80_000_000,
  /** Intervals that a study keeps with `keepToys`, so that its JSON can be read again. */
  keptIntervals: 300_000,
  /** Objects and folders of one file. */
  objects: 500_000,
  /** Bytes of one object or array once decompressed. */
  decompressedBytes: 700_000_000,
  /** Bytes from a pipe, which are held whole. */
  pipeBytes: 200_000_000,
  analysisBytes: 4_000_000,
  nesting: 64,
  yamlAliases: 100,
} as const;

/** Refuses a size past its limit. `what` reads as "data.csv has 5,000 reco bins". */
export function checkLimit(
  size: number,
  limit: number,
  what: (size: string) => string,
  wayOut: string,
): void {
  if (size <= limit) return;
  throw new InputError(`${what(grouped(size))}, and the limit is ${grouped(limit)}. ${wayOut}`);
}

export function checkSize(recoBins: number, fineBins: number, where: string): void {
  const wayOut = "Use fewer bins.";
  checkLimit(recoBins, LIMITS.recoBins, (size) => `${where} has ${size} reco bins`, wayOut);
  checkLimit(fineBins, LIMITS.fineBins, (size) => `${where} has ${size} truth bins`, wayOut);
  checkLimit(recoBins * fineBins, LIMITS.cells, (size) => `${where} has ${size} cells`, wayOut);
}
