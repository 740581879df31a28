import { Dataset as Stored, type Group, type Metadata } from "h5wasm";
import { LIMITS } from "../../../limits.js";
import { cellCount } from "../../../numerics/grid.js";
import { grouped } from "../../../wording.js";
import { NUMBER_TYPES } from "../bytes.js";
import { MOST_AXES } from "../datasets.js";
import { quoted } from "../names.js";
import type { ObjectColumn } from "./object-columns.js";

/** Numbers at fixed places in the rows of a dataset: all of it, a field of its records, or a column of a pandas block. */
export interface Field {
  /** What follows the colon in a source. */
  name: string;
  /** The table that it is a column of, and its name there. */
  table: string;
  column: string;
  dataset: string;
  /** The dataset's. */
  stored: number[];
  /** The number of rows, and then the axes within a row. */
  shape: number[];
  rowBytes: number;
  /** The rows that are compressed together. */
  chunkRows?: number;
  /** Of its first number within a row. */
  offset: number;
  /** As NumPy names it, such as "f8", or "other" where it is known to hold no numbers. */
  code: string;
  littleEndian: boolean;
  /** Where its numbers were pickled. */
  pickled?: ObjectColumn;
  /** Where its numbers are codes: the values that they stand for. */
  categories?: Field;
  /** The numbers that stand for no value. */
  missing?: (number | bigint)[];
  unusable?: string;
}

const [INTEGER, FLOAT, BITFIELD, ENUM, VARIABLE_LENGTH] = [0, 1, 4, 8, 9];
/** Deflate, shuffle, Fletcher-32, szip and scale-offset. The library leaves the numbers of n-bit with their padding. */
const FILTERS = [1, 2, 3, 4, 6];

export const joined = (group: string, name: string): string => (group ? `${group}/${name}` : name);

export function attribute(holder: Group | Stored, name: string): unknown {
  return holder.attrs[name]?.value;
}

/** A name in a group that has no rows to read. */
export function emptyField(table: string, column: string, unusable?: string): Field {
  const place = { name: joined(table, column), table, column, dataset: "" };
  return {
    ...place,
    stored: [0],
    shape: [0],
    rowBytes: 8,
    offset: 0,
    code: "f8",
    littleEndian: true,
    unusable,
  };
}

export function datasetFields(dataset: Stored, group: string, key: string): Field[] {
  const { metadata } = dataset;
  const stored = metadata.shape ?? [0];
  const ofStorage = storageObstacle(dataset);
  // The conventions of netCDF, which xarray writes.
  const missing = ["_FillValue", "missing_value"]
    .flatMap((name) => numbersIn(attribute(dataset, name)))
    .map((number) => (Number.isSafeInteger(Number(number)) ? Number(number) : number));
  const isPacked =
    numbersIn(attribute(dataset, "scale_factor")).some((factor) => Number(factor) !== 1) ||
    numbersIn(attribute(dataset, "add_offset")).some((offset) => Number(offset) !== 0);
  const fieldOf = (table: string, column: string, given: Metadata, offset: number): Field => {
    const type = given.array_type ?? given;
    const shape = [...stored, ...(given.array_type?.shape ?? [])];
    const letter = type.type === FLOAT ? "f" : type.type !== BITFIELD && type.signed ? "i" : "u";
    const code = `${letter}${type.size}`;
    const isNumeric = [INTEGER, FLOAT, BITFIELD, ENUM].includes(type.type) && NUMBER_TYPES[code];
    const obstacles: [unknown, string | undefined][] = [
      [ofStorage, ofStorage],
      [type.type === VARIABLE_LENGTH, "its rows differ in length. Pad them with NaN, or save it as Parquet"],
      [
        !isNumeric || metadata.vlen,
        "it is not an array of real numbers. Save it as one of integers or floats",
      ],
      [stored.length === 0, "it is a single number"],
      [shape.length > MOST_AXES || (given !== metadata && stored.length > 1), "it has too many axes"],
      [isPacked, "it has a scale_factor or an add_offset, which are not applied. Save the values themselves"],
      [namesOtherNumbers(type), "it is an enumeration whose names are other numbers. Save those numbers"],
    ];
    return {
      name: joined(table, column),
      table,
      column,
      dataset: dataset.path,
      stored,
      shape,
      rowBytes: metadata.size * cellCount(stored.slice(1)),
      chunkRows: metadata.chunks?.[0],
      offset,
      code: isNumeric ? code : "other",
      // The library turns the bytes round unless a record has numbers in both orders.
      littleEndian: type.littleEndian || !hasLittleEndian(metadata),
      missing: missing.length > 0 ? missing : undefined,
      unusable: obstacles.find(([applies]) => applies)?.[1],
    };
  };
  const members = metadata.compound_type?.members;
  if (!members) return [fieldOf(group, key, metadata, 0)];
  return members.map((member) => fieldOf(joined(group, key), member.name, member, member.offset));
}

/** Why the bytes of a dataset cannot be had, whatever their type. */
export function storageObstacle(dataset: Stored): string | undefined {
  const { virtual_sources: sources, chunks, size } = dataset.metadata;
  // The library gives the fill value, and no error, for a source that it cannot open.
  const lacking = sources?.find(({ file_name: file, dset_name: path }) => {
    const source = file === "." ? dataset.root.get(path) : null;
    return !(source instanceof Stored) || source.metadata.virtual_sources || storageObstacle(source);
  });
  if (lacking || sources?.length === 0) {
    const place = lacking ? ` of ${quoted(lacking.dset_name)} in ${quoted(lacking.file_name)}` : "";
    return `it is a virtual dataset${place}, which is not followed. Name the files that hold the values, or save a plain copy`;
  }
  const filter = dataset.filters.find(({ id }) => !FILTERS.includes(id));
  if (filter)
    return `it is compressed with ${filter.name || `filter ${filter.id}`}, which is not read. Save it with gzip (in pandas, zlib)`;
  const chunkBytes = chunks ? size * cellCount(chunks) : 0;
  if (chunkBytes <= LIMITS.decompressedBytes) return undefined;
  return `its chunks have ${grouped(chunkBytes)} bytes, and the limit is ${grouped(LIMITS.decompressedBytes)}. Save it with smaller chunks`;
}

function numbersIn(value: unknown): (number | bigint)[] {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  return typeof value === "number" || typeof value === "bigint" ? [value] : [];
}

/** As a factor of R with the levels 2, 4 and 8 does, whose codes are 1, 2 and 3. */
function namesOtherNumbers({ enum_type: enumeration }: Metadata): boolean {
  return Object.entries(enumeration?.members ?? {}).some(
    ([name, code]) => /^[+-]?[\d.]+$/.test(name) && Number(name) !== Number(code),
  );
}

function hasLittleEndian({ littleEndian, compound_type: record }: Metadata): boolean {
  return record ? record.members.some(hasLittleEndian) : littleEndian;
}
