import { describe, expect, it } from "vitest";
import { filledFolder } from "../../../src/formats/filled/folder.js";
import { coverage, unfold } from "../../../src/index.js";
import { expectSameResult, loadEvents, loadFilled, tableOf } from "../../support/filling.js";

const EDGES = [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4];
const falling = (size) => EDGES.slice(1).map((x) => Math.round(size * Math.exp(-x / 2)));
const sources = {
  sim: tableOf(1, 5000),
  data: tableOf(2, 4000),
  other: tableOf(3, 300),
  long: tableOf(4, 42_000),
  "data.json": { values: falling(1000), edges: EDGES, binLabels: [..."abcdefgh"] },
  "small.json": falling(20),
  "weights.json": [0.01, -0.02, 0.03].map((k) => Array.from({ length: 5000 }, (_, e) => 1 + k * (e % 7))),
  "response.json": {
    values: falling(1).map((_, i) => falling(900).map((n, j) => Math.round(n * 0.2 ** Math.abs(i - j)))),
    ...{ xEdges: EDGES, yEdges: EDGES, xName: "reco", yName: "truth" },
  },
};

const events = { from: "sim", truth: "x", reco: "rx", weight: "w", recoSelection: "pass" };
const data = { from: "data", values: "rx", selection: "pass" };
const BASE = { events, data, bins: [0, 1, 2, 4], ratioBend: 0.1, diagnostics: false };
const SMALL = { ...BASE, fineBins: EDGES, recoBins: EDGES };
const other = { from: "other", values: "rx", weight: "w" };
const columns = { truth: "sim:x", reco: "sim:rx", weight: "sim:w", recoSelection: "sim:pass" };
const systematics = [
  { name: "pile up*", up: { weight: "w2" }, down: { recoWeight: "0.9 * w" } },
  { name: "scale", up: { reco: "1.02 * rx" } },
  { name: "pdf", universes: "w * pdf" },
];
const jets = {
  ...SMALL,
  events: { from: "sim", truth: "jets", reco: "rjets", weight: "w" },
  data: { from: "data", values: "rjets" },
};
const inTwo = { from: "sim", truth: { x: "x", y: "y" }, reco: { x: "rx", y: "ry" }, recoWeight: "rw / w" };
const twoAxes = { ...BASE, events: inTwo, data: { from: "data", values: { y: "ry", x: "rx" } } };

