import { describe, expect, it } from "vitest";
import { readResult } from "../../src/formats/result.js";
import { summaryOf } from "../../src/formats/write/summary.js";
import { unfold } from "../../src/index.js";
import { evenly, loadFrom, rootFile, treeOf, TWO_BINS } from "../support/event-files.js";

const STEPS = ["read", "failed", "undefinedSelection", "absent", "outside", "used"];
const flowOf = ({ cutFlow }, list, level) => {
  const flow = cutFlow.find((one) => one.list === list && one.level === level);
  return STEPS.map((step) => [flow[step].events, flow[step].weight]);
};
const messages = ({ warnings }, code) =>
  warnings.filter((one) => one.code === code).map((one) => one.message);

describe("a cut flow", () => {
  // The weights are powers of two, so a sum tells which events are in it.
  const columns = {
    gen: [0.5, 1.5, 0.5, 1.5, 0.5, 1.5, NaN, 7],
    rec: [0.5, 1.5, 0.5, 1.5, -999, 9, 0.5, NaN],
    ok: [1, 1, 0, NaN, 1, 1, 1, NaN],
    w: [1, 2, 4, 8, 16, 32, 64, 128],
  };
  const keysOf = (column, from) => ({
    events: {
      ...from,
      truth: column("gen"),
      reco: column("rec"),
      recoSelection: column("ok"),
      weight: column("w"),
      missing: -999,
    },
    data: { ...from, values: column("rec"), selection: column("ok"), missing: -999 },
    backgrounds: [{ source: { ...from, values: column("gen") }, scale: 0.01 }],
    ...TWO_BINS,
  });
  const files = { "a.root": rootFile({ t: treeOf(columns) }) };

  it.each([
    ["arrays", () => keysOf((name) => columns[name])],
    [
      "branches",
      () =>
        loadFrom(
          files,
          keysOf((name) => `a.root:t/${name}`),
        ),
    ],
    [
      "from",
      () =>
        loadFrom(
          files,
          keysOf((name) => name, { from: "a.root:t" }),
        ),
    ],
  ])("accounts for every event of %s", async (_, options) => {
    const result = unfold(await options());
    expect(flowOf(result, "events", "truth")).toEqual([
      [8, 255],
      [0, 0],
      [0, 0],
      [1, 64],
      [1, 128],
      [6, 63],
    ]);
    expect(flowOf(result, "events", "reco")).toEqual([
      [8, 255],
      [1, 4],
      [1, 8],
      [2, 144],
      [1, 32],
      [3, 67],
    ]);
    expect(flowOf(result, "data", "reco").map(([events]) => events)).toEqual([8, 1, 1, 2, 1, 3]);
    expect(flowOf(result, "backgrounds[0].source", "reco").map(([events]) => events)).toEqual([
      8, 0, 0, 1, 1, 6,
    ]);
    expect(summaryOf(result)).toContainEqual({
      topic: "",
      text: "data: 8 read, 1 failed, 1 undefined, 2 absent, 1 outside, 3 used",
    });
    expect(messages(result, "undefined-selection")).toEqual([
      expect.stringContaining("events.recoSelection is neither true nor false for 1 event of 8"),
      expect.stringContaining("data.selection"),
    ]);
    expect(readResult(JSON.parse(JSON.stringify(result))).cutFlow).toEqual(result.cutFlow);
  });

  it("is left out where there are only histograms", () => {
    const response = [
      [9, 1],
      [1, 9],
    ];
    expect(
      unfold({ response, generated: { values: [20, 20] }, data: [50, 60], bins: "all" }),
    ).not.toHaveProperty("cutFlow");
  });

  it("counts a list as arrays once a program has changed it", async () => {
    const options = await loadFrom(
      files,
      keysOf((name) => name, { from: "a.root:t" }),
    );
    const data = { ...options.data, weight: Array.from(options.data.values, () => 3) };
    expect(flowOf(unfold({ ...options, data }), "data", "reco")).toEqual([
      [4, 12],
      [0, 0],
      [0, 0],
      [0, 0],
      [1, 3],
      [3, 9],
    ]);
  });

  describe("of many events on two axes", () => {
    const SIZE = 60_000;
    const [x, y, u] = [Math.SQRT2, Math.E, Math.sqrt(7)].map((step) => evenly(SIZE, step));
    const many = { "b.root": rootFile({ t: treeOf({ x, y, u }) }) };
    const [from, edges] = ["b.root:t", { x: [0, 0.4, 0.8], y: [0, 0.5, 1] }];
    const keys = {
      events: {
        from,
        truth: { x: "x", y: "y" },
        reco: { x: "x", y: "y" },
        recoSelection: "u < 0.9",
        weight: "2",
        recoWeight: "2 + u",
      },
      data: { from, values: { x: "x", y: "y" }, selection: "u < 0.8" },
      systematics: [
        { name: "scale", up: { reco: { x: "1.1 * x" } } },
        { name: "w", up: { weight: "2 + x" } },
      ],
      fineBins: edges,
      recoBins: edges,
      bins: edges,
      method: "ls",
    };
    const counted = (holds) => {
      const own = u.filter((_, k) => holds(k));
      return [
        own.length,
        expect.closeTo(
          own.reduce((total, value) => total + 2 + value, 0),
          5,
        ),
      ];
    };
    const expected = (factor) => [
      counted(() => true),
      counted((k) => u[k] >= 0.9),
      [0, 0],
      [0, 0],
      counted((k) => u[k] < 0.9 && factor * x[k] >= 0.8),
      counted((k) => u[k] < 0.9 && factor * x[k] < 0.8),
    ];

    it.each([
      [false, undefined],
      [true, 0],
    ])("is the same whether they are streamed (%s)", async (isSample, allowance) => {
      const options = await loadFrom(many, keys, allowance);
      expect([options.events.read.isSample, options.data.read.isSample]).toEqual([isSample, isSample]);
      const result = unfold(structuredClone(options));
      expect(flowOf(result, "events", "reco")).toEqual(expected(1));
      expect(flowOf(result, "systematics[0].up.events", "reco")).toEqual(expected(1.1));
      expect(flowOf(result, "data", "reco")[5][0]).toBe(counted((k) => u[k] < 0.8 && x[k] < 0.8)[0]);
      expect(result.cutFlow).toHaveLength(5);
    });

    it("counts streamed data in the reco bins that are left after regrouping", async () => {
      const response = [
        [9, 1, 0],
        [1, 9, 1],
        [0, 1, 9],
      ];
      const given = {
        response,
        truthEdges: [0, 0.4, 0.8, 1],
        recoEdges: [0, 0.4, 0.8, 1],
        recoBins: [0, 0.4, 0.8],
      };
      const options = await loadFrom(many, { ...given, bins: "all", data: { from, values: "x" } }, 0);
      expect(flowOf(unfold(options), "data", "reco")[4][0]).toBe(x.filter((value) => value >= 0.8).length);
    });
  });
});

