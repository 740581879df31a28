import { memoised } from "../memoised.js";
import type { Numbers } from "./types.js";

/** A search among all the edges would mispredict a branch at every step. Most of this many even strips hold no edge. */
const STRIPS = 4096;

interface Strips {
  low: number;
  scale: number;
  /** For each strip and one more, how many edges lie in those before it. */
  edgesBefore: Int32Array;
}

/** It never falls as x rises, so an edge in an earlier strip is below x whatever the rounding. */
function stripOf(x: number, low: number, scale: number): number {
  const place = (x - low) * scale;
  return place > 0 ? (place < STRIPS ? place | 0 : STRIPS - 1) : 0;
}

const stripsOf = memoised((edges: Float64Array): Strips => {
  const finite = edges.filter(Number.isFinite);
  const [low, scale] = finite.length > 1 ? [finite[0], STRIPS / (finite.at(-1)! - finite[0])] : [0, 0];
  const edgesBefore = new Int32Array(STRIPS + 1);
  for (const edge of edges) edgesBefore[stripOf(edge, low, scale) + 1]++;
  for (let strip = 0; strip < STRIPS; strip++) edgesBefore[strip + 1] += edgesBefore[strip];
  return { low, scale, edgesBefore };
});

/** Adds an axis to the cells of events, as the one that runs fastest, with a flow bin at each end. NaN gives −1 for good. */
export function appendAxis(cells: Int32Array, edges: Float64Array, values: Numbers): void {
  const { low, scale, edgesBefore } = stripsOf(edges);
  const size = edges.length + 1;
  for (let k = 0; k < cells.length; k++) {
    const x = values[k];
    const strip = stripOf(x, low, scale);
    let below = edgesBefore[strip];
    for (let end = edgesBefore[strip + 1]; below < end;) {
      const middle = (below + end) >> 1;
      if (x >= edges[middle]) below = middle + 1;
      else end = middle;
    }
    cells[k] = (cells[k] * size + below) | -Number(x !== x) | (cells[k] >> 31);
  }
}
