import { type Origin, recordOrigin } from "../../histogram/origin.js";
import { lazy } from "../../memoised.js";
import { checksumOf } from "../checksum.js";
import { writtenKeys } from "../write/packed-analysis.js";
import type { Checksums } from "./passes.js";
import type { ReadList } from "./read-lists.js";
import type { EventPlan, EventSource, WrittenList } from "./plan.js";

/** The files of a source. One that is too large to hash has the checksum of what was taken from them all. */
export function filesOf({ from, truth }: EventSource, nominal: ReadList, checksums: Checksums): Origin[] {
  const { text, count, isSample, filled } = nominal.read;
  const ofValues = lazy(() => checksumOf({ ...nominal, read: { text, count, isSample, filled } }));
  const files: Origin[] = [];
  let place = 0;
  for (const { list, divisors } of truth ? [from, truth.from] : [from]) {
    for (const { source } of list) {
      const sha256 = checksums[place++];
      files.push(sha256 ? { source, sha256 } : { source, sha256: ofValues(), hashed: "values" });
    }
    files.push(...divisors);
  }
  return files;
}

/** Lets messages name the columns of a list by their expressions. */
export function nameColumns(
  { from, truth, branches }: EventSource,
  { levels }: EventPlan,
  list: ReadList,
  parts: Origin[],
): void {
  for (const { name, axes } of levels)
    for (const axis of axes) {
      const level = list[name as keyof ReadList] as object;
      const column = axis.name === undefined ? level : (level as Record<string, object>)[axis.name];
      const { text } = (name === "truth" && truth?.from) || from;
      recordOrigin(column, { source: branches ? axis.text : `${axis.text} in ${text}`, sha256: "", parts });
    }
}

/** Lets a result show something as it was written, with the files that it came from. */
export function recordWritten(
  value: object,
  written: WrittenList,
  { from }: EventSource,
  parts: Origin[],
): void {
  recordOrigin(value, { source: from.text, sha256: "", parts, written: writtenKeys({ written }).written });
}
