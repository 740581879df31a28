import { InputError } from "../../../errors.js";
import { blamingFile } from "../../open-file.js";
import { sourceOf } from "../bytes.js";
import { Folders } from "./folders.js";
import { readRecord } from "./records.js";

/** A TObjString's length, version and TObject, and then the five bytes that give the length of a long text. */
const BEFORE_TEXT = 4 + 2 + 10 + 5;

/** The bytes of the JSON in a ROOT file that widebin wrote. jsroot would build so long a text letter by letter. */
export function storedJsonIn(name: string, bytes: Uint8Array): Promise<Uint8Array> {
  return blamingFile(name, async () => {
    const source = sourceOf(bytes);
    const key = (await (await Folders.open(name, source)).keys()).newest.get("json");
    if (key?.fClassName !== "TObjString")
      throw new InputError(`${name} holds no result of widebin. To list what it holds, run widebin inspect.`);
    return (await readRecord(source, key, name)).subarray(BEFORE_TEXT);
  });
}
