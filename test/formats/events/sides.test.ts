import { describe, expect, it } from "vitest";
import { unfold } from "../../../src/index.js";
import {
  evenly,
  inputsOf,
  loadFrom,
  rootFile,
  simulationOf,
  treeOf,
  TWO_BINS,
} from "../../support/event-files.js";

describe("a side that replaces one expression", () => {
  const columns = {
    gen: [0.5, 0.5, 1.5, 1.5, 0.9],
    rec: [0.9, 0.5, 1.5, 1.2, 0.5],
    ok: [1, 1, 1, 0, 0],
    w: [1, 2, 4, 8, 16],
    recUp: [1.08, 0.6, 1.8, 1.44, 0.6],
    genUp: [0.6, 0.6, 1.8, 1.8, 1.08],
    loose: [1, 1, 1, 1, 0],
    twice: [2, 4, 8, 16, 32],
  };
  const files = { "a.root": rootFile({ t: treeOf(columns) }) };
  const keysOf = (side, column, from) => ({
    events: {
      ...from,
      truth: column("gen"),
      reco: column("rec"),
      recoSelection: column("ok"),
      weight: column("w"),
    },
    systematics: [
      { name: "s", up: Object.fromEntries(Object.entries(side).map(([key, name]) => [key, column(name)])) },
    ],
    ...TWO_BINS,
  });

  it.each([
    [{ reco: "recUp" }, [2, 1, 0, 4], [19, 12], [0, 0]],
    [{ truth: "genUp" }, [3, 0, 0, 4], [3, 28], [0, 0]],
    [{ recoSelection: "loose" }, [3, 0, 0, 12], [19, 12], [0, 0]],
    [{ truthSelection: "loose" }, [3, 0, 0, 4], [3, 12], [0, 0]],
    [{ reco: "recUp", weight: "twice" }, [4, 2, 0, 8], [38, 24], [0, 0]],
  ])("keeps all else: %j", async (side, cells, generated, fakes) => {
    for (const options of [
      keysOf(side, (name) => columns[name]),
      await loadFrom(
        files,
        keysOf(side, (name) => `a.root:t/${name}`),
      ),
      await loadFrom(
        files,
        keysOf(side, (name) => name, { from: "a.root:t" }),
      ),
    ])
      expect(simulationOf(inputsOf(options).variations[0].up)).toEqual({ cells, generated, fakes });
  });

  it("is refused where it could only be guessed", async () => {
    const keys = keysOf({ reco: "recUp" }, (name) => name, { from: "a.root:t" });
    const { systematics } = keysOf({ reco: "recUp" }, (name) => columns[name]);
    const loaded = await loadFrom(files, keys);
    expect(() => inputsOf({ ...loaded, systematics })).toThrow("were selected as they were read");
    expect(() => inputsOf({ response: [[1]], systematics })).toThrow("the response is a histogram");
    const events = { from: "a.root:t", truth: { x: "gen", y: "w" }, reco: { x: "rec", y: "w" } };
    await expect(loadFrom(files, { ...keys, events })).rejects.toThrow(
      "which of the axes x and y it replaces",
    );
  });
});

describe("many events", () => {
  const SIZE = 50_000;
  const [x, y, u] = [Math.SQRT2, Math.E, Math.sqrt(7)].map((step) => evenly(SIZE, step));
  const pdf = x.map((value) => [1.1, 1 + value / 5, 0.8]);
  const files = { "a.root": rootFile({ t: treeOf({ x: x.map((value) => 2 * value), y, u, pdf }) }) };
  const from = "a.root:t";

  it.each([undefined, 0])(
    "give what the side's own events give, with an allowance of %s",
    async (allowance) => {
      const events = {
        from,
        truth: { x: "x", y: "y" },
        reco: { x: "x + u / 9", y: "y" },
        recoSelection: "u < 0.9",
        weight: "1 + y",
        recoWeight: "0.9 * (1 + y)",
      };
      const edges = { x: [0, 1, 2], y: [0, 0.5, 1] };
      const keys = {
        events,
        data: { from, values: events.reco },
        fineBins: edges,
        recoBins: edges,
        bins: edges,
        method: "ls",
      };
      const methods = async (up, down, held) =>
        unfold(await loadFrom(files, { ...keys, systematics: [{ name: "s", up, down }] }, held)).methods;
      expect(await methods({ reco: { x: "1.02 * x" } }, { recoSelection: "u < 0.95" }, allowance)).toEqual(
        await methods(
          { events: { ...events, reco: { x: "1.02 * x", y: "y" } } },
          { events: { ...events, recoSelection: "u < 0.95" } },
        ),
      );
    },
  );

  it.each([undefined, 0])(
    "vary generated with their universes, with an allowance of %s",
    async (allowance) => {
      const keys = {
        events: {
          from,
          truth: "x",
          reco: "x",
          truthSelection: "u < 0.9",
          recoSelection: "u < 0.9",
          weight: "1 + y",
        },
        generated: { from: "a.root:t;1", values: "x", selection: "true", weight: "1+y" },
        systematics: [{ name: "pdf", universes: "(1 + y) * pdf" }],
        ...TWO_BINS,
      };
      const { sides } = inputsOf(await loadFrom(files, keys, allowance)).universes[0];
      const total = (universe, bin) =>
        x.reduce(
          (sum, value, k) => sum + (Math.floor(2 * value) === bin ? (1 + y[k]) * pdf[k][universe] : 0),
          0,
        );
      expect(sides.map((side) => simulationOf(side).generated)).toEqual(
        [0, 1, 2].map((universe) => [0, 1].map((bin) => expect.closeTo(total(universe, bin), 6))),
      );
    },
  );
});

describe("generated", () => {
  const files = {
    "a.root": rootFile({
      t: treeOf({
        gen: [
          [0.5, 1.5],
          [0.5, 1.5, 1.5],
        ],
        rec: [[1.5], [0.5]],
        to: [[1], [-1]],
        sf: [[0.9], [0.8]],
        w: [2, 3],
      }),
    }),
  };
  const generatedUnder = async (events, up) => {
    const keys = {
      events: { from: "a.root:t", ...events },
      generated: { from: "a.root:t", values: "gen" },
      systematics: [{ name: "s", up }],
    };
    return simulationOf(inputsOf(await loadFrom(files, { ...keys, ...TWO_BINS })).variations[0].up).generated;
  };

  it("follows the weight of an entry, and not that of other objects", async () => {
    const events = { truth: "gen[int(to)]", reco: "rec" };
    expect(await generatedUnder(events, { weight: "w" })).toEqual([5, 8]);
    expect(await generatedUnder(events, { weight: "sf" })).toEqual([2, 3]);
  });

  it("follows the truth where it has the same", async () =>
    expect(await generatedUnder({ truth: "gen", reco: "gen" }, { truth: "2 - gen" })).toEqual([3, 2]));

  it("follows weights where it is the events' own arrays", () => {
    const truth = [0.5, 0.5, 1.5, 1.5, 1.5];
    const systematics = [{ name: "s", up: { weight: [1, 2, 3, 4, 5] } }];
    const options = {
      events: { truth, reco: truth },
      generated: { values: [...truth] },
      systematics,
      ...TWO_BINS,
    };
    expect(simulationOf(inputsOf(options).variations[0].up).generated).toEqual([3, 12]);
  });
});
