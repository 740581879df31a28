import { describe, expect, it } from "vitest";
import { readInputs } from "../../../src/analysis/inputs/inputs.js";
import { checkedKeys } from "../../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../../src/formats/analysis-file/resolve.js";
import { openFile } from "../../../src/formats/open-file.js";
import { writtenKeys } from "../../../src/formats/write/packed-analysis.js";
import { unfold } from "../../../src/index.js";
import { Notes } from "../../../src/notes.js";
import { tree } from "../../support/root-objects.js";
import { WEIGHTED_TREES } from "../../support/root-streamer.js";
import { writeRoot } from "../../support/root-writer.js";

function rootFile(branches, fWeight = 1) {
  const typed = Object.entries(branches).map(([name, entries]) => [
    name,
    { type: Array.isArray(entries[0]) ? "vector<double>" : "double", entries },
  ]);
  return writeRoot(
    { t: { ...tree(Object.fromEntries(typed), 1000), fWeight } },
    { codec: null, classes: WEIGHTED_TREES },
  );
}

function load(keys, files, allowance) {
  const locate = async (source) => {
    const [name, object] = source.split(":");
    return { file: await openFile(name, files[name]), object, sha256: `sum of ${name}` };
  };
  const expand = async (source) =>
    source.startsWith("*") ? Object.keys(files).map((name) => `${name}:${source.split(":")[1]}`) : [source];
  return resolveKeys(checkedKeys(keys, "The analysis"), Object.assign(locate, { expand }), { allowance });
}

const inputsOf = (options) => readInputs(options, new Notes());
const list = (values) => Array.from(values);
const BINS = { fineBins: [0, 1, 2], recoBins: [0, 1, 2], bins: "all" };

