// Each spectrum has an axis, with `at(t)` and its inverse `place(x)` for t from 0 to 1, and a shape in t.
import { evenEdges, makeWorld } from "../../test/nature/world.js";

function linearAxis(low, high) {
  return {
    at: (t) => low + (high - low) * t,
    place: (x) => (x - low) / (high - low),
    stretch: () => high - low,
  };
}

function logAxis(low, high) {
  const span = Math.log(high / low);
  return {
    at: (t) => low * Math.exp(span * t),
    place: (x) => Math.log(x / low) / span,
    stretch: (x) => x * span,
  };
}

const SPECTRA = {
  "power law": (random) => {
    const [reach, power] = [random.between(3, 6), random.between(3.5, 6)];
    return { axis: logAxis(100, 100 * reach), shape: (t) => reach ** (-power * t) };
  },
  exponential: (random) => {
    const slope = random.between(1.5, 6);
    return { axis: linearAxis(50, 250), shape: (t) => Math.exp(-slope * t) };
  },
  resonance: (random) => {
    const [mass, width] = [random.between(0.35, 0.65), random.between(0.05, 0.12)];
    const continuum = random.logBetween(0.01, 0.3);
    const shape = (t) => 1 / (1 + ((t - mass) / width) ** 2) + continuum * Math.exp(-t);
    return { axis: linearAxis(60, 120), shape };
  },
  "two peaks": (random) => {
    const [first, second] = [random.between(0.2, 0.4), random.between(0.6, 0.8)];
    const [width, height] = [random.between(0.07, 0.12), random.logBetween(0.3, 3)];
    const peak = (t, centre) => Math.exp(-0.5 * ((t - centre) / width) ** 2);
    const shape = (t) => peak(t, first) + height * peak(t, second) + 0.1;
    return { axis: linearAxis(-7, 7), shape };
  },
};

export function randomSpectrum({ falling }, random) {
  const name = random.pick(falling ? ["power law", "exponential"] : ["resonance", "two peaks"]);
  return { name, ...SPECTRA[name](random) };
}

/**
 * Wide bins of nearly equal width along the axis, on edges of the fine bins. An `open` axis has one more, which
 * takes all the rest. Beside a `second` axis they are fewer, to keep the toys quick.
 */
export function randomBinning({ at }, second, { open }, random) {
  const [wide, fineInWide] = second
    ? [random.pick([3, 4]), 4]
    : [random.pick([4, 5, 6]), random.pick([4, 5, 6])];
  const [fine, reco] = [wide * fineInWide, wide * random.pick(second ? [3] : [3, 4, 6, 8, 10])];
  const truthEdges = evenEdges(0, 1, fine).map(at);
  const recoEdges = evenEdges(0, 1, reco).map(at);
  const bins = truthEdges.filter((_, j) => j % fineInWide === 0);
  if (wide > 4 && random.chance(0.3)) bins.splice(-2, 1);
  if (open) {
    const further = random.pick([0, 1, 3]);
    for (let i = 1; i <= further; i++) recoEdges.push(at(1 + i / reco));
    for (const edges of [truthEdges, recoEdges, bins]) edges.push(Infinity);
  }
  return {
    axes: { truthEdges, recoEdges, across: second?.axes },
    bins,
    binsAcross: second?.bins,
    fineWidth: 1 / fine,
  };
}

/** A second axis like a rapidity, in two wide bins. Its spectrum falls gently, and adds up to one. */
export function randomSecondAxis(random) {
  const [end, fine] = [2.4, 8];
  const [fall, resolution] = [random.between(0.2, 0.8), end / fine / random.between(0.6, 1.4)];
  const density = (y) => (1 - fall * (y / end) ** 2) / (end * (1 - fall / 3));
  return {
    axis: linearAxis(0, end),
    world: makeWorld({ range: [0, end], density, resolution: () => resolution }),
    axes: { truthEdges: evenEdges(0, end, fine), recoEdges: evenEdges(0, end, 6) },
    bins: evenEdges(0, end, 2),
  };
}
