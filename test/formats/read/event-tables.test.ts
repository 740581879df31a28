import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { npy } from "../../support/npy-writer.js";
import { eventsOf, refusal } from "../../support/reading.js";
import { th1, tree } from "../../support/root-objects.js";
import { WEIGHTED_TREES } from "../../support/root-streamer.js";
import { writeRoot } from "../../support/root-writer.js";

const open = (contents, options) => openFile("a.root", writeRoot(contents, options));
const scalars = (entries) => ({ type: "double", entries });

describe("the events of a tree", () => {
  const lists = [[1, 2], [], [3], [4, 5, 6], []];
  const branches = {
    x: scalars([1, 2, 3, 4, 5]),
    v: { type: "vector<float>", entries: lists },
    a: { type: "int[]", entries: lists },
  };

  it("keep their vectors apart across baskets", async () => {
    const file = await open({ t: { ...tree(branches, 2), fWeight: 0.5 } }, { classes: WEIGHTED_TREES });
    expect(await file.events()).toMatchObject({ entries: 5, weight: 0.5, columns: ["x", "v", "a"] });
    expect(await eventsOf(file, ["x", "v", "a"])).toEqual({ x: [1, 2, 3, 4, 5], v: lists, a: lists });
  });

  it("come in chunks that cut baskets, which are read only when needed", async () => {
    const x = Array.from({ length: 70_000 }, (_, i) => i);
    const bytes = writeRoot({ t: tree({ x: scalars(x) }, 1000) }, { codec: null });
    let bytesRead = 0;
    const read = async (at, length) => ((bytesRead += length), bytes.subarray(at, at + length));
    const file = await openFile("a.root", { size: bytes.length, read });
    const chunks = (await file.events()).chunks(["x"])[Symbol.asyncIterator]();
    const first = (await chunks.next()).value.columns.get("x").values;
    expect(bytesRead).toBeLessThan(8 * x.length);
    const parts = [first];
    for await (const { columns } of chunks) parts.push(columns.get("x").values);
    expect(parts.join() === x.join()).toBe(true);
  });

  it.each([
    [{ a: tree(branches), b: tree(branches) }, "holds 2 trees"],
    [{ h: th1({ values: [0, 1, 0], edges: [0, 1] }) }, "no TTree or RNTuple"],
    [{ t: tree({ first: scalars([1, 2]), x: scalars([1]) }) }, "has 1 entries, but its tree has 2"],
  ])("are refused where they are unclear (%#)", async (contents, cause) => {
    expect(await refusal(eventsOf(await open(contents), ["x"]))).toContain(cause);
  });
});

describe("the events of", () => {
  it("a text table keep missing values, and take True and False as numbers", async () => {
    const file = await openFile("a.csv", Buffer.from("kind,pt,passed\nmu,1.5,True\ne,,False\nmu,3,True\n"));
    expect(await file.events()).toMatchObject({ entries: 3, columns: ["pt", "passed"] });
    expect(await eventsOf(file, ["passed", "pt"])).toEqual({ pt: [1.5, NaN, 3], passed: [1, 0, 1] });
  });

  it("a structured array are its fields, alone or in an archive", async () => {
    const records = npy("[('a', '<f8'), ('b', '<f8')]", 2, [1, 2, 3, 4]);
    for (const bytes of [records, zipSync({ "r.npy": records })])
      expect(await eventsOf(await openFile("a", bytes), ["b", "a"])).toEqual({ a: [1, 3], b: [2, 4] });
  });

  it("an archive are its arrays of one length", async () => {
    const array = (...values) => npy("'<f8'", values.length, values);
    const file = await openFile(
      "a.npz",
      zipSync({ "a.npy": array(1, 2), "b.npy": array(3, 4), "c.npy": array(5) }),
    );
    expect(await eventsOf(file, ["a", "b"])).toEqual({ a: [1, 2], b: [3, 4] });
    expect(await eventsOf(file, ["c"])).toEqual({ c: [5] });
    expect(await refusal(eventsOf(file, ["a", "c"]))).toContain('"a" has 2 values, but "c" has 1');
  });
});