describe("lists of one sample", () => {
  const SIZE = 2000;
  const [x, u, v] = [Math.SQRT2, Math.sqrt(3), Math.sqrt(7)].map((step) => evenly(SIZE, step));
  const columns = { gen: x.map((value) => 2 * value), u, v, sign: v.map((value) => (value < 0.15 ? -1 : 1)) };
  const files = { "a.root": rootFile({ t: treeOf(columns), copy: treeOf(columns) }) };
  const from = "a.root:t";
  const events = { from, truth: "gen", reco: "gen", recoSelection: "u < 0.8" };
  const generated = { from, values: "gen" };
  const side = (own) => ({
    systematics: [{ name: "s", up: { events: { from, truth: "gen", reco: "1.02 * gen", ...own } } }],
  });
  const warned = async ({ events: own, ...keys }, code = "lists-disagree") =>
    messages(
      unfold(
        await loadFrom(files, { events: { ...events, ...own }, data: [900, 800], ...TWO_BINS, ...keys }),
      ),
      code,
    );

  it.each([
    [{ events: { weight: "sign" }, generated }, "events has a weight, and generated has none"],
    [{ generated: { ...generated, weight: "1 + v" } }, "generated has a weight, and events has none"],
    [
      { events: { weight: "sign" }, generated: { ...generated, weight: "3 * sign" } },
      "times as much as one of generated",
    ],
    [{ generated: { ...generated, from: { source: from, scale: 2 } } }, "weighs 0.5 times"],
    [{ events: { weight: "1380", recoWeight: "0.9" } }, "is typically 0.000652 times the weight"],
    [{ events: { weight: "sign", recoWeight: "0.9" } }, "has another sign than the weight in 15%"],
    [{ events: { weight: "0.5 + v", recoWeight: "0.9 + u / 10" } }, "does not rise and fall"],
    [
      { events: { weight: "9" }, systematics: [{ name: "s", up: { recoWeight: "1.1" } }] },
      "systematics[0].up.recoWeight",
    ],
    [{ events: { truthSelection: "v < 0.5" }, generated }, "and generated has no selection"],
    [
      { events: { truthSelection: "v < 0.5" }, generated: { ...generated, selection: "v < 0.6" } },
      "in the same tables",
    ],
    [{ reconstructed: generated }, "and reconstructed has no selection"],
    [side({}), "systematics[0].up.events has no recoSelection"],
    [
      { events: { recoSelection: "u < 0.8 && v < 0.9" }, ...side({ recoSelection: "u < 0.8" }) },
      "fewer conditions",
    ],
    [
      { events: { weight: "sign" }, ...side({ recoSelection: "u < 0.8" }) },
      "systematics[0].up.events has none",
    ],
    [{ events: { recoWeight: "0.9" }, ...side({ recoSelection: "u < 0.8" }) }, "events has a recoWeight"],
  ])("warn of %j", async (keys, message) =>
    expect(await warned(keys)).toEqual([expect.stringContaining(message)]),
  );

  it.each([
    { events: { weight: "sign * (0.5 + v)", recoWeight: "sign * (0.5 + v) * (0.6 + u / 2)" } },
    { events: { weight: "0.95 * sign" }, generated: { from: "a.root:copy", values: "gen", weight: "sign" } },
    { events: { truthSelection: "v < 0.5" }, generated: { ...generated, selection: "!(v >= 0.5)" } },
    { events: { truthSelection: "v < 0.5" }, generated: { ...generated, selection: true } },
    side({ recoSelection: "1.02 * u < 0.8" }),
    { systematics: [{ name: "s", up: { truthSelection: "v < 0.99", recoSelection: true } }] },
  ])("let %j pass", async (keys) => expect(await warned(keys)).toEqual([]));

  it("are compared as arrays too", () => {
    const { gen, sign } = columns;
    const options = {
      events: { truth: gen, reco: gen, weight: sign },
      generated: { values: gen },
      data: [900, 800],
    };
    const systematics = [{ name: "s", up: { recoSelection: u.map((value) => +(value < 0.9)) } }];
    expect(messages(unfold({ ...options, systematics, ...TWO_BINS }), "lists-disagree")).toEqual([
      expect.stringContaining("generated has none"),
    ]);
  });

  it.each([
    [{ generated: [1000, 1000] }, 1],
    [{ generated: { ...generated, from: "a.root:copy" } }, 1],
    [{ generated, events: { weight: "0.95" } }, 1],
    [{ generated }, 0],
    [{}, 0],
  ])("warn where a side's weights cannot reach generated: %j", async (keys, count) => {
    const systematics = [
      { name: "pdf", up: { weight: "1 + v / 10" } },
      { name: "sf", up: { recoWeight: "0.9" } },
    ];
    expect(await warned({ ...keys, systematics }, "unvaried-generated")).toEqual(
      Array(count).fill(expect.stringContaining("under the systematic pdf, but")),
    );
  });
});

