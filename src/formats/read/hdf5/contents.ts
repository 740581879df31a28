import type { Dataset as Stored, Group, Metadata } from "h5wasm";
import { cellCount } from "../../../numerics/grid.js";
import { NUMBER_TYPES } from "../bytes.js";
import { checkNesting, checkObjects, MOST_AXES } from "../datasets.js";
import { causeOf } from "./library.js";
import { type ObjectColumn, objectColumns } from "./object-columns.js";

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
  /** Of its first number within a row. */
  offset: number;
  /** As NumPy names it, such as "f8". */
  code: string;
  littleEndian: boolean;
  /** Where its numbers were pickled. */
  pickled?: ObjectColumn;
  unusable?: string;
}

const [INTEGER, FLOAT, BITFIELD, ENUM] = [0, 1, 4, 8];
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;

const joined = (group: string, name: string): string => (group ? `${group}/${name}` : name);

/** Every field of a file. Links to other files are not followed. */
export function fieldsOf(root: Group, where: string): Field[] {
  const fields: Field[] = [];
  let objects = 0;
  function walk(group: Group, path: string, depth: number): void {
    checkNesting(depth, where);
    if (attribute(group, "pandas_type") === "frame") return void fields.push(...frameFields(group, path));
    for (const key of group.keys()) {
      checkObjects(++objects, where);
      // PyTables keeps its indexes in such groups.
      const child = key.startsWith("_i_") ? null : group.get(key);
      if (child && "keys" in child) walk(child, joined(path, key), depth + 1);
      else if (child && "slice" in child) {
        const isFrame = key === "table" && attribute(group, "pandas_type") === "frame_table";
        fields.push(...(isFrame ? frameTableFields(child, path) : datasetFields(child, path, key)));
      }
    }
  }
  walk(root, "", 0);
  return fields;
}

function attribute(holder: Group | Stored, name: string): unknown {
  return holder.attrs[name]?.value;
}

function datasetFields(dataset: Stored, group: string, key: string): Field[] {
  const { metadata } = dataset;
  const stored = metadata.shape ?? [0];
  const filter = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  const fieldOf = (table: string, column: string, given: Metadata, offset: number): Field => {
    const type = given.array_type ?? given;
    const shape = [...stored, ...(given.array_type?.shape ?? [])];
    const letter =
      type.type === FLOAT
        ? "f"
        : (type.enum_type ? type.signed : type.type === INTEGER && type.signed)
          ? "i"
          : "u";
    const code = `${letter}${type.size}`;
    const isNumeric = [INTEGER, FLOAT, BITFIELD, ENUM].includes(type.type) && NUMBER_TYPES[code];
    const obstacles: [unknown, string][] = [
      [!isNumeric || metadata.vlen, "it is not an array of real numbers"],
      [stored.length === 0, "it is a single number"],
      [shape.length > MOST_AXES || (given !== metadata && stored.length > 1), "it has too many axes"],
      [filter, `it is compressed with ${filter?.name}, which is not read. Save it with gzip`],
    ];
    const unusable = obstacles.find(([applies]) => applies)?.[1];
    return {
      name: joined(table, column),
      table,
      column,
      dataset: dataset.path,
      stored,
      shape,
      rowBytes: metadata.size * cellCount(stored.slice(1)),
      offset,
      code: isNumeric ? code : "other",
      // The library turns the bytes round unless a record has numbers in both orders.
      littleEndian: type.littleEndian || !hasLittleEndian(metadata),
      ...(unusable && { unusable }),
    };
  };
  const members = metadata.compound_type?.members;
  if (!members) return [fieldOf(group, key, metadata, 0)];
  return members.map((member) => fieldOf(joined(group, key), member.name, member, member.offset));
}

function hasLittleEndian({ littleEndian, compound_type: record }: Metadata): boolean {
  return record ? record.members.some(hasLittleEndian) : littleEndian;
}

/** pandas stores the columns of one type side by side, as a block. */
function columnsOfBlock(block: Field, table: string, names: readonly unknown[]): Field[] {
  return names.map(String).map((column, k) => ({
    ...block,
    name: joined(table, column),
    table,
    column,
    shape: block.shape.slice(0, 1),
    offset: block.offset + k * (NUMBER_TYPES[block.code]?.size ?? 0),
    ...(block.shape[1] !== names.length && { unusable: "it is not a column of numbers" }),
  }));
}

/** The "fixed" format of pandas. */
function frameFields(group: Group, path: string): Field[] {
  return group.keys().flatMap((key) => {
    if (!/^block\d+_values$/.test(key)) return [];
    const [values, items] = [key, key.replace("values", "items")].map(
      (name) => group.get(name) as Stored | null,
    );
    const [block] = datasetFields(values!, path, key);
    if (!items) return [block];
    const columns = columnsOfBlock(block, path, Array.from(items.value as ArrayLike<unknown>));
    return attribute(values!, "PSEUDOATOM") === "object" ? unpickledColumns(values!, columns) : columns;
  });
}

/** Columns of Python objects are read where those are numbers, or arrays of one length. */
function unpickledColumns(block: Stored, columns: Field[]): Field[] {
  let found: (ObjectColumn | undefined)[];
  try {
    found = objectColumns((block.value as Uint8Array[])[0], columns.length);
  } catch (error) {
    const unusable = `its pickle cannot be read: ${causeOf(error)}. Write it again, with a plain array of numbers for each column`;
    return columns.map((field) => ({ ...field, unusable }));
  }
  return columns.map((field, k) => {
    const pickled = found[k];
    if (!pickled) return field;
    const { rows, width } = pickled;
    const shape = width > 1 ? [rows, width] : [rows];
    return { ...field, pickled, shape, code: "f8", rowBytes: 8 * width, unusable: undefined };
  });
}

/** The "table" format of pandas, which names the columns of a block in a pickled list of strings. */
function frameTableFields(dataset: Stored, path: string): Field[] {
  return datasetFields(dataset, path, "table").flatMap((field) => {
    const own = { ...field, name: joined(path, field.column), table: path };
    if (!field.column.startsWith("values_block_")) return [own];
    const pickle = String(attribute(dataset, `${field.column}_kind`));
    const names = Array.from(pickle.matchAll(/^a?V(.*)$/gm), ([, name]) => name);
    return names.length === field.shape[1] ? columnsOfBlock(field, path, names) : [own];
  });
}
