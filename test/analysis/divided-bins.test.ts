import { describe, expect, it } from "vitest";
import {
  LEFT_BEYOND,
  MATTERS_FROM,
  outerCuts,
  PART_HOLDS,
  PRECISE_FROM,
} from "../../src/analysis/inputs/default-bins/outer-cuts.js";
import { readInputs } from "../../src/analysis/inputs/inputs.js";
import { isAdded, isInMargin } from "../../src/analysis/inputs/response/divided-truth.js";
import { assumptionsOf } from "../../src/analysis/model/assumptions/list.js";
import { allowedBy } from "../../src/analysis/model/assumptions/assumption.js";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../src/formats/analysis-file/resolve.js";
import { openFile } from "../../src/formats/open-file.js";
import { compare, coverage, unfold } from "../../src/index.js";
import { Notes } from "../../src/notes.js";
import { randomStream } from "../nature/random.js";
import { evenEdges, slotOf, total } from "../nature/world.js";
import {
  drawnEvents,
  excessOf,
  FROM_BELOW,
  growingEdges,
  histogram,
  latticeEvents,
  noiseFree,
  OPEN_ABOVE,
} from "../support/outer-events.js";
import { codes, expectClose } from "../support/results.js";

const inputsOf = (keys) => readInputs(keys, new Notes());
const edgesOf = (keys) => Array.from(inputsOf(keys).axes.truth.edges);
const undivided = (keys) => edgesOf({ ...keys, ratioBend: undefined, bendScale: undefined });
const estimates = (result) => result.methods["bias-aware"].intervals.map(({ estimate }) => estimate);
const negated = (values) => values.map((x) => -x);

function mirrored({ events, data, bins, recoEdges, ...keys }) {
  return {
    ...keys,
    events: { ...events, truth: negated(events.truth), reco: negated(events.reco) },
    data: data.toReversed(),
    bins: negated(bins).reverse(),
    recoEdges: negated(recoEdges).reverse(),
  };
}

/** Drawn events with x^−4 from 70, a margin below 100 and an open bin from 300. */
const BOTH = { ...OPEN_ABOVE, range: [70, 10_000], bins: [100, 140, 200, 300, Infinity] };
const drawn = {
  events: drawnEvents(BOTH, 100_000, 1),
  data: { values: drawnEvents(BOTH, 50_000, 2).reco },
  bins: BOTH.bins,
  ratioBend: 0.1,
  diagnostics: false,
};

describe("a straight ratio, on data without noise,", () => {
  const worlds = [
    ["events from below", FROM_BELOW],
    ["an open last bin", OPEN_ABOVE],
  ];

  it.each(worlds)("is within the bias bound beside %s", (_, world) => {
    for (const size of [300, 3000, 1e6, 1e7, 1e8]) {
      const { keys, truth } = noiseFree(world, size);
      expect(excessOf(unfold(keys), truth)).toBeLessThan(0.2);
    }
  });

  it.each(worlds)("is within it too where %s must be one column", (_, world) => {
    const { keys, truth } = noiseFree(world, 1e6);
    expect(excessOf(unfold({ ...keys, fineBins: undivided(keys) }), truth)).toBeLessThan(0.2);
  });

  it.each(worlds)("is within it beside %s on a mirrored axis", (_, world) => {
    const { keys, truth } = noiseFree(world, 1e6);
    expect(excessOf(unfold(mirrored(keys)), truth.toReversed())).toBeLessThan(0.2);
  });

  it.each(worlds)("is within it beside %s with weights of both signs", (_, world) => {
    const events = latticeEvents(world, 200_000);
    const weight = events.weight.map((w, k) => w * [1.5, 2, -0.5, 1][k % 4]);
    const { keys, truth } = noiseFree(world, 1e6, { ...events, weight });
    expect(excessOf(unfold(keys), truth)).toBeLessThan(0.2);
  });
});