describe("objects that no index picks", () => {
  const files = {
    "a.root": rootFile({
      t: treeOf({
        gen: [[0.5, 1.5, 0.5], [1.5], [1.5, 0.5]],
        rec: [[1.5, 0.5], [], [0.5, 1.5, 1.5]],
        toGen: [[1, -1], [], [1, 0, 0]],
        toReco: [[-1, 0, -1], [-1], [1, 0]],
        best: [1, 0, 1],
      }),
    }),
  };
  const from = "a.root:t";
  const warned = async (events, keys) =>
    messages(
      unfold(await loadFrom(files, { events: { from, ...events }, data: [9, 9], ...TWO_BINS, ...keys })),
      "unpicked-objects",
    );

  it("are lost misses, unless generated has them", async () => {
    const events = { truth: "gen[toGen] * 1", reco: "rec" };
    expect(await warned(events)).toEqual([expect.stringContaining("never picks 3 of the 6 elements of gen")]);
    expect(await warned(events, { generated: { from, values: "gen" } })).toEqual([]);
  });

  it("are lost fakes, unless reconstructed has them", async () => {
    const events = { truth: "gen", reco: "rec[toReco]" };
    expect(await warned(events)).toEqual([expect.stringContaining("never picks 2 of the 5 elements of rec")]);
    expect(await warned(events, { reconstructed: { from, values: "rec" } })).toEqual([]);
  });

  it("are not the others of an entry that has its one object", async () => {
    expect(await warned({ truth: "gen[best]", reco: "rec[0]" })).toEqual([]);
    expect(await warned({ truth: "gen[toGen[0]]", reco: "rec[0]" })).toHaveLength(1);
  });
});
