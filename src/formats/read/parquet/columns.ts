import type { SchemaTree } from "hyparquet";
import type { EventColumn } from "../../data-file.js";

/** A leaf of the schema. The fields of a record are named with dots, as in "Muon.pt". */
export interface Leaf {
  name: string;
  /** The top-level column, and then the fields that lead from it. */
  fields: string[];
  isList: boolean;
  type: string;
  unusable?: string;
}

const NUMERIC = /^(BOOLEAN|INT32|INT64|FLOAT|DOUBLE|FLOAT16|DECIMAL|INTEGER|U?INT_\d+)$/;

export function leavesOf(node: SchemaTree, fields: string[] = [], lists = 0): Leaf[] {
  const { element, children, path } = node;
  const kind = element.logical_type?.type ?? element.converted_type;
  if (kind === "LIST" && children.length === 1 && children[0].children.length === 1)
    return leavesOf(children[0].children[0], fields, lists + 1);
  // Older writers leave out the middle level of a list.
  if (kind === "LIST" && children.length === 1) return leavesOf(children[0], fields, lists);
  const depth = lists + Number(element.repetition_type === "REPEATED" && path.length > 0);
  if (children.length > 0 && !kind)
    return children.flatMap((child) => leavesOf(child, [...fields, child.element.name], depth));

  const stored = kind === "INTEGER" ? element.type : (kind ?? element.type);
  const type = `${"list of ".repeat(depth)}${stored?.toLowerCase()}`;
  const unusable = !NUMERIC.test(stored ?? "")
    ? "it holds no numbers"
    : depth > 1
      ? "it holds lists of lists"
      : undefined;
  return [{ name: fields.join("."), fields, isList: depth > 0, type, ...(unusable && { unusable }) }];
}

/** The numbers of a leaf in the decoded rows of its top-level column. A null is NaN, and a null list is empty. */
export function columnOf({ fields, isList }: Leaf, rows: ArrayLike<unknown>[], entries: number): EventColumn {
  const values: number[] = [];
  const counts = new Uint32Array(isList ? entries : 0);
  const collect = (cell: unknown, level: number, isInList: boolean): void => {
    if (cell === null || cell === undefined) {
      if (isInList || !isList) values.push(NaN);
    } else if (typeof cell !== "object") values.push(Number(cell));
    else if (Array.isArray(cell)) for (const item of cell) collect(item, level, true);
    else collect((cell as Record<string, unknown>)[fields[level]], level + 1, isInList);
  };
  let entry = 0;
  for (const part of rows)
    for (let k = 0; k < part.length; k++, entry++) {
      const before = values.length;
      collect(part[k], 1, false);
      if (isList) counts[entry] = values.length - before;
    }
  if (entry !== entries || (!isList && values.length !== entries))
    throw new Error(`a column has ${entry} rows in place of ${entries}`);
  return { values: Float64Array.from(values), ...(isList && { counts }) };
}

export function hasPath(node: SchemaTree, [first, ...rest]: readonly string[]): boolean {
  return node.children.some(
    (child) => child.element.name === first && (rest.length === 0 || hasPath(child, rest)),
  );
}
