import { describe, expect, it } from "vitest";
import { checkedKeys } from "../../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../../src/formats/analysis-file/resolve.js";
import {
  evenly,
  inputsOf,
  loadFrom,
  rootFile,
  simulationOf,
  treeOf,
  TWO_BINS,
} from "../../support/event-files.js";

// Event 7 of run 2 is a miss, and event 9 a fake.
const truth = { run: [1, 1, 2, 2], event: [7, 8, 7, 8], pt: [0.5, 1.5, 0.5, 1.5], w: [1, 2, 4, 8] };
const reco = {
  run: [2, 1, 1, 1],
  event: [8, 9, 7, 8],
  pt: [0.5, 1.5, 0.5, 1.5],
  w: [8, 16, 1, 2],
  sf: [0.5, 0.5, 1, 1],
};
const events = {
  from: "a.root:reco",
  truthFrom: "a.root:truth",
  matchBy: ["run", "event"],
  truth: "pt",
  reco: "pt",
  weight: "w",
};
const fileOf = (ownTruth, ownReco) =>
  rootFile({ truth: treeOf({ ...truth, ...ownTruth }), reco: treeOf({ ...reco, ...ownReco }) });
const load = (own, files = { "a.root": fileOf() }, keys = {}, allowance) =>
  loadFrom(files, { events: { ...events, ...own }, ...TWO_BINS, ...keys }, allowance);
const simulated = async (...given) => simulationOf(inputsOf(await load(...given)));
const times = (factor) => ({
  cells: [1, 0, 8, 2].map((cell) => factor * cell),
  generated: [5 * factor, 10 * factor],
  fakes: [0, 16 * factor],
});

describe("matchBy", () => {
  it("makes a miss or a fake of an entry with no partner", async () =>
    expect(await simulated()).toEqual(times(1)));

  it("takes each selection and weight from its own tree", async () => {
    const own = { recoWeight: "w * sf", truthSelection: "w != 2", recoSelection: "w != 1" };
    expect(await simulated(own)).toEqual({ cells: [0, 0, 4, 0], generated: [5, 8], fakes: [0, 10] });
  });

  it("matches within each file that has both trees, under its scale", async () => {
    const from = ["a.root:reco", { source: "b.root:reco", scale: "1 + 2" }];
    const files = { "b.root": fileOf(), "a.root": fileOf() };
    expect(await simulated({ from, truthFrom: "*.root:truth" }, files)).toEqual(times(4));
  });

  it("matches across files that are split otherwise", async () => {
    const part = (start, end) =>
      rootFile({
        t: treeOf(
          Object.fromEntries(Object.entries(truth).map(([name, all]) => [name, all.slice(start, end)])),
        ),
      });
    const files = { "a.root": fileOf(), "1.root": part(0, 1), "2.root": part(1) };
    const own = {
      from: { source: "a.root:reco", scale: 2 },
      truthFrom: ["2.root:t", "1.root:t"],
      matchBy: "run, event",
    };
    expect(await simulated(own, files)).toEqual(times(2));
  });

  it("tells apart event numbers that one double stands for", async () => {
    const wide = ({ event }) => ({
      event: { type: "long", entries: event.map((number) => 2n ** 62n + BigInt(number)) },
    });
    expect(await simulated({}, { "a.root": fileOf(wide(truth), wide(reco)) })).toEqual(times(1));
  });

  it("pairs vectors, and makes a miss or a fake of each element with no partner", async () => {
    const doubled = ({ pt }) => ({ pt: pt.map((value) => [value, value]) });
    expect(await simulated({}, { "a.root": fileOf(doubled(truth), doubled(reco)) })).toEqual(times(2));
  });

  it("reads sides and universes from both trees", async () => {
    const pdf = ({ w }) => ({ pdf: w.map(() => [2, 3]) });
    const systematics = [
      { name: "pdf", universes: "w * pdf" },
      { name: "flip", up: { reco: "2 - pt" } },
    ];
    const keys = { systematics, generated: { from: "a.root:truth", values: "pt", weight: "w" } };
    const { universes, variations } = inputsOf(
      await load({}, { "a.root": fileOf(pdf(truth), pdf(reco)) }, keys),
    );
    expect(universes[0].sides.map(simulationOf)).toEqual([times(2), times(3)]);
    expect(simulationOf(variations[0].up)).toEqual({
      cells: [0, 1, 2, 8],
      generated: [5, 10],
      fakes: [16, 0],
    });
  });

  it.each([
    [{ matchBy: "event" }, {}, {}, "entry 3 of a.root:reco has event = 8, as an earlier one does"],
    [{}, { run: [1, 1, 1, 2] }, {}, "entry 2 of a.root:truth has run = 1, event = 7"],
    [{}, { run: [1, 3, 3, 2], event: [7, 7, 7, 8] }, {}, "entry 2 of a.root:truth has run = 3"],
    [{}, { run: [3, 3, 4, 4] }, {}, "no entry of a.root:reco has a partner"],
    [{}, {}, { event: [8, NaN, 7, 6] }, "entry 1 is absent"],
    [{}, {}, { event: [8, 2 ** 60, 7, 6] }, "too large to be exact"],
    [{ weight: "own" }, { own: [1, 1, 1, 1] }, {}, "Give recoWeight"],
    [{ truth: "sf" }, {}, {}, 'in a.root:truth: there is no column "sf"'],
    [{ truthFrom: { source: "a.root:truth", scale: 2 } }, {}, {}, "have the scales 1 and 2"],
    [{ truthFrom: undefined }, {}, {}, "Give truthFrom"],
  ])("refuses %j %j %j", (own, ownTruth, ownReco, message) =>
    expect(load(own, { "a.root": fileOf(ownTruth, ownReco) })).rejects.toThrow(message),
  );

  it("refuses what it could not hold, before it reads an entry", async () => {
    const file = { format: "test", events: async () => ({ entries: 1e8, columns: Object.keys(reco) }) };
    const locate = async (source) => ({ file, object: source.split(":")[1] });
    const loading = resolveKeys(
      checkedKeys({ events }, ""),
      Object.assign(locate, { expand: async (one) => [one] }),
    );
    await expect(loading).rejects.toThrow("use smaller files that each hold both");
  });
});

