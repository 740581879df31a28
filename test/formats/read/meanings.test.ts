import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { composed } from "../../../src/analysis/options/composed.js";
import { openFile } from "../../../src/formats/open-file.js";
import { digitsOf, eventsOf, plain, readAs, refusal } from "../../support/reading.js";

const open = (name, content) => openFile(name, Buffer.from(content));

/** A HEPData table with a row `[low, high, value]` for each bin. */
function table(header, rows, { units = "GeV", errors = [] } = {}) {
  const bins = rows.map(([low, high]) => ({ low, high }));
  const values = rows.map(([, , value]) => ({ value, errors }));
  return (
    `independent_variables: ${JSON.stringify([{ header: { name: "pT", units }, values: bins }])}\n` +
    `dependent_variables: ${JSON.stringify([{ header: { name: header }, values }])}\n`
  );
}

describe("published errors", () => {
  it.each([
    [{ "Total stat": 5, "Data stat": 4, "MC stat": 3 }, 25],
    [{ "Data stat": 4, "MC stat": 3, total: 9 }, 25],
    [{ "sys,stat": 3, "sys,lumi": 4 }, 9],
    [{ stat: 2, "sys,stat": 3, "sys,MC stat": 4 }, 4],
    [{ "stat+sys": 5, "Total uncertainty": 5 }, 25],
    [{ "total correlated": 3, "total uncorrelated": 4 }, 25],
    [{ stat: 3, "non-stat": 4 }, 9],
  ])("count once in %j", async (sizes, variance) => {
    const errors = Object.entries(sizes).map(([label, symerror]) => ({ label, symerror }));
    expect((await readAs("a.yaml", table("N", [[0, 1, 0.5]], { errors }))).variances).toEqual([variance]);
  });

  const scatter = (head, more = "") =>
    `BEGIN YODA_SCATTER2D_V2 /a\n${head}\nPath: /a\n---\n0.5 0.5 0.5 10.5 5 5${more}\nEND YODA_SCATTER2D_V2\n`;

  it.each([
    ['ErrorBreakdown: {0: {stat: {dn: -3, up: 3}, "sys,lumi": {dn: -4, up: 4}}}', "", 9],
    ["ErrorBreakdown: {0: {lumi: {dn: -4, up: 4}, stat: {dn: -3,\n      up: 2}}}", "", 9],
    ["ErrorBreakdown:\n  0:\n    stat:\n      dn: -3\n      up: 3", "", 9],
    ["ErrorBreakdown: '{0: {stat: {dn: -3, up: 3}}}'", "", 9],
    ["ErrorBreakdown: {0: {a: {dn: -3, up: 3}}}", "", 25],
    ['Variations: ["", "stat"]', " 3 3", 9],
  ])("come from YODA's %j", async (head, more, variance) => {
    expect((await readAs("a.yoda", scatter(head, more))).variances).toEqual([variance]);
  });

  it("are refused where YODA's breakdown is garbled", async () => {
    expect(await refusal(readAs("a.yoda", scatter("ErrorBreakdown: {0: {stat: 3}}")))).toContain(
      "ErrorBreakdown",
    );
  });
});

describe("bin widths", () => {
  const rows = [
    [0, 10, 7],
    [10, 30, 2.5],
  ];
  const read = async (...given) => (await open("a.yaml", table(...given))).read();

  it.each([
    ["Events / 10 GeV", "GeV"],
    ["Events / (10 GeV)", ""],
    ["Events / $10\\,\\mathrm{GeV}$", "GeV"],
    ["Entries per 0.01 TeV", "GeV"],
    ["Events / 10", ""],
  ])("are counted in the unit of %s", async (header, units) => {
    const source = await read(header, rows, { units });
    expect(() => composed({ data: source })).toThrow("perWidth: true");
    expect(plain(composed({ data: { source, perWidth: true } }).data.values)).toEqual([7, 5]);
  });

  it("are not undone twice by a scale that allows for that unit, and another scale is refused", async () => {
    const given = { source: await read("Events / 10 GeV", rows), perWidth: true, scale: 0.1 };
    expect(plain(composed({ data: given }).data.values)).toEqual([7, 5]);
    expect(composed({ backgrounds: [given] }).backgrounds[0].scale).toBe(1);
    expect(() => composed({ data: { ...given, scale: 2 } })).toThrow("per a width of 10");
  });

  it("need no word where the bins are that wide", async () => {
    expect(await read("Events / 10 GeV", [[0, 10, 2.5]])).not.toHaveProperty("perWidthSign");
  });

  it("never divide a YODA histogram", async () => {
    const text = "BEGIN YODA_HISTO1D_V2 /a\n---\n0 2 6 6 0 0 6\nEND YODA_HISTO1D_V2\n";
    const source = await (await open("a.yoda", text)).read();
    expect(composed({ predictions: [{ source }] }).predictions[0].perWidth).toBe(false);
  });
});

