// Events with several jets of nearly one momentum, made one by one. Nothing here comes from src/.

const [LOW, SLOPE, SPREAD, RESOLUTION] = [-1, 0.6, 0.1, 0.25];

/** An event's scale is LOW plus an exponential. Each jet has that plus a little of its own, and a rapidity in 0 to 1. */
export function dijets(random, mean, { slope = SLOPE, shift = 0, weighted = false, jets = 2 } = {}) {
  const columns = { gen: [], genY: [], reco: [], y: [], w: [], seen: [], index: [], sum: [], genSum: [] };
  for (let left = random.poisson(mean); left > 0; left--) {
    const [scale, centre] = [LOW - Math.log(random.uniform()) / slope, random.uniform()];
    const gen = Array.from({ length: jets }, () => scale + SPREAD * random.normal());
    const isTriggered = random.chance(0.8);
    const reco = gen.map((x) =>
      isTriggered && random.chance(0.9) ? x + shift + RESOLUTION * random.normal() : NaN,
    );
    const genY = gen.map(() => (centre + 0.05 * random.normal() + 1) % 1);
    const index = [...reco.keys()].filter((k) => !Number.isNaN(reco[k]));
    const mean = (values) => values.reduce((total, x) => total + x, 0) / jets;
    const row = {
      gen,
      genY,
      reco,
      y: genY.map((y) => (y + 0.03 * random.normal() + 1) % 1),
      w: weighted ? random.between(0.2, 1.8) : 1,
      seen: index.map((k) => reco[k]),
      index,
      sum: mean(reco),
      genSum: mean(gen),
    };
    for (const name in row) columns[name].push(row[name]);
  }
  return columns;
}

/** The jets that are expected between edges, all well above LOW. With `averaged` jets in one value, the events. */
export function expectedJets(mean, edges, { slope = SLOPE, jets = 2, averaged = 1 } = {}) {
  const above = (x) => Math.exp(-slope * (x - LOW) + (slope * SPREAD) ** 2 / (2 * averaged));
  return edges.slice(1).map((high, k) => ((mean * jets) / averaged) * (above(edges[k]) - above(high)));
}

/** The mean and the covariance of rows. */
export function momentsOf(rows) {
  const means = rows[0].map((_, k) => rows.reduce((total, row) => total + row[k], 0) / rows.length);
  const covariance = means.map((a, k) =>
    means.map(
      (b, l) => rows.reduce((total, row) => total + (row[k] - a) * (row[l] - b), 0) / (rows.length - 1),
    ),
  );
  return { means, covariance };
}
