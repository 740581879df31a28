// Ways to unfold. Each takes a set-up, and gives each toy's estimate and half-width in each wide bin, at one sigma.
import { least } from "d3-array";
import { coverage, unfold } from "../../dist/index.js";
import { median } from "../measure.js";
import { FINE_BINS, sum } from "./spectra.js";

/** What a further term of the reweighting polynomial must gain in χ², as in Akaike's criterion. */
const TERM_COST = 2;

/** The toys over which Tikhonov's strength is chosen. */
const TRIALS = 7;

/**
 * One of widebin's own methods, to first order about the expected counts: it unfolds those, and those with one reco bin
 * raised by its error. That is twenty times as quick as unfolding each toy.
 */
export const method = (keys) => (setUp) => {
  const { means } = setUp.world;
  const steps = means.map(Math.sqrt);
  const samples = [means, ...steps.map((step, i) => means.with(i, means[i] + step))];
  const { perToy } = coverage({ ...keysOf(keys, setUp), samples, keepToys: true }).methods[keys.method];
  const bins = perToy.map((intervals) => {
    const [centre, ...raised] = intervals.map(({ lower, upper }) => (lower + upper) / 2);
    const slopes = raised.map((estimate, i) => (estimate - centre) / steps[i]);
    return { centre, slopes, error: intervals[0].upper - centre };
  });
  return setUp.samples.map((counts) =>
    bins.map(({ centre, slopes, error }) => ({
      estimate: slopes.reduce((total, slope, i) => total + slope * (counts[i] - means[i]), centre),
      error,
    })),
  );
};

function keysOf({ truthBins = 1, ...keys }, { world, normalization }) {
  const systematics = normalization && [{ name: "normalisation", normalization }];
  return { ...world.studyWith(truthBins), systematics, level: "1sigma", diagnostics: false, ...keys };
}

export const bend = (ratioBend) => method({ truthBins: FINE_BINS, method: "bias-aware", ratioBend });
export const dagostini = method({ method: "dagostini", iterations: 4 });

/** The simulation is reweighted to the data and unfolded as they are. What that misses is added in quadrature. */
export function dagostiniWithNonClosure(setUp) {
  const reweighted = setUp.samples.map(reweighting(setUp.world));
  const samples = reweighted.map(({ response }) => response.map((row) => Math.max(sum(row), 0)));
  const closure = dagostini({ ...setUp, samples });
  return widened(dagostini(setUp), (t, k) => closure[t][k].estimate - reweighted[t].generated[k]);
}

/** The data are unfolded with another generator too, and the difference is added in quadrature. */
export function tikhonovWithOtherGenerator(setUp) {
  const keys = { ...keysOf({ method: "tikhonov" }, setUp), truth: undefined };
  const tau = median(
    setUp.samples.slice(0, TRIALS).map((data) => unfold({ ...keys, data }).methods.tikhonov.tau),
  );
  const [nominal, other] = [{}, setUp.world.reweighted(setUp.otherGenerator)].map((simulation) =>
    method({ method: "tikhonov", tau, ...simulation })(setUp),
  );
  return widened(nominal, (t, k) => other[t][k].estimate - nominal[t][k].estimate);
}

/** Least squares in the wide bins, with the response of the simulation that is reweighted to the data. */
export function reweightedLeastSquares({ world, samples, normalization = 0 }) {
  const reweight = reweighting(world);
  return samples.map((counts) => {
    const { response, generated } = reweight(counts);
    const { values, errors } = leastSquares(response, counts);
    return generated.map((events, k) => ({
      estimate: events * values[k],
      error: Math.abs(events) * Math.hypot(errors[k], normalization * values[k]),
    }));
  });
}

function widened(toys, shiftOf) {
  return toys.map((bins, t) =>
    bins.map(({ estimate, error }, k) => ({ estimate, error: Math.hypot(error, shiftOf(t, k)) })),
  );
}

/**
 * Counts → the simulation, weighted by the polynomial in the true value that fits them best once it is smeared.
 * The counts choose its degree, up to the number of wide bins.
 */
function reweighting(world) {
  const terms = Array.from({ length: world.wideTruth.length + 1 }, (_, power) =>
    world.reweighted((x) => Math.cos(power * Math.acos(2 * x - 1))),
  );
  const whole = world.means.map((_, i) => terms.map(({ response }) => sum(response[i])));
  const designs = terms.map((_, degree) => whole.map((row) => row.slice(0, degree + 1)));
  return (counts) => {
    const fits = designs.map((design) => leastSquares(design, counts));
    const { values } = least(fits, (fit) => fit.chi2 + TERM_COST * fit.values.length);
    const total = (part) => values.reduce((all, value, power) => all + value * part(terms[power]), 0);
    return {
      response: terms[0].response.map((row, i) => row.map((_, k) => total((term) => term.response[i][k]))),
      generated: terms[0].generated.map((_, k) => total((term) => term.generated[k])),
    };
  };
}

/** With the counts as their own variances, by Gauss–Jordan elimination of the normal equations. */
function leastSquares(design, counts) {
  const size = design[0].length;
  const rows = design[0].map((_, a) => {
    const row = new Array(2 * size + 1).fill(0);
    design.forEach((cells, i) => {
      const weight = cells[a] / Math.max(counts[i], 1);
      for (let b = 0; b < size; b++) row[b] += weight * cells[b];
      row[2 * size] += weight * counts[i];
    });
    row[size + a] = 1;
    return row;
  });
  rows.forEach((pivot, a) => {
    const diagonal = pivot[a];
    for (let b = 0; b < pivot.length; b++) pivot[b] /= diagonal;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[a];
      for (let b = 0; b < row.length; b++) row[b] -= factor * pivot[b];
    }
  });
  const values = rows.map((row) => row[2 * size]);
  const misfit = (cells, i) =>
    (sum(cells.map((cell, a) => cell * values[a])) - counts[i]) ** 2 / Math.max(counts[i], 1);
  return { values, errors: rows.map((row, a) => Math.sqrt(row[size + a])), chi2: sum(design.map(misfit)) };
}
