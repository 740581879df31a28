import { describe, expect, it } from "vitest";
import { objectColumns } from "../../../src/formats/read/hdf5/object-columns.js";
import { readAs, refusal, sampleBytes } from "../../support/reading.js";

// pickle.dumps, in protocols 4 and 5, of the array of objects [[float32 [1, 2], [5, 6.5]], [big-endian int16 [3, 4], [7, 8]]].
const PICKLES = [
  "gASVMwEAAAAAAACMFm51bXB5Ll9jb3JlLm11bHRpYXJyYXmUjAxfcmVjb25zdHJ1Y3SUk5SMBW51bXB5lIwHbmRhcnJheZSTlEsA" +
    "hZRDAWKUh5RSlChLAUsCSwKGlGgDjAVkdHlwZZSTlIwCTziUiYiHlFKUKEsDjAF8lE5OTkr/////Sv////9LP3SUYoldlChoAmgF" +
    "SwCFlGgHh5RSlChLAUsChZRoDIwCZjSUiYiHlFKUKEsDjAE8lE5OTkr/////Sv////9LAHSUYolDCAAAgD8AAABAlHSUYl2UKEsF" +
    "R0AaAAAAAAAAZWgCaAVLAIWUaAeHlFKUKEsBSwKFlGgMjAJpMpSJiIeUUpQoSwOMAT6UTk5OSv////9K/////0sAdJRiiUMEAAMA" +
    "BJR0lGJdlChLB0sIZWV0lGIu",
  "gAWVTwEAAAAAAACMFm51bXB5Ll9jb3JlLm11bHRpYXJyYXmUjAxfcmVjb25zdHJ1Y3SUk5SMBW51bXB5lIwHbmRhcnJheZSTlEsA" +
    "hZRDAWKUh5RSlChLAUsCSwKGlGgDjAVkdHlwZZSTlIwCTziUiYiHlFKUKEsDjAF8lE5OTkr/////Sv////9LP3SUYoldlCiME251" +
    "bXB5Ll9jb3JlLm51bWVyaWOUjAtfZnJvbWJ1ZmZlcpSTlCiWCAAAAAAAAAAAAIA/AAAAQJRoDIwCZjSUiYiHlFKUKEsDjAE8lE5O" +
    "Tkr/////Sv////9LAHSUYksChZSMAUOUdJRSlF2UKEsFR0AaAAAAAAAAZWgVKJYEAAAAAAAAAAADAASUaAyMAmkylImIh5RSlChL" +
    "A4wBPpROTk5K/////0r/////SwB0lGJLAoWUaB10lFKUXZQoSwdLCGVldJRiLg==",
].map((text) => Buffer.from(text, "base64"));

const bytesOf = (text) => Buffer.from(text, "latin1");
const int32 = (value) => `J${Buffer.from(Int32Array.of(value).buffer).toString("latin1")}`;
const numbersIn = (bytes) =>
  objectColumns(bytes, 2).map((column) => column && Array.from(column.numbers(0, column.rows).values));

describe.each(PICKLES)("the pickle %#", (bytes) => {
  it("gives its columns", () => {
    expect(numbersIn(bytes)).toEqual([
      [1, 2, 3, 4],
      [5, 6.5, 7, 8],
    ]);
  });

  it("is refused wherever it is cut", () => {
    for (let end = 0; end < bytes.length; end++)
      expect(() => numbersIn(bytes.subarray(0, end))).toThrow("it is cut short");
  });

  it("gives all its rows or says what is wrong, whichever bit is flipped", () => {
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const copy = Buffer.from(bytes);
      copy[bit >> 3] ^= 1 << (bit & 7);
      let outcome;
      try {
        outcome = numbersIn(copy)
          .map((numbers) => numbers?.length ?? "unusable")
          .join();
      } catch (error) {
        outcome = String(error);
      }
      expect(outcome).toMatch(/^((4|unusable),(4|unusable)$|Error: (it |its |an array ))/);
    }
  });
});

it("never follows a pickle's calls", () => {
  expect(() => objectColumns(bytesOf("\x80\x04\x8c\x02os\x8c\x06getcwd\x93)R."), 1)).toThrow("no array");
});

it("takes no memory for an array that stands in every row", () => {
  const size = 100_000;
  const cells = `](](${"K\x07".repeat(size)}e\x94${"h\0".repeat(size - 1)}e`;
  const [column] = objectColumns(bytesOf(`N)R(K\x01${int32(size)}\x85NN${cells}tb.`), 1);
  expect(column).toMatchObject({ rows: size, width: size });
  expect(column.numbers(size - 1, 1).values).toEqual(new Float64Array(size).fill(7));
});

it("stops at a pickle of endless parts", () => {
  expect(() => objectColumns(Buffer.alloc(6e6, "N"), 1)).toThrow("more than 5,000,000 parts");
});

describe("an HDF5 file with a pickle", () => {
  const changed = (change) => {
    const bytes = Buffer.from(sampleBytes("columns.h5"));
    change(bytes, bytes.lastIndexOf("GCOL") + 32);
    return bytes;
  };

  it("says that the pickle is damaged, and gives its other tables", async () => {
    const bytes = changed((bytes, pickle) => (bytes[pickle] = 0));
    expect(await refusal(readAs("a.h5", bytes, "objects/arrays"))).toContain("its pickle cannot be read");
    expect(await readAs("a.h5", bytes, "fixed/count")).toEqual([5, 7]);
  });

  it("is refused where the pickle's length is damaged", async () => {
    const bytes = changed((bytes, pickle) => (bytes[pickle - 7] ^= 4));
    expect(await refusal(readAs("a.h5", bytes))).toContain("a heap of text or pickles is garbled");
  });

  it("is refused in one line where it is cut short", async () => {
    const bytes = sampleBytes("columns.h5").subarray(0, -100);
    expect(await refusal(readAs("a.h5", bytes))).toMatch(/^a.h5 is damaged or cut short \(truncated file.*$/);
  });
});
