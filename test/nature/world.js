/**
 * A world is a spectrum and a detector. All but `range` are functions of the true value.
 * - `range`: where events occur, which may reach beyond the axis.
 * - `density`: the expected events per unit, at the data's luminosity.
 * - `fakes`: the same for events that pass through the detector but have no truth on record.
 * - `efficiency`: the chance of being reconstructed.
 * - `shift`, `resolution`: the mean and the standard deviation of reco minus truth, which is normal.
 * - `across`: perhaps the world of a second axis, independent of this one. Its density is a factor on this one's.
 */
export function makeWorld(parts) {
  return { fakes: () => 0, efficiency: () => 1, shift: () => 0, ...parts };
}

/**
 * The world with one nuisance at `pull` standard deviations. `size(x)` is relative for the kinds `efficiency`
 * and `resolution`, and in units of the axis for `scale`. `downSize` takes its place for a negative pull.
 */
export function pulled(world, { kind, size, downSize = size }, pull) {
  const change = (x) => pull * (pull < 0 ? downSize(x) : size(x));
  if (kind === "scale") return { ...world, shift: (x) => world.shift(x) + change(x) };
  const ceiling = kind === "efficiency" ? 1 : Infinity;
  const nominal = world[kind];
  return { ...world, [kind]: (x) => Math.min(ceiling, nominal(x) * Math.max(0.01, 1 + change(x))) };
}

/**
 * How a simulation is made, with `size` events for each of nature's. An event has the weight `scale`, times
 * `sliceWeight(truth)`, times one of `spread`, whose mean is 1. Slices must change at truth edges only.
 */
export function makeSample(parts) {
  return { size: 1, scale: 1, sliceWeight: () => 1, spread: [{ weight: 1, share: 1 }], ...parts };
}

/** The `spread` of weights exp(width × normal), with the normal in whole steps so that cells can hold them. */
export function lognormalSpread(width) {
  const steps = [-3, -2, -1, 0, 1, 2, 3, 4];
  const heights = steps.map((z) => Math.exp((-z * z) / 2));
  const shares = heights.map((height) => height / total(heights));
  const mean = total(steps.map((z, k) => shares[k] * Math.exp(width * z)));
  return steps.map((z, k) => ({ weight: Math.exp(width * z) / mean, share: shares[k] }));
}

/** The `spread` of weights that are all of one size, with this share of them negative. */
export function signedSpread(negative) {
  const weight = 1 / (1 - 2 * negative);
  return [
    { weight, share: 1 - negative },
    { weight: -weight, share: negative },
  ];
}

/** The products of a list along the first axis and one across it. The first runs fastest. */
export function crossed(along, across) {
  return across.flatMap((factor) => along.map((value) => factor * value));
}

export function evenEdges(low, high, bins) {
  return Array.from({ length: bins + 1 }, (_, k) => low + ((high - low) * k) / bins);
}

/** 0 for the underflow, and edges.length for the overflow. */
export function slotOf(edges, value) {
  let low = 0;
  let high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (value < edges[middle]) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function total(values) {
  return values.reduce((sum, value) => sum + value, 0);
}
