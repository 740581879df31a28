import { expectedReco } from "../../test/nature/quadrature.js";
import { total } from "../../test/nature/world.js";

/** Nobody measures a signal under a background whose error is many times its size. */
const MOST_ERROR = 0.3;

/** A background with `ratio` times the signal's reconstructed events. */
function randomWorld({ simulated, spectrum, falling, axes }, ratio, random) {
  const slope = random.between(-1, 2);
  const { place } = spectrum.axis;
  const shape = (x) => (falling ? spectrum.shape(place(x)) : 1) * Math.exp(-slope * place(x));
  const unscaled = { ...simulated, density: shape, fakes: () => 0 };
  const norm = (ratio * total(expectedReco(simulated, axes))) / total(expectedReco(unscaled, axes));
  return { ...unscaled, density: (x) => norm * shape(x) };
}

function randomOtherGenerator(world, ratio, { spectrum, variedBackground }, random, features) {
  const { place } = spectrum.axis;
  const size = random.pick([-1, 1]) * Math.min(random.between(0.05, 0.25), MOST_ERROR / ratio);
  const tilt = random.between(-0.8, 0.8);
  const controlSize = variedBackground === "by its own sample" ? random.logBetween(0.5, 5) : undefined;
  // A pull would take its sign from this, and cancel in a pool of both.
  features.add(`background: varied ${size > 0 ? "upward" : "downward"}`);
  const density = (x) => world.density(x) * (1 + size * (1 + tilt * (place(x) - 0.5)));
  return { world: { ...world, density }, controlSize };
}

function randomMainBackground(context, random, features) {
  const ratio = random.logBetween(0.1, 30);
  const world = randomWorld(context, ratio, random);
  const uncertainty =
    !context.alone && random.chance(0.65)
      ? Math.min(random.logBetween(0.02, 0.2), MOST_ERROR / ratio)
      : undefined;
  const controlSize = random.chance(0.45) ? random.logBetween(0.5, 10) : undefined;
  const other = context.variedBackground && randomOtherGenerator(world, ratio, context, random, features);
  features.add(ratio > 3 ? "background: 3 to 30 times the signal" : "background: up to 3 times the signal");
  if (uncertainty) features.add("background: uncertain normalisation");
  if (controlSize) features.add("background: from a control sample");
  return { world, ratio, uncertainty, controlSize, other };
}

/** A minor process with a large cross section, of whose sample a few heavy events pass the cuts. */
function randomSparseBackground(context, random) {
  const [passing, weight] = [random.logBetween(20, 300), random.logBetween(2, 30)];
  const signal = total(expectedReco(context.simulated, context.axes));
  const ratio = Math.min(0.2, (passing * weight) / signal);
  return { world: randomWorld(context, ratio, random), ratio, controlSize: passing / (ratio * signal) };
}

export function randomBackgrounds(context, random, features) {
  return [
    ...(context.background ? [randomMainBackground(context, random, features)] : []),
    ...(context.sparseBackground ? [randomSparseBackground(context, random)] : []),
  ];
}

/** The largest relative error on all the data that leaves the signal measurable. */
export const mostDataError = (backgrounds) => MOST_ERROR / (1 + total(backgrounds.map(({ ratio }) => ratio)));
