import { seeded } from "../support/seeded.js";

// A random experiment: its bins, and the events of each sample. How it is written down is left to writing.ts.

/** How often an experiment has each feature. */
export const FEATURES = {
  twoAxes: 0.4,
  weightedSimulation: 0.4,
  negativeWeights: 0.2,
  weightedData: 0.3,
  givenVariance: 0.3,
  fakes: 0.4,
  flow: 0.35,
  openBin: 0.3,
  efficiency: 0.3,
  interpolate: 0.3,
  normalize: 0.3,
  background: 0.4,
  normalization: 0.3,
  largeNormalization: 0.2,
  reweighted: 0.3,
  ownSample: 0.3,
  variedBackground: 0.25,
  variedData: 0.2,
  covariance: 0.25,
  relativeCovariance: 0.25,
  universes: 0.25,
};

/** The first numbers of neighbouring seeds are in proportion, so those are spread first. */
const streamOf = (seed, part) => seeded(1 + (((seed * 7919 + part * 104729) ** 2 + seed) % 2147483646));

export function featuresOf(seed) {
  const random = streamOf(seed, 0);
  return Object.keys(FEATURES).filter((name) => random() < FEATURES[name]);
}

/** Uneven edges from 0 to 1. */
function edgesOf(bins, random) {
  const edges = [0];
  for (let k = 0; k < bins; k++) edges.push(edges[k] + 0.7 + 0.6 * random());
  return edges.map((edge) => edge / edges[bins]);
}

function axesOf(has, random) {
  const sizes = has.twoAxes
    ? { x: { wide: 2, reco: 7 }, y: { wide: 2, reco: 5 } }
    : { x: { wide: 4, reco: 16 } };
  const inWide = has.interpolate ? 1 : 3;
  return Object.entries(sizes).map(([name, { wide, reco }]) => {
    // To interpolate takes more than two bins.
    const bins = has.interpolate && name === "x" ? wide + 1 : wide;
    const axis = { name, truth: edgesOf(bins * inWide, random), reco: edgesOf(reco, random) };
    if (has.openBin && name === "x")
      for (const edges of [axis.truth, axis.reco]) edges[edges.length - 1] = Infinity;
    return { ...axis, wide: axis.truth.filter((_, k) => k % inWide === 0) };
  });
}

/** Events of a falling spectrum. A miss has NaN for its reco, and a fake for its truth. */
function draw(axes, has, random, { count, tilt = 0, smearing = 1, weightOf }) {
  const columns = () => Object.fromEntries(axes.map(({ name }) => [name, new Float64Array(count)]));
  const [truth, reco, weight] = [columns(), columns(), new Float64Array(count)];
  for (let k = 0; k < count; k++) {
    const [isFake, isMissed] = [random() < 0.08 && has.fakes, random() < 0.25];
    axes.forEach(({ name, truth: edges }, a) => {
      const low = has.flow ? -0.12 : 0;
      const high = edges.at(-1) === Infinity ? 1.3 : has.flow ? 1.1 : 1;
      const slope = 2 - 1.2 * a - tilt;
      const value = low - Math.log(1 - random() * (1 - Math.exp(-slope * (high - low)))) / slope;
      const error = smearing * (axes.length > 1 ? 0.14 : 0.08) * (random() + random() + random() - 1.5);
      truth[name][k] = isFake ? NaN : value;
      reco[name][k] = isMissed && !isFake ? NaN : value + error;
      if (a === 0 && weightOf) weight[k] = weightOf(value, value + error);
    });
  }
  return { truth, reco, weight: weightOf && weight };
}

/** The same events, with weights changed by a function of their place along x. */
export function reweighted({ truth, reco, weight }, factorAt) {
  const placeOf = (k) => Math.min(Number.isNaN(reco.x[k]) ? truth.x[k] : reco.x[k], 1);
  const factorOf = (k) => (Number.isNaN(reco.x[k]) ? 1 : factorAt(placeOf(k)));
  return { truth, reco, weight: truth.x.map((_, k) => (weight?.[k] ?? 1) * factorOf(k)) };
}

/** Each sample has its own stream, so that to leave a feature out changes little else. */
export function experimentOf(seed, features = featuresOf(seed)) {
  const has = Object.fromEntries(features.map((name) => [name, true]));
  const axes = axesOf(has, streamOf(seed, 1));
  const count = has.twoAxes ? 12000 : 6000;
  const simulate = (part, smearing) => {
    const random = streamOf(seed, part);
    const sign = () => (has.negativeWeights && random() < 0.1 ? -1 : 1);
    const weightOf = (truth) => sign() * (has.weightedSimulation ? (0.4 + random()) * Math.exp(-truth) : 1);
    const isWeighted = has.weightedSimulation || has.negativeWeights;
    return draw(axes, has, random, { count, smearing, weightOf: isWeighted && weightOf });
  };
  const observe = (part, settings) => draw(axes, has, streamOf(seed, part), settings);
  const prescale = (_, reco) => (reco < 0.3 ? 1.6 : 1.2) + 0.2 * Math.sin(1000 * reco);
  const dataOf = (part, share) =>
    observe(part, { count: 0.5 * share * count, tilt: 0.3, weightOf: has.weightedData && prescale });
  const backgroundOf = (part, tilt) => observe(part, { count: count / 8, tilt, weightOf: () => 0.25 });
  return {
    has,
    axes,
    simulation: simulate(2, 1),
    data: dataOf(3, 1),
    background: backgroundOf(4, 0.6),
    otherSimulation: has.ownSample && simulate(5, 1.2),
    otherBackground: has.variedBackground && backgroundOf(6, 0.2),
    otherData: has.variedData && dataOf(3, 0.96),
    normalize: has.normalize && (has.twoAxes && seed % 2 === 1 ? "x" : true),
  };
}
