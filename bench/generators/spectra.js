// Nature and its simulation for one pair of predictions. It shares no code with src/.

export const FINE_BINS = 6;
const EFFICIENCY = 0.8;
/** The points over which each fine bin is summed. */
const POINTS = 4;

/**
 * Each wide bin has width 1, and holds `merged` of the pair's bins. Those left over are dropped. `events` are generated
 * in all of them, by nature and by the simulation, which has no noise. `resolution` is the standard deviation of the
 * smearing, and `recoBins` are those in each wide bin.
 */
export function worldOf({ simulated, ratio }, { events = 1, resolution = 0.5, recoBins = 2, merged = 1 }) {
  const wideBins = Math.floor(simulated.length / merged);
  const [density, trueRatio] = [simulated, ratio].map(curveThrough);
  const perWideBin = FINE_BINS * POINTS;
  const points = Array.from({ length: wideBins * perWideBin }, (_, k) => (k + 0.5) / perWideBin);
  const spectrum = (weightAt) => {
    const heights = points.map((x) => density(merged * x) * weightAt(x));
    const scale = events / sum(heights);
    return heights.map((height) => scale * height);
  };
  const generated = spectrum(() => 1);
  const truth = spectrum((x) => trueRatio(merged * x));
  const recoEdges = edgesOf(wideBins, recoBins);
  const chances = recoEdges
    .slice(1)
    .map((high, i) =>
      points.map((x) => EFFICIENCY * normalMass((recoEdges[i] - x) / resolution, (high - x) / resolution)),
    );
  /** A spectrum over the points, with this many truth bins in each wide bin. */
  const simulationOf = (contents, truthBins) => ({
    response: chances.map((row) =>
      grouped(
        row.map((chance, k) => chance * contents[k]),
        perWideBin / truthBins,
      ),
    ),
    generated: grouped(contents, perWideBin / truthBins),
  });
  const nature = simulationOf(truth, 1);
  return {
    means: nature.response.map(sum),
    wideTruth: nature.generated,
    /** The simulation in the wide bins, with a weight that depends on the share of the axis below an event. */
    reweighted: (weightAt) =>
      simulationOf(
        generated.map((count, k) => count * weightAt(points[k] / wideBins)),
        1,
      ),
    /** The keys of a study whose response has this many truth bins in each wide bin. */
    studyWith: (truthBins) => ({
      ...simulationOf(generated, truthBins),
      truth: grouped(truth, perWideBin / truthBins),
      responseKind: "counts",
      simulationNoise: false,
      truthAxis: "columns",
      truthEdges: edgesOf(wideBins, truthBins),
      recoEdges,
      bins: edgesOf(wideBins, 1),
    }),
  };
}

/** The largest bend of truth / simulation in each wide bin: half its second derivative, over its value. */
export function bendsOf(world) {
  const { truth, generated } = world.studyWith(FINE_BINS);
  const ratios = truth.map((count, j) => count / generated[j]);
  const local = ratios.map(
    (ratio, j) => (Math.abs(ratios[j - 1] - 2 * ratio + ratios[j + 1]) * FINE_BINS ** 2) / 2 / ratio || 0,
  );
  return world.wideTruth.map((_, k) => Math.max(...local.slice(k * FINE_BINS, (k + 1) * FINE_BINS)));
}

/** A smooth, positive curve through values at 0.5, 1.5, … */
export function curveThrough(values) {
  const logarithm = naturalSpline(values.map(Math.log));
  return (x) => Math.exp(logarithm(x));
}

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

function grouped(values, size) {
  return Array.from({ length: values.length / size }, (_, k) => sum(values.slice(k * size, (k + 1) * size)));
}

function edgesOf(wideBins, parts) {
  return Array.from({ length: wideBins * parts + 1 }, (_, k) => k / parts);
}

/** By Simpson's rule, which keeps its relative precision far out in a tail. */
function normalMass(from, to, steps = 32) {
  const step = (to - from) / steps;
  let total = 0;
  for (let k = 0; k <= steps; k++)
    total += (k % steps === 0 ? 1 : k % 2 === 1 ? 4 : 2) * Math.exp(-((from + k * step) ** 2) / 2);
  return (total * step) / 3 / Math.sqrt(2 * Math.PI);
}

/** Through values at 0.5, 1.5, …, and straight beyond the outer ones. */
function naturalSpline(y) {
  const last = y.length - 1;
  const curvatures = y.map(() => 0);
  // Each sweep at least halves the error.
  for (let sweep = 0; sweep < 60; sweep++)
    for (let k = 1; k < last; k++)
      curvatures[k] = (6 * (y[k - 1] - 2 * y[k] + y[k + 1]) - curvatures[k - 1] - curvatures[k + 1]) / 4;
  return (x) => {
    const k = Math.min(Math.max(Math.floor(x - 0.5), 0), last - 1);
    const t = x - 0.5 - k;
    const bulge = (share) => (share < 0 ? -share : share > 1 ? 2 * (share - 1) : share ** 3 - share) / 6;
    return (1 - t) * y[k] + t * y[k + 1] + bulge(1 - t) * curvatures[k] + bulge(t) * curvatures[k + 1];
  };
}
