const total = (values) => values.reduce((a, b) => a + b);
const times = (values, factor) => values.map((value) => factor * value);

/** Studies of the paper's spectra with only what a user has: no variance, and the simulation as the prior. */
export function userStudies({ binSpectrum, ...spectra }) {
  return (name, fineBins, events = undefined, changes = {}) => {
    const { truthEdges, recoEdges, nature, simulation } = binSpectrum(
      { ...spectra[name], ...changes },
      fineBins,
    );
    const scale = events ? events / total(nature.reco) : 1;
    return {
      response: simulation.response,
      responseKind: "probabilities",
      truthAxis: "columns",
      generated: simulation.truth,
      trueResponse: nature.response,
      truth: times(nature.truth, scale),
      truthEdges,
      recoEdges,
      bins: spectra[name].wideEdges,
      data: times(nature.reco, scale).map(Math.round),
    };
  };
}

/** The conditions of a real analysis, by name. `spectra` is the module of the paper's spectra. */
export function scenarios(spectra) {
  const study = userStudies(spectra);
  const peaks = (events) => study("peaks", 80, events);
  const jets = (events) => ({ ...study("jets", 60, events), shape: ["decreasing", "convex"] });
  const atCounts = (name, make, counts) =>
    counts.map((events) => [
      `${name}, ${events.toLocaleString("en-US")} events`,
      { ...make(events), method: ["po", "po-poisson", "osb"] },
    ]);

  // All the events lie in the fine bins on either side of three wide edges.
  const spikes = (events) => {
    const truth = Array.from({ length: 80 }, (_, j) => ([23, 40, 47].includes(j) ? events / 3 : 0));
    return { ...peaks(events), truth, trueResponse: undefined };
  };

  const convex = jets();
  const generated = times(convex.generated, (0.1 * total(convex.truth)) / total(convex.generated));
  const counts = convex.response.map((row) => row.map((share, j) => share * generated[j]));
  const small = { ...convex, response: counts, responseKind: "counts", generated, redrawResponse: true };

  const smeared = (factor) => {
    const resolution = (p) => factor * spectra.jets.resolution(p);
    return { response: study("jets", 60, undefined, { resolution }).response };
  };
  const nuisances = {
    backgrounds: [
      {
        name: "background",
        source: convex.data.map((count, i) => count * (0.1 + 0.01 * i)),
        uncertainty: 0.1,
      },
    ],
    systematics: [{ name: "resolution", up: smeared(1.05), down: smeared(0.95) }],
  };

  return Object.fromEntries([
    ...atCounts("peaks", peaks, [10_000, 1000, 100, 10]),
    ...atCounts("convex jets", jets, [899_000, 900, 10]),
    ...atCounts("spikes", spikes, [10_000, 100, 10]),
    ["convex jets, small simulation", small],
    ["convex jets, small simulation, its noise ignored", { ...small, simulationNoise: false }],
    ["peaks, simultaneous", { ...peaks(), simultaneous: true, method: ["po", "ssb"] }],
    ["convex jets, simultaneous", { ...convex, simultaneous: true, method: ["po", "ssb"] }],
    ["peaks, normalised", { ...peaks(), normalize: true }],
    ["convex jets, normalised", { ...convex, normalize: true }],
    ["convex jets, background and resolution varied", { ...convex, ...nuisances, data: undefined }],
    ["jets, non-negative", { ...study("jets", 60), method: "po" }],
    ["jets, ratioSlope 0.005", { ...study("jets", 60), ratioSlope: 0.005, method: "po" }],
  ]);
}

/** The pairs of a scenario and a method whose mean widths are compared, first over second. */
export const COMPARISONS = [
  [
    ["peaks, 10,000 events", "po-poisson"],
    ["peaks, 10,000 events", "po"],
  ],
  [
    ["convex jets, 899,000 events", "po-poisson"],
    ["convex jets, 899,000 events", "po"],
  ],
  [
    ["peaks, simultaneous", "po"],
    ["peaks, simultaneous", "ssb"],
  ],
  [
    ["convex jets, simultaneous", "po"],
    ["convex jets, simultaneous", "ssb"],
  ],
  [
    ["jets, non-negative", "po"],
    ["jets, ratioSlope 0.005", "po"],
  ],
];
