import { dijets, expectedJets, momentsOf } from "../nature/dijets.js";
import { randomStream } from "../nature/random.js";

const steps = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
const EDGES = [0, 1, 2, 3];

export const JETS = {
  events: { from: "sim", truth: "gen", reco: "reco" },
  data: { from: "data", values: "reco" },
  bins: EDGES,
  fineBins: steps(0, 3, 12),
  recoBins: steps(0, 3, 12),
  ratioBend: 0.01,
  level: 0.95,
  diagnostics: false,
};
const weighted = { events: { ...JETS.events, weight: "w" }, data: { ...JETS.data, weight: "w" } };

/** Each has its keys, and what differs from the plain world. */
export const SETUPS = {
  plain: {},
  weights: { keys: weighted, world: { weighted: true } },
  "small simulation": { simulated: 0.5 },
  "tilted simulation": { simulated: 0.5, simulation: { slope: 0.5 } },
  "matched by index": {
    simulated: 0.5,
    keys: {
      events: { from: "sim", truth: "gen[int(index)]", reco: "seen" },
      generated: { from: "sim", values: "gen" },
    },
  },
  "four jets": { world: { jets: 4 } },
  background: {
    background: 1,
    keys: { backgrounds: [{ name: "other", source: { from: "other", values: "reco" }, scale: 2 }] },
  },
  systematic: { shift: 0.02, keys: { systematics: [{ name: "scale", up: { reco: "reco + 0.02" } }] } },
  "open bin": { keys: { bins: [...EDGES, Infinity], fineBins: undefined, recoBins: undefined } },
  "two axes": {
    rows: 2,
    keys: {
      events: { from: "sim", truth: { x: "gen", y: "genY" }, reco: { x: "reco", y: "y" } },
      data: { from: "data", values: { x: "reco", y: "y" } },
      bins: { x: EDGES, y: [0, 0.5, 1] },
      fineBins: { x: steps(0, 3, 9), y: steps(0, 1, 4) },
      recoBins: { x: steps(0, 3, 9), y: steps(0, 1, 4) },
    },
  },
};

export function tablesOf({ world, simulation, simulated = 2, shift = 0, background = 0 }, events, random) {
  const data = dijets(random, events, { ...world, shift: shift * random.normal() });
  const tables = { data, sim: dijets(random, simulated * events, { ...world, ...simulation }) };
  if (!background) return tables;
  const extra = dijets(random, background * events, { slope: 1 });
  for (const name in data) data[name] = data[name].concat(extra[name]);
  return { ...tables, other: dijets(random, (background * events) / 2, { slope: 1 }) };
}

/** Every sample is drawn anew for each toy. `analyse` takes the tables and the keys to a result. */
export async function study(analyse, setup, { toys, events, method = "bias-aware" }) {
  const keys = JSON.parse(
    JSON.stringify({ ...JETS, ...setup.keys, method }, (_, x) => (x === Infinity ? "inf" : x)),
  );
  const { rows = 1 } = setup;
  const edges = setup.keys?.bins?.x ?? setup.keys?.bins ?? EDGES;
  const truth = Array.from({ length: rows }, () => expectedJets(events / rows, edges, setup.world)).flat();
  const [estimates, variances, covered] = [[], [], []];
  for (let toy = 0; toy < toys; toy++) {
    const { intervals, covariance } = (await analyse(tablesOf(setup, events, randomStream(7, toy)), keys))
      .methods[method];
    estimates.push(intervals.map(({ estimate }) => estimate));
    variances.push(truth.map((_, k) => covariance?.[k][k]));
    covered.push(intervals.map(({ lower, upper }, k) => Number(lower <= truth[k] && truth[k] <= upper)));
  }
  const { covariance } = momentsOf(estimates);
  return {
    coverage: momentsOf(covered).means,
    realOverStated: momentsOf(variances).means.map((stated, k) => Math.sqrt(covariance[k][k] / stated)),
  };
}

const MEANS = {
  ...JETS,
  events: { from: "sim", truth: "genSum", reco: "sum" },
  data: { from: "data", values: "sum" },
};
const withWeights = (keys) => ({
  ...keys,
  events: { ...keys.events, weight: "w" },
  data: { ...keys.data, weight: "w" },
});
const withBackground = (keys) => ({
  ...keys,
  backgrounds: [{ name: "other", source: { from: "other", values: keys.data.values }, scale: 2 }],
});

/** All the jets, and the mean of each event's. */
export const JOINT_SETUPS = {
  joint: { analyses: { jets: JETS, means: MEANS } },
  "joint, small tilted simulation": {
    simulated: 0.5,
    simulation: { slope: 0.5 },
    analyses: { jets: JETS, means: MEANS },
  },
  "joint, weights": {
    world: { weighted: true },
    analyses: { jets: withWeights(JETS), means: withWeights(MEANS) },
  },
  "joint, background": {
    background: 1,
    analyses: { jets: withBackground(JETS), means: withBackground(MEANS) },
  },
};

/** The 95% quantile of χ² with six degrees of freedom. */
const CRITICAL = 12.592;

export async function jointStudy(analyse, setup, { toys, events }) {
  const truth = [...expectedJets(events, EDGES), ...expectedJets(events, EDGES, { averaged: 2 })];
  const [estimates, covariances, rejected] = [[], [], []];
  for (let toy = 0; toy < toys; toy++) {
    const { measurements, covariance } = await analyse(
      tablesOf(setup, events, randomStream(8, toy)),
      setup.analyses,
    );
    const values = Object.values(measurements).flatMap(({ methods }) =>
      methods["bias-aware"].intervals.map(({ estimate }) => estimate),
    );
    estimates.push(values);
    covariances.push(covariance.flat());
    rejected.push([
      Number(
        !(
          chiSquare(
            covariance,
            values.map((value, k) => value - truth[k]),
          ) < CRITICAL
        ),
      ),
    ]);
  }
  const [real, size] = [momentsOf(estimates).covariance, truth.length];
  const { means } = momentsOf(covariances);
  const stated = truth.map((_, k) => means.slice(k * size, (k + 1) * size));
  const correlations = (matrix) =>
    matrix.flatMap((row, k) =>
      row.slice(0, k).map((entry, l) => entry / Math.sqrt(matrix[k][k] * matrix[l][l])),
    );
  const [found, said] = [real, stated].map(correlations);
  return {
    realOverStated: truth.map((_, k) => Math.sqrt(real[k][k] / stated[k][k])),
    largest: Math.max(...found),
    offBy: Math.max(...found.map((value, k) => Math.abs(value - said[k]))),
    rejected: momentsOf(rejected).means[0],
  };
}

/** By elimination. It is NaN where the matrix is no covariance. */
export function chiSquare(covariance, residuals) {
  const rows = covariance.map((row, k) => [...row, residuals[k]]);
  return rows.reduce((total, pivot, k) => {
    for (const row of rows.slice(k + 1)) {
      const factor = row[k] / pivot[k];
      pivot.forEach((entry, l) => (row[l] -= factor * entry));
    }
    return total + (pivot[k] > 0 ? pivot.at(-1) ** 2 / pivot[k] : NaN);
  }, 0);
}
