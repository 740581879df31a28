import { InputError } from "../../../errors.js";
import type { ByteSource, DataFile, FileEntry } from "../../data-file.js";
import { notFound, onlyName, printable, sourceName } from "../names.js";
import { archiveEvents } from "./events.js";
import { listArray, readArray, type StoredArray } from "./npy.js";
import { openUhiZip } from "./uhi-zip.js";
import { listZip, readZipMember } from "./zip.js";

export async function openNpz(name: string, source: ByteSource): Promise<DataFile> {
  const members = await listZip(source, name);
  if (members.some((member) => member.name === "widebin.json"))
    return (await import("../../filled/file.js")).openFilled(name, source, members);
  const arrays = new Map<string, StoredArray>();
  for (const member of members.filter((member) => member.name.endsWith(".npy"))) {
    const key = member.name.slice(0, -4);
    const start = (length: number): Promise<Uint8Array> => readZipMember(source, member, length);
    arrays.set(key, { where: sourceName(name, printable(key)), size: member.size, start });
  }
  if (members.some((member) => /^(xl\/|content\.xml$)/.test(member.name)))
    throw new InputError(`${name} is a spreadsheet workbook. Save the sheet as CSV.`);
  const histograms = await openUhiZip(name, source, members, arrays);
  if (histograms) return histograms;
  if (arrays.size === 0 && members.length > 0)
    throw new InputError(`${name} is a zip archive with no NumPy arrays in it. Unpack it first.`);

  async function list(): Promise<FileEntry[]> {
    const entries = [];
    for (const [key, array] of arrays) entries.push(...(await listArray(array, key)));
    return entries;
  }

  return {
    format: "npz",
    list,
    events: (object) => archiveEvents(name, arrays, object),
    async read(object, purpose) {
      const wanted = object ?? (arrays.size === 1 ? [...arrays.keys()][0] : onlyName(name, await list()));
      const array = arrays.get(wanted) ?? arrays.get(wanted.replace(/\.npy$/, ""));
      if (array) return readArray(array, undefined, purpose);
      const slash = wanted.lastIndexOf("/");
      const records = slash > 0 ? arrays.get(wanted.slice(0, slash)) : undefined;
      if (records) return readArray(records, wanted.slice(slash + 1), purpose);
      throw notFound(name, "array", wanted, [...arrays.keys()]);
    },
  };
}
