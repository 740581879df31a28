// Events with two observables between 0 and 1, and a charge. Every event is in both spectra, so their totals agree.

const [FINE, RECO, RESOLUTION, EFFICIENCY] = [20, 20, 0.04, 0.8];
const evenEdges = (count) => Array.from({ length: count + 1 }, (_, k) => k / count);
const zeros = (count) => new Array(count).fill(0);
const binOf = (value, count) => Math.min(Math.floor(value * count), count - 1);
const reflected = (value) => 1 - Math.abs(1 - Math.abs(value));

export const FINE_EDGES = evenEdges(FINE);
export const WIDE_EDGES = evenEdges(5);

/** The simulation has the density 1.5 − x. Nature has that times a ratio, which is at most 1.5. */
export const bent = (x) => 1 + 0.4 * (x - 0.5) + 0.06 * Math.sin(2 * Math.PI * x);
export const plusShare = (x) => 0.45 + 0.2 * x;

/** `y` is `x` in 70% of the events, and else is drawn anew, so both have the same true spectrum. */
function eventOf(random, ratio) {
  const draw = () => {
    for (;;) {
      const x = random.uniform();
      if (2.25 * random.uniform() < (1.5 - x) * ratio(x)) return x;
    }
  };
  const x = draw();
  const truth = [x, random.chance(0.7) ? x : draw()];
  const reco = truth.map((value) => binOf(reflected(value + RESOLUTION * random.normal()), RECO));
  return { truth, reco: random.chance(EFFICIENCY) ? reco : undefined, isPlus: random.chance(plusShare(x)) };
}

/** The true means of so many events, by the midpoint rule. */
export function trueMeans(events, edges, share = () => 1) {
  const integral = (density, low, high) =>
    zeros(400).reduce((total, _, k) => total + density(low + ((k + 0.5) * (high - low)) / 400), 0) *
    ((high - low) / 400);
  const whole = integral((x) => (1.5 - x) * bent(x), 0, 1);
  return edges
    .slice(1)
    .map((high, k) => (events * integral((x) => (1.5 - x) * bent(x) * share(x), edges[k], high)) / whole);
}

/** The keys `response` and `generated` of each observable, from the same simulated events. */
export function simulated(random, events) {
  const spectra = [0, 1].map(() => ({
    response: zeros(RECO).map(() => zeros(FINE)),
    generated: zeros(FINE),
  }));
  for (let k = 0; k < events; k++) {
    const { truth, reco } = eventOf(random, () => 1);
    spectra.forEach(({ response, generated }, a) => {
      generated[binOf(truth[a], FINE)]++;
      if (reco) response[reco[a]][binOf(truth[a], FINE)]++;
    });
  }
  const axes = { truthAxis: "columns", truthEdges: FINE_EDGES, recoEdges: evenEdges(RECO) };
  return spectra.map((keys) => ({ ...keys, ...axes }));
}

/**
 * The histograms `x`, `y`, `both` (two entries for each event), and `plus` and `minus` (x by charge), each with its replicas.
 * The Poisson(1) weights of the n events of one kind add up to a Poisson(n).
 */
export function observed(random, events, replicas = 0) {
  const kinds = zeros(2 * RECO * RECO);
  for (let left = random.poisson(events); left > 0; left--) {
    const { reco, isPlus } = eventOf(random, bent);
    if (reco) kinds[2 * (reco[0] * RECO + reco[1]) + Number(isPlus)]++;
  }
  const filled = (weightOf) => {
    const [x, y, both, plus, minus] = zeros(5).map(() => zeros(RECO));
    kinds.forEach((count, kind) => {
      if (count === 0) return;
      const [i, j, weight] = [Math.floor(kind / 2 / RECO), Math.floor(kind / 2) % RECO, weightOf(count)];
      for (const histogram of [x, both, kind % 2 ? plus : minus]) histogram[i] += weight;
      y[j] += weight;
      both[j] += weight;
    });
    return { x, y, both, plus, minus };
  };
  const copies = zeros(replicas).map(() => filled(random.poisson));
  return Object.fromEntries(
    Object.entries(filled((count) => count)).map(([name, data]) => [
      name,
      { data, ...(replicas > 0 && { replicas: copies.map((copy) => copy[name]) }) },
    ]),
  );
}
