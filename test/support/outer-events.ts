import { normalBelow } from "../nature/quadrature.js";
import { randomStream } from "../nature/random.js";
import { evenEdges, slotOf, total } from "../nature/world.js";

export const growingEdges = (low, high, bins) => evenEdges(Math.log(low), Math.log(high), bins).map(Math.exp);

/** Simulated spectra x^−power, with events below the wide bins or in an open one. Truth / simulation is straight. */
export const FROM_BELOW = {
  range: [10, 400],
  power: 5,
  resolution: 0.2,
  ratio: (x) => 1 + x / 60,
  bins: [30, 45, 65, 100, 150],
  recoEdges: growingEdges(24, 180, 24),
};
export const OPEN_ABOVE = {
  range: [100, 10_000],
  power: 4,
  resolution: 0.08,
  ratio: (x) => 1 + x / 300,
  bins: [100, 150, 200, 300, 400, Infinity],
  recoEdges: [...growingEdges(80, 1000, 36), 20_000],
};

const EFFICIENCY = 0.9;

/** The normal deviates that halve equal shares of its law. */
const DEVIATES = Array.from({ length: 987 }, (_, k) => {
  let [low, high] = [-6, 6];
  while (high - low > 1e-9)
    if (normalBelow((low + high) / 2) < (k + 0.5) / 987) low = (low + high) / 2;
    else high = (low + high) / 2;
  return low;
});

/** Weighted events on a Fibonacci lattice, whose sums are a quadrature and so have next to no noise. */
export function latticeEvents({ range: [low, high], power, resolution }, count = 60_000) {
  const truth = Array.from({ length: count }, (_, k) => low * (high / low) ** ((k + 0.5) / count));
  return {
    truth,
    reco: truth.map((x, k) => x * (1 + resolution * DEVIATES[(k * 610) % 987])),
    weight: truth.map((x) => (x / low) ** (1 - power)),
  };
}

/** Unweighted events of the simulated spectrum, drawn at random. */
export function drawnEvents({ range: [low, high], power, resolution }, count, seed) {
  const random = randomStream(seed);
  const least = (high / low) ** (1 - power);
  const truth = Array.from({ length: count }, () => low * random.between(least, 1) ** (1 / (1 - power)));
  const smeared = (x) => x * (1 + resolution * random.normal());
  return { truth, reco: truth.map((x) => (random.chance(EFFICIENCY) ? smeared(x) : NaN)) };
}

export function histogram(values, weights, edges) {
  const slots = Array(edges.length + 1).fill(0);
  values.forEach((x, k) => Number.isNaN(x) || (slots[slotOf(edges, x)] += weights?.[k] ?? 1));
  return slots.slice(1, -1);
}

/** An analysis of data with no noise, which are the simulated events times the ratio. `size` are in the wide bins. */
export function noiseFree(world, size, events = latticeEvents(world)) {
  const { bins, recoEdges, ratio } = world;
  const weights = events.truth.map((x, k) => (events.weight?.[k] ?? 1) * ratio(x));
  const scale = size / total(histogram(events.truth, weights, bins));
  const filled = (values, edges) => histogram(values, weights, edges).map((content) => scale * content);
  return {
    truth: filled(events.truth, bins),
    keys: {
      events,
      data: filled(events.reco, recoEdges),
      bins,
      recoEdges,
      ratioBend: 0.1,
      simulationNoise: false,
      diagnostics: false,
    },
  };
}

/** The most that an estimate is further from the truth than its bias bound, in standard deviations. */
export function excessOf({ methods }, truth) {
  const { intervals, bias, covariance } = methods["bias-aware"];
  return Math.max(
    ...truth.map(
      (value, k) => (Math.abs(intervals[k].estimate - value) - bias[k]) / Math.sqrt(covariance[k][k]),
    ),
  );
}
