import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/errors.js";
import { describeFile, descriptionText } from "../../../src/formats/inspect.js";
import { openFile } from "../../../src/formats/open-file.js";
import { PUBLISHED } from "../../support/published-tables.js";
import { plain, sampleBytes } from "../../support/reading.js";
import { writeRNTuple } from "../../support/rntuple-writer.js";
import { folder, list, tefficiency, th1, tmatrix, tree } from "../../support/root-objects.js";
import { writeRoot } from "../../support/root-writer.js";
import { samplePath } from "../../support/sample-analysis.js";
import { seeded } from "../../support/seeded.js";

const COPIES = Number(process.env.FUZZ_COPIES ?? 100);
const PURPOSES = ["histogram", "matrix", "edges", "events"];
const INSERTS = [
  ",",
  ";",
  "\n",
  '"',
  "#",
  " ",
  "-",
  "e999",
  "[",
  "}",
  "null",
  "\0",
  "\xff\xff\xff\x7f",
  "\x7f\xff\xff\xff",
];

/** Checksums stop most damage before it reaches the decoding of objects, so one file has none. */
const unpacked = writeRoot(
  {
    a: folder({ h: th1({ values: [0, 5, 7, 0], edges: [0, 1, 3] }), m: tmatrix([[1, 2]]) }),
    t: tree({ x: { type: "float", entries: [1, 2] }, v: { type: "vector<double>", entries: [[1], [2, 3]] } }),
  },
  { codec: null },
);
const counts = th1({ values: [0, 5, 0], edges: [0, 1] });
const listed = writeRoot(
  { l: list({ e: tefficiency(counts, counts), a: list({ counts }, "TObjArray") }) },
  { codec: null },
);
const rntuple = writeRNTuple(
  [
    { name: "v", role: 1, columns: ["index"] },
    { name: "_0", parent: 0, columns: ["float"] },
  ],
  [{ entries: 2, pages: [[[1, 3]], [[5, 6, 7]]] }],
);
const names = readdirSync(samplePath("")).filter((name) =>
  /^(?!long).*\.(root|np[yz]|json|csv|parquet)$/.test(name),
);
const FILES = [
  ...names.map((name) => [name, sampleBytes(name)]),
  ["unpacked.root", unpacked],
  ["listed.root", listed],
  ["rntuple.root", rntuple],
  ...Object.entries(PUBLISHED).map(([name, text]) => [name, Buffer.from(text)]),
];

function damaged(original, random) {
  const below = (count) => Math.floor(random() * count);
  let bytes = Buffer.from(original);
  for (let left = 1 + below(3); left > 0; left--) {
    // Headers and indexes are at the two ends.
    const near = below(Math.min(200, bytes.length));
    const at = [near, bytes.length - near, below(bytes.length), below(bytes.length)][below(4)];
    const insert = Buffer.from(INSERTS[below(INSERTS.length)], "latin1");
    const kind = below(8);
    if (kind < 3) bytes[at] ^= 1 << below(8);
    else if (kind < 5) insert.copy(bytes, at);
    else if (kind === 5) bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at)]);
    else if (kind === 6) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + below(20))]);
    else bytes = bytes.subarray(0, at);
  }
  return bytes;
}

/** The readers call any exception damage. In text, where they parse every byte themselves, it is their own fault. */
function refused(name) {
  return (error) => {
    if (!(error instanceof InputError) || (error.cause && /\.(csv|json|yaml|yoda)$/.test(name))) throw error;
  };
}

describe("a damaged copy", () => {
  it.each(FILES)("of %s gives a result or an input error", async (name, original) => {
    const random = seeded(original.length);
    let refusals = 0;
    for (let copy = 0; copy < COPIES; copy++) {
      const attempt = async () => {
        const file = await openFile(name, damaged(original, random));
        const description = await describeFile(file, name);
        expect(descriptionText(description)).toContain(name);
        await file.read(description.objects[copy % description.objects.length]?.name, PURPOSES[copy % 4]);
      };
      await attempt().catch((error) => {
        refused(name)(error);
        refusals++;
      });
    }
    expect(refusals).toBeGreaterThan(0);
  });

  it.each([
    ["analysis.root", "migration"],
    ["objects-lz4.root", "matrix"],
    ["objects-lzma.root", "matrix"],
    ["analysis.npz", "response"],
  ])("of %s, which has checksums, never gives other numbers for %s", async (name, object) => {
    const original = sampleBytes(name);
    const read = async (bytes) => JSON.stringify(plain(await (await openFile(name, bytes)).read(object)));
    const right = await read(original);
    const random = seeded(1);
    for (let copy = 0; copy < COPIES; copy++)
      expect([right, undefined]).toContain(await read(damaged(original, random)).catch(refused(name)));
  });
});
