import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { internals } from "../internals.js";

export const PER_FILE = 250_000;
const evenly = (count) => Array.from({ length: count + 1 }, (_, k) => 100 + (400 * k) / count);
export const EDGES = { fineBins: evenly(40), recoBins: evenly(20) };

export const FILLS = {
  Nominal: { weights: [], scales: [] },
  "20 weights": { weights: Array.from({ length: 20 }, (_, k) => `w${k}`), scales: [] },
  "5 scales, up and down": {
    weights: [],
    scales: [1, 2, 3, 4, 5].flatMap((k) => [1 + k / 200, 1 - k / 200]),
  },
};

/** A folder with `count` copies of a ROOT file of compressed floats. Links would be refused as one file named twice. */
export async function writeEvents(folder, count, { weights, entries = PER_FILE }) {
  const { writeRoot, tree, seeded } = await internals(
    "../test/support/root-writer",
    "../test/support/root-objects",
    "../test/support/seeded",
  );
  const random = seeded(1);
  const column = (value) => Array.from({ length: entries }, (_, k) => value(random(), k));
  const gen = column((u) => 1e5 * (1 - Math.log(1 - u)));
  const columns = {
    gen,
    rec: column((u, k) => gen[k] * (0.9 + 0.2 * u)),
    eta: column((u) => 6 * u - 3),
    w: column((u) => 0.5 + u),
    ...Object.fromEntries(weights.map((name) => [name, column((u) => 0.95 + 0.1 * u)])),
  };
  const branches = Object.entries(columns).map(([name, values]) => [
    name,
    { type: "float", entries: values },
  ]);
  const files = Array.from({ length: count }, (_, k) => join(folder, `${k}.root`));
  mkdirSync(folder, { recursive: true });
  writeFileSync(files[0], writeRoot({ t: tree(Object.fromEntries(branches), 8000) }));
  for (const file of files.slice(1)) copyFileSync(files[0], file);
  return files;
}

export function writeAnalysis(path, folder, { weights, scales }) {
  const scaled = (factor) => ({ reco: `rec * ${factor} / 1000` });
  const analysis = {
    events: {
      from: `${folder}/*.root:t`,
      truth: "gen / 1000",
      reco: "rec / 1000",
      recoSelection: "abs(eta) < 2.5",
      weight: "w",
    },
    data: EDGES.recoBins.slice(1).map((high) => Math.round(3000 * Math.exp(-high / 100))),
    truthEdges: EDGES.fineBins,
    recoEdges: EDGES.recoBins,
    bins: [100, 150, 200, 300, 500],
    ratioBend: "10%",
    diagnostics: false,
    systematics: [
      ...weights.map((name) => ({ name, up: { weight: `w * ${name}` } })),
      ...scales.flatMap((up, k) =>
        k % 2 ? [] : { name: `scale ${k / 2}`, up: scaled(up), down: scaled(scales[k + 1]) },
      ),
    ],
  };
  writeFileSync(path, JSON.stringify(analysis));
  return path;
}
