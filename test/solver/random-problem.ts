import { Matrix } from "../../src/numerics/matrix.js";
import { Random } from "../../src/numerics/random.js";
import { dot, tabulate } from "../../src/numerics/vector.js";

const SHAPES = [
  [],
  [],
  [],
  ["decreasing"],
  ["increasing"],
  ["decreasing", "convex"],
  ["decreasing", "concave"],
  ["increasing", "convex"],
  ["increasing", "concave"],
];

/** A small whitened problem. About two in three have at least one of the named quirks. */
export function randomProblem(seed) {
  const random = new Random(seed);
  const below = (count) => Math.floor(random.uniform() * count);
  const quirks = [];
  const has = (quirk, chance) => random.uniform() < chance && quirks.push(quirk) > 0;
  const m = 1 + below(12);
  const n = 1 + below(20);

  const resolution = (0.3 + random.uniform()) / m;
  const entries = [
    (i, j) => Math.exp(-0.5 * (((i + 0.5) / m - (j + 0.5) / n) / resolution) ** 2),
    () => random.uniform(),
    () => (random.uniform() < 0.4 ? random.uniform() : 0),
  ];
  const entry = has("ties", 0.15)
    ? () => below(3)
    : has("negative cells", 0.1)
      ? () => random.normal()
      : entries[below(3)];
  const K = Matrix.tabulate(m, n, entry);
  if (has("twin columns", 0.2)) K.column(below(n)).set(K.column(below(n)));
  if (has("zero column", 0.15)) K.column(below(n)).fill(0);

  const size = 10 ** (4 * random.uniform() - 1);
  const truth = tabulate(n, (j) =>
    random.uniform() < 0.3 ? 0 : size * Math.exp((-3 * j) / n) * random.uniform(),
  );
  const y = K.times(truth);
  if (has("all-zero data", 0.08)) y.fill(0);
  else if (!has("exact fit", 0.2)) for (let i = 0; i < m; i++) y[i] += random.normal();
  if (quirks.includes("ties")) y.set(y.map(Math.round));

  const unit = has("tiny units", 0.1) ? 1e-38 : has("huge units", 0.1) ? 1e12 : 1;
  K.data.set(K.data.map((value) => value / unit));

  const edges = [0];
  const variable = has("variable widths", 0.3);
  for (let j = 0; j < n; j++) edges.push(edges[j] + (variable ? 0.2 + random.uniform() : 1));
  const from = below(n);
  const to = from + 1 + below(n - from);
  const signed = has("signed weights", 0.2);
  const h = tabulate(n, (j) => (signed ? below(5) - 2 : j >= from && j < to ? 1 : 0));
  return { K, y, h, truth, edges, unit, shape: SHAPES[below(SHAPES.length)], quirks, random };
}

/** A shape as its definition reads, with every redundant row. */
export function plainShapeRows(shape, edges) {
  const n = edges.length - 1;
  const density = (j) => tabulate(n, (k) => (k === j ? 1 / (edges[j + 1] - edges[j]) : 0));
  const difference = (a, b, divisor = 1) => a.map((value, k) => (value - b[k]) / divisor);
  const slope = (j) => difference(density(j + 1), density(j), (edges[j + 2] - edges[j]) / 2);
  const rows = [];
  for (let j = 0; j < n; j++) {
    rows.push(density(j).map((value) => -value));
    if (j < n - 1 && shape.includes("decreasing")) rows.push(slope(j));
    if (j < n - 1 && shape.includes("increasing")) rows.push(slope(j).map((value) => -value));
    if (j < n - 2 && shape.includes("convex")) rows.push(difference(slope(j), slope(j + 1)));
    if (j < n - 2 && shape.includes("concave")) rows.push(difference(slope(j + 1), slope(j)));
  }
  return rows;
}

/** Rows Aλ ≤ b that the truth meets: some with room, some exactly, and some as a pair that makes an equality. */
export function randomRows({ truth, unit, random }) {
  const n = truth.length;
  const rows = random.uniform() < 0.6 ? plainShapeRows([], [...Array(n + 1).keys()]) : [];
  const limits = rows.map(() => 0);
  for (let count = Math.floor(random.uniform() * 2 * n); count > 0; count--) {
    const row = tabulate(n, () => (random.uniform() < 3 / n ? Math.round(2 * random.normal()) : 0));
    const kind = random.uniform();
    const limit = unit * (dot(row, truth) + (kind < 0.3 ? 0 : 10 ** (3 * random.uniform() - 1)));
    rows.push(row);
    limits.push(limit);
    if (kind > 0.05) continue;
    rows.push(row.map((value) => -value));
    limits.push(-limit);
  }
  return { rows, limits };
}
