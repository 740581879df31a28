// Turns objects into ROOT's bytes, and describes their classes as a ROOT file does.
// A class here has only the members that a reader needs, which is enough as a file describes its own classes.

/** The members of each class, as "type name". A bare name is a base class. */
const CLASSES = {
  TAxis: "TNamed, int fNbins, double fXmin, double fXmax, TArrayD fXbins",
  TH1: "TNamed, TAxis fXaxis, TAxis fYaxis, TArrayD fSumw2, int fBufferSize, double[fBufferSize] fBuffer",
  TH1D: "TH1, TArrayD",
  TH1F: "TH1, TArrayF",
  TH2D: "TH1, TArrayD",
  TProfile: "TH1D",
  TEfficiency: "TNamed, TH1* fPassedHistogram, TH1* fTotalHistogram",
  AnalysisList: "TList, int fVersion",
  "TMatrixT<double>": "int fNrows, int fNcols, int fNelems, double[fNelems] fElements",
  "TVectorT<double>": "int fNrows, double[fNrows] fElements",
  "RooUnfoldResponseT<TH1,TH2>": "TNamed, TH1* _mes, TH1* _fak, TH1* _tru, TH2* _res, bool _density",
  RooUnfoldResponse: "TNamed, TH1* _mes, TH1* _fak, TH1* _tru, TH2* _res",
  TTree: "TNamed, TObjArray fBranches",
  TBranch:
    "TNamed, int fWriteBasket, long fEntries, long fTotBytes, TObjArray fBranches, TObjArray fLeaves, " +
    "TObjArray fBaskets, int[fWriteBasket] fBasketBytes, long[fWriteBasket] fBasketSeek, " +
    "long[fWriteBasket] fBasketEntry, TString fFileName",
  TBranchElement: "TBranch, TString fClassName, int fID, int fType",
  TLeafD32: "TLeaf",
  TLeafF16: "TLeaf",
  TLeaf: "TNamed, int fLen, bool fIsUnsigned, TLeaf* fLeafCount",
  TLeafD: "TLeaf",
  TLeafF: "TLeaf",
  TLeafI: "TLeaf",
  TLeafL: "TLeaf",
  TLeafO: "TLeaf",
  TLeafC: "TLeaf",
};

/** RooUnfold 3 moved the members to a base class. */
export const ROOUNFOLD_3 = { RooUnfoldResponse: "RooUnfoldResponseT<TH1,TH2>" };

export const WEIGHTED_TREES = { TTree: "TNamed, double fWeight, TObjArray fBranches" };

/** jsroot has a layout of its own for branches older than this. */
const VERSION = 10;
const CODES = { int: 3, float: 5, double: 8, long: 16, bool: 18, TArrayD: 62, TString: 65 };

const number = (size, write) => (value) => {
  const bytes = Buffer.alloc(size);
  write(bytes, value ?? 0);
  return bytes;
};

export const join = (...parts) => Buffer.concat(parts.flat(Infinity));

export const be = {
  bool: number(1, (bytes, value) => bytes.writeUInt8(Number(value))),
  short: number(2, (bytes, value) => bytes.writeInt16BE(value)),
  int: number(4, (bytes, value) => bytes.writeInt32BE(value)),
  long: number(8, (bytes, value) => bytes.writeBigInt64BE(BigInt(value))),
  float: number(4, (bytes, value) => bytes.writeFloatBE(value)),
  double: number(8, (bytes, value) => bytes.writeDoubleBE(value)),
  TString: (text = "") => join(be.bool(Buffer.byteLength(text)), Buffer.from(text)),
  TArrayD: (values = []) => join(be.int(values.length), values.map(be.double)),
  TArrayF: (values = []) => join(be.int(values.length), values.map(be.float)),
};

const counted = (bytes) => join(be.int(0x40000000 + bytes.length), bytes);
export const versioned = (version, ...parts) => counted(join(be.short(version), parts));
const pointer = (className, bytes) => counted(join(be.int(-1), Buffer.from(`${className}\0`), bytes));
const TOBJECT = join(be.short(1), be.int(0), be.int(0));
const named = (name, title) => versioned(1, TOBJECT, be.TString(name), be.TString(title));
const objArray = (items, name) =>
  versioned(3, TOBJECT, be.TString(name), be.int(items.length), be.int(0), items);

function membersOf(className, classes) {
  return classes[className].split(", ").map((member) => {
    const [, type, count, name] = /^([^ []+)(?:\[(\w+)\])? ?(.*)$/.exec(member);
    return { type, count, name };
  });
}

export function streamer(overrides = {}) {
  const classes = { ...CLASSES, ...overrides };
  const anyObject = (object) => (object ? pointer(object.class, stream(object)) : be.int(0));

  function stream(object, className = object.class) {
    if (className === "TNamed") return named(object.fName, object.fTitle);
    if (className === "TObjArray") return objArray(object.items.map(anyObject), object.fName);
    if (className === "TList") {
      const items = object.items.map((item) => [anyObject(item), be.TString()]);
      return versioned(5, TOBJECT, be.TString(object.fName), be.int(items.length), items);
    }
    const members = membersOf(className, classes).map(({ type, count, name }) => {
      const value = object[name];
      if (!name) return be[type] ? be[type](object.fArray) : stream(object, type);
      if (count) return value ? join(be.bool(1), value.map(be[type])) : be.bool(0);
      if (type.endsWith("*")) return anyObject(value);
      if (type === "TObjArray") return objArray((value ?? []).map(anyObject));
      return be[type] ? be[type](value) : stream(value, type);
    });
    return versioned(VERSION, members);
  }

  function descriptions() {
    const infos = Object.keys(classes).map((name, i) => {
      const elements = pointer("TObjArray", objArray(membersOf(name, classes).map(element)));
      const info = versioned(9, named(name), be.int(i + 1), be.int(VERSION), elements);
      return [pointer("TStreamerInfo", info), be.TString()];
    });
    return versioned(5, TOBJECT, be.TString(), be.int(infos.length), infos);
  }

  return { stream, descriptions };
}

function element({ type, count, name }) {
  const common = (code, typeName) =>
    versioned(4, named(name || type), be.int(code), Buffer.alloc(32), be.TString(typeName));
  if (!name) return pointer("TStreamerBase", versioned(3, common(0, "BASE"), be.int(VERSION)));
  if (count) {
    const counter = [be.int(VERSION), be.TString(count), be.TString()];
    return pointer("TStreamerBasicPointer", versioned(2, common(40 + CODES[type], `${type}*`), counter));
  }
  return pointer(
    "TStreamerObject",
    versioned(2, common(CODES[type] ?? (type.endsWith("*") ? 64 : 61), type)),
  );
}
