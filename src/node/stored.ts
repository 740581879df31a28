import { parseJson } from "../formats/read/json/parse.js";
import { decodeText } from "../formats/read/text.js";
import { checkLimit, LIMITS } from "../limits.js";
import { readWhole } from "./open-path.js";

/** The parsed JSON of a file that widebin wrote, which may be a ROOT file. */
export async function readStored(path: string): Promise<unknown> {
  const bytes = await readWhole(path, (size) =>
    checkLimit(
      size,
      LIMITS.jsonBytes,
      (count) => `${path} has ${count} bytes`,
      "Give a file that widebin wrote.",
    ),
  );
  const isRoot = String.fromCharCode(...bytes.subarray(0, 5)) === "root\0";
  const json = isRoot
    ? await (await import("../formats/read/root/stored-json.js")).storedJsonIn(path, bytes)
    : bytes;
  return parseJson(decodeText(json, path), path);
}
