import { describe, expect, it } from "vitest";
import { Expressions } from "../../../src/formats/events/expression.js";
import { describeFile } from "../../../src/formats/inspect.js";
import { openFile } from "../../../src/formats/open-file.js";
import { refusal } from "../../support/reading.js";
import { writeRNTuple } from "../../support/rntuple-writer.js";
import { folder, list, th1, tree } from "../../support/root-objects.js";
import { writeRoot } from "../../support/root-writer.js";

async function valuesOf(bytes, text) {
  const table = await (await openFile("a.root", bytes)).events();
  const expressions = new Expressions(table.columns, "t", table);
  const evaluate = expressions.compile("key", text);
  const values = [];
  for await (const chunk of table.chunks([...expressions.used]))
    values.push(...evaluate({ ...chunk, first: 0 }).values);
  return values;
}

describe("a tree", () => {
  const leaf = (fTitle, fLen, more) => ({
    fLeaves: [{ class: "TLeafF", fName: fTitle[0], fTitle, fLen, ...more }],
  });
  const fLeafCount = { class: "TLeafI", fName: "n", fLen: 1 };
  const numbers = [
    [1, 2, 3, 4, 5, 6],
    [7, 8, 9, 10, 11, 12],
  ];
  const branches = {
    p: { type: "float", entries: numbers, members: leaf("p[2][3]/F", 6) },
    q: { type: "float[]", entries: [[1, 2, 3, 4], []], members: leaf("q[n][2]", 2, { fLeafCount }) },
    x: { type: "vector<float>", entries: [[1, 2, 3], [4]] },
    ok: { type: "vector<bool>", entries: [[1, 0, 1], [0]] },
    pt: { type: "vector<float>", entries: [[], []], members: { fClassName: "vector<vector<float> >" } },
    "jet.pt": { type: "float", entries: [1, 2] },
  };
  const named = (contents) => list(contents, "TList");
  const extras = {
    fAliases: named({ twice: { class: "TNamed", fTitle: "2*x" }, x: { class: "TNamed", fTitle: "0" } }),
    fFriends: named({ weights: { class: "TNamed" } }),
  };
  const classes = { TTree: "TNamed, TObjArray fBranches, TList* fAliases, TList* fFriends" };
  const bytes = writeRoot({ t: { ...tree(branches), ...extras } }, { classes });

  it("lists every axis of a leaf", async () => {
    const types = (await (await openFile("a.root", bytes)).list()).map(({ type }) => type);
    expect(types.slice(1, 3)).toEqual(["float[2][3]", "float[][2]"]);
  });

  it.each([
    ["p[1][0]", [4, 10]],
    ["p[1]", [4, 5, 6, 10, 11, 12]],
    ["q[][1]", [2, 4]],
    ["x[ok]", [1, 3]],
  ])("gives %s", async (text, expected) => expect(await valuesOf(bytes, text)).toEqual(expected));

  it.each([
    ["pt", "it is a vector<vector<float> >"],
    ["twice + 1", 'Write its formula, "2*x"'],
    ["weights.w", `friends, "weights", are not read`],
  ])("says why %s cannot be used", async (text, cause) =>
    expect(await refusal(valuesOf(bytes, text))).toContain(cause),
  );
});

describe("an RNTuple", () => {
  const fields = [
    { name: "p", type: "std::array<std::array<float,3>,2>", size: 2 },
    { name: "_0", type: "std::array<float,3>", parent: 0, size: 3 },
    { name: "_0", type: "float", parent: 1, columns: ["float"] },
    { name: "ok", type: "std::array<bool,2>", size: 2 },
    { name: "_0", type: "bool", parent: 3, columns: ["bit"] },
    { name: "v", type: "std::vector<std::vector<float>>", role: 1, columns: ["index"] },
    { name: "_0", type: "std::vector<float>", parent: 5, role: 1, columns: ["index"] },
    { name: "_0", type: "float", parent: 6, columns: ["float"] },
  ];
  const bytes = writeRNTuple(fields, [
    { entries: 1, pages: [[[1, 2, 3, 4, 5, 6]], [[0, 1]], [[0]], [], []] },
  ]);

  it("has arrays of several axes, and masks", async () => {
    expect(await valuesOf(bytes, "p[1][0]")).toEqual([4]);
    expect(await valuesOf(bytes, "p[ok]")).toEqual([4, 5, 6]);
  });

  it("refuses vectors of vectors by their type", async () =>
    expect(await refusal(valuesOf(bytes, "v[0]"))).toContain("std::vector<std::vector<float>>"));

  it("has zeros only before a field was added", async () => {
    const late = [{ name: "x", type: "float", columns: ["float"], first: 1 }];
    const clusters = [
      { entries: 2, pages: [[[5]]] },
      { entries: 2, pages: [[[6]]] },
    ];
    expect(await valuesOf(writeRNTuple(late, clusters.slice(0, 1)), "x")).toEqual([0, 5]);
    expect(await refusal(valuesOf(writeRNTuple(late, clusters), "x"))).toContain("do not fit its entries");
  });
});

it("describing a file reads each folder's keys once", async () => {
  const histograms = Object.fromEntries(
    Array.from({ length: 100 }, (_, k) => [`h${k}`, th1({ values: [0, k, 0], edges: [0, 1] })]),
  );
  const bytes = writeRoot({ ...histograms, a: folder({ b: folder(histograms) }) }, { codec: null });
  let bytesRead = 0;
  const read = async (at, length) => ((bytesRead += length), bytes.subarray(at, at + length));
  const { objects } = await describeFile(await openFile("a.root", { size: bytes.length, read }), "a.root");
  expect(objects.at(-1)).toMatchObject({ name: "a/b/h99", sum: 99 });
  expect(bytesRead).toBeLessThan(1.1 * bytes.length);
});
