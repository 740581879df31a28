import { Dataset as Stored, type Group, Module } from "h5wasm";
import { NUMBER_TYPES } from "../bytes.js";
import { attribute, datasetFields, emptyField, type Field, joined, storageObstacle } from "./fields.js";
import { causeOf, filledBytes } from "./library.js";
import { type ObjectColumn, objectColumns } from "./object-columns.js";
import { textsOf } from "./texts.js";

const TIME = /^(datetime|timedelta|period)/;
const HOLDS_TIMES = "it holds dates or times. Convert it to numbers";

/** The columns of a frame or a series, with the `parts` of its group that they account for. Undefined for any other group. */
export function pandasFields(group: Group, path: string): { fields: Field[]; parts: RegExp } | undefined {
  const type = attribute(group, "pandas_type");
  if (type === "frame") return { fields: frameFields(group, path), parts: /^(axis|block)\d+(_|$)/ };
  if (type === "series" && isPlaceholder(group.get("values") as Stored))
    return { fields: [emptyField(path, "values")], parts: /^(index|values)/ };
  if (type !== "frame_table" && type !== "series_table") return undefined;
  const fields = tableFields(group, path);
  // Stored analyses name the column of a series by its whole path.
  const named = (field: Field): Field => ({
    ...field,
    name: joined(joined(path, "table"), field.column),
    table: joined(path, "table"),
  });
  return { fields: type === "series_table" ? fields.map(named) : fields, parts: /^(table|meta)$/ };
}

/** For an array with no rows, pandas stores one number from uninitialised memory, and does not mark it as transposed. */
function isPlaceholder(dataset: Stored): boolean {
  return String(attribute(dataset, "transposed")) === "0";
}

/** pandas stores the columns of one type side by side, as a block. */
function columnsOfBlock(block: Field, table: string, names: readonly string[]): Field[] {
  return names.map((column, k) => ({
    ...block,
    name: joined(table, column),
    table,
    column,
    shape: block.shape.slice(0, 1),
    offset: block.offset + k * (NUMBER_TYPES[block.code]?.size ?? 0),
    ...(block.shape[1] !== names.length && { unusable: "it is not a column of numbers" }),
  }));
}

/** The "fixed" format. */
function frameFields(group: Group, path: string): Field[] {
  return group.keys().flatMap((key) => {
    if (!/^block\d+_values$/.test(key)) return [];
    const values = group.get(key) as Stored;
    const items = group.get(key.replace("values", "items")) as Stored | null;
    const [block] = datasetFields(values, path, key);
    const obstacle = storageObstacle(values) ?? (items && storageObstacle(items));
    if (!items || (obstacle && storageObstacle(items)))
      return [{ ...block, unusable: obstacle ?? block.unusable }];
    const names = textsOf(items);
    if (isPlaceholder(values)) return names.map((column) => emptyField(path, column));
    const columns = columnsOfBlock(block, path, names);
    const unusable =
      obstacle ?? (TIME.test(String(attribute(values, "value_type"))) ? HOLDS_TIMES : undefined);
    if (unusable) return columns.map((field) => ({ ...field, unusable }));
    return attribute(values, "PSEUDOATOM") === "object" ? unpickledColumns(values, columns) : columns;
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

/** The "table" format: one dataset of records, whose attributes say what each field stands for. */
function tableFields(group: Group, path: string): Field[] {
  const dataset = group.get("table");
  if (!(dataset instanceof Stored)) return [];
  return datasetFields(dataset, path, "table").flatMap((stored) => {
    const { column } = stored;
    const field = { ...stored, name: joined(path, column), table: path };
    if (TIME.test(String(attribute(dataset, `${column}_dtype`)))) field.unusable ??= HOLDS_TIMES;
    if (attribute(dataset, `${column}_meta`) === "category") {
      field.categories = categoriesOf(group, column);
      if (!field.categories || field.categories.unusable)
        field.unusable ??= "it is categorical, and its categories are not numbers. Save a number for each";
    }
    if (!column.startsWith("values_block_")) return [field];
    const names = pickledNames(dataset, `${column}_kind`);
    return names.length === field.shape[1] ? columnsOfBlock(field, path, names) : [field];
  });
}

function categoriesOf(group: Group, column: string): Field | undefined {
  const series = ["meta", column, "meta"].reduce<Group | undefined>(
    (parent, key) => (parent?.keys().includes(key) ? (parent.get(key) as Group) : undefined),
    group,
  );
  return series && tableFields(series, "").find((field) => field.column === "values");
}

/** A list in pickle's protocol 0: a line for each item, in Latin-1, with escapes for the other characters. */
function pickledNames({ file_id: file, path }: Stored, name: string): string[] {
  const { size, total_size: count } = Module.get_attribute_metadata(file, path, name);
  const bytes = filledBytes(size * count, (pointer) => Module.get_attribute_data(file, path, name, pointer));
  const pickle = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return Array.from(pickle.matchAll(/^a?(?:V(.*)|[IL](-?\d+)L?)$/gm), ([, text, number]) =>
    (text ?? number).replace(/\\u[\da-f]{4}|\\U[\da-f]{8}/g, (escape) =>
      String.fromCodePoint(parseInt(escape.slice(2), 16)),
    ),
  );
}
