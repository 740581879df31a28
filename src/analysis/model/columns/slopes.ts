import type { BinLine } from "../../../histogram/binning.js";
import { centresOf, widthsOf } from "../../../histogram/edges.js";
import { tabulate } from "../../../numerics/vector.js";

/** A slope is taken between this share of a line's bins to either side, so that the wiggles of a fit average out. */
const REACH = 1 / 8;

/** The closed bins of one line of the truth, and where they lie. */
export interface PlacedLine {
  bins: number[];
  centres: Float64Array;
  widths: Float64Array;
}

export function placedLine({ axis: { edges }, bins }: BinLine): PlacedLine {
  const finite = edges.filter(Number.isFinite);
  return {
    bins: bins.filter((_, k) => Number.isFinite(edges[k + 1] - edges[k])),
    centres: centresOf(finite),
    widths: widthsOf(finite),
  };
}

/** The slope of spectrum / simulated along the line, at each of its bins. */
export function slopesAlong(
  { bins, centres }: PlacedLine,
  spectrum: Float64Array,
  simulated: Float64Array,
): Float64Array {
  const size = bins.length;
  const reach = Math.max(Math.round(REACH * size), 1);
  const [own, theirs, moments] = [[0], [0], [0]];
  for (let k = 0; k < size; k++) {
    own[k + 1] = own[k] + spectrum[bins[k]];
    theirs[k + 1] = theirs[k] + simulated[bins[k]];
    moments[k + 1] = moments[k] + simulated[bins[k]] * centres[k];
  }
  const length = Math.min(2 * reach + 1, size);
  return tabulate(size, (k) => {
    const from = Math.min(Math.max(k - reach, 0), size - length);
    const to = from + length;
    const below = theirs[from + reach] - theirs[from];
    const above = theirs[to] - theirs[to - reach];
    const rise = (own[to] - own[to - reach]) / above - (own[from + reach] - own[from]) / below;
    const slope =
      rise / ((moments[to] - moments[to - reach]) / above - (moments[from + reach] - moments[from]) / below);
    return below > 0 && above > 0 && Number.isFinite(slope) ? slope : 0;
  });
}