describe("two axes", () => {
  const random = randomStream(3);
  const pt = latticeEvents(BOTH, 200_000);
  const y = pt.truth.map((_, k) => 3 * ((k * Math.SQRT2) % 1));
  const measured = y.map((x) => x + 0.25 * random.normal());
  const bins = { pt: BOTH.bins, y: [0, 1, 2] };
  const recoEdges = { pt: [...growingEdges(85, 600, 14), 900, 20_000], y: evenEdges(-1, 2.5, 7) };
  const weights = pt.weight.map((w, k) => w * BOTH.ratio(pt.truth[k]) * (1 + y[k] / 2));
  function filled(first, second, edges) {
    const rows = edges.y.slice(1).map((_, row) => {
      const own = weights.map((w, k) => (slotOf(edges.y, second[k]) === row + 1 ? w : 0));
      return histogram(first, own, edges.pt);
    });
    return rows.flat();
  }
  const scale = 1e6 / total(filled(pt.truth, y, bins));
  const [truth, data] = [filled(pt.truth, y, bins), filled(pt.reco, measured, recoEdges)].map((contents) =>
    contents.map((content) => scale * content),
  );
  const events = { truth: { pt: pt.truth, y }, reco: { pt: pt.reco, y: measured }, weight: pt.weight };
  const keys = { events, data, bins, recoEdges, ratioBend: 0.1, simulationNoise: false, diagnostics: false };
  const axesOf = (given) =>
    Object.fromEntries(
      inputsOf(given).axes.truth.layout[0].axes.map(({ name, edges }) => [name, Array.from(edges)]),
    );

  it("keep a straight ratio within the bias bound, and test a prediction in the wide bins", () => {
    const result = unfold({ ...keys, predictions: [{ source: truth }] });
    expect(excessOf(result, truth)).toBeLessThan(0.2);
    expect(result.predictions[0].chi2).toBeLessThan(2);
    const whole = axesOf({ ...keys, ratioBend: undefined });
    expect(excessOf(unfold({ ...keys, fineBins: whole }), truth)).toBeLessThan(0.2);
  });

  it("get up to four bins at each end that events cross, in either order", () => {
    const axes = axesOf(keys);
    const beyond = (edges, low, high) => [
      edges.filter((x) => x < low),
      edges.filter((x) => x > high && x < Infinity),
    ];
    expect([...beyond(axes.pt, 100, 300), ...beyond(axes.y, 0, 2)].map(({ length }) => length)).toEqual([
      4, 4, 0, 3,
    ]);
    expect(axesOf({ ...keys, events: { ...events, truth: { y, pt: pt.truth } } })).toEqual(axes);
  });

  it.each([
    ["all", { pt: "all" }],
    ["auto", { pt: "auto" }],
    ["a sum", {}],
  ])("keep the range of a slice that is %s along a divided axis", (_, slice) => {
    const slices = {
      ...keys,
      bins: [
        { pt: BOTH.bins, y: [0, 1] },
        { ...slice, y: [1, 2] },
      ],
    };
    const labels = (given) => inputsOf(given).wide.bins.map(({ label }) => label);
    expect(labels(slices)).toEqual(labels({ ...slices, ratioBend: undefined }));
  });
});

