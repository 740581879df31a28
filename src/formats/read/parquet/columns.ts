import type { SchemaElement, SchemaTree } from "hyparquet";

/** A leaf of the schema. The fields of a record are named with dots, as in "Muon.pt". */
export interface Leaf {
  name: string;
  /** The name without its last field, where that is the only one of an older list's records. */
  shortName?: string;
  /** Its place among the columns of a row group. */
  index: number;
  path: string[];
  element: SchemaElement;
  /** The definition level of a value that is there. */
  valueLevel: number;
  /** The definition level from which its list has an element. Undefined where it is in no list. */
  elementLevel?: number;
  type: string;
  unusable?: string;
}

const NUMERIC = /^(BOOLEAN|INT32|INT64|FLOAT|DOUBLE|FLOAT16|DECIMAL|INTEGER|U?INT_\d+)$/;

/** What the nodes above have made of a leaf. */
interface Ancestry {
  fields: string[];
  level: number;
  /** The definition level of each repeated node. */
  lists: number[];
  shortName?: string;
  /** A group that is neither a list nor a record, such as a map. */
  foreign?: string;
}

const kindOf = (element: SchemaElement): string | undefined =>
  element.logical_type ? (element.logical_type.type ?? "UNKNOWN") : element.converted_type;

/** Every leaf, in the order in which a row group stores them. */
export function leavesOf(root: SchemaTree): Leaf[] {
  const leaves: Leaf[] = [];
  function walk(node: SchemaTree, above: Ancestry, isLayout: boolean, parent?: SchemaTree): void {
    const { element, children } = node;
    const level = above.level + Number(element.repetition_type !== "REQUIRED");
    const own: Ancestry = {
      ...above,
      level,
      fields: isLayout ? above.fields : [...above.fields, element.name],
      lists: element.repetition_type === "REPEATED" ? [...above.lists, level] : above.lists,
    };
    if (element.type && children.length === 0) return void leaves.push(leafOf(node, own, leaves.length));
    const kind = kindOf(element);
    if (kind && !isList(node)) own.foreign ??= kind;
    const isMiddle = parent !== undefined && isList(parent) && children.length === 1 && !kind;
    const isRecord = isMiddle && ["array", `${parent.element.name}_tuple`].includes(element.name);
    // These names mark the older layout, in which the repeated group is itself the element.
    if (isRecord) own.shortName = own.fields.join(".");
    for (const child of children) walk(child, own, isList(node) || (isMiddle && !isRecord), node);
  }
  for (const child of root.children) walk(child, { fields: [], level: 0, lists: [] }, false);
  return leaves;
}

function isList({ element, children }: SchemaTree): boolean {
  return (
    kindOf(element) === "LIST" && children.length === 1 && children[0].element.repetition_type === "REPEATED"
  );
}

function leafOf({ element, path }: SchemaTree, own: Ancestry, index: number): Leaf {
  const { fields, level, lists, shortName, foreign } = own;
  const kind = kindOf(element);
  const stored = (kind === "INTEGER" ? element.type : (kind ?? element.type))!;
  const obstacles: [unknown, string][] = [
    [
      foreign,
      `it is part of a ${foreign?.toLowerCase()}. Save it as a column of numbers, or of lists of them`,
    ],
    [!NUMERIC.test(stored), "it holds no numbers. Convert it to integers or floats"],
    [lists.length > 1, "it holds lists of lists. Flatten it to one list for each event"],
  ];
  const name = fields.join(".");
  return {
    name,
    shortName: name === `${shortName}.${element.name}` ? shortName : undefined,
    index,
    path,
    element,
    valueLevel: level,
    elementLevel: lists[0],
    type: `${"list of ".repeat(lists.length)}${stored.toLowerCase()}`,
    unusable: obstacles.find(([applies]) => applies)?.[1],
  };
}
