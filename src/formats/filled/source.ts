import { InputError } from "../../errors.js";
import { type Origin, recordOrigin } from "../../histogram/origin.js";
import type { Located } from "../analysis-file/locate.js";
import { checksumOf } from "../checksum.js";
import { FILLED_FORMAT, type Purpose } from "../data-file.js";
import type { StoredObject } from "./file.js";

type Kind = StoredObject["kind"];

/** The keys that take a list of events. Under any other, a filled list is its plain histogram. */
const LIST_KEYS: [RegExp, Kind][] = [
  [/(^|\.)events$/, "events"],
  [/(^|\.)universes$/, "universes"],
  [/(^|\.)(generated|prior)$/, "truth"],
  [/(^|\.)(data|reconstructed|backgrounds\[\d+\]\.source)$/, "reco"],
];

export function kindUnder(key: string): Kind | undefined {
  return LIST_KEYS.find(([pattern]) => pattern.test(key))?.[1];
}

/** An object of a file that `widebin fill` wrote. Its origin has the files that it was made from, and then that one. */
export async function readFilled(
  key: string,
  source: string,
  purpose: Purpose,
  located: Located | undefined,
): Promise<object> {
  const { file, object, sha256 } = located ?? {};
  const isFilled = file?.format === FILLED_FORMAT;
  const stored = isFilled ? ((await file.read(object, "filled")) as unknown as StoredObject) : undefined;
  if (!file || !stored)
    throw new InputError(
      `${source} does not name simulated events that widebin fill wrote. Give a tree or a table as {from: ${source}, truth: …, reco: …}.`,
    );
  if (purpose === "filled" && stored.kind !== "events")
    throw new InputError(`${source} is not simulated events, which have a truth and a reco. Name those.`);
  const content = stored.kind === kindUnder(key) ? stored.lists! : await file.read(object, purpose);
  const own: Origin = sha256 ? { source, sha256 } : { source, sha256: checksumOf(content), hashed: "values" };
  recordOrigin(content, {
    source: stored.source ?? source,
    sha256: "",
    parts: [...stored.files, own],
    written: source,
  });
  return content;
}
