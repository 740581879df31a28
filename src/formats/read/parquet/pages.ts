import crc32 from "crc-32";
import type { ColumnMetaData, PageHeader } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { compressors } from "hyparquet-compressors";
import { InputError } from "../../../errors.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource } from "../../data-file.js";
import { viewOf } from "../bytes.js";
import type { Leaf } from "./columns.js";
import { unpackRuns } from "./packing.js";
import { type Encoded, type Values, valuesOf } from "./values.js";

/** A page has a slot for each value, each null and each empty list. */
export interface Page {
  slots: number;
  /** 1 where a slot goes on with the list of the one before. Only lists have them. */
  repetitions?: Uint8Array;
  /** How many of the optional and repeated nodes above a slot are there. */
  definitions?: Uint8Array;
  /** Those of the slots that have one. */
  values: Values;
}

/** Room for a page's header, which holds the least and the greatest of its numbers. */
const HEADER_BYTES = 4096;
const SMALLER = "Write it with smaller row groups.";

/** The pages of one leaf in one row group, each read only when it is asked for. */
export async function* pagesOf(
  source: ByteSource,
  stored: ColumnMetaData,
  leaf: Leaf,
  where: string,
): AsyncGenerator<Page> {
  // Some writers give 0 for the place of a dictionary that is not there.
  let at = Number(stored.dictionary_page_offset || stored.data_page_offset);
  let dictionary: Encoded | undefined;
  for (let left = Number(stored.num_values); left > 0;) {
    const reader = {
      view: viewOf(await source.read(at, Math.min(HEADER_BYTES, source.size - at))),
      offset: 0,
    };
    const header = parquetHeader(reader);
    const size = Math.max(header.compressed_page_size, header.uncompressed_page_size);
    checkLimit(size, LIMITS.decompressedBytes, (bytes) => `${where} has a page of ${bytes} bytes`, SMALLER);
    const bytes = await source.read(at + reader.offset, header.compressed_page_size);
    at += reader.offset + bytes.length;
    if (header.crc !== undefined && crc32.buf(bytes) !== header.crc)
      throw new Error("the checksum of a page does not match");
    const unpack = (packed: Uint8Array, length: number): Uint8Array =>
      unpacked(packed, length, stored, where);
    if (header.type === "DICTIONARY_PAGE") {
      const count = header.dictionary_page_header!.num_values;
      dictionary = { bytes: unpack(bytes, header.uncompressed_page_size), encoding: "PLAIN", count };
    } else if (header.type !== "INDEX_PAGE") {
      const { num_values: slots, encoding } = (header.data_page_header ?? header.data_page_header_v2)!;
      if (!(slots >= 0 && slots <= left)) throw new Error("a page has more values than its column");
      checkLimit(slots, LIMITS.pageValues, (count) => `${where} has a page of ${count} values`, SMALLER);
      const [repeated, defined, rest] = partsOf(header, bytes, leaf, unpack, where);
      const levels = (packed: Uint8Array, most: number): Uint8Array | undefined =>
        most > 0 ? unpackRuns(packed, 32 - Math.clz32(most), new Uint8Array(slots)) : undefined;
      const repetitions = levels(repeated, leaf.elementLevel ? 1 : 0);
      const definitions = levels(defined, leaf.valueLevel);
      const count = definitions ? countOf(definitions, leaf.valueLevel) : slots;
      const values = valuesOf({ bytes: rest, encoding, count }, leaf.element, where, dictionary);
      left -= slots;
      yield { slots, repetitions, definitions, values };
    }
  }
}

function countOf(definitions: Uint8Array, valueLevel: number): number {
  let count = 0;
  for (let k = 0; k < definitions.length; k++) {
    if (definitions[k] > valueLevel) throw new Error("the levels of a page are garbled");
    if (definitions[k] === valueLevel) count++;
  }
  return count;
}

/** Version 1 compresses the levels too, and puts each after its length. Version 2 has the lengths in the header. */
function partsOf(
  header: PageHeader,
  bytes: Uint8Array,
  leaf: Leaf,
  unpack: (packed: Uint8Array, length: number) => Uint8Array,
  where: string,
): [repetitions: Uint8Array, definitions: Uint8Array, values: Uint8Array] {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  if (!first) {
    const middle = second!.repetition_levels_byte_length;
    const end = middle + second!.definition_levels_byte_length;
    const rest = bytes.subarray(end);
    const isPacked = second!.is_compressed !== false && size > end;
    return [
      bytes.subarray(0, middle),
      bytes.subarray(middle, end),
      isPacked ? unpack(rest, size - end) : rest,
    ];
  }
  let rest = unpack(bytes, size);
  const levels = (most: number | undefined, encoding: string): Uint8Array => {
    if (!most) return rest.subarray(0, 0);
    if (encoding !== "RLE")
      throw new InputError(
        `${where} has its nulls in the obsolete encoding ${encoding}. Write it again with a current library.`,
      );
    const packed = rest.subarray(4, 4 + viewOf(rest).getUint32(0, true));
    rest = rest.subarray(4 + packed.length);
    return packed;
  };
  const repetitions = levels(leaf.elementLevel, first.repetition_level_encoding);
  const definitions = levels(leaf.valueLevel, first.definition_level_encoding);
  return [repetitions, definitions, rest];
}

function unpacked(packed: Uint8Array, length: number, { codec }: ColumnMetaData, where: string): Uint8Array {
  if (codec !== "UNCOMPRESSED" && !compressors[codec])
    throw new InputError(
      `${where} is compressed with ${codec}, which is not read. Save it with zstd or snappy.`,
    );
  const bytes = compressors[codec]?.(packed, length) ?? packed;
  if (bytes.length !== length) throw new Error(`a page has ${bytes.length} bytes in place of ${length}`);
  return bytes;
}
