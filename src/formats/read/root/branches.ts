import { NUMBER_TYPES, type NumberType } from "../bytes.js";
import { checkNesting } from "../datasets.js";
import { type Basket, textOf, type Collection, type RootFile } from "./jsroot.js";
import { packedFloat } from "./numbers.js";
import { uniqueNames } from "./unique-names.js";

interface Leaf {
  _typename: string;
  fName: string;
  fTitle: string;
  fLen: number;
  fIsUnsigned: boolean;
  fLeafCount: Leaf | null;
}

export interface Branch {
  _typename: string;
  fName: string;
  fEntries: number;
  fTotBytes: number;
  fFileName: string;
  fWriteBasket: number;
  fBasketSeek: ArrayLike<number>;
  /** The first entry of each basket. */
  fBasketEntry?: ArrayLike<number>;
  fBasketBytes: ArrayLike<number>;
  fBaskets: Collection<Basket | null>;
  fBranches: Collection<Branch>;
  fLeaves: Collection<Leaf>;
  fIOFeatures?: { fIOBits: number };
  fClassName?: string;
  fClassVersion?: number;
  fID?: number;
  fType?: number;
  fStreamerType?: number;
}

/** How the numbers of one entry lie in a basket. */
export type Packing =
  | { kind: "fixed"; number: NumberType; count: number; offset: number; entrySize: number }
  /** `count` numbers for each element, after `header` bytes. */
  | { kind: "varying"; number: NumberType; count: number; header: number }
  | { kind: "vector"; number: NumberType }
  /** One leaf of a list whose entries differ in size. */
  | { kind: "record"; number: NumberType; leaves: RecordLeaf[]; wanted: number };

interface RecordLeaf {
  /** Absent for text. */
  number?: NumberType;
  count: number;
  /** The earlier leaf that multiplies `count`. */
  counter?: number;
}

export interface TreeColumn {
  name: string;
  type: string;
  branch: Branch;
  /** Absent where the branch does not hold plain numbers. */
  packing?: Packing;
  /** The lengths of an array's axes after the first. */
  inner?: number[];
  /** The column with the length of each entry, where the baskets do not hold it. */
  counter?: TreeColumn;
}

/** For each binary type: its name, ROOT's streamer codes, and the C++ spellings. */
const TYPES: [code: string, name: string, streamerCodes: number[], spelling: RegExp][] = [
  ["f8", "double", [8], /^(double|Double_t)$/],
  ["f4", "float", [5], /^(float|Float_t)$/],
  ["b1", "bool", [18], /^(bool|Bool_t)$/],
  ["i1", "int8", [1], /^(char|Char_t)$/],
  ["u1", "uint8", [11], /^(unsigned char|UChar_t)$/],
  ["i2", "int16", [2], /^(short|Short_t)$/],
  ["u2", "uint16", [12], /^(unsigned short|UShort_t)$/],
  ["i4", "int32", [3, 6], /^(int|Int_t)$/],
  ["u4", "uint32", [13], /^(unsigned( int)?|UInt_t)$/],
  ["i8", "int64", [4, 16], /^(long( long)?|Long(64)?_t)$/],
  ["u8", "uint64", [14, 17], /^(unsigned long( long)?|ULong(64)?_t)$/],
];
const LEAF_CODES: Record<string, string | undefined> = {
  TLeafD: "f8",
  TLeafF: "f4",
  TLeafO: "b1",
  TLeafB: "i1",
  TLeafS: "i2",
  TLeafI: "i4",
  TLeafL: "i8",
  TLeafG: "i8",
};
const PACKED_FLOATS = [
  { name: "Double32_t", leaf: "TLeafD32", streamerCode: 9 },
  { name: "Float16_t", leaf: "TLeafF16", streamerCode: 19 },
] as const;
/** What is added to a streamer code for an array of fixed length, and for one that another member counts. */
const [FIXED_ARRAY, COUNTED_ARRAY] = [20, 40];
const NO_OFFSETS = 1;
/** Branch types of a split collection, and of one member of each object in it. */
const [COLLECTION, COLLECTION_MEMBER] = [
  [3, 4],
  [31, 41],
];

