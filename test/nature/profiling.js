// Experiments in which profiling a nuisance can pay, or can follow the noise of a sample. Each has five wide bins,
// 30 fine ones whose events sit at their centres, 40 reco bins in a channel, and a straight truth / simulation.
import { normalBelow } from "./quadrature.js";
import { evenEdges, total } from "./world.js";

const [FINE, RECO, WIDE] = [30, 40, 5];
const [truthEdges, recoEdges, bins] = [FINE, RECO, WIDE].map((count) => evenEdges(0, 10, count));
const centresOf = (edges) => edges.slice(1).map((high, k) => (edges[k] + high) / 2);
const [truthCentres, recoCentres] = [truthEdges, recoEdges].map(centresOf);

const times = (factor, values) => values.map((value) => factor * value);
const summingTo = (sum, values) => times(sum / total(values), values);
const fold = (response, spectrum) => response.map((row) => total(row.map((cell, j) => cell * spectrum[j])));
const minus = (values, others) => values.map((value, i) => value - others[i]);
const mapCells = (rows, change) => rows.map((row, i) => row.map((cell, j) => change(cell, i, j)));
const columnSums = (rows) => truthCentres.map((_, j) => total(rows.map((row) => row[j])));

const SHAPE = summingTo(
  1,
  truthCentres.map((x) => Math.exp(-x / 4)),
);
const RATIO = truthCentres.map((x) => 1 + 0.03 * (x - 3));

/** Probabilities, as [reco][truth]. */
function channel(efficiency, { resolution = 0.4, scale = 1 } = {}) {
  const below = (edge, x) => normalBelow((edge - scale * x) / resolution);
  return recoCentres.map((_, i) =>
    truthCentres.map((x) => efficiency * (below(recoEdges[i + 1], x) - below(recoEdges[i], x))),
  );
}

/** A sample of `size` times the data's luminosity, scaled to the data's. */
function drawSample(means, size, random) {
  const values = means.map((mean) => random.poisson(size * mean) / size);
  return { values, variances: times(1 / size, values) };
}

function drawSimulation(response, prior, size, random) {
  const rows = response.map((row) =>
    drawSample(
      row.map((cell, j) => cell * prior[j]),
      size,
      random,
    ),
  );
  const misses = drawSample(
    columnSums(response).map((seen, j) => (1 - seen) * prior[j]),
    size,
    random,
  );
  const cells = rows.map(({ values }) => values);
  const generated = columnSums(cells).map((seen, j) => seen + misses.values[j]);
  return {
    response: {
      values: cells,
      variances: rows.map(({ variances }) => variances),
      xEdges: stackedEdges(response),
      yEdges: truthEdges,
    },
    generated: { values: generated, variances: times(1 / size, generated), edges: truthEdges },
  };
}

/** Channels lie one after the other on one reco axis. */
const stackedEdges = ({ length }) => evenEdges(0, (10 * length) / RECO, length);

/** The ways to give a varied response: as the nominal events reweighted, as an exact shift, or as a new sample. */
function variedSide({ varied, form, size }, { response, prior }, nominal, random) {
  if (form === "sample") return drawSimulation(varied, prior, size, random);
  const { values, variances } = nominal.response;
  if (form === "smooth") {
    const shifted = mapCells(values, (cell, i, j) => cell + (varied[i][j] - response[i][j]) * prior[j]);
    return { response: { ...nominal.response, values: shifted } };
  }
  const weight = (i, j) => (response[i][j] > 0 ? varied[i][j] / response[i][j] : 1);
  return {
    response: {
      ...nominal.response,
      values: mapCells(values, (cell, i, j) => cell * weight(i, j)),
      variances: mapCells(variances, (cell, i, j) => cell * weight(i, j) ** 2),
    },
  };
}

/**
 * As `experiment` does, gives the `truth` and `draw(random)`. Sizes are multiples of the data's luminosity, and
 * backgrounds are shares of `events`. The one nuisance is a `variation` of the response, or else the background's
 * `uncertainty` or its `other` generator.
 */
