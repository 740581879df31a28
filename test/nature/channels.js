// One spectrum that is seen in several channels, made event by event.
import { randomStream } from "./random.js";

const evenly = (low, high, count) =>
  Array.from({ length: count + 1 }, (_, k) => low + ((high - low) * k) / count);

export const WIDE_EDGES = evenly(0, 6, 4);
const FINE_EDGES = evenly(0, 6, 16);
/** True values start below the axis, and fall with this length. */
const [START, LENGTH] = [-1, 3];
/** Nature over the simulation, as the chance to keep an event. Its bend over a wide bin is at most 5%. */
const kept = (x) => 0.7 + 0.15 * Math.sin((x - 3) / 2.2);

export const CHANNELS = {
  ee: {
    luminosity: 2,
    efficiency: (x) => 0.75 + 0.1 * Math.tanh(x - 3),
    resolution: 0.3,
    edges: evenly(0, 6, 24),
    top: 0.1,
  },
  mumu: {
    luminosity: 3,
    efficiency: () => 0.6,
    resolution: 0.5,
    edges: evenly(0, 6, 15),
    top: 0.3,
    fakes: 0.1,
  },
  emu: { edges: evenly(0, 6, 5), top: 1 },
};

/** Among even edges. It is −1 below them, and the number of bins above. */
function binOf(edges, x) {
  const bins = edges.length - 1;
  return x >= edges[0] ? Math.min(Math.floor((bins * (x - edges[0])) / (edges[bins] - edges[0])), bins) : -1;
}
const falling = (random, start, length) => start - length * Math.log(random.uniform());

/** The events expected in each wide bin at a luminosity of 1, where `size` are offered. */
export function trueSpectrum(size, edges = WIDE_EDGES) {
  const steps = 4000;
  return edges.slice(1).map((high, k) => {
    const step = (Math.min(high, 60) - edges[k]) / steps;
    let total = 0;
    for (let s = 0.5; s < steps; s++) {
      const x = edges[k] + s * step;
      total += (kept(x) * Math.exp((START - x) / LENGTH) * step) / LENGTH;
    }
    return size * total;
  });
}

/** A miss has the reco value NaN, and a fake the true one. `scale` is on the efficiency, and `offset` on the reco values. */
export function signalEvents(
  random,
  channel,
  mean,
  { isNature = false, weighted = false, scale = 1, offset = 0 } = {},
) {
  const events = { truth: [], reco: [], weight: [] };
  function add(truth, reco, weight) {
    events.truth.push(truth);
    events.reco.push(reco);
    events.weight.push(weight);
  }
  const measure = (x) => x + offset + channel.resolution * random.normal();
  for (let left = random.poisson(mean); left > 0; left--) {
    const x = falling(random, START, LENGTH);
    if (isNature && !random.chance(kept(x))) continue;
    const weight = weighted ? random.between(0.2, 1.8) : 1;
    add(x, random.chance(scale * channel.efficiency(x)) ? measure(x) : NaN, weight);
    if (channel.fakes && random.chance(scale * channel.fakes * channel.efficiency(x)))
      add(NaN, measure(x), weight);
  }
  return events;
}

function topEvents(random, mean) {
  return Array.from({ length: random.poisson(mean) }, () => falling(random, 0, 4));
}

export function histogram(edges, events, weights) {
  const [values, variances] = [0, 0].map(() => new Array(edges.length - 1).fill(0));
  events.forEach((x, k) => {
    const bin = binOf(edges, x);
    const weight = weights?.[k] ?? 1;
    if (bin < 0 || bin >= values.length) return;
    values[bin] += weight;
    variances[bin] += weight ** 2;
  });
  return { edges, values, variances };
}

/** The keys of a simulation, as histograms. The response has flow bins. */
export function simulationKeys({ truth, reco, weight }, edges) {
  const grid = () => Array.from({ length: edges.length + 1 }, () => new Array(FINE_EDGES.length + 1).fill(0));
  const [values, variances] = [grid(), grid()];
  truth.forEach((x, k) => {
    if (Number.isNaN(x) || Number.isNaN(reco[k])) return;
    const i = binOf(edges, reco[k]) + 1;
    const j = binOf(FINE_EDGES, x) + 1;
    values[i][j] += weight[k];
    variances[i][j] += weight[k] ** 2;
  });
  return {
    response: { values, variances, xEdges: edges, yEdges: FINE_EDGES, flow: true },
    generated: histogram(FINE_EDGES, truth, weight),
    reconstructed: histogram(edges, reco, weight),
  };
}

/**
 * An analysis, with what is true in it. Every sample and nuisance is drawn anew for each seed.
 * `variation` is ee's efficiency or its energy scale, from a sample of its own that is `varied` times the nominal one.
 */
