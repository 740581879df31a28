import type { ByteSource } from "../../../data-file.js";
import { checkEvents, checkNesting, checkObjects } from "../../datasets.js";
import type { ColumnStore, StoredColumn } from "../columns.js";
import { textOf } from "../jsroot.js";
import { type Anchor, describe, type Description } from "./description.js";
import { isBit, isDecodable, isIndex } from "./pages.js";
import { countValues, type FieldLayout, fieldReader } from "./values.js";

const [COLLECTION, RECORD] = [1, 2];
const NOT_NUMBERS = "the field does not hold plain numbers or vectors of them. Save it as one that does";
/** The name of the one field in a vector, an array or an enumeration, or of a base class. */
const UNNAMED = /^(_0|:_\d+)$/;

interface Leaf {
  name: string;
  type: string;
  layout?: FieldLayout;
  traits?: StoredColumn["traits"];
}

export async function openRNTuple(source: ByteSource, anchor: Anchor, where: string): Promise<ColumnStore> {
  const description = await describe(source, anchor, where);
  const { entries } = description;
  const columns = leavesOf(description, where).map(({ name, type, layout, traits = {} }): StoredColumn => {
    const length = layout ? countValues(description, layout) : 0;
    return {
      name,
      type,
      traits,
      ...(layout ? { shape: [length], bytes: 8 * length } : { unusable: NOT_NUMBERS }),
      async readAll(where) {
        checkEvents(Math.max(length, entries), where);
        return (await fieldReader(source, description, layout!, where).take(entries)).values;
      },
      open: (where) =>
        Promise.resolve({
          reader: fieldReader(source, description, layout!, where),
          width: length / Math.max(entries, 1),
        }),
    };
  });
  return { noun: "field", entries, weight: 1, columns };
}

/** The fields that hold data, those inside records and collections included. */
function leavesOf({ fields, columns, aliases }: Description, where: string): Leaf[] {
  checkObjects(fields.length, where);
  const children = fields.map((): number[] => []);
  const columnIds = fields.map((): number[] => []);
  fields.forEach(({ parentFieldId }, id) => parentFieldId !== id && children[parentFieldId].push(id));
  columns.forEach(({ fieldId }, id) => columnIds[fieldId].push(id));
  for (const { fieldId, physicalColumnId } of aliases) columnIds[fieldId].push(physicalColumnId);

  function walk(
    id: number,
    outer: Pick<Leaf, "name" | "type"> & { ends?: number[]; axes: number[] },
    depth: number,
  ): Leaf[] {
    checkNesting(depth, where);
    const { fieldName, typeName, structRole, arraySize } = fields[id];
    const isPart = depth > 1 && UNNAMED.test(fieldName) && !/^std::(pair|tuple)</.test(outer.type);
    const name = isPart ? outer.name : [outer.name, textOf(fieldName)].filter(Boolean).join("/");
    const type = isPart && structRole !== RECORD ? outer.type : typeName;
    const axes = arraySize === null ? outer.axes : [...outer.axes, Number(arraySize)];
    const repeats = axes.reduce((product, length) => product * length, 1);
    const here = { name, type, ends: outer.ends, axes };
    const own = columnIds[id];
    const refused = [{ name, type }];
    if (structRole > RECORD) return refused;
    if (structRole === COLLECTION) {
      if (here.ends || repeats !== 1 || own.length === 0) return refused;
      here.ends = own;
    }
    if (children[id].length > 0) return children[id].flatMap((child) => walk(child, here, depth + 1));
    // A string has two columns in each representation.
    const hasOneColumn = own.filter((column) => columns[column].representationIndex === 0).length === 1;
    const isNumbers = hasOneColumn && own.every((column) => isDecodable(columns[column]));
    const isInnerLength = isNumbers && here.ends !== undefined && isIndex(columns[own[0]]);
    if (!isNumbers || isInnerLength) return refused;
    if (repeats === 0) return refused;
    const inner = repeats === 1 ? [] : axes.slice(here.ends ? 0 : 1);
    const traits = { isBoolean: isBit(columns[own[0]]), inner: inner.length > 0 ? inner : undefined };
    return [{ name, type, traits, layout: { values: own, ends: here.ends, repeats } }];
  }
  return fields.flatMap(({ parentFieldId }, id) =>
    parentFieldId === id ? walk(id, { name: "", type: "", axes: [] }, 1) : [],
  );
}
