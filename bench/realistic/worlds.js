import { expectedWideTruth } from "../../test/nature/quadrature.js";
import { makeWorld, total } from "../../test/nature/world.js";
import { randomRatio } from "./ratios.js";

/** How far the spectrum goes on beyond the axis, in resolutions. */
const OUTSIDE_REACH = 5;
/** Where it ends inside an open bin, with the closed ones from 0 to 1. */
const OPEN_REACH = 1.8;

export function randomDetector({ spectrum: { axis }, fineWidth, margin, outside, open }, random) {
  const width = fineWidth / (margin === "coarse bins" ? random.between(2, 3) : random.between(0.4, 1.4));
  const [plateau, turnOn] = [random.between(0.5, 0.85), random.between(0, 0.3)];
  const bias = random.between(-0.2, 0.2);
  const beyond = outside ? OUTSIDE_REACH * width : 0;
  const resolution = (x) => width * axis.stretch(x);
  return {
    range: [axis.at(-beyond), axis.at(open ? OPEN_REACH : 1 + beyond)],
    efficiency: (x) => plateau * (1 - turnOn / (1 + Math.exp(6 * axis.place(x) - 1))),
    shift: (x) => bias * resolution(x),
    resolution,
  };
}

function randomWorldsAcross({ world, axis, bins }, natureKind, random) {
  const { ratio, bend } = randomRatio(natureKind, { axis, range: world.range, bins }, random);
  return { simulated: world, nature: { ...world, density: (y) => world.density(y) * ratio(y) }, bend };
}

/**
 * The simulated world and the real one, with the `bend` between them. They differ in their spectrum, and so in the
 * fakes that follow it. `events` has the simulation's number in `all` the wide bins, or the `fewest` in one.
 */
export function randomWorlds(
  { spectrum, detector, axes, bins, binsAcross, second, events, fakes, natureKind },
  random,
) {
  const { axis } = spectrum;
  const shape = (x) => spectrum.shape(axis.place(x));
  const unscaled = expectedWideTruth(
    { ...detector, density: shape, across: second?.world },
    axes,
    bins,
    binsAcross,
  );
  const norm = events.all ? events.all / total(unscaled) : events.fewest / Math.min(...unscaled);
  const { ratio, bend } = randomRatio(natureKind, { axis, range: detector.range, bins }, random);
  const across = second && randomWorldsAcross(second, natureKind, random);
  const [share, fall] = [fakes === "none" ? 0 : random.between(0.03, 0.25), random.between(0, 2)];
  const simulatedDensity = (x) => norm * shape(x);
  const worldOf = (density, worldAcross) => {
    const followed = fakes === "fixed" ? simulatedDensity : density;
    return makeWorld({
      ...detector,
      density,
      fakes: (x) => share * Math.exp(-fall * axis.place(x)) * followed(x),
      across: worldAcross,
    });
  };
  return {
    simulated: worldOf(simulatedDensity, across?.simulated),
    nature: worldOf((x) => simulatedDensity(x) * ratio(x), across?.nature),
    bend: Math.max(bend, across?.bend ?? 0),
  };
}
