import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { LIMITS } from "../../../src/limits.js";
import { readAs, refusal } from "../../support/reading.js";
import { folder, th1, tree } from "../../support/root-objects.js";
import { be, join } from "../../support/root-streamer.js";
import { writeRoot, zlib } from "../../support/root-writer.js";

const limit = (key) => `the limit is ${LIMITS[key].toLocaleString("en-US")}.`;

/** A file of `size` bytes that repeats `unit`, whose length must be a power of two. */
const endless = (unit, size) => ({ size, read: async (_, length) => Buffer.alloc(length, unit) });

/** A header and no values: the refusal must come before they are looked for. */
function npy(shape, type = "'<f8'") {
  const text = `{'descr': ${type}, 'fortran_order': False, 'shape': (${shape},), }`;
  return Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(118)}`, "latin1");
}

/** Changes one 32-bit number of a ROOT file, wherever it follows `before`. */
function patched(bytes, before, from, to) {
  const [old, changed] = [from, to].map((value) => join(before, be.int(value)).toString("latin1"));
  return Buffer.from(
    bytes.toString("latin1").replaceAll(old, () => changed),
    "latin1",
  );
}

const branch = (type, members) => writeRoot({ t: tree({ x: { type, entries: [1], members } }) });
const axis = { type: "regular", lower: 0, upper: 1, bins: 7000 };
const sparse = { axes: [axis, axis], storage: { type: "int", index: [[], []], values: [] } };

describe("an input past a limit", () => {
  it.each([
    ["cells", "a.npy", npy([7000, 7000])],
    ["cells", "a.npz", zipSync({ "x.npy": npy([7000, 7000]) })],
    ["cells", "a.json", JSON.stringify(sparse)],
    ["cells", "a.csv", endless(`${"5,".repeat(127)}5\n`, 2 ** 27), undefined, "matrix"],
    ["matrixRows", "a.npy", npy([2e6, 2])],
    ["matrixRows", "a.csv", endless("5,7\n", 2 ** 24), undefined, "matrix"],
    ["events", "a.npy", npy([3e7])],
    ["events", "a.csv", endless("5\n", 2 ** 26), undefined, "events"],
    ["events", "a.root", branch("double", { fEntries: 3e7 }), "t/x"],
    ["events", "a.root", branch("vector<double>", { fTotBytes: 2e8 }), "t/x"],
    ["textBytes", "a.csv", endless("5\n", 2 ** 31)],
    ["lineLength", "a.csv", endless("5,", 2 ** 28)],
    ["jsonBytes", "a.json", endless("[1, ", 2 ** 28)],
    ["jsonValues", "a.json", `[${"1,".repeat(LIMITS.jsonValues + 1)}1]`],
    ["jsonContainers", "a.json", `[${"[],".repeat(LIMITS.jsonContainers)}[]]`],
    ["decompressedBytes", "a.npy", npy([1e7], "[('x', '<f8'), ('tag', '|S99')]")],
    ["decompressedBytes", "a.root", branch("double", { fTotBytes: 1e9 }), "t/x"],
    ["nesting", "a.json", "[".repeat(100)],
  ])("is refused for %s in %s", async (key, ...file) => {
    expect(await refusal(readAs(...file))).toContain(limit(key));
  });

  it("is refused for too many columns", async () => {
    expect(await refusal(readAs("a.csv", "5,".repeat(100_000)))).toContain("line 1 has 100,001 cells");
  });

  it("is refused for ROOT folders nested too deep", async () => {
    const deep = Array.from({ length: 70 }).reduce((inner) => ({ a: folder(inner) }), {});
    const file = await openFile("a.root", writeRoot(deep));
    expect(await refusal(file.list())).toContain(limit("nesting"));
  });

  it("is refused for the number of keys that a ROOT folder declares", async () => {
    const bytes = patched(writeRoot({}), join(be.TString("TDirectory"), be.short(0)), 0, 1e6);
    expect(await refusal(readAs("a.root", bytes))).toContain(limit("objects"));
  });

  it("is refused for the cells of a ROOT histogram from its first block alone", async () => {
    const values = Array(777).fill(0);
    let size;
    const codec = (block) => {
      size ??= block.length;
      return zlib(patched(block, [], values.length, 5e7));
    };
    const bytes = writeRoot({ h: th1({ values, edges: { bins: 775, low: 0, high: 1 } }) }, { codec });
    expect(await refusal(readAs("a.root", patched(bytes, be.short(4), size, 4e8), "h"))).toContain(
      limit("cells"),
    );
  });
});