describe("the cuts beyond an edge", () => {
  const exponential = (count, changes) => ({
    distances: Float64Array.from({ length: count }, (_, k) => -Math.log(1 - (k + 0.5) / count)),
    weights: new Float64Array(count).fill(1),
    standsFor: 100,
    measured: 1e5,
    ...changes,
  });
  const beside = { fine: 0.25, wide: 2 };
  const cutsOf = (changes, axes = 1) => outerCuts(exponential(20_000, changes), beside, axes);

  it("grow from the width of the bin beside them, and leave the outermost events whole", () => {
    const cuts = cutsOf();
    expect(cuts[0]).toBeCloseTo(beside.fine);
    expect(cuts.at(-1)).toBeCloseTo(-Math.log(LEFT_BEYOND), 1);
  });

  it("are fewer on more axes", () =>
    expect([1, 2, 3, 4].map((axes) => cutsOf({}, axes).length)).toEqual([8, 4, 2, 2]));

  it("follow the events times the square of their depth in wide bins", () => {
    const count = (sensitivity) => cutsOf({ measured: sensitivity * beside.wide ** 2 }).length;
    const sizes = [MATTERS_FROM, PRECISE_FROM].flatMap((limit) => [0.95 * limit, 1.05 * limit]);
    expect(sizes.map(count)).toEqual([0, 8, 8, 16]);
  });

  it.each([
    ["simulated", 600, 1],
    ["sampled", 60, 1000],
  ])("leave each part enough %s events", (need, count, standsFor) => {
    const events = exponential(count, { standsFor });
    const cuts = outerCuts(events, beside, 1);
    expect(cuts.length).toBeGreaterThan(1);
    expect(
      Math.min(...histogram(events.distances, undefined, [0, ...cuts, Infinity])),
    ).toBeGreaterThanOrEqual(PART_HOLDS[need]);
  });

  it("are none where there are no events, or weights cancel", () => {
    expect(outerCuts(exponential(0), beside, 1)).toEqual([]);
    expect(cutsOf({ weights: Float64Array.from({ length: 20_000 }, (_, k) => (k % 2 ? 1 : -1)) })).toEqual(
      [],
    );
  });
});

