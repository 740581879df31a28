import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { coverage } from "../../dist/index.js";
import { coverageInThreads } from "../../dist/node.js";
import { unfold } from "../../src/index.js";
import { loadAnalysis } from "../../src/node/load-analysis.js";
import { OpenFiles } from "../../src/node/open-files.js";
import { openPath } from "../../src/node/open-path.js";
import { scratchFolder } from "../support/cli.js";
import { refusal } from "../support/reading.js";
import { writeRNTuple } from "../support/rntuple-writer.js";
import { tree } from "../support/root-objects.js";
import { writeRoot, zlib } from "../support/root-writer.js";
import { samplePath } from "../support/sample-analysis.js";

const folder = scratchFolder();
const TWO_BINS = {
  response: [
    [1, 0],
    [0, 1],
  ],
  recoEdges: [0, 4, 10],
  bins: "all",
  method: "ls",
};

/** A folder of copies, more than are kept open, and the pattern that names them. */
function copies(name, write, count = 4) {
  mkdirSync(join(folder, name));
  for (let k = 0; k < count; k++) write(join(folder, name, `${k}.${name}`));
  return join(folder, name, `*.${name}`);
}
const ofSample = (name) => (path) => copyFileSync(samplePath(name), path);

describe("from, over many files", () => {
  const rntuple = writeRNTuple(
    ["pt", "passed"].map((name) => ({ name, type: "float", columns: ["float"] })),
    [
      {
        entries: 4,
        pages: [
          [
            [1, 2],
            [3, 5],
          ],
          [[1, 0, 1, 1]],
        ],
      },
    ],
  );

  // The counts of one file, by test/samples/make-columns.py.
  it.each([
    ["parquet", ofSample("columns.parquet"), "", [2, 1]],
    ["h5", ofSample("columns.h5"), ":records", [1, 0], "n > 0"],
    ["root", (path) => writeFileSync(path, rntuple), ":t", [2, 1]],
  ])("counts the events of %s", async (name, write, object, counts, selection = "passed") => {
    const data = { from: copies(name, write) + object, values: "pt", selection };
    const { view } = unfold(await loadAnalysis(undefined, { ...TWO_BINS, data }));
    expect(view.reco.data).toEqual(counts.map((count) => 4 * count));
  });
});

it("lets go of a file of events after its turn, and keeps one of histograms", async () => {
  const files = new OpenFiles();
  const at = async (name) => {
    const path = join(folder, name);
    if (!files.paths.has(path)) copyFileSync(samplePath("columns.h5"), path);
    return (await files.locateFrom(folder, {})(name, false)).file;
  };
  await (await at("histograms.h5")).read("fixed", "histogram");
  for (const name of ["a.h5", "b.h5", "c.h5"]) await (await at(name)).events("events");
  // An HDF5 file is held whole, so only one that is opened again can tell that it has changed.
  for (const path of files.paths) writeFileSync(path, "");
  expect(await refusal((await at("a.h5")).events("events"))).toContain("changed while it was being read");
  for (const name of ["histograms.h5", "c.h5"])
    expect(Array.from(await (await at(name)).read("fixed/count"))).toEqual([5, 7]);
});

it("gives one study of streamed events in threads and without", async () => {
  const from = `${copies("hdf5", ofSample("columns.h5"), 7)}:events`;
  const events = {
    from,
    truth: "pt + 0.5",
    reco: "pt + 0.5 - (pt == 3)",
    recoSelection: "passed || pt > 1",
    weight: 0.01,
  };
  const edges = [0, 2, 3, 4, 5, 6, 7];
  const analysis = { events, fineBins: edges, recoBins: edges, bins: [0, 4, 7], method: "osb", toys: 6000 };
  const options = await loadAnalysis(undefined, analysis);
  const study = await coverageInThreads(options, { jobs: 2 });
  expect(study.reading.find(({ topic }) => topic === "Events").text).toContain("2,100,000 events streamed");
  expect(study).toEqual(coverage(options));
});

describe("Node's own zlib", () => {
  const entries = Array.from({ length: 500 }, (_, k) => k % 7);
  const read = async (codec) => {
    const path = join(folder, "packed.root");
    writeFileSync(path, writeRoot({ t: tree({ x: { type: "double", entries } }, 200) }, { codec }));
    return Array.from(await (await openPath(path)).read("t/x", "events"));
  };

  it("unpacks a tree", async () => expect(await read(zlib)).toEqual(entries));

  it.each([
    ["too short", (bytes) => zlib(bytes.subarray(8))],
    ["too long", (bytes) => zlib(Buffer.concat([bytes, Buffer.alloc(8)]))],
    ["against its checksum", (bytes) => zlib(bytes).with(1, zlib(bytes)[1].fill(0, -4))],
  ])("refuses a block that is %s", async (_, codec) => {
    expect(await refusal(read(codec))).toContain("fails its checksum");
  });
});