describe("events with from", () => {
  // Two matched, a miss by its selection, a miss by −999, a fake, and one that fails both.
  const sample = {
    gen: [500, 1500, 500, 1500, 500, 500],
    rec: [500, 500, 500, -999, 1500, 500],
    eta: [0, 0, 0, 0, 3, 3],
    passed: [1, 1, 0, 1, 1, 0],
    w: [1, 2, 3, 4, 5, NaN],
    sf: [0.5, 0.25, NaN, NaN, 2, NaN],
  };
  const files = { "a.root": rootFile(sample), "b.root": rootFile(sample, 3) };
  const events = {
    from: "a.root:t",
    truth: "gen / 1000",
    reco: "rec / 1000",
    truthSelection: "abs(eta) < 2.5",
    recoSelection: "passed",
    weight: "w",
    recoWeight: "w * sf",
    missing: -999,
  };

  const expectSample = ({ migration, table }, factor, squares) => {
    expect(list(migration.cells.values.copy().data.subarray(0, 4))).toEqual([
      0.5 * factor,
      0,
      0.5 * factor,
      0,
    ]);
    expect(list(migration.generated.values)).toEqual([4 * factor, 6 * factor]);
    expect(list(migration.generated.variances)).toEqual([10 * squares, 20 * squares]);
    expect(list(migration.fakes.values)).toEqual([0, 10 * factor]);
    expect(list(table.weightProducts)).toEqual([0.5 * squares, squares]);
  };

  it("makes misses and fakes of selections, each level with its own weight", async () => {
    expectSample(inputsOf(await load({ events, ...BINS }, files)), 1, 1);
  });

  it("does the same from branches that are named one by one", async () => {
    const plain = { gen: sample.gen.map((x) => x / 1000), rec: [0.5, 0.5, 0.5, -999, 1.5, 0.5] };
    const file = rootFile(
      { ...sample, ...plain, fiducial: [1, 1, 1, 1, 0, 0], rw: [0.5, 0.5, NaN, -999, 10, 0] },
      2,
    );
    const names = {
      truth: "gen",
      reco: "rec",
      truthSelection: "fiducial",
      recoSelection: "passed",
      weight: "w",
      recoWeight: "rw",
    };
    const sources = Object.fromEntries(Object.entries(names).map(([key, name]) => [key, `c.root:t/${name}`]));
    expectSample(
      inputsOf(await load({ events: { ...sources, missing: -999 }, ...BINS }, { "c.root": file })),
      2,
      4,
    );
  });

  it("weighs each file by its tree's weight and its scale", async () => {
    expectSample(inputsOf(await load({ events: { ...events, from: "*.root:t" }, ...BINS }, files)), 4, 10);
    const from = ["a.root:t", { source: "b.root:t", scale: 2 }];
    expectSample(inputsOf(await load({ events: { ...events, from }, ...BINS }, files)), 7, 37);
  });

  it("fills data, backgrounds, generated and the prior", async () => {
    const values = (text, selection) => ({ from: "a.root:t", values: `${text} / 1000`, selection });
    const keys = {
      response: [
        [1, 0],
        [0, 1],
      ],
      responseKind: "counts",
      truthEdges: [0, 1, 2],
      recoEdges: [0, 1, 2],
      data: values("rec", "passed"),
      backgrounds: [{ source: { ...values("rec", "eta > 1"), weight: 0.1 } }],
      generated: values("gen"),
      prior: values("gen", "passed"),
    };
    const { counts, backgrounds, migration, prior } = inputsOf(await load(keys, files));
    expect([counts, backgrounds[0], migration.generated, prior].map((one) => list(one.values))).toEqual([
      [2, 1],
      [0.1, 0.1],
      [4, 2],
      [2, 2],
    ]);
  });

  it("says how it was read, and names every file", async () => {
    const written = { ...events, from: "*.root:t" };
    const { reading, provenance } = unfold(await load({ events: written, data: [30, 20], ...BINS }, files));
    expect(reading.find(({ topic }) => topic === "Events").text).toContain(
      "12 events read from *.root:t in 2 files; truth = gen / 1000 where abs(eta) < 2.5",
    );
    expect(provenance.analysis.events).toEqual(written);
    expect(provenance.inputs).toEqual(
      ["a", "b"].map((one) => ({ source: `${one}.root:t`, sha256: `sum of ${one}.root` })),
    );
  });

  it("packs only what is a file", () => {
    const named = [];
    const systematics = [
      { name: "a", up: { weight: "w * 2" } },
      { name: "b", universes: "ws" },
    ];
    writtenKeys(checkedKeys({ events, systematics }, ""), (source) => named.push(source));
    expect(named).toEqual(["a.root:t"]);
  });

  it.each([
    [{ recoSelection: "passed * 0.9" }, "a selection is true or false"],
    [{ recoSelection: "1" }, 'events.recoWeight, "w * sf", in a.root:t: entry 2 is absent'],
    [{ truthSelection: "eta > 9", recoSelection: "eta > 9" }, "none of the 6 events"],
    [{ from: ["*.root:t", { source: "b.root:t", scale: 2 }] }, "names b.root:t twice"],
    [{ truth: [1, 2] }, "must be an expression"],
  ])("refuses %j", (change, message) =>
    expect(load({ events: { ...events, ...change } }, files)).rejects.toThrow(message),
  );
});

describe("vector branches", () => {
  const files = {
    "v.root": rootFile({
      gen: [[0.5, 1.5], [], [1.5]],
      rec: [[0.5, 1.5], [], [0.5]],
      shifted: [[0.5], [1.5], [0.5]],
      w: [2, 100, 3],
    }),
  };
  const branches = (reco) => ({ truth: "v.root:t/gen", reco: `v.root:t/${reco}`, weight: "v.root:t/w" });

  it.each([branches("rec"), { from: "v.root:t", truth: "gen", reco: "rec", weight: "w" }])(
    "share the weight of their entry",
    async (events) => {
      const { migration } = inputsOf(await load({ events, ...BINS }, files));
      expect(list(migration.cells.values.copy().data.subarray(0, 4))).toEqual([2, 0, 3, 2]);
    },
  );

  it("are refused where their lengths differ, though the totals agree", () =>
    expect(load({ events: branches("shifted") }, files)).rejects.toThrow(
      "in entry 0, vectors of 2 and 1 elements",
    ));

  it("are refused beside a single value", () =>
    expect(load({ events: branches("w") }, files)).rejects.toThrow(
      "is one number in each entry, but truth is a vector",
    ));
});