describe("added fine bins", () => {
  const [edges, whole] = [edgesOf(drawn), undivided(drawn)];
  const added = (all) => all.filter((x) => x < 100 || (x > 300 && x < Infinity));

  it("leave the other edges and the wide bins as they were, and raise no warning", () => {
    expect(edges.filter((x) => !added(edges).includes(x))).toEqual(whole);
    const result = unfold(drawn);
    expect(result.bins.map(({ low }) => low)).toEqual(BOTH.bins.slice(0, -1));
    expect([edges[0] < 100, edges.at(-2) > 600, result.warnings]).toEqual([true, true, []]);
  });

  it("follow the direction and the unit of the axis", () => {
    const { keys } = noiseFree(BOTH, 1e6);
    const counted = { ...keys, fineBins: 20 };
    const own = added(edgesOf(counted));
    expect(own).toHaveLength(16);
    expectClose(added(negated(edgesOf(mirrored(counted))).reverse()), own, 1e-2);
    const times = (values) => values.map((x) => 3.7 * x);
    const { events, bins, recoEdges } = keys;
    const stretched = {
      ...counted,
      events: { ...events, truth: times(events.truth), reco: times(events.reco) },
      bins: times(bins),
      recoEdges: times(recoEdges),
    };
    expectClose(edgesOf(stretched).slice(0, -1), times(edgesOf(counted)).slice(0, -1));
  });

  it("get reco bins that reach an open bin's events, unless something is given in the others", () => {
    const recoOf = (keys) => Array.from(inputsOf(keys).axes.reco.edges);
    const [reaching, plain] = [drawn, { ...drawn, ratioBend: undefined }].map(recoOf);
    expect(reaching).toEqual(expect.arrayContaining(plain));
    expect(reaching.at(-1)).toBeGreaterThan(2 * plain.at(-1));
    const ones = plain.slice(1).fill(1);
    const covariance = ones.map((_, i) => ones.map((_, k) => Number(i === k)));
    for (const given of [{ backgrounds: [{ source: ones }] }, { systematics: [{ name: "s", covariance }] }])
      expect(recoOf({ ...drawn, ...given })).toEqual(plain);
  });

  it("make no margin of events that are taken for fakes", () => {
    const own = edgesOf({ ...drawn, outOfRange: "fakes" });
    expect([own[0], own.at(-2) > 600]).toEqual([100, true]);
  });

  it("pass over a value that stands for absent", () => {
    const marked = (mark) => ({
      ...drawn.events,
      truth: drawn.events.truth.map((x, k) => (k % 20 ? x : mark)),
    });
    const expected = edgesOf({ ...drawn, events: marked(NaN) });
    expect(edgesOf({ ...drawn, events: marked(-999) })).toEqual(expected);
    expect(edgesOf({ ...drawn, events: { ...marked(0), missing: 0 } })).toEqual(expected);
  });

  it("give each value of a multiplicity its own bin", () => {
    const random = randomStream(4);
    const truth = Array.from({ length: 50_000 }, () => random.poisson(3));
    const reco = truth.map((n) =>
      random.chance(0.9) ? Math.max(0, Math.round(n + 0.5 * random.normal())) : NaN,
    );
    const keys = { ...drawn, events: { truth, reco }, data: { values: reco }, bins: [2, 3, 4, Infinity] };
    expect(edgesOf({ ...keys, recoEdges: evenEdges(0, 10, 10) })).toEqual([
      1,
      2,
      3,
      4,
      5,
      6,
      7,
      8,
      9,
      Infinity,
    ]);
    expect(unfold(keys).warnings).toEqual([]);
  });

  it("divide two open bins that meet", () => {
    const events = { truth: drawn.events.truth, reco: drawn.events.reco };
    const result = unfold({ ...drawn, events, bins: [-Infinity, 100, Infinity] });
    expect(result.fine.edges.length).toBeGreaterThan(10);
    expect(result.warnings).toEqual([]);
  });

  const ones = whole.slice(1).fill(1);
  const table = { values: ones, edges: whole };
  const recoBins = inputsOf({ ...drawn, ratioBend: undefined }).axes.reco.bins;
  const flatResponse = Array.from({ length: recoBins }, () => ones);
  it.each([
    ["few data", { data: { values: drawn.data.values.slice(0, 300) } }],
    ["least squares", { method: ["bias-aware", "ls"] }],
    ["given fine edges", { fineBins: whole }],
    ["a prior", { prior: ones }],
    ["a flat prior", { prior: "flat" }],
    ["generated events", { generated: { values: drawn.events.truth } }],
    ["an efficiency", { efficiency: ones }],
    ["constraints", { constraints: { A: [ones], b: [1e9] } }],
    ["a study's truth", { truth: ones }],
    ["a study's factors on the outside", { trueOutside: [2, 1] }],
    ["a side's generated", { systematics: [{ name: "s", up: { generated: ones } }] }],
    ["universes of responses", { systematics: [{ name: "s", universes: [flatResponse, flatResponse] }] }],
    ["a prediction as a list of the fine bins", { predictions: [{ source: ones }] }],
    ["a prediction with the fine edges", { predictions: [{ source: table }] }],
  ])("are left out with %s", (_, keys) => expect(added(edgesOf({ ...drawn, ...keys }))).toEqual([]));

  it("are free of the shape and the slope, but not negative in a margin", () => {
    const inputs = inputsOf({ ...drawn, method: "po", shape: ["decreasing", "none"], ratioSlope: 0.01 });
    const { truth } = inputs.axes;
    const rows = allowedBy(
      assumptionsOf(inputs, new Float64Array(truth.bins).fill(1)),
      truth.bins,
    ).A.toRows();
    const margin = Array.from({ length: truth.bins }, (_, j) => j).filter((j) => isInMargin(truth, j));
    expect(margin).toHaveLength(edges.indexOf(100));
    const touching = rows.filter((row) => row.some(([j]) => isAdded(truth, j)));
    expect(touching).toEqual(margin.map((j) => [[j, -1]]));
    expect(rows.length - touching.length).toBe(3 * (whole.length - 3));
  });

  it("do not move the bins of bendScale", () => {
    for (const bendScale of [2, "all"]) {
      const keys = { ...drawn, bins: [100, 140, 200, 300], bendScale };
      expect(unfold(keys).bend.scale).toEqual(unfold({ ...keys, fineBins: undivided(keys) }).bend.scale);
    }
  });

  it("serve fractions, systematics and a study of coverage", () => {
    const weight = drawn.events.reco.map((x) => (x > 150 ? 1.02 : 1));
    const systematics = [
      { name: "weights", up: { weight } },
      { name: "own events", up: { events: drawnEvents(BOTH, 100_000, 5) } },
    ];
    const result = unfold({ ...drawn, systematics, normalize: true });
    expect(total(estimates(result))).toBeCloseTo(1);
    expect(result.warnings).toEqual([]);
    const study = coverage({ ...drawn, toys: 200, seed: 1 });
    expect(Math.min(...study.methods["bias-aware"].coverage)).toBeGreaterThan(0.9);
  });
});

