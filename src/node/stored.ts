import { parseJson } from "../formats/read/json/parse.js";
import { decodeText } from "../formats/read/text.js";
import { checkLimit, LIMITS } from "../limits.js";
import { readWhole } from "./open-path.js";

/** The parsed JSON of a file that widebin wrote. */
export async function readStored(path: string): Promise<unknown> {
  const bytes = await readWhole(path, (size) =>
    checkLimit(
      size,
      LIMITS.jsonBytes,
      (count) => `${path} has ${count} bytes`,
      "Give a file that widebin wrote.",
    ),
  );
  return parseJson(decodeText(bytes, path), path);
}
