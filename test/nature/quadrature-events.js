import { REACH, nodesOver, normalBelow } from "./quadrature.js";

/** Enough for dozens of nodes in any fine bin that is chosen from these events. */
const PANELS = 600;
/** Cuts of the smearing, in resolutions, from which its width can be read even where the reco bins are wide. */
const DEVIATES = [-REACH, -2.5, -1.5, -0.75, 0, 0.75, 1.5, 2.5, REACH];

const normalDensity = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Reco values, with their chances, for stretches of the smearing that straddle no reco edge. */
function smearedValues(centre, width, recoEdges) {
  const crossings = recoEdges.map((edge) => (edge - centre) / width).filter((z) => Math.abs(z) < REACH);
  const cuts = [...DEVIATES, ...crossings].sort((a, b) => a - b);
  return cuts.slice(1).map((high, k) => {
    const chance = normalBelow(high) - normalBelow(cuts[k]);
    const mean = (normalDensity(cuts[k]) - normalDensity(high)) / chance;
    const deviate = mean > cuts[k] && mean < high ? mean : (cuts[k] + high) / 2;
    return { value: centre + deviate * width, chance };
  });
}

/** A list of weighted events with no noise: filled into the reco bins, it gives the world's means. */
export function quadratureEvents(world, { truthEdges, recoEdges }) {
  const list = { truth: [], reco: [], weight: [] };
  function record(truth, reco, weight) {
    if (!(weight > 0)) return;
    list.truth.push(truth);
    list.reco.push(reco);
    list.weight.push(weight);
  }
  for (const { x, dx } of nodesOver(world.range, truthEdges, PANELS)) {
    const [events, fakes, efficiency] = [world.density(x) * dx, world.fakes(x) * dx, world.efficiency(x)];
    record(x, NaN, events * (1 - efficiency));
    for (const { value, chance } of smearedValues(x + world.shift(x), world.resolution(x), recoEdges)) {
      record(x, value, events * efficiency * chance);
      record(NaN, value, fakes * efficiency * chance);
    }
  }
  return list;
}
