import { InputError } from "../../../errors.js";
import type { Histogram, Numbers, ResponseBundle } from "../../../histogram/types.js";
import { axesOf, fromTH1, fromTH2, type TH1 } from "./histogram.js";

/** RooUnfold 3 keeps these members in a base class, which jsroot folds into the object. */
export interface RooUnfoldResponse {
  _res?: TH1 | null;
  _tru?: TH1 | null;
  _mes?: TH1 | null;
  _density?: boolean;
}

export function fromRooUnfold(response: RooUnfoldResponse, where: string): ResponseBundle {
  const { _res: matrix, _tru: truth, _mes: measured } = response;
  if (!matrix || !truth || !measured)
    throw new InputError(
      `${where} is a RooUnfoldResponse with no histograms. Set it up and fill it before Write().`,
    );
  if (response._density)
    throw new InputError(`${where} is a RooUnfoldResponse of densities. Give its histograms as counts.`);
  const migration = fromTH2(matrix, where);
  return {
    migration,
    generated: alongAxis(truth, migration.yEdges!, `${where} (truth)`),
    reconstructed: alongAxis(measured, migration.xEdges!, `${where} (measured)`),
  };
}

function alongAxis(histogram: TH1, edges: Numbers, where: string): Histogram {
  const sizes = axesOf(histogram, where).map((axis) => axis.fNbins);
  const bins = sizes.reduce((product, size) => product * size);
  if (bins !== edges.length - 1)
    throw new InputError(
      `${where} has ${bins} bins, but that axis of its matrix has ${edges.length - 1}. Give the histograms one by one.`,
    );
  if (sizes.length === 1) return fromTH1(histogram, where);
  const flatten = (cells: TH1["fArray"]): Float64Array => {
    const flat = new Float64Array(bins + 2);
    for (let cell = 0; cell < cells.length; cell++) flat[flatBin(cell, sizes, bins)] += Number(cells[cell]);
    return flat;
  };
  return {
    values: flatten(histogram.fArray),
    ...(histogram.fSumw2.length > 0 && { variances: flatten(histogram.fSumw2) }),
    edges,
    flow: true,
  };
}

/** As RooUnfold numbers bins: x runs fastest, and the first axis that is out of range picks the flow bin. */
function flatBin(cell: number, sizes: number[], bins: number): number {
  let [bin, stride] = [1, 1];
  for (const size of sizes) {
    const index = cell % (size + 2);
    if (index === 0) return 0;
    if (index > size) return bins + 1;
    bin += (index - 1) * stride;
    stride *= size;
    cell = Math.floor(cell / (size + 2));
  }
  return bin;
}
