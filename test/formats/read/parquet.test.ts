import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { writeParquet } from "../../support/parquet-writer.js";
import { digitsOf, eventsOf, readAs, readSample, refusal, sampleBytes } from "../../support/reading.js";

const open = (name) => openFile(name, sampleBytes(name));

// The formulas are those of test/samples/make-encodings.sql.
describe("what DuckDB wrote", () => {
  it.each([
    ["u32", (i) => 3_000_000_000 + 7 * i],
    ["i32", (i) => (i % 2 === 0 ? 2 ** 31 - 1 - i : i - 2 ** 31)],
    ["u64", (i) => 2n ** 64n - 1n - BigInt(i) ** 3n * 1_000_000_007n],
    ["i64", (i) => (i % 3 === 0 ? NaN : BigInt(1 - 2 * (i % 2)) * (2n ** 62n + BigInt(i)))],
    ["repeated", (i) => 2n ** 53n + 1n + BigInt(i % 2)],
    ["f32", (i) => i / 4],
    ["flag", (i) => Number(i % 3 === 0)],
    ["cents", (i) => (i - 100) / 100],
    ["wide", (i) => (i - 100) / 1000],
  ])("has every digit of %s", async (column, formula) => {
    const expected = Array.from({ length: 200 }, (_, i) => String(formula(i)));
    expect(await digitsOf(await open("encodings.parquet"), column)).toEqual(expected);
  });

  it.each([
    ["day", "holds no numbers"],
    ["pairs.key_value.value", "part of a map"],
  ])("is refused for %s", async (column, cause) => {
    expect(await refusal(readSample("encodings.parquet", column, "events"))).toContain(cause);
  });

  it("marks true and false, which make a mask and no index", async () => {
    const events = await (await open("encodings.parquet")).events();
    const { value } = await events.chunks(["flag", "i32"])[Symbol.asyncIterator]().next();
    expect([...value.columns.values()].map(({ isBoolean }) => isBoolean)).toEqual([true, undefined]);
  });

  it("keeps lists whole, and beside their events, where a row group is decoded in pieces", async () => {
    const { x, w } = await eventsOf(await open("long-lists.parquet"), ["x", "w"]);
    expect(x).toEqual(Array.from({ length: 300 }, (_, i) => i % 5));
    expect(w.map((list) => list.length)).toEqual(x.map((_, i) => (i % 4) * 1000));
    expect(w.every((list) => list.every((value, k) => value === k % 2))).toBe(true);
  });
});

describe("a list", () => {
  // The first list goes on in the second page.
  const pages = [
    { repetitions: [0], definitions: [2], values: [30] },
    { repetitions: [1, 0, 0, 0], definitions: [2, 1, 0, 2], values: [70, 50] },
  ];
  const TWO_LEVELS = "optional jets LIST/repeated array/required pt";

  it.each([
    ["optional jets LIST/repeated list/required element", "jets"],
    ["optional jets LIST/repeated element", "jets"],
    [TWO_LEVELS, "jets.pt"],
    [TWO_LEVELS, "jets"],
    ["optional jets LIST/repeated jets_tuple/required pt", "jets.pt"],
    ["optional event/repeated jets/required pt", "event.jets.pt"],
  ])("is read from %s as %s", async (path, name) => {
    const file = await openFile("a.parquet", writeParquet(path, 4, pages));
    expect((await eventsOf(file, [name]))[name]).toEqual([[30, 70], [], [], [50]]);
  });

  it.each([
    [3, {}, "more than its 3 rows"],
    [5, {}, "4 rows in place of 5"],
    [4, { codec: 3 }, "compressed with LZO"],
    [4, { encoding: 4 }, "the encoding BIT_PACKED"],
    [4, { encoding: 8 }, "lacks its dictionary"],
    [4, { checksum: 1 }, "checksum"],
  ])("is refused with %d rows and %j", async (rows, options, cause) => {
    const bytes = writeParquet(TWO_LEVELS, rows, pages, options);
    expect(await refusal(readAs("a.parquet", bytes, "jets.pt", "events"))).toContain(cause);
  });
});
