import { NUMBER_TYPES, type NumberType } from "../bytes.js";
import { checkNesting } from "../datasets.js";
import { textOf, type Collection, type Key, type RootFile } from "./jsroot.js";

interface Leaf {
  _typename: string;
  fName: string;
  fLen: number;
  fIsUnsigned: boolean;
  fLeafCount: object | null;
}

export interface Basket extends Key {
  fNevBuf: number;
  /** Where the values end, counted from the start of the key. */
  fLast: number;
  /** The values of a basket that was saved inside its tree. */
  fBufferRef?: { arr: DataView };
}

export interface Branch {
  _typename: string;
  fName: string;
  fEntries: number;
  fTotBytes: number;
  fFileName: string;
  fWriteBasket: number;
  fBasketSeek: ArrayLike<number>;
  fBasketBytes: ArrayLike<number>;
  fBaskets: Collection<Basket | null>;
  fBranches: Collection<Branch>;
  fLeaves: Collection<Leaf>;
  fClassName?: string;
  fClassVersion?: number;
  fID?: number;
  fType?: number;
  fStreamerType?: number;
}

/** How the numbers of one entry lie in a basket. */
export type Packing =
  | { kind: "fixed"; number: NumberType; count: number; offset: number; entrySize: number }
  | { kind: "varying" | "vector"; number: NumberType };

export interface TreeColumn {
  name: string;
  type: string;
  branch: Branch;
  /** Absent where the branch does not hold plain numbers. */
  packing?: Packing;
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
const FIXED_ARRAY = 20;
/** Branch types that hold one member of each object in a collection. */
const COLLECTION_MEMBER = [31, 41];

/** Every branch that holds data, those of split objects included. */
export function columnsOf(tree: Pick<Branch, "fBranches">, file: RootFile, where: string): TreeColumn[] {
  const seen = new Set<Branch>();
  function walk(branch: Branch, prefix: string, depth: number): TreeColumn[] {
    checkNesting(depth, where);
    if (seen.has(branch)) throw new Error("a branch is listed twice");
    seen.add(branch);
    const name = prefix + textOf(branch.fName).replace(/(\[\w*\])+$/, "");
    const children = branch.fBranches.arr;
    if (children.length > 0) return children.flatMap((child) => walk(child, `${name}/`, depth + 1));
    return branch._typename === "TBranch" ? leafColumns(branch, name) : [elementColumn(branch, name, file)];
  }
  return tree.fBranches.arr.flatMap((branch) => walk(branch, "", 1));
}

function leafColumns(branch: Branch, name: string): TreeColumn[] {
  const leaves = branch.fLeaves.arr;
  const codes = leaves.map((leaf) => LEAF_CODES[leaf._typename]?.replace("i", leaf.fIsUnsigned ? "u" : "i"));
  const sizes = leaves.map(
    (leaf, i) => (leaf.fLeafCount ? NaN : leaf.fLen) * (NUMBER_TYPES[codes[i] ?? ""]?.size ?? NaN),
  );
  const sum = (count: number): number => sizes.slice(0, count).reduce((total, size) => total + size, 0);
  const entrySize = sum(leaves.length);
  return leaves.map((leaf, i) => {
    const number = NUMBER_TYPES[codes[i] ?? ""];
    const base = TYPES.find(([code]) => code === codes[i])?.[1] ?? leaf._typename;
    const type = !number
      ? base
      : leaf.fLeafCount
        ? `${base}[]`
        : leaf.fLen > 1
          ? `${base}[${leaf.fLen}]`
          : base;
    const column = { name: leaves.length > 1 ? `${name}/${textOf(leaf.fName)}` : name, type, branch };
    if (number && entrySize > 0)
      return { ...column, packing: { kind: "fixed", number, count: leaf.fLen, offset: sum(i), entrySize } };
    return number && leaves.length === 1 ? { ...column, packing: { kind: "varying", number } } : column;
  });
}

function elementColumn(branch: Branch, name: string, file: RootFile): TreeColumn {
  const { fClassName = branch._typename, fID = -1, fType = 0, fStreamerType = -1 } = branch;
  const members = file.findStreamerInfo(fClassName, branch.fClassVersion)?.fElements?.arr;
  const type = fID < 0 ? fClassName : (members?.[fID]?.fTypeName ?? "unknown");
  const column = { name, type, branch };
  const isInCollection = COLLECTION_MEMBER.includes(fType);
  if (branch._typename !== "TBranchElement" || (fType > 0 && !isInCollection)) return column;

  const item = /^(?:(?:std::)?vector|ROOT::(?:VecOps::)?RVec)<([\w ]+)(?:,.*)?>$/.exec(type)?.[1].trim();
  const listed = item && !isInCollection && TYPES.find(([, , , spelling]) => spelling.test(item));
  if (listed) return { ...column, packing: { kind: "vector", number: NUMBER_TYPES[listed[0]]! } };

  const isPlain = fID >= 0 && fStreamerType < 2 * FIXED_ARRAY;
  const plain = isPlain && TYPES.find(([, , codes]) => codes.includes(fStreamerType % FIXED_ARRAY));
  return plain ? { ...column, packing: { kind: "varying", number: NUMBER_TYPES[plain[0]]! } } : column;
}
