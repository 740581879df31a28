import { expect, it } from "vitest";
import { openFile } from "../../../src/formats/open-file.js";
import { slicesOf } from "../../../src/formats/read/event-chunks.js";
import { decodePage } from "../../../src/formats/read/root/rntuple/pages.js";
import { exactAt, integerColumn } from "../../../src/formats/read/wide-integers.js";
import { writeRNTuple } from "../../support/rntuple-writer.js";
import { tree } from "../../support/root-objects.js";
import { writeRoot } from "../../support/root-writer.js";

const WORDS = [5n, -7n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n), -(2n ** 60n) - 3n, 0n];
const integersIn = (column) => Array.from(column.values, (_, k) => BigInt(exactAt(column, k)));

async function integersOf(chunks, name) {
  const found = [];
  for await (const { columns } of chunks) found.push(...integersIn(columns.get(name)));
  return found;
}
const read = async (bytes, name) =>
  integersOf((await (await openFile("a.root", bytes)).events()).chunks([name]), name);

it("a column in memory keeps all 64 bits, and has remainders only where it needs them", async () => {
  const words = [...WORDS, 2n ** 64n - 1n];
  expect(await integersOf(slicesOf(new Map([["w", integerColumn(words)]]), 0, "a"), "w")).toEqual(words);
  expect(integerColumn([3n, null, 0.5])).toEqual({ values: Float64Array.of(3, NaN, 0.5) });
});

it.each(["long", "long[]", "vector<long>"])("a branch of %s keeps all 64 bits", async (type) => {
  const entries = type === "long" ? WORDS : [WORDS.slice(0, 2), [], WORDS.slice(2, 5), WORDS.slice(5)];
  expect(await read(writeRoot({ t: tree({ w: { type, entries } }, 2) }), "w")).toEqual(WORDS);
});

it("an unsigned branch keeps its top bit", async () => {
  const members = { fLeaves: [{ class: "TLeafL", fName: "w", fLen: 1, fIsUnsigned: true }] };
  const bytes = writeRoot({ t: tree({ w: { type: "long", entries: [-1n, 1n], members } }) });
  expect(await read(bytes, "w")).toEqual([2n ** 64n - 1n, 1n]);
});

it("an RNTuple keeps all 64 bits, in plain pages and in split ones", async () => {
  const clusters = [{ entries: WORDS.length, pages: [[WORDS.slice(0, 2), WORDS.slice(2)]] }];
  const bytes = writeRNTuple([{ name: "w", type: "std::int64_t", columns: ["int64"] }], clusters);
  expect(await read(bytes, "w")).toEqual(WORDS);

  const zigzag = WORDS.map((word) => (word < 0n ? -2n * word - 1n : 2n * word));
  const split = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n].flatMap((byte) =>
    zigzag.map((word) => Number((word >> (8n * byte)) & 255n)),
  );
  const page = decodePage(Uint8Array.from(split), { coltype: 0x15, bitsOnStorage: 64 }, WORDS.length);
  expect(integersIn(page)).toEqual(WORDS);
});