export function channelExperiment(seed, choices = {}) {
  const { names = Object.keys(CHANNELS), size = 5000, simulated = { ee: 6, mumu: 3 } } = choices;
  const { top = "free", variation = "efficiency", varied = 1, weighted = false, asEvents = false } = choices;
  const { bins = WIDE_EDGES } = choices;
  const nuisances = randomStream(seed, 0);
  const pulls = {
    [variation]: nuisances.normal(),
    top: top === "free" ? nuisances.between(0.5, 2) : nuisances.normal(),
  };
  const topSize = top === "free" ? pulls.top : 1 + top * pulls.top;
  const moved = (pull) => (variation === "efficiency" ? { scale: 1 + 0.04 * pull } : { offset: 0.05 * pull });

  const channels = names.map((name) => {
    const channel = CHANNELS[name];
    const { luminosity, edges } = channel;
    const random = randomStream(seed, 1 + Object.keys(CHANNELS).indexOf(name));
    const isVaried = name === "ee" && variation;
    const signal = luminosity
      ? signalEvents(random, channel, luminosity * size, {
          isNature: true,
          ...(isVaried && moved(pulls[variation])),
        }).reco
      : [];
    const seen = top ? [...signal, ...topEvents(random, Math.max(topSize, 0) * channel.top * size)] : signal;
    const source = histogram(edges, topEvents(random, 5 * channel.top * size));
    const simulation = (share, changes) => {
      const events = signalEvents(random, channel, share * simulated[name] * luminosity * size, {
        weighted,
        ...changes,
      });
      return asEvents ? { events } : simulationKeys(events, edges);
    };
    return {
      name,
      data: { edges, values: histogram(edges, seen).values },
      ...(top && { backgrounds: [{ name: "top", source, scale: 0.2, uncertainty: top }] }),
      ...(luminosity && { luminosity, ...simulation(1), ...(!asEvents && { truthAxis: "y" }) }),
      ...(isVaried && { systematics: [{ name: variation, up: simulation(varied, moved(1)) }] }),
    };
  });
  return {
    options: { channels, bins, ratioBend: 0.1, diagnostics: false },
    truth: trueSpectrum(size, bins),
    pulls,
  };
}

/** The same with a second axis y, which is even from 0 to 1 in nature and in the simulation, and has two wide bins. */
export function twoAxisExperiment(seed, choices = {}) {
  const { options, truth, pulls } = channelExperiment(seed, { ...choices, asEvents: true });
  const random = randomStream(seed, 9);
  const measured = (y) => Math.abs(1 - Math.abs(1 - (y + 0.1 * random.normal())));
  const withY = ({ truth, reco, weight }) => {
    const ys = truth.map(() => random.uniform());
    return { truth: { x: truth, y: ys }, reco: { x: reco, y: ys.map(measured) }, weight };
  };
  const listed = ({ edges, values }) => {
    const x = values.flatMap((count, i) => new Array(count).fill((edges[i] + edges[i + 1]) / 2));
    return { values: { x, y: x.map(() => measured(random.uniform())) } };
  };
  const channels = options.channels.map(({ events, systematics, ...channel }) => {
    if (!events) return channel;
    return {
      ...channel,
      recoEdges: { x: channel.data.edges, y: evenly(0, 1, 4) },
      data: listed(channel.data),
      events: withY(events),
      backgrounds: channel.backgrounds?.map((one) => ({ ...one, source: listed(one.source) })),
      systematics: systematics?.map(({ name, up }) => ({ name, up: { events: withY(up.events) } })),
    };
  });
  return {
    options: { ...options, channels, bins: { x: options.bins, y: [0, 0.5, 1] } },
    truth: [...truth, ...truth].map((events) => events / 2),
    pulls,
  };
}

/** How often each bin's interval and each pull's 95% range hold the truth, and the mean half-widths. */
export function channelCoverage(unfold, experiment, toys, keys = {}) {
  const [covered, halfWidths, pulled, warnings] = [[], [], {}, new Set()];
  for (let seed = 1; seed <= toys; seed++) {
    const { options, truth, pulls } = experiment(seed);
    const result = unfold({ ...options, ...keys });
    Object.values(result.methods)[0].intervals.forEach(({ lower, upper }, k) => {
      covered[k] = (covered[k] ?? 0) + Number(lower <= truth[k] && truth[k] <= upper) / toys;
      halfWidths[k] = (halfWidths[k] ?? 0) + (upper - lower) / 2 / truth[k] / toys;
    });
    for (const { name, value, error } of result.pulls)
      pulled[name] = (pulled[name] ?? 0) + Number(Math.abs(value - pulls[name]) < 1.96 * error) / toys;
    for (const { code, severity } of result.warnings) if (severity !== "note") warnings.add(code);
  }
  return { covered, halfWidths, pulled, warnings: [...warnings] };
}
