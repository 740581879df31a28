/** ROOT's number for each type of member, its size in memory, and its kind of description. */
export const TYPES = {
  short: [2, 2, "BasicType"],
  int: [3, 4, "BasicType"],
  float: [5, 4, "BasicType"],
  double: [8, 8, "BasicType"],
  "unsigned short": [12, 2, "BasicType"],
  "unsigned int": [13, 4, "BasicType"],
  bool: [18, 1, "BasicType"],
  "TH1::EBinErrorOpt": [3, 4, "BasicType"],
  "TH1::EStatOverflows": [3, 4, "BasicType"],
  "double*": [48, 8, "BasicPointer"],
  TAxis: [61, 216, "Object"],
  TArrayD: [62, 24, "ObjectAny"],
  "TList*": [64, 8, "ObjectPointer"],
  "THashList*": [64, 8, "ObjectPointer"],
  "TH1F*": [64, 8, "ObjectPointer"],
  TString: [65, 24, "String"],
} as const;

/** Numbers that take the place of a type's own, for a member with a special role. */
export const ROLES = { length: 6, bits: 15, neverNull: 63 } as const;

export interface Member {
  name: string;
  type: keyof typeof TYPES;
  role?: keyof typeof ROLES;
  /** The member that holds the length of this array, and its class. */
  length?: [member: string, owner: string];
}

export interface Layout {
  version: number;
  checksum: number;
  bases: string[];
  members: Member[];
}

const all = (type: Member["type"], names: string, more: Partial<Member> = {}): Member[] =>
  names.split(" ").map((name) => ({ name, type, ...more }));

const layout = (version: number, checksum: number, bases: string[], ...members: Member[][]): Layout => ({
  version,
  checksum,
  bases,
  members: members.flat(),
});

const DRAWN = ["TNamed", "TAttLine", "TAttFill", "TAttMarker"];
const OF_POINTS: Partial<Member> = { length: ["fNpoints", "TGraph"] };

/** The release whose classes these are. Later ones read them by the descriptions in the file. */
export const ROOT_VERSION = 62206;

/** The one source of both an object's bytes and the file's description of them. ROOT knows a layout by its checksum. */
export const LAYOUTS: Record<string, Layout> = {
  TObject: layout(
    1,
    2417737773,
    [],
    all("unsigned int", "fUniqueID"),
    all("unsigned int", "fBits", { role: "bits" }),
  ),
  TString: layout(2, 95257, []),
  TNamed: layout(1, 3753331260, ["TObject"], all("TString", "fName fTitle")),
  TObjString: layout(1, 2626570240, ["TObject"], all("TString", "fString")),
  TCollection: layout(3, 1474546588, ["TObject"], all("TString", "fName"), all("int", "fSize")),
  TSeqCollection: layout(0, 4234951622, ["TCollection"]),
  TList: layout(5, 1774568379, ["TSeqCollection"]),
  THashList: layout(0, 3430828481, ["TList"]),
  TAttLine: layout(2, 2483504457, [], all("short", "fLineColor fLineStyle fLineWidth")),
  TAttFill: layout(2, 4292422290, [], all("short", "fFillColor fFillStyle")),
  TAttMarker: layout(
    2,
    689802220,
    [],
    all("short", "fMarkerColor fMarkerStyle"),
    all("float", "fMarkerSize"),
  ),
  TAtt3D: layout(1, 30074, []),
  TAttAxis: layout(
    4,
    1550843710,
    [],
    all("int", "fNdivisions"),
    all("short", "fAxisColor fLabelColor fLabelFont"),
    all("float", "fLabelOffset fLabelSize fTickLength fTitleOffset fTitleSize"),
    all("short", "fTitleColor fTitleFont"),
  ),
  TAxis: layout(
    10,
    1514761840,
    ["TNamed", "TAttAxis"],
    all("int", "fNbins"),
    all("double", "fXmin fXmax"),
    all("TArrayD", "fXbins"),
    all("int", "fFirst fLast"),
    all("unsigned short", "fBits2"),
    all("bool", "fTimeDisplay"),
    all("TString", "fTimeFormat"),
    all("THashList*", "fLabels"),
    all("TList*", "fModLabs"),
  ),
  TH1: layout(
    8,
    473383108,
    DRAWN,
    all("int", "fNcells"),
    all("TAxis", "fXaxis fYaxis fZaxis"),
    all("short", "fBarOffset fBarWidth"),
    all("double", "fEntries fTsumw fTsumw2 fTsumwx fTsumwx2 fMaximum fMinimum fNormFactor"),
    all("TArrayD", "fContour fSumw2"),
    all("TString", "fOption"),
    all("TList*", "fFunctions", { role: "neverNull" }),
    all("int", "fBufferSize", { role: "length" }),
    all("double*", "fBuffer", { length: ["fBufferSize", "TH1"] }),
    all("TH1::EBinErrorOpt", "fBinStatErrOpt"),
    all("TH1::EStatOverflows", "fStatOverflows"),
  ),
  TH2: layout(5, 25310335, ["TH1"], all("double", "fScalefactor fTsumwy fTsumwy2 fTsumwxy")),
  TH3: layout(
    6,
    1121076319,
    ["TH1", "TAtt3D"],
    all("double", "fTsumwy fTsumwy2 fTsumwxy fTsumwz fTsumwz2 fTsumwxz fTsumwyz"),
  ),
  TH1D: layout(3, 4189148831, ["TH1", "TArrayD"]),
  TH2D: layout(4, 2142929648, ["TH2", "TArrayD"]),
  TH3D: layout(4, 1689911174, ["TH3", "TArrayD"]),
  TGraph: layout(
    4,
    100136037,
    DRAWN,
    all("int", "fNpoints", { role: "length" }),
    all("double*", "fX fY", OF_POINTS),
    all("TList*", "fFunctions"),
    all("TH1F*", "fHistogram"),
    all("double", "fMinimum fMaximum"),
  ),
  TGraphAsymmErrors: layout(
    3,
    3427184443,
    ["TGraph"],
    all("double*", "fEXlow fEXhigh fEYlow fEYhigh", OF_POINTS),
  ),
};

/** A base class that files do not describe, since every reader knows it. */
export const ARRAY = layout(1, 1899622196, []);