describe("entries in order", () => {
  it("pair up", async () =>
    expect(await simulated({ matchBy: undefined })).toEqual({
      cells: [5, 0, 0, 10],
      generated: [5, 10],
      fakes: [0, 0],
    }));

  it.each([
    ["a.root:reco", "a.root:short"],
    ["a.root:short", "a.root:reco"],
  ])("must be as many", (from, truthFrom) => {
    const files = { "a.root": rootFile({ reco: treeOf(reco), short: treeOf({ pt: [1], w: [1] }) }) };
    return expect(load({ from, truthFrom, matchBy: undefined }, files)).rejects.toThrow(
      "a.root:short has 1 entries and a.root:reco has more",
    );
  });
});

describe("two trees of many chunks, streamed on two axes", () => {
  const SIZE = 70_000;
  const [x, y, u] = [Math.SQRT2, Math.E, Math.sqrt(7)].map((step) => evenly(SIZE, step));
  const all = Array.from(x.keys());
  const table = (rows) =>
    treeOf({ id: rows, x: rows.map((k) => x[k]), y: rows.map((k) => y[k]), u: rows.map((k) => u[k]) });
  const files = {
    "a.root": rootFile({
      all: table(all),
      truth: table(all.filter((k) => k % 10 > 0)),
      reco: table(all.filter((k) => k % 7 > 0).reverse()),
    }),
    "b.root": rootFile({ start: table(all.slice(0, 1000)), end: table(all.slice(1000)) }),
  };
  const edges = { x: [0, 0.5, 1], y: [0, 0.5, 1] };
  const migration = async (own, allowance) => {
    const given = {
      truth: { x: "x", y: "y" },
      reco: { x: "x + u / 5", y: "y" },
      weight: "1 + id % 3",
      ...own,
    };
    const options = await loadFrom(
      files,
      { events: given, fineBins: edges, recoBins: edges, bins: edges },
      allowance,
    );
    expect(options.events.read.isSample).toBe(allowance === 0);
    const { cells, generated, fakes } = inputsOf(options).migration;
    return [cells.values.copy().data, generated.values, fakes.values];
  };

  it("are one tree with selections, if matched", async () =>
    expect(await migration({ from: "a.root:reco", truthFrom: "a.root:truth", matchBy: "id" }, 0)).toEqual(
      await migration({ from: "a.root:all", truthSelection: "id % 10 > 0", recoSelection: "id % 7 > 0" }),
    ));

  it("are one tree, if in order", async () =>
    expect(await migration({ from: "a.root:all", truthFrom: ["b.root:start", "b.root:end"] }, 0)).toEqual(
      await migration({ from: "a.root:all" }),
    ));
});
