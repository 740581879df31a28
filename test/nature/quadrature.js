import { crossed, slotOf, total } from "./world.js";

const PANELS = 80;
/** Beyond the finite edges, one stretch can be many resolutions long. */
const LEAST_OUTER_PANELS = 16;
const GAUSS_NODES = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];

/** Two-point Gauss nodes over the range, in panels that straddle no edge. */
export function nodesOver([low, high], edges, fineness = PANELS) {
  const cuts = [low, ...edges.filter((edge) => edge > low && edge < high), high];
  const nodes = [];
  for (let k = 1; k < cuts.length; k++) {
    const length = cuts[k] - cuts[k - 1];
    const isOuter = !edges.includes(cuts[k - 1]) || !edges.includes(cuts[k]);
    const panels = Math.max(isOuter ? LEAST_OUTER_PANELS : 2, Math.ceil((fineness * length) / (high - low)));
    const width = length / panels;
    for (let panel = 0; panel < panels; panel++)
      for (const node of GAUSS_NODES) nodes.push({ x: cuts[k - 1] + (panel + node) * width, dx: width / 2 });
  }
  return nodes;
}

/** Beyond so many standard deviations, nothing is smeared. */
export const REACH = 6.5;

// Abramowitz and Stegun 26.2.17, good to 10⁻⁷.
const TAIL_SERIES = [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.31938153];

export function normalBelow(z) {
  if (Math.abs(z) >= REACH) return z < 0 ? 0 : 1;
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  let series = 0;
  for (const coefficient of TAIL_SERIES) series = (series + coefficient) * t;
  const tail = (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  return z < 0 ? tail : 1 - tail;
}

/** The expected true events in each bin: what an interval should hold. */
export function expectedTruth(world, edges) {
  const slots = Array(edges.length + 1).fill(0);
  for (const { x, dx } of nodesOver(world.range, edges)) slots[slotOf(edges, x)] += world.density(x) * dx;
  return slots.slice(1, -1);
}

/** The same for wide bins, from the very nodes that `expectedReco` uses: 10⁸ events would show any difference. */
export function expectedWideTruth(world, { truthEdges, across }, bins, binsAcross) {
  const fine = expectedTruth(world, truthEdges);
  const wide = bins
    .slice(1)
    .map((high, k) => total(fine.filter((_, j) => bins[k] <= truthEdges[j] && truthEdges[j] < high)));
  return across ? crossed(wide, expectedWideTruth(world.across, across, binsAcross)) : wide;
}

/** The expected events in each reco bin, with the fakes. */
export function expectedReco(world, { truthEdges, recoEdges, across }) {
  const means = Array(recoEdges.length - 1).fill(0);
  for (const { x, dx } of nodesOver(world.range, truthEdges)) {
    const seen = (world.density(x) + world.fakes(x)) * world.efficiency(x) * dx;
    const centre = x + world.shift(x);
    const width = world.resolution(x);
    let below = normalBelow((recoEdges[0] - centre) / width);
    for (let i = 0; i < means.length && below < 1; i++) {
      const next = normalBelow((recoEdges[i + 1] - centre) / width);
      means[i] += seen * (next - below);
      below = next;
    }
  }
  return across ? crossed(means, expectedReco(world.across, across)) : means;
}
