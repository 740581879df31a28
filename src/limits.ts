import { InputError } from "./errors.js";

/** The largest inputs accepted. Each is checked before the memory for it is taken. */
export const LIMITS = {
  recoBins: 4_000,
  fineBins: 40_000,
  /** Cells of one matrix or histogram. */
  cells: 42_000_000,
  events: 20_000_000,
  /** Bytes of one text file. */
  textBytes: 500_000_000,
  /** Bytes of one object or array once decompressed. */
  decompressedBytes: 700_000_000,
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
  const grouped = (count: number): string => count.toLocaleString("en-US");
  throw new InputError(`${what(grouped(size))}, and the limit is ${grouped(limit)}. ${wayOut}`);
}
