// Nature over the simulation, and a bend that an analyst could rightly assume for it.
import { bendOf } from "../../test/nature/assumptions.js";

const USUAL_BENDS = [0.05, 0.1, 0.2, 0.4];
/** A bend over fine bins differs a little from that of the curve. */
const HEADROOM = 1.1;
const LEAST_RATIO = 0.2;

function randomCurve(kind, { at, place }, random) {
  if (kind === "as simulated") return () => 1;
  const tilt = random.pick([-1, 1]) * random.between(0.2, 1);
  if (kind === "straight") return (x) => 1 + tilt * ((x - at(0)) / (at(1) - at(0)) - 0.5);
  const swing = kind === "bent" ? random.logBetween(0.03, 0.25) : 0;
  const [waves, phase] = [random.between(0.5, 1.5), random.uniform()];
  const along = (t) => Math.exp(tilt * (t - 0.5)) * (1 + swing * Math.sin(2 * Math.PI * (waves * t + phase)));
  return (x) => along(place(x));
}

/** Outside the closed bins no width is given to measure a bend over. A straight line meets it over any. */
function straightBeyond(curve, low, high) {
  const step = 1e-6 * (high - low);
  return (x) => {
    const end = Math.min(Math.max(x, low), high);
    return x === end
      ? curve(x)
      : curve(end) + ((x - end) * (curve(end + step) - curve(end - step))) / (2 * step);
  };
}

/** A ratio that is positive over all of `range`, and meets the largest of the usual bends. */
export function randomRatio(kind, { axis, range, bins }, random) {
  const curve = straightBeyond(randomCurve(kind, axis, random), axis.at(0), axis.at(1));
  const norm = kind === "as simulated" ? 1 : random.logBetween(0.8, 1.25);
  for (let strength = 1; ; strength *= 0.8) {
    const ratio = (x) => norm * (1 + strength * (curve(x) - 1));
    const bend = HEADROOM * bendOf(ratio, bins);
    if (bend <= USUAL_BENDS.at(-1) && range.every((x) => ratio(x) >= LEAST_RATIO)) return { ratio, bend };
  }
}

export function randomAssumedBend(trueBend, random) {
  const habit = random.pick([0.05, 0.1, 0.1, 0.2]);
  return USUAL_BENDS.find((bend) => bend >= Math.max(habit, trueBend));
}
