import { unfold } from "../../src/index.js";
import { Writing } from "./writing.js";

// What may not change a result. Each property gives the two results that must agree.

/** The numbers of a result, with the bins in the order of the plain writing. */
function resultOf(writing, keys = {}, moreSystematics = []) {
  const options = writing.options();
  const { methods } = unfold({
    ...options,
    ...keys,
    systematics: [...options.systematics, ...moreSystematics],
  });
  const places = writing.places("wide").map(({ flat }) => flat);
  const ordered = (list) => places.map((_, bin) => list[places.indexOf(bin)]);
  const matrix = (rows) => ordered(rows).map(ordered);
  const effects = (list) => list.map(({ name, values }) => ({ name, values: ordered(values) }));
  const { intervals, bias, covariance, statisticalCovariance, shifts, errors } = methods["bias-aware"];
  return {
    po: methods.po && ordered(methods.po.intervals),
    intervals: ordered(intervals),
    bias: ordered(bias),
    covariance: matrix(covariance),
    statisticalCovariance: matrix(statisticalCovariance),
    shifts: effects(shifts),
    errors: effects(errors),
  };
}

/** Works out the result of each experiment once. */
function kept(work) {
  const results = new WeakMap();
  return (experiment) => results.get(experiment) ?? results.set(experiment, work(experiment)).get(experiment);
}

const plainResultOf = kept((experiment) => resultOf(new Writing(experiment)));

export const written = (way) => (experiment) => [
  resultOf(new Writing(experiment, way)),
  plainResultOf(experiment),
];

export const withImpliedErrors = (experiment) =>
  ["probabilities", "counts"].map((response) =>
    resultOf(new Writing(experiment, { response, impliedErrors: true })),
  );

export const atLevel = (level) => (experiment) => [
  resultOf(new Writing(experiment), { level, method: "bias-aware" }),
  plainResultOf(experiment),
];

/** A shift of so many events in each reco bin. */
export function addedShift(writing) {
  const shift = writing
    .places("reco")
    .map(({ along, across }) => 12 * Math.exp(-8 * (along - 0.4) ** 2) + across);
  const backgrounds = writing.nominalBackgrounds();
  // A side moves an exact background, which is large enough to go either way.
  const side = (sign) => ({
    backgrounds: [...backgrounds, { name: "exact", source: shift.map((size) => (1.01 + sign) * size) }],
  });
  return { shift, side, keys: side(0) };
}

/** A shift of each reco bin by a share of its prediction. */
export function relativeShift(writing) {
  const shift = writing.places("reco").map(({ along, across }) => 0.01 + 0.03 * along - 0.004 * across);
  const { simulation, axes } = writing.experiment;
  const shareOf = (k) => {
    const [x, y = 0] = axes.map(({ name, reco }) => {
      const value = simulation.reco[name][k];
      return value >= reco[0] && value < reco.at(-1) ? reco.findLastIndex((edge) => value >= edge) : NaN;
    });
    return shift[x + (axes[0].reco.length - 1) * y] ?? 0;
  };
  const side = (sign) => {
    const weight = simulation.reco.x.map((_, k) => (simulation.weight?.[k] ?? 1) * (1 + sign * shareOf(k)));
    const { generated } = writing.simulated(simulation);
    return { ...writing.simulated({ ...simulation, weight }), generated };
  };
  return { shift, side, relative: true };
}

/** One more systematic in a form, against the same as `up`. `profile` is given at the top, or else on it alone. */
export function inForms(shiftOf, profile, isAtTop) {
  function resultIn(form, experiment) {
    const writing = new Writing(experiment);
    const { shift, side, keys, relative } = shiftOf(writing);
    const forms = {
      up: () => ({ up: side(1) }),
      covariance: () => ({ covariance: shift.map((one) => shift.map((other) => one * other)), relative }),
      universes: () => ({ universes: [side(1), side(-1)] }),
    };
    const source = { name: "shift", ...forms[form](), ...(!isAtTop && { profile }) };
    return resultOf(writing, { ...keys, ...(isAtTop && { profile }) }, [source]);
  }
  const asUp = kept((experiment) => resultIn("up", experiment));
  return (form) => (experiment) => [resultIn(form, experiment), asUp(experiment)];
}

/** The largest difference between the ends of two lists of intervals, in half-widths. */
export function gapOfEnds(found, expected) {
  return Math.max(
    ...expected.flatMap(({ lower, upper }, k) =>
      [found[k].lower - lower, found[k].upper - upper].map((gap) => (2 * Math.abs(gap)) / (upper - lower)),
    ),
  );
}

const sigmasOf = ({ covariance }) => covariance.map((row, k) => Math.sqrt(row[k]));

/** The largest difference in a list with a value for each bin, in standard deviations. */
export function gapOfValues(found, expected, listOf) {
  const [sigmas, [left, right]] = [sigmasOf(expected), [found, expected].map(listOf)];
  return Math.max(...sigmas.map((sigma, k) => Math.abs(left[k] - right[k]) / sigma));
}

/** The same for a covariance. */
export function gapOfMatrices(found, expected, key) {
  const sigmas = sigmasOf(expected);
  return Math.max(
    ...sigmas.map((sigma, k) => gapOfValues(found, expected, (result) => result[key][k]) / sigma),
  );
}
