import type { Dataset } from "../../../histogram/types.js";
import type { Purpose } from "../../data-file.js";
import { checkEvents, checkMatrix, rowsOf } from "../datasets.js";
import { fromTEfficiency } from "./efficiency.js";
import { fromTH1, fromTH2, fromTH3 } from "./histogram.js";
import { fromRooUnfold } from "./roounfold.js";
import { fromTUnfoldBinning } from "./tunfold-binning.js";

type Converter = (object: never, where: string, purpose?: Purpose) => Dataset;

export const FOLDER = /^TDirectory(File)?$/;
export const TREE = /^(TTree|TNtupleD?)$/;
export const RNTUPLE = /^ROOT::RNTuple$/;
export const LIST = /^(TList|THashList|TObjArray)$/;
export const IN_LIST = "it is a list. Name an object in it";

/** For each class, its converter or why there is none. */
const CLASSES: [RegExp, Converter | string][] = [
  [/^TH1[CSILFD]$/, fromTH1],
  [/^TH2[CSILFD]$/, fromTH2],
  [/^TH3[CSILFD]$/, fromTH3],
  [/^TUnfoldBinning(V\d+)?$/, fromTUnfoldBinning],
  [/^TMatrixT(Sym)?<(double|float)>$/, fromMatrix],
  [/^TVectorT<(double|float)>$/, fromVector],
  [/^RooUnfoldResponse(T<TH1,\s*TH2>)?$/, fromRooUnfold],
  [/^TProfile/, "it holds means, not counts. Give a TH1 or TH2 of counts"],
  [/^TEfficiency$/, fromTEfficiency],
  [/^TGraph/, "it holds points, not counts in bins. Give a TH1"],
  [/^TObjString$/, "it is text"],
  [/^THn/, "THn is not read. Project it to a TH3, flatten it to a TH2, or save it as a NumPy array"],
  [RNTUPLE, "it is an RNTuple. Name one of its fields"],
  [/RNTuple$/, "it is in a trial format. Write it again with ROOT 6.34 or later"],
  [/^(TCanvas|THStack)$/, "it is a container. Write the histograms in it one by one"],
  [FOLDER, "it is a folder. Name an object in it"],
  [/^TChain$/, "it is a chain, and holds no events itself. Name its files, as in run*.root:tree"],
  [TREE, "it is a tree. Name one of its branches"],
];

export function converterOf(className: string): Converter | string {
  const known = CLASSES.find(([pattern]) => pattern.test(className));
  return (
    known?.[1] ??
    "this class is not read. Give a TH1, TH2, TH3, TMatrix, TVector, TEfficiency, RooUnfoldResponse, TUnfoldBinning or branch"
  );
}

interface Elements {
  fNrows: number;
  fNcols: number;
  fElements: ArrayLike<number>;
}

function fromMatrix({ fNrows, fNcols, fElements }: Elements, where: string): Dataset {
  checkMatrix(fNrows, fNcols, where);
  if (fElements.length !== fNrows * fNcols) throw new Error("its elements do not fit its shape");
  return rowsOf(Float64Array.from(fElements), fNcols);
}

function fromVector({ fNrows, fElements }: Elements, where: string): Dataset {
  checkEvents(fNrows, where);
  if (fElements.length !== fNrows) throw new Error("its elements do not fit its length");
  return Float64Array.from(fElements);
}