/** Every branch that holds data, those of split objects included. */
export function columnsOf(tree: Pick<Branch, "fBranches">, file: RootFile, where: string): TreeColumn[] {
  const seen = new Set<Branch>();
  const ofLeaf = new Map<Leaf | null | undefined, TreeColumn>();
  function walk(branches: Branch[], prefix: string, depth: number): TreeColumn[] {
    checkNesting(depth, where);
    const names = uniqueNames(branches.map(({ fName }) => textOf(fName).replace(/(\[\w*\])+$/, "")));
    return branches.flatMap((branch, i) => {
      if (seen.has(branch)) throw new Error("a branch is listed twice");
      seen.add(branch);
      const name = prefix + names[i];
      if (branch.fBranches.arr.length > 0) return walk(branch.fBranches.arr, `${name}/`, depth + 1);
      if (branch._typename !== "TBranch") return [elementColumn(branch, name, file)];
      const columns = leafColumns(branch, name);
      columns.forEach((column, leaf) => ofLeaf.set(branch.fLeaves.arr[leaf], column));
      return columns;
    });
  }
  return walk(tree.fBranches.arr, "", 1).map((column) => {
    const { packing, branch } = column;
    if (packing?.kind !== "varying" || !((branch.fIOFeatures?.fIOBits ?? 0) & NO_OFFSETS)) return column;
    const leaf = branch.fLeaves.arr[0]?.fLeafCount;
    const counter = packing.header > 0 ? undefined : (ofLeaf.get(leaf) ?? collectionCounter(leaf, seen));
    return counter?.packing ? { ...column, counter } : column;
  });
}

/** The branch of a split collection holds its lengths. */
function collectionCounter(leaf: Leaf | null, branches: Set<Branch>): TreeColumn | undefined {
  const branch = [...branches].find(({ fLeaves }) => fLeaves.arr[0] === leaf);
  if (!branch || !COLLECTION.includes(branch.fType ?? 0)) return undefined;
  return { name: branch.fName, type: "int32", branch, packing: fixed(NUMBER_TYPES.i4!, 1) };
}

function fixed(number: NumberType, count: number, offset = 0, entrySize = count * number.size): Packing {
  return { kind: "fixed", number, count, offset, entrySize };
}

function leafType(leaf: Leaf): { base: string; number?: NumberType } {
  const packed = PACKED_FLOATS.find((type) => type.leaf === leaf._typename);
  if (packed) return { base: packed.name, number: packedFloat(packed.name, leaf.fTitle) };
  const code = LEAF_CODES[leaf._typename]?.replace("i", leaf.fIsUnsigned ? "u" : "i");
  return {
    base: TYPES.find((type) => type[0] === code)?.[1] ?? leaf._typename,
    number: NUMBER_TYPES[code ?? ""],
  };
}

/** The fixed axes that a title such as "p[n][2][3]/F" declares. They hold `length` numbers. */
function axesOf(title: string, length: number): number[] {
  const axes = Array.from(title.matchAll(/\[(\d+)\]/g), ([, digits]) => Number(digits));
  const fits = axes.reduce((product, axis) => product * axis, 1) === length;
  if (length <= 1) return [];
  return fits ? axes : [length];
}

const bracketed = (axes: number[], isVarying: boolean): string =>
  (isVarying ? "[]" : "") + axes.map((length) => `[${length}]`).join("");

function innerOf(axes: number[], isVarying: boolean): number[] | undefined {
  const inner = axes.slice(isVarying ? 0 : 1);
  return inner.length > 0 ? inner : undefined;
}