describe("streamed events", () => {
  const SIZE = 30_000;
  const spread = (step, from = 0) => Array.from({ length: SIZE }, (_, k) => ((from + k) * step) % 1);
  // Each file has its own half of the spectrum, so a sample of the first would not do.
  const half = (start) => {
    const gen = spread(Math.SQRT2).map((u) => 5 * (start + u));
    const noise = spread(Math.sqrt(3));
    return rootFile({
      gen,
      rec: gen.map((x, k) => x + noise[k] - 0.5),
      u: spread(Math.sqrt(7)),
      y: spread(Math.E),
    });
  };
  const files = { "low.root": half(0), "high.root": half(1) };
  const from = "*.root:t";
  const keys = {
    events: {
      from,
      truth: "gen",
      reco: "rec",
      recoSelection: "u < 0.8",
      weight: "1 + y",
      recoWeight: "0.9 * (1 + y)",
    },
    data: { from, values: "rec", selection: "u < 0.72" },
    systematics: [
      { name: "tilt", up: { weight: "(1 + y) * (1 + u / 10)" }, down: { recoWeight: "0.85 * (1 + y)" } },
      {
        name: "scale",
        up: { events: { from, truth: "gen", reco: "1.01 * rec", recoSelection: "u < 0.72" } },
      },
    ],
    bins: [0, 4, 10],
    method: "ls",
  };
  const edges = { fineBins: [0, 1, 2, 4, 6, 8, 10], recoBins: [0, 1, 2, 3, 4, 5, 6, 8, 10] };
  const grid = {
    events: { ...keys.events, truth: { x: "gen", y: "y" }, reco: { x: "rec", y: "y" } },
    data: { ...keys.data, values: { y: "y", x: "rec" } },
    systematics: keys.systematics.slice(0, 1),
    ...Object.fromEntries(
      Object.entries({ ...edges, bins: keys.bins }).map(([key, x]) => [key, { x, y: [0, 0.5, 1] }]),
    ),
  };

  it.each([edges, grid])("give what events in memory give on the same bins", async (change) => {
    const [held, streamed] = [
      await load({ ...keys, ...change }, files),
      await load({ ...keys, ...change }, files, 0),
    ];
    expect([held, streamed].map(({ events, data }) => [events.read.isSample, data.read.isSample])).toEqual([
      [false, false],
      [true, true],
    ]);
    // Threads get a copy.
    expect(unfold(structuredClone(streamed)).methods).toEqual(unfold(held).methods);
  });

  it("choose bins from all the files, and count every event", async () => {
    const { axes, migration } = inputsOf(
      await load({ events: { from, truth: "gen", reco: "rec" } }, files, 0),
    );
    expect([axes.truth.edges[0], Math.floor(axes.truth.edges.at(-1))]).toEqual([0, 10]);
    expect(migration.generated.values.reduce((total, count) => total + count)).toBe(2 * SIZE);
  });

  it("refuse changes that their sums would not follow", async () => {
    const options = await load({ events: keys.events, ...edges }, files, 0);
    expect(() => inputsOf({ ...options, fineBins: [0, 5, 10] })).toThrow("the bins cannot be changed");
    const weight = options.events.weight.map((w) => 2 * w);
    expect(() => inputsOf({ ...options, events: { ...options.events, weight } })).toThrow(
      "weights cannot be changed",
    );
  });
});

it("takes a vector of weights as universes", async () => {
  const files = {
    "a.root": rootFile({
      x: [0.5, 1.5],
      ws: [
        [1, 2, 3],
        [4, 5, 6],
      ],
    }),
  };
  const events = { from: "a.root:t", truth: "x", reco: "x" };
  const { systematics } = await load({ events, systematics: [{ name: "pdf", universes: "ws" }] }, files);
  expect(systematics[0].universes.map((side) => list(side.events.weight))).toEqual([
    [1, 4],
    [2, 5],
    [3, 6],
  ]);
});
