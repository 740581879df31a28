import { unfold } from "../../src/index.js";

/** A perfect detector, in which cell k holds 100 (k + 1) events. */
function perfect(edges, options) {
  const cells = Object.values(edges).reduce((count, { length }) => count * (length - 1), 1);
  const data = Array.from({ length: cells }, (_, k) => 100 * (k + 1));
  const response = data.map((_, i) => data.map((_, j) => Number(i === j)));
  return unfold({
    response,
    data,
    prior: data,
    truthEdges: edges,
    recoEdges: edges,
    bins: edges,
    unit: { pt: "GeV" },
    ...options,
  });
}

export const OWN_EDGES = [
  { y: [0, 1], pt: [0, 10, 20, 40] },
  { y: [1, 3], pt: [0, 40] },
];

export const gridResult = (options = {}) => perfect({ pt: [0, 10, 20, 40], y: [0, 1, 3] }, options);

export const openResult = () => perfect({ pt: [0, 10, 20, Infinity], y: [0, 1, 3] }, { ratioBend: 0.1 });

export const threeAxesResult = (options = {}) =>
  perfect({ pt: [0, 10, 20, 40, 80], y: [0, 1, 2, 3], m: [0, 5, 10, 20] }, { ratioBend: 0.1, ...options });

/** Two bins along an axis, and one without any, as a TUnfoldBinning gives. */
export function nodeResult() {
  const result = gridResult({ bins: { pt: [0, 10, 20, 40] }, ratioBend: 0.1 });
  result.bins[2] = { label: "background", ranges: {}, prior: result.bins[2].prior };
  return result;
}