describe("a prediction in the wide bins", () => {
  it.each([
    ["events from below", FROM_BELOW],
    ["an open bin", OPEN_ABOVE],
  ])("passes if it is true and fails if not, beside %s, also on a stored result", (_, world) => {
    const { keys, truth } = noiseFree(world, 1e6);
    const wrong = truth.map((content, k) => (k === 1 ? 1.05 : 1) * content);
    const predictions = [
      { source: truth },
      { source: { values: truth, edges: world.bins } },
      { source: wrong },
    ];
    const result = unfold({ ...keys, predictions });
    const chi2 = result.predictions.map((one) => one.chi2);
    expect(Math.max(chi2[0], chi2[1])).toBeLessThan(1);
    expect(chi2[2]).toBeGreaterThan(30);
    expect(codes(result)).not.toContain("prediction-bends");
    expectClose(
      compare(unfold(keys), predictions).predictions.map((one) => one.chi2),
      chi2,
    );
  });
});

describe("streamed lists", () => {
  const csv = (columns) => {
    const lists = Object.values(columns);
    const rows = lists[0].map((_, k) => lists.map((list) => list[k]).join());
    return new TextEncoder().encode([Object.keys(columns).join(), ...rows].join("\n"));
  };
  const files = {
    "sim.csv": csv({ gen: drawn.events.truth, rec: drawn.events.reco }),
    "data.csv": csv({ rec: drawn.data.values }),
  };
  const locate = async (name) => ({ file: await openFile(name, files[name]), sha256: name });
  const written = {
    ...drawn,
    events: { from: "sim.csv", truth: "gen", reco: "rec", recoWeight: "0.9" },
    data: { from: "data.csv", values: "rec" },
  };
  const load = (changes, allowance = 0) =>
    resolveKeys(
      checkedKeys({ ...written, ...changes }, "The analysis"),
      Object.assign(locate, { expand: async (source) => [source] }),
      { allowance },
    );

  it("are divided, and regrouped where the bend is taken away afterwards", async () => {
    const [divided, plain] = [await load({}), await load({ ratioBend: undefined })];
    expect([divided.events.read.isSample, edgesOf(divided)[0] < 100]).toEqual([true, true]);
    const ends = (keys) =>
      unfold({ ...keys, ratioBend: undefined, method: "po" }).methods.po.intervals.flatMap(
        ({ lower, upper }) => [lower, upper],
      );
    expectClose(ends(divided), ends(plain), 1e-6);
    expect(edgesOf({ ...plain, ratioBend: 0.1 })).toEqual(edgesOf(plain));
  });

  it("stay whole beside streamed generated events", async () => {
    const keys = await load({ generated: { from: "sim.csv", values: "gen", selection: "gen >= 100" } });
    expect(unfold(keys).fine.edges[0]).toBe(100);
  });
});

it("does not count an undivided open bin among fineBins", () => {
  const truth = Array.from({ length: 3000 }, (_, k) => 1 + (k + 0.5) / 1000);
  const keys = { events: { truth, reco: truth }, data: { values: truth }, fineBins: 8, method: "ls" };
  const recoEdges = Array.from({ length: 13 }, (_, k) => 1 + k / 4);
  const { fine, methods } = unfold({ ...keys, recoEdges, bins: [1, 2, 3, Infinity] });
  expect(fine.edges).toEqual([...recoEdges.slice(0, 9), Infinity]);
  for (const { estimate } of methods.ls.intervals) expect(estimate).toBeCloseTo(1000, 6);
});
