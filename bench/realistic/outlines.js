// What kind of analysis a seed gives. Odd seeds mix the features at random. There the largest uncertainty hides a
// fault in any other, so even seeds take one feature alone, in turn, at a size of the samples where it matters.

export const ONE_SIGMA = 0.6826894921370859;

const DIFFERENT_NATURES = ["straight", "straight", "tilted", "bent", "bent"];

/**
 * `list` is for a simulation given as events. A `short` one is drawn anew for each toy. A `long` one is too long for
 * that, so a quadrature stands in for it and the analysis is judged on noise-free data alone.
 */
function mixedOutline(random) {
  const sometimes = (chance, choices) => random.chance(chance) && random.pick(choices);
  const margin = sometimes(0.12, ["few data", "few simulated", "coarse bins"]);
  const [falling, twoAxes] = [random.chance(0.5), random.chance(0.1)];
  const list = !twoAxes && sometimes(0.25, margin ? ["short"] : ["short", "long"]);
  const background = random.chance(0.55);
  // Only the plentiful low end of a falling spectrum is ever prescaled.
  const dataWeights = sometimes(0.2, [
    "correction weights",
    "weights of both signs",
    ...(falling ? ["a prescaled trigger"] : []),
  ]);
  return {
    margin,
    falling,
    twoAxes,
    list,
    givesFineBins: random.chance(0.5),
    statistics: list !== "short" && sometimes(0.25, ["high"]),
    smallSimulation: list === "short" || random.chance(0.3),
    open: falling && random.chance(0.35),
    outside: random.chance(0.65),
    flow: random.chance(0.5),
    fakes: random.pick(["none", "none", "unmatched", "unmatched", twoAxes ? "none" : "fixed"]),
    natureKind: random.pick(["as simulated", ...DIFFERENT_NATURES]),
    simulationWeights:
      list !== "long" &&
      sometimes(0.4, ["scattered weights", "negative weights", "lognormal weights", "slices"]),
    background,
    variedBackground:
      background && sometimes(0.3, ["by its own sample", "by its own sample", "with no noise"]),
    sparseBackground: random.chance(0.12),
    systematics: ["efficiency", "scale", "resolution"].filter(() => random.chance(0.3)),
    dataWeights,
    givesVariance: random.chance(dataWeights ? 0.4 : 0.15),
    variedData: random.chance(0.1),
    profile: random.chance(0.3),
  };
}

const PRECISE = { falling: true, statistics: "high" };
const MODEST = { falling: true, statistics: "low" };
const SIMULATION_LIMITED = { falling: true, statistics: "limited by the simulation" };
const SHORT_LIST = { list: "short", smallSimulation: true };

const ALONE = Object.entries({
  "an open bin, histograms": { ...PRECISE, open: true },
  "an open bin, events": { ...PRECISE, open: true, list: "long" },
  "an open bin, events in given bins": { ...PRECISE, open: true, list: "long", givesFineBins: true },
  "outside events, flow bins": { ...PRECISE, outside: true, flow: true },
  "outside events, events": { ...PRECISE, outside: true, list: "long" },
  "outside events, events in given bins": { ...PRECISE, outside: true, list: "long", givesFineBins: true },
  "lognormal weights": { ...SIMULATION_LIMITED, simulationWeights: "lognormal weights" },
  "negative weights": { ...SIMULATION_LIMITED, simulationWeights: "negative weights" },
  "weighted data": { ...MODEST, dataWeights: "correction weights" },
  "a prescaled trigger": { ...MODEST, dataWeights: "a prescaled trigger" },
  "counts as the variance": { ...MODEST, givesVariance: true },
  "squared weights as the variance": { ...MODEST, dataWeights: "correction weights", givesVariance: true },
  "a varied background": { background: true, variedBackground: "by its own sample" },
  "varied data": { variedData: true },
  "a sparse background": { ...MODEST, sparseBackground: true },
  "a profiled scale": { systematics: ["scale"], profile: true },
  "an open bin, small samples": { ...SHORT_LIST, falling: true, open: true },
  "outside events, small samples": { ...SHORT_LIST, falling: false, outside: true, flow: true },
  "outside events, two axes": { ...PRECISE, twoAxes: true, outside: true, flow: true },
  "very many events": { statistics: "high" },
});

function singleOutline(turn, random) {
  const [alone, parts] = ALONE[turn % ALONE.length];
  const plain = {
    falling: random.chance(0.5),
    fakes: "none",
    natureKind: random.pick(DIFFERENT_NATURES),
    systematics: [],
  };
  return { ...plain, alone, ...parts };
}

export function randomOutline(seed, random) {
  const outline = seed % 2 === 1 ? mixedOutline(random) : singleOutline(seed / 2, random);
  return { ...outline, level: random.pick([0.95, ONE_SIGMA]) };
}

/** In words, by which outcomes are pooled. `response` says how the simulation is given. */
export function outlineFeatures(outline, { form, response }) {
  const { alone, margin, simulationWeights, variedBackground, dataWeights } = outline;
  const outsideIn = { histograms: "among the fakes", events: response }[form] ?? "in flow bins";
  return [
    alone && `alone: ${alone}`,
    margin ? `setup: marginal, ${margin}` : "setup: sound",
    `spectrum: ${outline.falling ? "falling" : "peaked"}`,
    `nature: ${outline.natureKind}`,
    `fakes: ${outline.fakes}`,
    `level: ${outline.level === ONE_SIGMA ? "one sigma" : "95%"}`,
    `response: ${response}`,
    outline.twoAxes && "axes: two",
    outline.open && `open bin: ${response}`,
    outline.outside && `outside events: ${outsideIn}`,
    simulationWeights && `simulation: ${simulationWeights}`,
    variedBackground && `background: varied, ${variedBackground}`,
    outline.sparseBackground && "background: sparse",
    dataWeights && `data: ${dataWeights}`,
    outline.givesVariance && `variance: ${dataWeights ? "sums of squared weights" : "the observed counts"}`,
    outline.variedData && "data: varied by a cut",
    outline.profile && "profile: true",
  ].filter(Boolean);
}
