import { describe, expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { decodePage } from "../../../src/formats/read/root/rntuple/pages.js";
import { eventsOf, plain, readAs, refusal } from "../../support/reading.js";
import { writeRNTuple } from "../../support/rntuple-writer.js";

const FIELDS = [
  { name: "met", type: "float", columns: ["float"] },
  { name: "jets", type: "std::vector<Jet>", role: 1, columns: ["index"] },
  { name: "_0", type: "Jet", parent: 1, role: 2 },
  { name: "pt", type: "float", parent: 2, columns: ["float"] },
  { name: "nJets", type: "ROOT::RNTupleCardinality<std::uint32_t>", aliasOf: 1 },
  { name: "pair", type: "std::array<float,2>", size: 2 },
  { name: "_0", type: "float", parent: 5, columns: ["float"] },
  { name: "tag", type: "std::string", columns: ["index", "char"] },
  { name: "late", type: "float", columns: ["float"], first: 4 },
];
const CLUSTERS = [
  {
    entries: 3,
    pages: [
      [[1], [2, 3]],
      [[2, 2], [3]],
      [[10], [20, 30]],
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [[0, 0, 0]],
      [],
    ],
  },
  { entries: 2, pages: [[[4, 5]], [[0, 2]], [[40, 50]], [[7, 8, 9, 0]], [[0, 0]], [], [[9]]] },
];
const bytes = writeRNTuple(FIELDS, CLUSTERS);

describe("an RNTuple", () => {
  it("gives its fields across pages and groups of clusters", async () => {
    const file = await openFile("a.root", bytes);
    const { columns, entries } = await file.events();
    expect(entries).toBe(5);
    expect(await eventsOf(file, columns)).toEqual({
      met: [1, 2, 3, 4, 5],
      "jets.pt": [[10, 20], [], [30], [], [40, 50]],
      nJets: [2, 0, 1, 0, 2],
      pair: [
        [1, 2],
        [3, 4],
        [5, 6],
        [7, 8],
        [9, 0],
      ],
      late: [0, 0, 0, 0, 9],
    });
    expect(plain(await file.read("t/jets/pt"))).toEqual([10, 20, 30, 40, 50]);
  });

  it("may have no entries", async () => {
    expect((await (await openFile("a.root", writeRNTuple(FIELDS, []))).events()).entries).toBe(0);
  });

  it("is listed with the reason where it cannot be decoded", async () => {
    const [entry] = await (await openFile("a.root", bytes.subarray(0, -20))).list();
    expect(entry.unusable).toContain("cannot be decoded");
  });

  it("refuses text, and pages that do not fit", async () => {
    expect(await refusal(readAs("a.root", bytes, "t/tag"))).toContain("does not hold plain numbers");
    const misfit = writeRNTuple(FIELDS.slice(0, 4), [{ entries: 2, pages: [[[1]], [[1, 1]], [[5, 6]]] }]);
    expect(await refusal(readAs("a.root", misfit, "t/met"))).toContain("do not fit its entries");
    expect(await refusal(readAs("a.root", misfit, "t/jets.pt"))).toContain("do not fit its lengths");
  });

  it.each([
    ["bits", 0x00, 1, "0501", [1, 0, 1, 0, 0, 0, 0, 0, 1]],
    ["split int16", 0x11, 16, "01020000", [-1, 1]],
    ["split int64", 0x15, 64, "0100000002000000", [-(2 ** 32) - 1]],
    ["split floats", 0x18, 32, "00000000c0003fc0", [1.5, -2]],
    ["split ends", 0x1a, 32, "0203000000000000", [2, 5]],
    ["truncated floats", 0x1c, 12, "fc03c0", [1.5, -2]],
    ["quantised floats", 0x1d, 3, "f800", [1, 15, 7]],
  ])("decodes a page of %s", (_, coltype, bitsOnStorage, hex, expected) => {
    const column = { coltype, bitsOnStorage, minValue: 1, maxValue: 15 };
    expect(plain(decodePage(Buffer.from(hex, "hex"), column, expected.length).values)).toEqual(expected);
  });
});
