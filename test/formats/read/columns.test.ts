import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { plain, readAs, readSample, refusal, sampleBytes, total } from "../../support/reading.js";
import { describeWithShared, sharedPath } from "../../support/shared.js";

// The expected values are those that test/samples/make-columns.py writes.
async function chunksOf(name, object, columns) {
  const table = await (await openFile(name, sampleBytes(name))).events(object);
  const chunks = [];
  for await (const chunk of table.chunks(columns)) chunks.push(chunk);
  return { table, chunks };
}

describe("a Parquet file", () => {
  it.each([
    ["pt", [1.5, NaN, 3.5, 4.5, 5.5]],
    ["n", [1, 2, 3, 4, 2 ** 40]],
    ["passed", [1, 0, 1, 1, 0]],
    ["jets", [1, 2, 3, NaN, 4]],
    ["muon.pt", [7, 8, 9]],
    ["muon.q", [-1, 1, 1]],
  ])("gives the column %s as events", async (column, values) => {
    expect(await readSample("columns.parquet", column, "events")).toEqual(values);
  });

  it("gives lists of one length as a matrix", async () => {
    expect(await readSample("columns.parquet", "weights", "matrix")).toEqual(
      [0, 1, 2, 3, 4].map((k) => [k, k + 0.5]),
    );
  });

  it("gives a chunk for each row group, with the lengths of its lists", async () => {
    const { table, chunks } = await chunksOf("columns.parquet", undefined, ["n", "jets", "muon.q"]);
    expect(table.entries).toBe(5);
    expect(chunks.map(({ entries }) => entries)).toEqual([2, 2, 1]);
    expect(plain(chunks[1].columns.get("n"))).toEqual({ values: [3, 4] });
    expect(plain(chunks[1].columns.get("jets"))).toEqual({ values: [3, NaN], counts: [0, 2] });
    expect(plain(chunks[0].columns.get("muon.q"))).toEqual({ values: [-1], counts: [1, 0] });
  });

  it.each([
    ["name", "holds no numbers"],
    ["nested", "lists of lists"],
    ["jet", 'Did you mean "jets"'],
  ])("refuses the column %s", async (column, cause) => {
    expect(await refusal(readSample("columns.parquet", column, "events"))).toContain(cause);
  });
});

describe("an HDF5 file", () => {
  it.each([
    [
      "/matrix",
      [
        [0, 1, 2],
        [3, 4, 5],
      ],
    ],
    ["records/pt", [1.5, 5.5]],
    ["big/pt", [1.5]],
    ["big/n", [2]],
    ["mixed/pt", [1.5]],
    ["mixed/n", [2]],
    ["records/n", [2, -6]],
    [
      "records/w",
      [
        [3, 4],
        [7, 8],
      ],
    ],
    ["fixed/high", [1, 3]],
    ["fixed/count", [5, 7]],
    ["appendable/high", [1, 3]],
    ["appendable/count", [5, 7]],
    [
      "objects/arrays",
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ])("gives %s", async (object, values) => {
    expect(await readSample("columns.h5", object)).toEqual(values);
  });

  it("indexes an array as [x][y][z]", async () => {
    const { axes, values } = await readSample("columns.h5", "cube");
    expect(axes.map(({ bins }) => bins)).toEqual([2, 3, 2]);
    expect(values).toEqual([-1, 5, 1, 7, 3, 9, 0, 6, 2, 8, 4, 10]);
  });

  it.each(["fixed", "appendable"])("takes the frame %s as a histogram", async (object) => {
    expect(await readSample("columns.h5", object, "histogram")).toMatchObject({
      values: [5, 7],
      edges: [0, 1, 3],
    });
  });

  it("gives a group's datasets of one length as events, in chunks", async () => {
    const { table, chunks } = await chunksOf("columns.h5", "events", ["pt", "passed"]);
    expect(table).toMatchObject({ entries: 300_000, columns: ["passed", "pt"] });
    expect(chunks.length).toBeGreaterThan(1);
    const whole = (column) => chunks.flatMap(({ columns }) => Array.from(columns.get(column).values));
    expect(whole("pt").filter((value, k) => value === k % 7)).toHaveLength(300_000);
    expect(total(whole("passed"))).toBe(150_000);
  });

  it.each([
    ["lzf", "Save it with gzip"],
    ["text", "not an array of real numbers"],
    ["objects/words", "not a column of numbers"],
  ])("refuses %s", async (object, cause) => {
    expect(await refusal(readSample("columns.h5", object))).toContain(cause);
  });
});

it.each(["columns.parquet", "columns.h5"])("refuses %s when it is cut short", async (name) => {
  const bytes = sampleBytes(name);
  expect(await refusal(readAs(name, bytes.subarray(0, bytes.length / 2)))).toContain("cut short");
});

describeWithShared("public files", () => {
  const read = (name, ...rest) => readAs(name, readFileSync(sharedPath(`inputs/${name}`)), ...rest);

  it.each(["Muon_pt", "Jet_eta", "MET_pt", "nMuon"])(
    "NanoAOD's %s is the same in Parquet as in ROOT",
    async (column) => {
      expect(await read("nano-dimuon.parquet", column, "events")).toEqual(
        await read("nano-dimuon.root", `Events/${column}`, "events"),
      );
    },
  );

  it("PyUnfold's result is what pandas reads", async () => {
    const unfolded = await read("pyunfold-example1.hdf", "dataframe/unfolded");
    expect(unfolded).toHaveLength(4);
    expect(unfolded[3]).toEqual([283.9649288145287, 203.60302757341566]);
  });
});
