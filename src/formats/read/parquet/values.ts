import type { SchemaElement } from "hyparquet";
import { alpDecode } from "hyparquet/src/alp.js";
import { deltaByteArray, deltaLengthByteArray } from "hyparquet/src/delta.js";
import { readPlain } from "hyparquet/src/plain.js";
import { InputError } from "../../../errors.js";
import { exactNumber, NUMBER_TYPES, viewOf } from "../bytes.js";
import { unpackDeltas, unpackRuns } from "./packing.js";

/** The values of a page or a dictionary by their index, with a bigint where a double would round. */
export type Values = (index: number) => number | bigint;

export interface Encoded {
  bytes: Uint8Array;
  encoding: string;
  count: number;
}

const CODES: Record<string, string | undefined> = { INT32: "i4", INT64: "i8", FLOAT: "f4", DOUBLE: "f8" };

export function valuesOf(page: Encoded, element: SchemaElement, where: string, dictionary?: Encoded): Values {
  const { bytes, encoding, count } = page;
  if (count === 0) return () => NaN;
  if (encoding.endsWith("_DICTIONARY")) {
    if (!dictionary) throw new Error("a column lacks its dictionary");
    const entryAt = valuesOf(dictionary, element, where);
    const indices = unpackRuns(bytes.subarray(1), bytes[0] ?? Infinity, new Uint32Array(count));
    if (indices.some((index) => index >= dictionary.count))
      throw new Error("a page points past its dictionary");
    return (k) => entryAt(indices[k]);
  }
  const stored = storedValues(page, element);
  if (!stored)
    throw new InputError(
      `${where} has the encoding ${encoding}, which is not read for its type. Write it again with the plain or the dictionary encoding.`,
    );
  const { logical_type: logical, converted_type: converted } = element;
  const scale = logical?.type === "DECIMAL" ? logical.scale : converted === "DECIMAL" ? element.scale : 0;
  return scale ? (k) => Number(`${stored(k)}e${-scale}`) : stored;
}

/** Decimals are still whole numbers here. Undefined for an encoding that is not known. */
function storedValues(page: Encoded, element: SchemaElement): Values | undefined {
  if (element.type === "BOOLEAN") return flagsOf(page);
  if (element.type === "BYTE_ARRAY" || page.encoding === "DELTA_BYTE_ARRAY") {
    const strings = byteStringsOf(page);
    return strings && ((k) => numberOfBytes(strings[k], element));
  }
  const code = CODES[element.type!];
  const type = code ? NUMBER_TYPES[isUnsigned(element) ? code.replace("i", "u") : code] : undefined;
  const size = type?.size ?? element.type_length ?? 0;
  const plain = plainBytesOf(page, element, size);
  if (!plain) return undefined;
  if (size < 1 || plain.length < size * page.count) throw new Error("a page ends within its values");
  if (!type) return (k) => numberOfBytes(plain.subarray(k * size, (k + 1) * size), element);
  const view = viewOf(plain);
  if (code === "f4") return (k) => view.getFloat32(4 * k, true);
  if (code === "f8") return (k) => view.getFloat64(8 * k, true);
  return (k) => exactNumber(type, view, k * size, true);
}

function isUnsigned({ logical_type: logical, converted_type: converted }: SchemaElement): boolean {
  return logical?.type === "INTEGER" ? !logical.isSigned : (converted?.startsWith("UINT") ?? false);
}

function flagsOf({ bytes, encoding, count }: Encoded): Values | undefined {
  if (encoding === "RLE") {
    // The runs follow their length.
    const flags = unpackRuns(bytes.subarray(4), 1, new Uint8Array(count));
    return (k) => flags[k];
  }
  if (encoding !== "PLAIN") return undefined;
  if (8 * bytes.length < count) throw new Error("a page ends within its values");
  return (k) => (bytes[k >> 3] >> (k & 7)) & 1;
}

/** Values of `size` bytes each, one after another. */
function plainBytesOf(
  { bytes, encoding, count }: Encoded,
  { type }: SchemaElement,
  size: number,
): Uint8Array | undefined {
  if (encoding === "PLAIN") return bytes;
  if (encoding === "DELTA_BINARY_PACKED" && type!.startsWith("INT")) return unpackDeltas(bytes, count, size);
  if (encoding === "ALP") {
    const floats = alpDecode({ view: viewOf(bytes), offset: 0 }, count, type!) as Float32Array | Float64Array;
    return new Uint8Array(floats.buffer, floats.byteOffset, floats.byteLength);
  }
  if (encoding !== "BYTE_STREAM_SPLIT") return undefined;
  if (bytes.length < count * size) throw new Error("a page ends within its values");
  const plain = new Uint8Array(count * size);
  for (let part = 0; part < size; part++)
    for (let k = 0; k < count; k++) plain[k * size + part] = bytes[part * count + k];
  return plain;
}

function byteStringsOf({ bytes, encoding, count }: Encoded): Uint8Array[] | undefined {
  const reader = { view: viewOf(bytes), offset: 0 };
  if (encoding === "PLAIN") return readPlain(reader, "BYTE_ARRAY", count, undefined) as Uint8Array[];
  const unpack = { DELTA_BYTE_ARRAY: deltaByteArray, DELTA_LENGTH_BYTE_ARRAY: deltaLengthByteArray }[
    encoding
  ];
  const strings: Uint8Array[] = [];
  unpack?.(reader, count, strings);
  return unpack && strings;
}

/** A half float, or the digits of a decimal in two's complement with the highest byte first. */
function numberOfBytes(bytes: Uint8Array, element: SchemaElement): number | bigint {
  if (element.logical_type?.type === "FLOAT16") return NUMBER_TYPES.f2!.get(viewOf(bytes), 0, true);
  const digits = bytes.reduce((total, byte) => (total << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * bytes.length, digits);
}
