import { expectedTruth } from "../../test/nature/quadrature.js";
import { lognormalSpread, makeSample, signedSpread, slotOf } from "../../test/nature/world.js";

const SPREADS = {
  "scattered weights": () => [
    { weight: 0.4, share: 0.5 },
    { weight: 1.2, share: 0.4 },
    { weight: 3.2, share: 0.1 },
  ],
  "negative weights": (random) => signedSpread(random.between(0.15, 0.3)),
  "lognormal weights": (random) => lognormalSpread(random.between(0.5, 1.2)),
};

/** Slices that give the rarer wide bins more events of less weight, as generators do. */
function slicesOf(world, bins) {
  const counts = expectedTruth(world, bins);
  const weights = counts.map((count) => Math.sqrt(count / Math.max(...counts)));
  return (x) => weights[Math.min(Math.max(slotOf(bins, x), 1), weights.length) - 1];
}

export function randomSample(
  { simulated, bins, size, fakes, list, simulationWeights: weighting },
  random,
  features,
) {
  if (list === "long") return makeSample();
  if (size < 1) features.add("simulation: smaller than the data");
  return makeSample({
    size,
    scale: weighting || fakes === "fixed" ? 1 / size : 1,
    ...(weighting === "slices" && { sliceWeight: slicesOf(simulated, bins) }),
    ...(weighting in SPREADS && { spread: SPREADS[weighting](random) }),
  });
}

const SIZES = {
  efficiency({ spectrum }, random) {
    const [atStart, atEnd] = [random.between(0.01, 0.05), random.between(0.01, 0.05)];
    return (x) => atStart + (atEnd - atStart) * spectrum.axis.place(x);
  },
  scale({ simulated }, random) {
    const resolutions = random.logBetween(0.04, 0.25);
    return (x) => resolutions * simulated.resolution(x);
  },
  resolution(_, random) {
    const size = random.between(0.03, 0.12);
    return () => size;
  },
};

function randomSystematic(kind, context, random, features) {
  const { spectrum, sample, list } = context;
  const size = SIZES[kind](context, random);
  const sides = random.pick(["symmetric", "symmetric", "symmetric", "up only", "asymmetric"]);
  const independent = list !== "long" && kind !== "efficiency" && random.chance(0.4);
  const growth = random.between(0.5, 2);
  const share = random.pick([0.3, 1]);
  features.add(`systematic: ${kind}`);
  features.add(independent ? "systematic: independent samples" : "systematic: the same events");
  if (sides !== "symmetric") features.add(`systematic: ${sides}`);
  return {
    kind,
    size,
    upOnly: sides === "up only",
    ...(sides === "asymmetric" && { downSize: (x) => size(x) * (1 + growth * spectrum.axis.place(x) ** 2) }),
    ...(independent && {
      ownSample: {
        ...sample,
        size: share * sample.size,
        scale: sample.scale === 1 ? 1 : sample.scale / share,
      },
    }),
  };
}

export function randomSystematics(context, random, features) {
  return context.systematics.map((kind) => randomSystematic(kind, context, random, features));
}
