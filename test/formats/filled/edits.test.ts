import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { unfold } from "../../../src/index.js";
import { expectSameResult, fill, loadEvents, loadFilled, tableOf } from "../../support/filling.js";

const sources = { sim: tableOf(1, 6000), data: tableOf(2, 5000), "h.json": [1, 2] };
const KEYS = {
  events: { from: "sim", truth: "x", reco: "rx", weight: "w" },
  data: { from: "data", values: "rx" },
  bins: [1, 2, 3, Infinity],
  ratioBend: 0.1,
  diagnostics: false,
  systematics: [
    { name: "weight", up: { weight: "w2" } },
    { name: "pdf", universes: "w * pdf" },
  ],
};
const folder = await fill(sources, KEYS);
const edited = async (changes, own = folder) => unfold(await loadFilled(own, () => changes));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("a filled analysis that is edited", () => {
  it.each([{ ratioBend: 0.3, level: 0.9 }, { method: "ls" }])(
    "gives what the events give with %o",
    async (changes) => {
      expectSameResult(await edited(changes), unfold(await loadEvents(sources, { ...KEYS, ...changes })));
    },
  );

  it("drops a systematic", async () => {
    const options = await loadFilled(folder, ({ systematics }) => ({ systematics: systematics.slice(1) }));
    const keys = { ...KEYS, systematics: KEYS.systematics.slice(1) };
    expectSameResult(unfold(options), unfold(await loadEvents(sources, keys)));
  });

  it("keeps its fine bins under other wide ones, which may end at an added edge", async () => {
    const { fine } = await edited({});
    const added = fine.edges.filter((edge) => edge > 3 && edge < Infinity)[1];
    const bins = [1.5, 2.25, added, Infinity];
    const result = await edited({ bins });
    expect(result.fine.edges).toEqual(fine.edges);
    expect(result.bins.map(({ low }) => low)).toEqual(bins.slice(0, -1));
    const { x } = sources.data;
    const { lower, upper } = result.methods["bias-aware"].intervals[1];
    const truth = x.filter((value) => value >= 2.25 && value < added).length;
    expect([lower < truth, truth < upper, upper < 2 * truth]).toEqual([true, true, true]);
  });

  it("uses the edges of a count of bins for that count alone", async () => {
    const own = await fill(sources, { ...KEYS, systematics: [], bins: 3 });
    expect((await edited({ bins: 2 }, own)).bins).toHaveLength(2);
  });

  it.each([
    [{ bins: [1, 1.3, 3] }, /1.3 lies between 1.25 and 1.5 .* 1, 1.25, 1.5, 1.75, .* run widebin fill again/],
    [{ recoBins: [1, 1.01] }, /recoBins: the edge .* filled reco edges.* run widebin fill again/],
    [{ fineBins: 4 }, /fineBins is a count/],
    [
      { systematics: [{ name: "a", up: { weight: "2 * w" } }] },
      /systematics\[0\].up.weight needs the events/,
    ],
    [{ systematics: [{ name: "a", universes: "pdf" }] }, /systematics\[0\].universes needs the events/],
    [{ events: "histograms.npz:data" }, /is not simulated events/],
    [{ data: "histograms.npz:events" }, /is simulated events/],
    [{ data: "histograms.npz:dat" }, /Did you mean "data"/],
  ])("refuses %j", async (changes, message) => {
    await expect(edited(changes)).rejects.toThrow(message);
  });

  it("warns where a bend that came later would have divided the open bin", async () => {
    const own = await fill(sources, { ...KEYS, systematics: [], ratioBend: undefined, method: "ls" });
    expect(codes(await edited({}, own))).not.toContain("undivided-bins");
    expect(codes(await edited({ ratioBend: 0.1, method: "bias-aware" }, own))).toContain("undivided-bins");
  });
});

describe("the stored histograms", () => {
  const repacked = (change) => {
    const members = unzipSync(folder.histograms);
    change(members);
    return { ...folder, histograms: zipSync(members) };
  };
  const rewritten = (from, to) =>
    repacked(
      (members) => (members["widebin.json"] = strToU8(strFromU8(members["widebin.json"]).replace(from, to))),
    );

  it("have the sums of the weights and of their squares", async () => {
    const file = await openFile("h.npz", folder.histograms);
    const { values, variances, xEdges, yEdges } = await file.read("events/migration");
    const [i, j] = [4, yEdges.indexOf(1)];
    const { x, rx, w } = sources.sim;
    const inCell = w.filter(
      (_, k) => rx[k] >= xEdges[i] && rx[k] < xEdges[i + 1] && x[k] >= 1 && x[k] < 1.25,
    );
    expect(inCell.length).toBeGreaterThan(5);
    expect(values[i + 1][j + 1]).toBeCloseTo(inCell.reduce((total, one) => total + one));
    expect(variances[i + 1][j + 1]).toBeCloseTo(inCell.reduce((total, one) => total + one * one, 0));
  });

  it("keep a warning that only the events show, and the files of the events", async () => {
    const own = await fill(sources, { ...KEYS, systematics: [], data: { from: "data", values: "bad" } });
    const { warnings, provenance } = await edited({}, own);
    expect(warnings.find(({ code }) => code === "repeated-value").message).toMatch(
      /^When the events were filled: data/,
    );
    expect(provenance.inputs).toContainEqual({ source: "sim", sha256: "sum of sim" });
    expect(provenance.inputs).toContainEqual({
      source: "histograms.npz:data",
      sha256: "sum of the histograms",
    });
  });

  it("are the same bytes again", async () => {
    expect(Buffer.from((await fill(sources, KEYS)).histograms).equals(folder.histograms)).toBe(true);
  });

  it.each([
    ["an edited number", repacked((members) => members["data/values.npy"][200]++), /was changed after/],
    [
      "an array less",
      repacked((members) => delete members["events/migration/variances.npy"]),
      /was changed after/,
    ],
    ["an edited edge", rewritten("1.25", "1.26"), /was changed after/],
    ["a later version", rewritten('"version":1', '"version":2'), /version 2.*Upgrade/],
    ["no manifest", repacked((members) => delete members["widebin.json"]), /no array "data"/],
    [
      "a flipped bit",
      { ...folder, histograms: folder.histograms.map((byte, k) => byte ^ Number(k === 150)) },
      /damaged/,
    ],
    ["a lost end", { ...folder, histograms: folder.histograms.slice(0, -30) }, /damaged or cut short/],
  ])("are refused with %s", async (_, own, message) => {
    await expect(loadFilled(own)).rejects.toThrow(message);
  });
});
