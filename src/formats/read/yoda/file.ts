import crc32 from "crc-32";
import { Gunzip } from "fflate";
import { InputError } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import type { ByteSource, DataFile, FileEntry } from "../../data-file.js";
import { piecesOf, sourceOf, viewOf } from "../bytes.js";
import { joined } from "../datasets.js";
import { INFLATE_STEP } from "../inflate.js";
import { notFound, onlyName, quoted, sourceName, unusable, usableNames } from "../names.js";
import { checkTextSize } from "../whole-text.js";
import { blockOf, storedBlocks } from "./blocks.js";
import { datasetOf, obstacleOf } from "./objects.js";

export async function openYoda(name: string, source: ByteSource): Promise<DataFile> {
  const [first, second] = await source.read(0, Math.min(2, source.size));
  const plain = first === 0x1f && second === 0x8b ? await unpacked(source, name) : source;
  checkTextSize(plain.size, LIMITS.yodaBytes, name);
  const blocks = await storedBlocks(plain, name);
  if (blocks.length === 0)
    throw new InputError(`${name} has no line "BEGIN YODA_…", so it is not a YODA file.`);
  const entries = blocks.map((block): FileEntry => {
    const obstacle = obstacleOf(block);
    return {
      name: withoutRoot(block.path),
      type: block.type ?? block.kind,
      ...(obstacle && { unusable: obstacle }),
    };
  });
  const numbersByName = new Map<string, number[]>();
  entries.forEach(({ name }, k) =>
    numbersByName.set(name, [...(numbersByName.get(name) ?? []).slice(0, 1), k]),
  );

  return {
    format: "YODA",
    list: () => Promise.resolve(entries),
    read(object, purpose) {
      const wanted = withoutRoot(object ?? (numbersByName.has("") ? "" : onlyName(name, entries)));
      const [index, twin] = numbersByName.get(wanted) ?? [];
      if (index === undefined) throw notFound(name, "object", wanted, usableNames(entries));
      if (twin !== undefined)
        throw new InputError(
          `${name} has several objects at ${quoted(`/${wanted}`)}. Merge them, or keep one.`,
        );
      const where = sourceName(name, object);
      if (entries[index].unusable) throw unusable(where, entries[index]);
      return Promise.resolve(datasetOf(blockOf(blocks[index]), where, purpose));
    },
  };
}

function withoutRoot(path: string): string {
  return path.replace(/^\//, "");
}

async function unpacked(source: ByteSource, name: string): Promise<ByteSource> {
  const parts: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((part) => {
    checkTextSize((size += part.length), LIMITS.yodaBytes, name);
    parts.push(part);
  });
  for await (const piece of piecesOf(source))
    for (let at = 0; at < piece.length; at += INFLATE_STEP)
      stream.push(piece.subarray(at, at + INFLATE_STEP));
  stream.push(new Uint8Array(0), true);
  const bytes = joined(Uint8Array, parts);
  // fflate checks no CRC. The file ends with that of its last member, and with that member's size.
  const end = viewOf(await source.read(source.size - 8, 8));
  if (crc32.buf(bytes.subarray(size - end.getUint32(4, true))) !== end.getInt32(0, true))
    throw new Error("its checksum does not match");
  return sourceOf(bytes);
}
