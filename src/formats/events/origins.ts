import { type Origin, recordOrigin } from "../../histogram/origin.js";
import { lazy } from "../../memoised.js";
import { checksumOf } from "../checksum.js";
import { writtenKeys } from "../write/packed-analysis.js";
import type { ReadList } from "./passes.js";
import type { EventPlan, WrittenList } from "./plan.js";

/** The files of a plan. One that is too large to hash has the checksum of what was taken from them all. */
export async function filesOf({ tables, locate }: EventPlan, nominal: ReadList): Promise<Origin[]> {
  const ofValues = lazy(() => checksumOf(nominal));
  const files: Origin[] = [];
  for (const { source } of tables) {
    const { sha256 } = await locate(source);
    files.push(sha256 ? { source, sha256 } : { source, sha256: ofValues(), hashed: "values" });
  }
  return files;
}

/** Lets messages name the columns of a list by their expressions. */
export function nameColumns({ levels, from, branches }: EventPlan, list: ReadList, parts: Origin[]): void {
  for (const { name, axes } of levels)
    for (const axis of axes) {
      const level = list[name as keyof ReadList] as object;
      const column = axis.name === undefined ? level : (level as Record<string, object>)[axis.name];
      recordOrigin(column, { source: branches ? axis.text : `${axis.text} in ${from}`, sha256: "", parts });
    }
}

/** Lets a result show something as it was written, with the files that it came from. */
export function recordWritten(
  value: object,
  written: WrittenList,
  { from }: EventPlan,
  parts: Origin[],
): void {
  recordOrigin(value, { source: from, sha256: "", parts, written: writtenKeys({ written }).written });
}