it("refuses YAML with a tag that is not known, or with aliases that repeat without end", async () => {
  expect(await refusal(readAs("a.yaml", table("N", [[0, 1, 77]]).replace("77", "!percent 77")))).toContain(
    "tag",
  );
  expect(await refusal(readAs("a.yaml", "dependent_variables: &a [*a]"))).toContain("nested");
});

describe("a table of bin centres", () => {
  it("has edges if they are evenly spaced, under a header in a comment", async () => {
    const text = "# Bin Center, Our Spectrum, Our Stat Unc,\n0.9, 5.5, 2\n1.1, 6.5, 3\n1.3, 7.5, 4\n";
    const edges = [0.8, 1, 1.2, 1.4];
    expect(await readAs("a.txt", text, undefined, "histogram")).toEqual({
      values: [5.5, 6.5, 7.5],
      variances: [4, 9, 16],
      edges,
    });
    expect(await readAs("a.txt", text, undefined, "edges")).toEqual(edges);
    expect(await readAs("a.txt", text, "Bin Center", "edges")).toEqual(edges);
  });

  it.each(["centre,width,n\n1,2,5\n4,4,7", "centre,xerr,n\n1,1,5\n4,2,7"])(
    "has the edges of %j",
    async (text) => {
      expect(await readAs("a.csv", text, undefined, "histogram")).toEqual({
        values: [5, 7],
        edges: [0, 2, 6],
      });
    },
  );

  it("has none if they are uneven", async () => {
    const text = "centre,n\n1,5\n4,7\n9,8";
    expect(await readAs("a.csv", text, undefined, "histogram")).toEqual([5, 7, 8]);
    expect(await refusal(readAs("a.csv", text, "centre", "edges"))).toContain("not evenly spaced");
  });
});

it("takes an infinite outer edge of a histogram, and no inner one", async () => {
  const read = (edges) => readAs("a.json", `{"values": [1, 2], "edges": [${edges}]}`, undefined, "histogram");
  expect((await read('"-inf", 1, Infinity')).edges).toEqual([-Infinity, 1, Infinity]);
  expect(await refusal(read("0, Infinity, Infinity"))).toContain("edge 2");
});

it.each(["pt,w\n", ",pt,w", "pt;w\r\n", "pt w\n"])(
  "takes the header %j alone for no events",
  async (text) => {
    expect(await eventsOf(await open("a.csv", text), ["pt", "w"])).toEqual({ pt: [], w: [] });
    expect(await refusal(readAs("a.csv", text, undefined, "histogram"))).toContain("no rows of numbers");
  },
);

describe("integers beyond 2^53", () => {
  const words = ["-9223372036854775807", "9007199254740993", "5"];
  const npy = (type) =>
    Buffer.concat([
      Buffer.from(
        `\x93NUMPY\x01\x00\x76\x00${`{'descr': ${type}, 'fortran_order': False, 'shape': (3,), }`.padEnd(118)}`,
        "latin1",
      ),
      Buffer.from(BigInt64Array.from(words, BigInt).buffer),
    ]);

  it.each([
    ["a.csv", `x,word\n${words.map((word) => `0.5,${word}\n`).join("")}`],
    ["a.npy", npy("[('word', '<i8')]")],
    ["a.npz", zipSync({ "word.npy": npy("'<i8'") })],
  ])("stay exact in %s", async (name, content) => {
    expect(await digitsOf(await open(name, content), "word")).toEqual(words);
  });
});
