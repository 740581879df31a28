import { randomStream } from "./random.js";
import { FINE_EDGES, observed, plusShare, simulated, trueMeans, WIDE_EDGES } from "./spectra.js";

const COMMON = { bins: WIDE_EDGES, ratioBend: 0.1, diagnostics: false };
const NAMES = ["x", "y", "both"];
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const intervalsOf = (result) => result.methods["bias-aware"].intervals;
const holds = (result, truths) =>
  intervalsOf(result).map(({ lower, upper }, k) => lower <= truths[k] && truths[k] <= upper);
const shares = (rows) => rows[0].map((_, k) => mean(rows.map((row) => Number(row[k]))));

/** Two spectra of the same events: the stated covariance against the scatter of the toys, and the joint test of the truth. */
export function sharedEventsStudy(
  unfold,
  { toys, draws = toys, events = 10_000, replicas = 1000, simulatedEvents = 2e6, seed = 1 },
) {
  const [ofX, ofY] = simulated(randomStream(seed), simulatedEvents);
  const predictions = [
    { name: "truth", source: { values: trueMeans(events, FINE_EDGES), edges: FINE_EDGES } },
  ];
  const truths = trueMeans(events, WIDE_EDGES);
  const found = Array.from({ length: toys }, (_, toy) => {
    const { x, y, both } = observed(randomStream(seed, toy + 1), events, replicas);
    const {
      measurements,
      derived,
      covariance,
      predictions: tests,
    } = unfold({
      ...COMMON,
      measurements: {
        x: { ...ofX, ...x, predictions },
        y: { ...ofY, ...y, predictions },
        both: { ...ofX, ...both },
      },
      derived: [{ name: "ratio", value: "x / y" }],
    });
    return {
      weights: NAMES.map((name) => measurements[name].methods["bias-aware"].weights),
      covariance,
      rejects: tests[0].pValue < 0.05,
      ratio: holds(
        derived.ratio,
        truths.map(() => 1),
      ),
      pairs: holds(
        measurements.both,
        truths.map((truth) => 2 * truth),
      ),
    };
  });
  // The estimates are weights × data, so their real scatter can be had from many more data sets than are unfolded.
  const estimates = Array.from({ length: draws }, (_, draw) => {
    const histograms = observed(randomStream(seed, draw + 1, 1), events);
    return found[draw % toys].weights.flatMap((rows, m) =>
      rows.map((row) => row.reduce((total, weight, i) => total + weight * histograms[NAMES[m]].data[i], 0)),
    );
  });
  const centres = shares(estimates);
  const matrixOf = (list, entry) =>
    centres.map((_, k) => centres.map((__, l) => mean(list.map((one) => entry(one, k, l)))));
  const real = matrixOf(estimates, (one, k, l) => (one[k] - centres[k]) * (one[l] - centres[l]));
  const stated = matrixOf(found, ({ covariance }, k, l) => covariance[k][l]);
  const correlation = (matrix, k, l) => matrix[k][l] / Math.sqrt(matrix[k][k] * matrix[l][l]);
  return {
    errors: centres.map((_, k) => Math.sqrt(stated[k][k] / real[k][k])),
    correlations: centres.flatMap((_, k) =>
      centres.slice(0, k).map((__, l) => correlation(stated, k, l) - correlation(real, k, l)),
    ),
    rejected: mean(found.map(({ rejects }) => Number(rejects))),
    ratio: shares(found.map(({ ratio }) => ratio)),
    pairs: shares(found.map(({ pairs }) => pairs)),
  };
}

/** How often a ratio, an asymmetry and a sum hold the truth, when the luminosity of each toy is off by a normal 10%. */
export function derivedStudy(
  unfold,
  { toys, events = 10_000, simulatedEvents = 1e6, seed = 2, level = 0.95 },
) {
  const [[ofPlus], [ofMinus]] = [1, 2].map((sample) =>
    simulated(randomStream(seed, 0, sample), simulatedEvents),
  );
  const [all, plus] = [undefined, plusShare].map((share) => trueMeans(events, WIDE_EDGES, share));
  const truths = {
    ratio: plus.map((value, k) => value / (all[k] - value)),
    asymmetry: plus.map((value, k) => (2 * value - all[k]) / all[k]),
    total: all,
  };
  const found = Array.from({ length: toys }, (_, toy) => {
    const random = randomStream(seed, toy + 1);
    const data = observed(random, events * (1 + 0.1 * random.normal()));
    const { derived } = unfold({
      ...COMMON,
      level,
      independent: true,
      systematics: [{ name: "luminosity", normalization: 0.1 }],
      measurements: { plus: { ...ofPlus, ...data.plus }, minus: { ...ofMinus, ...data.minus } },
      derived: [
        { name: "ratio", value: "plus / minus" },
        { name: "asymmetry", value: "(plus - minus) / (plus + minus)" },
        { name: "total", value: "plus + minus" },
      ],
    });
    return Object.keys(truths).map((name) => holds(derived[name], truths[name]));
  });
  return Object.fromEntries(Object.keys(truths).map((name, k) => [name, shares(found.map((toy) => toy[k]))]));
}