function leafColumns(branch: Branch, name: string): TreeColumn[] {
  const leaves = branch.fLeaves.arr;
  const types = leaves.map(leafType);
  const parts = leaves.map(({ fLen, fLeafCount }, i): RecordLeaf => ({
    number: types[i].number,
    count: fLen,
    counter: fLeafCount ? leaves.indexOf(fLeafCount) : undefined,
  }));
  const offsets = [0];
  for (const { number, count, counter } of parts)
    offsets.push(offsets.at(-1)! + (number && counter === undefined ? count * number.size : NaN));
  const entrySize = offsets.at(-1)!;
  const canBeWalked = parts.every(({ number, counter }, i) =>
    number
      ? counter === undefined || (counter < i && parts[counter]?.number)
      : leaves[i]._typename === "TLeafC",
  );

  function packingOf({ number, count }: RecordLeaf, i: number): Packing | undefined {
    if (!number) return undefined;
    if (entrySize > 0) return fixed(number, count, offsets[i], entrySize);
    if (leaves.length === 1) return { kind: "varying", number, count, header: 0 };
    return canBeWalked ? { kind: "record", number, leaves: parts, wanted: i } : undefined;
  }

  return leaves.map((leaf, i) => {
    const { base, number } = types[i];
    const axes = axesOf(leaf.fTitle, leaf.fLen);
    const isVarying = Boolean(leaf.fLeafCount);
    return {
      name: leaves.length > 1 ? `${name}/${textOf(leaf.fName)}` : name,
      type: number ? base + bracketed(axes, isVarying) : base,
      inner: innerOf(axes, isVarying),
      branch,
      packing: packingOf(parts[i], i),
    };
  });
}

function elementColumn(branch: Branch, name: string, file: RootFile): TreeColumn {
  const { fClassName = branch._typename, fID = -1, fType = 0, fStreamerType = -1 } = branch;
  const member = file.findStreamerInfo(fClassName, branch.fClassVersion)?.fElements?.arr[fID];
  const type = fID < 0 ? fClassName : (member?.fTypeName ?? "unknown");
  const column = { name, type, branch };
  const isInCollection = COLLECTION_MEMBER.includes(fType);
  if (branch._typename !== "TBranchElement" || (fType > 0 && !isInCollection)) return column;

  const item = /^(?:(?:std::)?vector|ROOT::(?:VecOps::)?RVec)<([\w ]+)(?:,.*)?>$/.exec(type)?.[1].trim();
  const listed = item && !isInCollection && spelledNumber(item);
  if (listed) return { ...column, packing: { kind: "vector", number: listed } };

  const isCounted = fStreamerType >= COUNTED_ARRAY;
  const isPlain = fID >= 0 && fStreamerType < COUNTED_ARRAY + (isInCollection ? 0 : FIXED_ARRAY);
  const number = isPlain && streamedNumber(fStreamerType % FIXED_ARRAY, member?.fTitle);
  if (!number) return column;
  const count = branch.fLeaves.arr[0]?.fLen ?? 1;
  const isVarying = isInCollection || isCounted;
  const axes = axesOf(branch.fName, count);
  const array = {
    ...column,
    type: type + bracketed(axes, isInCollection && axes.length > 0),
    inner: innerOf(axes, isVarying),
  };
  if (!isVarying) return { ...array, packing: fixed(number, count) };
  // A counted array starts with a byte that says whether it is there.
  return { ...array, packing: { kind: "varying", number, count, header: Number(isCounted) } };
}

function spelledNumber(spelled: string): NumberType | undefined {
  const packed = PACKED_FLOATS.find(({ name }) => name === spelled);
  if (packed) return packedFloat(packed.name);
  return NUMBER_TYPES[TYPES.find(([, , , spelling]) => spelling.test(spelled))?.[0] ?? ""];
}

/** `title` is the comment on the member, without which the range of a packed float is unknown. */
function streamedNumber(code: number, title?: string): NumberType | undefined {
  const packed = PACKED_FLOATS.find(({ streamerCode }) => streamerCode === code);
  if (packed) return title === undefined ? undefined : packedFloat(packed.name, title);
  return NUMBER_TYPES[TYPES.find(([, , codes]) => codes.includes(code))?.[0] ?? ""];
}