function profilingExperiment({ response, events, size, variation, background }) {
  const prior = times(events, SHAPE);
  const spectrum = prior.map((count, j) => count * RATIO[j]);
  const edges = stackedEdges(response);
  const signal = fold(response, spectrum);
  const expected = background ? times(events, background.shares) : times(0, signal);
  const other = background?.other && times(events, background.other.shares);
  const shift = variation
    ? minus(fold(variation.varied, spectrum), signal)
    : other
      ? minus(other, expected)
      : times(background.uncertainty, expected);

  function draw(random) {
    const pull = random.normal();
    const values = signal.map((mean, i) => random.poisson(Math.max(0, mean + expected[i] + pull * shift[i])));
    const nominal = drawSimulation(response, prior, size, random);
    const keys = { data: { values, edges }, ...nominal, truthAxis: "y", bins, ratioBend: 0.1 };
    const varying = (up) => ({ systematics: [{ name: "variation", up }] });
    if (variation)
      return { ...keys, ...varying(variedSide(variation, { response, prior }, nominal, random)) };

    const entry = (means, size) => ({
      name: "background",
      source: { ...drawSample(means, size, random), edges },
    });
    const subtracted = entry(expected, background.size);
    if (!other) return { ...keys, backgrounds: [{ ...subtracted, uncertainty: background.uncertainty }] };
    const backgrounds = [entry(other, background.other.size)];
    return { ...keys, backgrounds: [subtracted], ...varying({ backgrounds }) };
  }

  const inWide = FINE / WIDE;
  return { truth: bins.slice(1).map((_, k) => total(spectrum.slice(k * inWide, (k + 1) * inWide))), draw };
}

const ONE = channel(0.8);
const twoChannels = (efficiency) => [...channel(efficiency), ...channel(0.4, { resolution: 0.6 })];
const FALLING = summingTo(
  0.3,
  recoCentres.map((y) => Math.exp(-y / 3)),
);
const PEAK = summingTo(
  0.3,
  recoCentres.map((y) => Math.exp(-0.5 * ((y - 5) / 0.4) ** 2)),
);

const firstChannelUp = (size, how) => ({
  response: twoChannels(0.4),
  events: 5e4,
  size,
  variation: { varied: twoChannels(0.44), ...how },
});
const oneChannel = (size, parts) => ({ response: ONE, events: 1e5, size, ...parts });

/** What each case must cover at 95%, and the most that it may be wider than its `width`. */
export const PROFILING_TARGETS = { coverage: 0.93, widthFactor: 1.15 };

/** `width` is the geometric mean of half-width / truth at one sigma that profiling should reach. */
export const PROFILING_CASES = [
  {
    name: "Two channels, 10% efficiency in one, by weights",
    width: 0.016,
    setup: firstChannelUp(2, { form: "weights" }),
  },
  {
    name: "The same, from its own sample of 5 times the data",
    width: 0.019,
    setup: firstChannelUp(5, { form: "sample", size: 5 }),
  },
  {
    name: "The same, from its own sample of half the data",
    width: 0.053,
    setup: firstChannelUp(5, { form: "sample", size: 0.5 }),
  },
  {
    name: "Another generator's background, as large as the data",
    width: 0.11,
    setup: oneChannel(10, {
      background: {
        shares: FALLING,
        size: 5,
        other: { shares: FALLING.map((share, i) => 1.2 * share * (1 + 0.03 * recoCentres[i])), size: 1 },
      },
    }),
  },
  {
    name: "A background shaped like the signal, 20%",
    width: 0.19,
    setup: oneChannel(1, { background: { shares: fold(ONE, SHAPE), size: 1, uncertainty: 0.2 } }),
  },
  {
    name: "A smooth 10% shift beside a noisy simulation",
    width: 0.1,
    setup: oneChannel(1, { variation: { varied: channel(0.88), form: "smooth" } }),
  },
  {
    name: "A peaked background, 30%",
    width: 0.012,
    setup: oneChannel(5, { background: { shares: PEAK, size: 2, uncertainty: 0.3 } }),
  },
  {
    name: "A control region, 30%",
    width: 0.024,
    setup: {
      response: [...ONE, ...channel(0.02)],
      events: 5e4,
      size: 5,
      background: { shares: [...times(3, FALLING), ...times(5, FALLING)], size: 2, uncertainty: 0.3 },
    },
  },
  {
    name: "An energy scale from its own sample",
    width: 0.024,
    setup: oneChannel(5, { variation: { varied: channel(0.8, { scale: 1.03 }), form: "sample", size: 2 } }),
  },
].map(({ setup, ...named }) => ({ ...named, experiment: profilingExperiment(setup) }));
