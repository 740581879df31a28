import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource, DataFile } from "../../data-file.js";
import { isObject, type JsonObject, parseJson } from "../json/parse.js";
import { fromUhiApart, UHI_TYPE, uhiEntry } from "../json/uhi-apart.js";
import { isUhi } from "../json/uhi.js";
import { notFound, onlyName, printable, quoted, sourceName } from "../names.js";
import { decodeText } from "../text.js";
import { readArray, type StoredArray } from "./npy.js";
import { readZipMember, type ZipMember } from "./zip.js";

// The zip of uhi.io.zip: a JSON file for each histogram, in which the name of an npy file stands for each array.

/** Nothing where the archive describes no histogram. `arrays` are its npy files, without that ending. */
export async function openUhiZip(
  name: string,
  source: ByteSource,
  members: readonly ZipMember[],
  arrays: ReadonlyMap<string, StoredArray>,
): Promise<DataFile | undefined> {
  const histograms = new Map<string, JsonObject>();
  for (const member of members.filter((member) => member.name.endsWith(".json"))) {
    const where = sourceName(name, printable(member.name));
    checkLimit(
      member.size,
      LIMITS.jsonBytes,
      (size) => `${where} has ${size} bytes of JSON`,
      "Use npz or ROOT.",
    );
    const text = decodeText(await readZipMember(source, member, member.size), where);
    const described = text.includes('"storage"') ? parseJson(text, where) : undefined;
    if (isObject(described) && isUhi(described)) histograms.set(member.name.slice(0, -5), described);
  }
  if (histograms.size === 0) return undefined;

  const entries = Array.from(histograms, ([key, histogram]) => uhiEntry(key, histogram));
  return {
    format: "UHI zip",
    list: () => Promise.resolve(entries),
    async read(object) {
      const wanted = (object ?? onlyName(name, entries)).replace(/\.json$/, "");
      const histogram = histograms.get(wanted);
      if (!histogram) throw notFound(name, UHI_TYPE, wanted, [...histograms.keys()]);
      const where = sourceName(name, wanted);
      const arrayAt = (path: string): Promise<Dataset> => {
        const array = arrays.get(path.replace(/\.npy$/, ""));
        if (array) return readArray(array);
        throw new InputError(`${where} needs ${quoted(path)}, which the archive lacks. Write it again.`);
      };
      return fromUhiApart(histogram, arrayAt, where);
    },
  };
}
