import { GridHistograms, gridSlot } from "./grid-histograms.js";
import { ABSENT, Histograms } from "./histograms.js";
import { REACH, expectedReco, nodesOver, normalBelow } from "./quadrature.js";
import { makeSample, slotOf } from "./world.js";

const ascending = (values) => [...new Set(values)].sort((a, b) => a - b);

/** Visits each combination of reco slots, one for each world, that an event at x can have, with its chance. */
function eachFate(x, worlds, recoEdges, visit) {
  const detectors = worlds.map((world) => ({
    efficiency: world.efficiency(x),
    centre: x + world.shift(x),
    width: world.resolution(x),
  }));
  const crossings = detectors.flatMap(({ centre, width }) =>
    recoEdges.map((edge) => (edge - centre) / width),
  );
  const deviates = ascending([-REACH, REACH, ...crossings.filter((z) => Math.abs(z) < REACH)]);
  const lucks = ascending([0, 1, ...detectors.map(({ efficiency }) => efficiency)]);
  for (let d = 1; d < deviates.length; d++) {
    const deviate = (deviates[d - 1] + deviates[d]) / 2;
    const chance = normalBelow(deviates[d]) - normalBelow(deviates[d - 1]);
    const slots = detectors.map(({ centre, width }) => slotOf(recoEdges, centre + deviate * width));
    for (let l = 1; l < lucks.length; l++)
      visit(
        slots.map((slot, k) => (lucks[l] <= detectors[k].efficiency ? slot : ABSENT)),
        chance * (lucks[l] - lucks[l - 1]),
      );
  }
}

/** Events that share their truth slot, their slice and their fate in every world are one Poisson count. */
function cellsOf(worlds, sample, { truthEdges, recoEdges }) {
  const cells = new Map();
  for (const { x, dx } of nodesOver(worlds[0].range, truthEdges)) {
    const slice = sample.sliceWeight(x);
    const sources = [
      { truthSlot: slotOf(truthEdges, x), density: worlds[0].density(x) },
      { truthSlot: ABSENT, density: worlds[0].fakes(x) },
    ].filter(({ density }) => density > 0);
    eachFate(x, worlds, recoEdges, (recoSlots, chance) => {
      for (const { truthSlot, density } of sources) {
        const key = `${truthSlot} ${slice} ${recoSlots}`;
        if (!cells.has(key)) cells.set(key, { truthSlot, recoSlots, weight: sample.scale * slice, mean: 0 });
        cells.get(key).mean += (sample.size * density * dx * chance) / slice;
      }
    });
  }
  return [...cells.values()];
}

/** Each cell of the first axis, split by the fates along the second, which no variation changes. */
function gridCellsOf(worlds, sample, axes) {
  const fates = cellsOf([worlds[0].across], makeSample(), axes.across);
  return cellsOf(worlds, sample, axes).flatMap(({ truthSlot, recoSlots, weight, mean }) =>
    fates.map((fate) => ({
      truthSlot: gridSlot(axes.truthEdges, truthSlot, fate.truthSlot),
      recoSlots: recoSlots.map((slot) => gridSlot(axes.recoEdges, slot, fate.recoSlots[0])),
      weight,
      mean: mean * fate.mean,
    })),
  );
}

/** Makes samples with the law of `byEvents`, in a time that does not grow with their size. */
export const byCells = {
  simulator(worlds, sample, axes) {
    const cells = (axes.across ? gridCellsOf : cellsOf)(worlds, sample, axes);
    return (random) => {
      const filled = worlds.map(() => new (axes.across ? GridHistograms : Histograms)(axes));
      for (const { truthSlot, recoSlots, weight, mean } of cells)
        for (const kind of sample.spread) {
          const count = random.poisson(mean * kind.share);
          if (count === 0) continue;
          const each = weight * kind.weight;
          filled.forEach((histograms, k) =>
            histograms.add(truthSlot, recoSlots[k], count * each, count * each ** 2),
          );
        }
      return filled;
    };
  },

  observe: (world, size, axes, random) =>
    expectedReco(world, axes).map((mean) => random.poisson(size * mean)),
};
