import { shapesOf } from "../../test/nature/assumptions.js";
import { byCells } from "../../test/nature/cells.js";
import { experiment } from "../../test/nature/experiment.js";
import { expectedTruth } from "../../test/nature/quadrature.js";
import { randomStream } from "../../test/nature/random.js";
import { total } from "../../test/nature/world.js";
import { randomBackgrounds } from "./backgrounds.js";
import { outlineFeatures, randomOutline } from "./outlines.js";
import { randomAssumedBend } from "./ratios.js";
import { randomRecording } from "./recordings.js";
import { randomBinning, randomSecondAxis, randomSpectrum } from "./spectra.js";
import { randomSample, randomSystematics } from "./uncertainties.js";
import { randomDetector, randomWorlds } from "./worlds.js";

/** Longer lists of events would take most of the study's time. */
const MOST_LISTED_EVENTS = 30_000;
/** In the emptiest wide bin, unless the setup is marginal. */
const FEWEST_SIMULATED = 500;

/** The true `events`, and the simulation's `size` over the data's. */
function randomSizes({ margin, list, statistics, smallSimulation }, random) {
  const sized = (fewest, size) => ({ events: { fewest }, size });
  if (margin === "few data") return sized(random.logBetween(5, 40), random.logBetween(10, 100));
  if (statistics === "limited by the simulation") {
    const size = random.logBetween(0.2, 1);
    return sized((random.logBetween(1, 2) * FEWEST_SIMULATED) / size, size);
  }
  const usual = list === "short" ? [300, 600] : statistics === "low" ? [60, 2000] : [100, 30_000];
  const fewest = random.logBetween(...usual);
  if (margin === "few simulated") return sized(fewest, random.logBetween(15, 80) / fewest);
  const size = smallSimulation ? random.logBetween(0.1, 1) : random.logBetween(2, 30);
  if (statistics === "high") return { events: { all: random.logBetween(1e6, 1e8) }, size };
  return sized(fewest, Math.max(size, FEWEST_SIMULATED / fewest));
}

function listedEvents({ range, density }, { size, sliceWeight }) {
  return expectedTruth({ range, density: (x) => (size * density(x)) / sliceWeight(x) }, range)[0];
}

/** How the simulation is given: its `form`, the same in words, and the keys that go with it. */
function randomForm({ list, givesFineBins, outside, flow, fakes, simulated, axes }, sample, random) {
  if (list === "long" || (list && listedEvents(simulated, sample) < MOST_LISTED_EVENTS))
    return givesFineBins
      ? { form: "events", response: "events, given fine bins", keys: { fineBins: axes.truthEdges } }
      : { form: "events", response: "events, default fine bins" };
  // Events from outside are not fixed, so they must not be mixed with fakes that are.
  const fillsFlow = outside && (flow || fakes === "fixed");
  const flowForm = fakes === "none" && random.chance(0.5) ? "flow, no reconstructed" : "flow";
  return { form: fillsFlow ? flowForm : "histograms", response: "histograms" };
}

/** The keys that each method is given. Every assumption is true. */
function randomAssumptions({ open, twoAxes, nature, axes, bend }, random, features) {
  const ratioBend = randomAssumedBend(bend, random);
  const shape = !open && !twoAxes && random.chance(0.65) ? shapesOf(nature, axes.truthEdges) : [];
  // widebin advises against a bend beside a shape, which a simulation's fluctuations can contradict.
  const bendForPo = shape.length === 0 && random.chance(0.5);
  features.add(`bend: ${100 * ratioBend}%`);
  if (shape.length > 0) features.add("po: with a shape");
  if (bendForPo) features.add("po: with the bend");
  return {
    "bias-aware": { ratioBend },
    po: { ...(shape.length > 0 && { shape }), ...(bendForPo && { ratioBend }) },
  };
}

/** The outline, with its spectrum, bins, sizes and worlds. */
function randomContext(seed, random) {
  const outline = randomOutline(seed, random);
  const spectrum = randomSpectrum(outline, random);
  const second = outline.twoAxes ? randomSecondAxis(random) : undefined;
  const binned = { ...outline, spectrum, second, ...randomBinning(spectrum.axis, second, outline, random) };
  const planned = { ...binned, ...randomSizes(outline, random), detector: randomDetector(binned, random) };
  return { ...planned, ...randomWorlds(planned, random) };
}

/** The analysis with this seed: its `setup` and `experiment`, `keysFor(method)`, and its `features` in words. */
export function randomAnalysis(seed) {
  const random = randomStream(seed);
  const context = randomContext(seed, random);
  const { nature, simulated, axes, bins, binsAcross, fakes, level, profile } = context;
  const features = new Set();

  const sample = randomSample(context, random, features);
  const backgrounds = randomBackgrounds(context, random, features);
  const systematics = randomSystematics({ ...context, sample }, random, features);
  const recording = randomRecording({ ...context, backgrounds }, random);
  const given = randomForm(context, sample, random);
  const assumptions = randomAssumptions(context, random, features);

  const keys = { ...given.keys, ...(fakes === "fixed" && { fakes }) };
  const setup = {
    nature,
    simulated,
    axes,
    bins,
    binsAcross,
    sample,
    form: given.form,
    recording,
    backgrounds,
    systematics,
    keys,
  };
  const repeatable = experiment(setup, byCells);
  const all = total(repeatable.truth);
  features.add(`events: ${all < 1e4 ? "under 1e4" : all < 1e6 ? "1e4 to 1e6" : "1e6 to 1e8"}`);
  return {
    seed,
    level,
    setup,
    experiment: repeatable,
    hasToys: context.list !== "long",
    keysFor: (method) => ({
      method,
      level,
      diagnostics: false,
      ...assumptions[method],
      ...(profile && { profile }),
    }),
    features: [...features, ...outlineFeatures(context, given)].sort(),
  };
}
