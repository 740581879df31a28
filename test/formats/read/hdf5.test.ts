import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { digitsOf, eventsOf, readSample, refusal, sampleBytes } from "../../support/reading.js";

// The expected values are those that test/samples/make-features.py writes.
const open = () => openFile("features.h5", sampleBytes("features.h5"));
const read = (object, purpose = "events") => readSample("features.h5", object, purpose);

describe("a pandas frame", () => {
  it.each(["fixed", "blocks", "columns"])("keeps the names of its columns as %s", async (frame) => {
    expect(await eventsOf(await open(), ["η", "é"], frame)).toEqual({ η: [1.5, 2.5, 3.5], é: [4, 5, 6] });
    expect(await refusal(read(`${frame}/when`))).toContain("dates or times");
  });

  it.each(["blocks", "columns"])(
    "gives a categorical's values, and never its codes, as %s",
    async (frame) => {
      expect(await read(`${frame}/njet`)).toEqual([3, NaN, 1]);
      expect(await refusal(eventsOf(await open(), ["kind"], frame))).toContain("categories are not numbers");
    },
  );

  it("has no events if it is empty, though pandas stores a row for it", async () => {
    expect(await eventsOf(await open(), ["η"], "empty")).toEqual({ η: [] });
  });
});

describe("an HDF5 dataset", () => {
  it.each([
    ["plain/here", [1, 2, 3]],
    ["flavour", [5, -4]],
    ["partial", [1, 7, 7]],
    ["masked", [1, NaN]],
    ["offset", [1000, 1003]],
    ["szip", Array.from({ length: 64 }, (_, k) => k % 2)],
  ])("gives %s", async (object, values) => {
    expect(await read(object)).toEqual(values);
  });

  it("keeps all 64 bits", async () => {
    expect(await digitsOf(await open(), "word", "plain")).toEqual([
      "18446744073709551615",
      "9007199254740993",
      "5",
    ]);
  });

  it.each([
    ["plain/elsewhere", 'a virtual dataset of "plain/x" in "part.h5"'],
    ["link/x", 'a link to "/plain" in "part.h5"'],
    ["broken", "which the file lacks"],
    ["external", "an external file"],
    ["blosc/η", "compressed with blosc"],
    ["factor", "names are other numbers"],
    ["jagged", "rows differ in length"],
    ["packed", "scale_factor"],
  ])("is refused for %s", async (object, cause) => {
    const message = await refusal(read(object));
    expect(message).toContain(cause);
    expect(message).not.toContain("damaged");
  });

  it.each([
    ["plain", "elsewhere", "a virtual dataset"],
    ["blosc", "η", "compressed with blosc"],
    ["wide", "x", "a row of at least 120,000,000 values"],
  ])("is refused as a column of %s", async (table, column, cause) => {
    expect(await refusal(eventsOf(await open(), [column], table))).toContain(cause);
  });
});

it("reads UHI's HDF5 as one histogram", async () => {
  const names = (await (await open()).list()).map(({ name }) => name);
  expect(names.filter((name) => name.startsWith("uhi"))).toEqual(["uhi"]);
  const none = [0, 0, 0, 0];
  expect(await read("uhi", "matrix")).toEqual({
    values: [none, [0, 1, 2, 3], [0, 4, 5, 6], none],
    variances: [none, [0, 0.5, 1, 1.5], [0, 2, 2.5, 3], none],
    xEdges: [0, 2, 4],
    yEdges: [0, 1, 3],
    xLabel: "η",
    flow: true,
  });
});
