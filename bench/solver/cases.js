import { internals } from "../internals.js";

const lib = await internals(
  "analysis/model/assumptions/curvature",
  "analysis/model/assumptions/slope",
  "intervals/bend/bend",
  "solver/shapes",
  "histogram/binning",
  "intervals/model",
  "intervals/noise",
  "numerics/band-matrix",
  "numerics/distributions",
  "numerics/matrix",
  "numerics/random",
  "numerics/vector",
  "study/spectra",
);
const { Matrix, Noise, Random, normalCritical, normalTail, tabulate } = lib;

export const Z_SQUARED = normalCritical(0.025) ** 2;

/** One of the paper's spectra, with the simulation's response and the true variance, as the paper has them. */
export function paperCase(name, fineBins, assumptions, toyCount) {
  const { truthEdges: edges, nature, simulation } = lib.binSpectrum(lib[name], fineBins);
  const prior = Float64Array.from(simulation.truth);
  return {
    K: Matrix.fromRows(simulation.response),
    constraints: constraintsOf(assumptions, edges, prior, lib[name].wideEdges),
    functionals: functionalsOf(edges, lib[name].wideEdges),
    ...observed(Float64Array.from(nature.reco), toyCount),
  };
}

/** A Gaussian resolution of one reco bin, cut at six of them, on a spectrum that falls to a twentieth. */
export function bandedCase(recoBins, fineBins, wideBins) {
  const evenEdges = (count) => tabulate(count + 1, (j) => (j * recoBins) / count);
  const K = Matrix.tabulate(recoBins, fineBins, (i, j) => {
    const distance = Math.abs(i + 0.5 - ((j + 0.5) * recoBins) / fineBins);
    return distance > 6 ? 0 : normalTail(distance - 0.5) - normalTail(distance + 0.5);
  });
  const truth = tabulate(fineBins, (j) => ((1e4 * recoBins) / fineBins) * 20 ** (-j / fineBins));
  return {
    K: lib.BandMatrix.of(K),
    constraints: constraintsOf({}, evenEdges(fineBins), truth),
    functionals: functionalsOf(evenEdges(fineBins), evenEdges(wideBins)),
    ...observed(K.times(truth), 1),
  };
}

/** The ends of one toy's OSB intervals, from the raw counts: whitening, the fit and every certificate. */
export function osbEnds(problem, y) {
  const solver = lib.whitenedSolver(problem, y, new Noise(y.length, { variance: problem.variance }));
  const radiusSquared = solver.fit.chi2 + Z_SQUARED;
  return problem.functionals.map((h) => solver.least(h, radiusSquared));
}

/** The sum over each wide bin, then its negative, whose least value is minus the upper end. */
function functionalsOf(edges, wide) {
  return Array.from(wide.slice(1)).flatMap((upper, k) => {
    const isInside = (centre) => wide[k] < centre && centre < upper;
    const weights = (sign) =>
      tabulate(edges.length - 1, (j) => (isInside((edges[j] + edges[j + 1]) / 2) ? sign : 0));
    return [weights(1), weights(-1)];
  });
}

function observed(means, toyCount) {
  const draw = (random) => means.map((mean) => random.poisson(mean));
  return { variance: means, toys: Array.from({ length: toyCount }, (_, toy) => draw(new Random(1, toy))) };
}

function constraintsOf({ shape = [], ratioSlope, ratioBend }, edges, prior, wideEdges) {
  const shaped = lib.shapeConstraints(shape, edges);
  const truth = lib.Binning.line("truth", Float64Array.from(edges));
  if (ratioSlope !== undefined) return lib.slopeAssumption(ratioSlope, truth, prior).impose(shaped);
  if (ratioBend === undefined) return shaped;
  const wide = Array.from(wideEdges.slice(1), (high, k) => ({ [truth.names[0]]: [wideEdges[k], high] }));
  const unknowns = { truth, sides: [], outside: [], openWidths: () => [] };
  const curvature = lib.curvatureOver(unknowns, lib.lengthsFrom(truth, [wide]));
  const rows = lib.bendRows({
    ...curvature,
    limits: new Float64Array(curvature.centres.length).fill(ratioBend),
    reference: prior,
  });
  return lib.withRows(shaped, rows, new Float64Array(rows.length));
}
