// Writes the samples again. See README.md beside this file.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import xxhash from "xxhash-wasm";
import { folder, rooUnfoldResponse, th1, th2, tmatrix, tree, tvector } from "../support/root-objects.js";
import { writeRoot } from "../support/root-writer.js";
import { sampleAnalysis, simulateEvents } from "../support/sample-analysis.js";

const save = (name, bytes) => writeFileSync(`test/samples/${name}`, bytes);
const lines = (...rows) => `${rows.flat().join("\n")}\n`;
const inRange = (bins) => bins.slice(1, -1);
const { data, migration, generated, reconstructed } = sampleAnalysis();

const [reco, truth] = [20, 40].map((bins) => ({ bins, low: 0, high: 10 }));
const histograms = {
  data: th1({ ...data, edges: reco, title: "Falling spectrum", label: "x" }),
  migration: th2({ ...migration, xEdges: reco, yEdges: truth, xLabel: "reco x", yLabel: "true x" }),
  generated: th1({ ...generated, edges: truth, label: "true x" }),
  reconstructed: th1({ ...reconstructed, edges: reco, label: "reco x" }),
};
save("analysis.root", writeRoot(histograms));

const events = simulateEvents(300, 3);
const [truths, recos] = ["truth", "reco"].map((key) => events.map((event) => event[key]));
const objects = {
  unfolding: folder({ response: rooUnfoldResponse(histograms) }),
  matrix: tmatrix(inRange(migration.values).map(inRange)),
  events: tree({
    truth: { type: "double", entries: truths },
    reco: { type: "double", entries: recos },
    all: { type: "vector<double>", entries: [truths] },
  }),
};
const run = (command, input) => execFileSync("sh", ["-c", command], { input });
const { h64Raw } = await xxhash();
const codecs = {
  zlib: undefined,
  lzma: (bytes) => ["XZ\0", run("xz --check=crc32 --threads=1 -4", bytes)],
  zstd: (bytes) => ["ZS\x01", run(`zstd --no-check --stream-size=${bytes.length}`, bytes)],
  lz4(bytes) {
    const block = run("lz4 -l", bytes).subarray(8);
    return [
      "L4\x01",
      Buffer.concat([Buffer.from(h64Raw(block).toString(16).padStart(16, "0"), "hex"), block]),
    ];
  },
};
for (const [name, codec] of Object.entries(codecs))
  save(`objects-${name}.root`, writeRoot(objects, { codec }));

const long = tvector(Array.from({ length: 600_000 }, (_, i) => i % 97));
save("long-lzma.root", writeRoot({ long }, { codec: codecs.lzma }));

const table = ({ values, edges }) =>
  inRange(values).map((count, i) => `${edges[i]},${edges[i + 1]},${count}`);
save("data.csv", lines("# Observed counts", "low,high,count", table(data)));
save("generated.csv", lines("# Generated counts, misses included", "low,high,count", table(generated)));
save(
  "response.csv",
  lines("# Counts: reco in rows, truth in columns", inRange(migration.values).map(inRange).map(String)),
);
save(
  "events.csv",
  lines(
    "truth,reco",
    events.map(({ truth, reco }) => `${truth},${reco || ""}`),
  ),
);
save("analysis.json", lines(JSON.stringify({ data, migration, generated, reconstructed })));

const uhiAxis = (bins) => ({
  type: "regular",
  lower: 0,
  upper: 10,
  bins,
  underflow: true,
  overflow: true,
  circular: false,
});
const uhi = ({ values }, ...bins) => ({
  uhi_schema: 1,
  axes: bins.map(uhiAxis),
  storage: { type: "int", values },
});
save("uhi.json", lines(JSON.stringify({ data: uhi(data, 20), migration: uhi(migration, 20, 40) })));

run("python3 test/samples/make.py", "");