const HELD = {
  "default bins": { events, data, diagnostics: false, method: "ls" },
  "a count of bins, with a title": { ...BASE, bins: 3, title: "no: #1 [x]", level: "1sigma" },
  "an open bin and a margin": {
    ...BASE,
    bins: [1, 2, 3, Infinity],
    fineBins: 8,
    systematics: [systematics[1]],
  },
  "every kind of list": {
    ...SMALL,
    events: { ...events, recoWeight: "rw" },
    generated: { from: "sim", values: "x", weight: "w" },
    reconstructed: { from: "sim", values: "rx", weight: "w", selection: "pass" },
    prior: { from: "data", values: "x" },
    backgrounds: [{ source: other, scale: 2, divideBy: "small.json", uncertainty: 0.1 }],
    systematics: [
      ...systematics,
      {
        name: "own",
        up: { events: { from: "data", truth: "x", reco: "rx" }, generated: { ...data, values: "x" } },
      },
      { name: "seen", up: { data: { ...data, values: "rx2" }, backgrounds: [{ source: other }] } },
    ],
  },
  "plain columns, and sides as arrays": {
    ...SMALL,
    events: columns,
    data: { values: "data:bad" },
    generated: { values: "sim:x", weight: "sim:w" },
    systematics: [
      { name: "weight", up: { weight: "sim:w2" }, down: { reco: "sim:rx2", weight: "sim:w2" } },
      { name: "truth", up: { truth: "sim:y" } },
      { name: "array", universes: "weights.json" },
    ],
  },
  "histograms beside events": {
    ...BASE,
    data: "data.json",
    backgrounds: [{ name: "a", source: { sum: ["small.json", { source: "small.json", scale: 0.5 }] } }],
    predictions: [{ source: "data.json" }],
    fineBins: EDGES,
  },
  "events beside a response": {
    ...BASE,
    events: undefined,
    response: "response.json",
    truthAxis: "y",
    recoBins: 4,
    interpolate: 2,
  },
  "a discrete variable": {
    ...BASE,
    events: { from: "sim", truth: "n", reco: "n" },
    data: { from: "data", values: "n" },
    bins: [-0.5, 0.5, 1.5, 3.5],
  },
  "several axes": {
    ...twoAxes,
    bins: { x: [0, 2, Infinity], y: 2 },
    fineBins: { x: 3, y: 2 },
    systematics: [{ name: "y", up: { reco: { y: "y" } } }],
  },
  slices: {
    ...twoAxes,
    fineBins: { x: [0, 1, 2, 3, 4], y: [0, 1, 2] },
    bins: [
      { x: [0, 2, 4], y: [0, 1] },
      { x: [0, 4], y: [1, 2] },
    ],
  },
  "several entries in an event": {
    ...jets,
    recoEdges: EDGES,
    recoBins: [0, 1, 2, 2.5, 3, 4],
    generated: { from: "sim", values: "jets", weight: "w" },
    backgrounds: [{ source: { ...other, values: "rjets" } }],
    systematics: [systematics[2], { name: "own", up: { events: { ...jets.events, from: "data" } } }],
  },
  channels: {
    ...{
      bins: [1, 2, 4],
      ratioBend: 0.1,
      diagnostics: false,
      recoBins: EDGES,
      systematics: [systematics[1]],
    },
    channels: [
      ...["y < 1", "y >= 1"].map((selection) => ({
        name: selection,
        events: { ...events, recoSelection: selection },
        data: { ...data, selection },
        backgrounds: [{ name: "b", source: other, uncertainty: "free" }],
      })),
      {
        name: "control",
        recoBins: [0, 2, 4],
        data: { from: "other", values: "x" },
        backgrounds: [{ name: "b", source: other, uncertainty: "free" }],
      },
    ],
  },
  "channels of one simulation": {
    ...{
      bins: [0, 2, 4],
      fineBins: 6,
      recoBins: 4,
      ratioBend: 0.1,
      diagnostics: false,
      prior: { from: "data", values: "jets" },
    },
    generated: { from: "sim", values: "jets", weight: "w" },
    channels: ["y < 1", "y >= 1"].map((selection) => ({
      name: selection,
      events: { ...jets.events, recoSelection: selection },
      data: { ...jets.data, selection },
    })),
  },
  measurements: {
    systematics: [systematics[2]],
    measurements: { jets, x: { ...SMALL, backgrounds: [{ source: other }] } },
    derived: [{ name: "ratio", value: "jets / x" }],
  },
  "measurements of plain columns": {
    independent: true,
    measurements: {
      a: { ...SMALL, events: columns },
      b: { ...SMALL, events: columns, data: { values: "data:rx2" } },
    },
  },
};

const long = {
  ...BASE,
  events: { ...events, from: "long", recoWeight: "rw" },
  data: { ...data, from: "long" },
};
const STREAMED = {
  "an open bin": { ...long, bins: [1, 2, 3, Infinity], fineBins: 4, systematics: [systematics[1]] },
  measurements: {
    measurements: {
      a: { ...jets, events: { ...jets.events, from: "long" } },
      b: { ...SMALL, events: long.events },
    },
  },
};

async function both(keys, allowance) {
  const options = await loadEvents(sources, keys, allowance);
  return [await loadFilled(filledFolder(options)), options];
}

describe("a filled analysis gives the result of its events", () => {
  it.each(Object.entries(HELD))("with %s", async (_, keys) => {
    expectSameResult(...(await both(keys)).map((options) => unfold(options)));
  });

  it.each(Object.entries(STREAMED))("that were streamed, with %s", async (_, keys) => {
    const [filled, options] = await both(keys, 0);
    expect((options.measurements?.a ?? options).events.read.isSample).toBe(true);
    expectSameResult(unfold(filled), unfold(options));
  });

  it("in a study", async () => {
    const keys = { ...SMALL, toys: 3, redrawResponse: true };
    expectSameResult(...(await both(keys)).map((options) => coverage(options)));
  });
});
