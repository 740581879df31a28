import { actualBackground, backgroundsDrawer } from "./backgrounds.js";
import { byCells } from "./cells.js";
import { dataDrawer } from "./data.js";
import { drawEvents } from "./events.js";
import { byAxis } from "./grid-histograms.js";
import { quadratureEvents } from "./quadrature-events.js";
import { expectedWideTruth } from "./quadrature.js";
import { NO_NOISE } from "./quiet-streams.js";
import { makeSample, pulled } from "./world.js";

const PULLS = { up: 1, down: -1 };

const FORMS = {
  histograms: (histograms) => histograms.keys(),
  flow: (histograms) => histograms.keys({ flow: true }),
  "flow, no reconstructed"(histograms) {
    const { response, generated } = histograms.keys({ flow: true });
    return { response, generated };
  },
};

/**
 * An experiment that can be repeated from scratch: `draw(random)` gives the options of `unfold`, with a new
 * simulation, new variations, new control samples, and data with every nuisance pulled anew. Its second argument
 * can stand in for the drawing of those pulls. `noiseFree()` gives the options with every count at its mean.
 *
 * - `nature`, `simulated`: worlds. `sample`: how the simulation is made. `recording`: how the data are, as in `dataDrawer`.
 * - `axes`: `{truthEdges, recoEdges, across?}`. `bins`, `binsAcross`: the wide edges. `keys`: further options.
 * - `form`: the simulation is given as `events`, or in one of `FORMS`.
 * - `systematics`: nuisances as in `pulled`, with any of `upOnly` and `ownSample` (else the same events).
 * - `backgrounds`: as in `backgroundsDrawer`.
 *
 * The `route` is `byEvents` or `byCells`. Two axes need `byCells`, and histograms.
 */
export function experiment(setup, route) {
  const { nature, axes, bins, binsAcross, form } = setup;
  const listed = (worlds, sample) => (random) => drawEvents(worlds, sample, random);
  const integrated = (worlds) => () => worlds.map((world) => quadratureEvents(world, axes));
  let drawOptions;
  return {
    truth: expectedWideTruth(nature, axes, bins, binsAcross),
    // Setting up the cells is slow, and not every experiment is drawn from.
    draw: (random, drawPull) => (drawOptions ??= optionsDrawer(setup, route, listed))(random, drawPull),
    noiseFree: () => ({
      ...optionsDrawer(setup, byCells, integrated)(NO_NOISE),
      // The weights of a quadrature say nothing of a sample's size.
      ...(form === "events" && { simulationNoise: false }),
    }),
  };
}

function optionsDrawer(setup, route, eventsDrawer) {
  const { nature, axes, bins, binsAcross, recording, backgrounds = [], systematics = [], keys } = setup;
  const drawSimulation = simulationDrawer(setup, route, eventsDrawer);
  const drawBackgrounds = backgroundsDrawer(backgrounds, axes, route);
  const drawData = dataDrawer(recording, axes, route);

  return (random, drawPull = random.normal) => {
    const actual = systematics.reduce((world, nuisance) => pulled(world, nuisance, drawPull()), nature);
    const sources = [actual, ...backgrounds.map((background) => actualBackground(background, drawPull))];
    const parts = [drawData(sources, random, drawPull), drawSimulation(random), drawBackgrounds(random)];
    const varied = parts.flatMap((part) => part.systematics ?? []);
    return {
      ...Object.assign({}, ...parts),
      ...(varied.length > 0 && { systematics: varied }),
      bins: axes.across ? byAxis(bins, binsAcross) : bins,
      ...keys,
    };
  };
}

function simulationDrawer(
  { simulated, sample = makeSample(), axes, form = "histograms", systematics = [] },
  route,
  eventsDrawer,
) {
  function drawerOf(worlds, made) {
    if (form === "events")
      return (random) => eventsDrawer(worlds, made)(random).map((events) => ({ events }));
    const fill = route.simulator(worlds, made, axes);
    return (random) => fill(random).map((histograms) => FORMS[form](histograms));
  }
  const sides = systematics.flatMap((nuisance, index) =>
    (nuisance.upOnly ? ["up"] : ["up", "down"]).map((side) => {
      const world = pulled(simulated, nuisance, PULLS[side]);
      return { index, side, world, drawOwn: nuisance.ownSample && drawerOf([world], nuisance.ownSample) };
    }),
  );
  const sharing = sides.filter(({ drawOwn }) => !drawOwn).map(({ world }) => world);
  const drawShared = drawerOf([simulated, ...sharing], sample);

  return (random) => {
    const [nominal, ...varied] = drawShared(random);
    const entries = systematics.map(({ kind }) => ({ name: kind }));
    for (const { index, side, drawOwn } of sides)
      entries[index][side] = drawOwn ? drawOwn(random)[0] : varied.shift();
    return {
      ...nominal,
      ...(form !== "events" && { truthAxis: "y" }),
      ...(entries.length > 0 && { systematics: entries }),
    };
  };
}
