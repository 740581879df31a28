// Whole commands on files whose reading could take most of the time, in CPU seconds.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { internals } from "./internals.js";
import { median, printTable } from "./measure.js";
import { builtRelease, packages } from "./release.js";

const REPORT_USAGE = `import { existsSync, readFileSync } from "node:fs";
  const status = "/proc/self/status";
  const peak = () => existsSync(status) && { maxRSS: Number(/VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))[1]) };
  process.on("exit", () => console.error(JSON.stringify({ ...process.resourceUsage(), ...peak() })));`;
const JET_FIELDS = ["pt", "eta", "phi", "mass", "btag"];
const [JETS, EVENTS_A_PAGE, PAGES] = [6, 20_000, 50];

/** A million events in one row group, each with a list of six records. */
function jetsParquet({ thrift, varint }) {
  const slots = JETS * EVENTS_A_PAGE;
  const sized = (bytes) => Buffer.concat([Buffer.from(Int32Array.of(bytes.length).buffer), bytes]);
  const repetitions = Buffer.alloc(slots / 8);
  for (let k = 0; k < slots; k++) if (k % JETS > 0) repetitions[k >> 3] |= 1 << (k & 7);
  const body = Buffer.concat([
    sized(Buffer.concat([Buffer.from(varint(slots / 4 + 1)), repetitions])),
    sized(Buffer.from([...varint(2 * slots), 1])),
    Buffer.from(Float32Array.from({ length: slots }, (_, k) => 20 * ((k * Math.SQRT2) % 1)).buffer),
  ]);
  const header = { 1: 0, 2: body.length, 3: body.length, 5: { 1: slots, 2: 0, 3: 3, 4: 3 } };
  const column = Buffer.concat(Array(PAGES).fill(Buffer.concat([Buffer.from(thrift(header)[1]), body])));
  const [size, rows] = [column.length, PAGES * EVENTS_A_PAGE].map(BigInt);
  const stored = JET_FIELDS.map((name, k) => {
    const [path, start] = [["Jet", "list", "element", name], 4n + BigInt(k) * size];
    return {
      2: start,
      3: { 1: 4, 2: [0], 3: path, 4: 0, 5: BigInt(JETS) * rows, 6: size, 7: size, 9: start },
    };
  });
  const schema = [
    { 4: "root", 5: 1 },
    { 3: 0, 4: "Jet", 5: 1, 6: 3 },
    { 3: 2, 4: "list", 5: 1 },
    { 3: 0, 4: "element", 5: JET_FIELDS.length },
    ...JET_FIELDS.map((name) => ({ 1: 4, 3: 0, 4: name })),
  ];
  const footer = sized(
    Buffer.from(thrift({ 1: 1, 2: schema, 3: rows, 4: [{ 1: stored, 2: size, 3: rows }] })[1]),
  );
  const magic = Buffer.from("PAR1");
  const columns = JET_FIELDS.map(() => column);
  return Buffer.concat([magic, ...columns, footer.subarray(4), footer.subarray(0, 4), magic]);
}

/** A falling spectrum smeared by one reco bin, with the digits that `numpy.savetxt` writes. */
function responseCsv(m, n) {
  const rows = Array.from({ length: m }, (_, i) =>
    Array.from({ length: n }, (_, j) => {
      const distance = i + 0.5 - ((j + 0.5) * m) / n;
      return Math.abs(distance) > 6 ? 0 : 0.39 * Math.exp(-0.5 * distance ** 2);
    }),
  );
  const folded = (row) => row.reduce((sum, share, j) => sum + share * ((1e4 * m) / n) * 20 ** (-j / n), 0);
  const written = (cell) => cell.toExponential(18).replace(/(?<=e[+-])(?=\d$)/, "0");
  return {
    "response.csv": rows.map((row) => row.map(written).join(",")).join("\n"),
    "data.csv": rows.map((row) => Math.round(folded(row))).join("\n"),
  };
}

function manyHistograms({ writeRoot, th1 }) {
  const one = th1({ values: [0, 1, 2, 3, 0], edges: [0, 1, 2, 3] });
  return writeRoot(Object.fromEntries(Array.from({ length: 5000 }, (_, k) => [`h_variable_${k}`, one])));
}

function usageOf(dist, line, cwd) {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const words = ["--import", hook, join(dist, "cli.js"), ...line.split(" ")];
  const { status, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8", maxBuffer: 1e8 });
  if (status !== 0) throw new Error(`widebin ${line} failed:\n${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, MB: maxRSS / 1024 };
}

export async function files() {
  const support = ["root-writer", "root-objects", "parquet-writer"].map((name) => `../test/support/${name}`);
  const writers = await internals(...support);
  const jets = { from: "jets.parquet", truth: "Jet.pt", reco: "Jet.pt + 0.1", recoSelection: "Jet.eta < 16" };
  const contents = {
    ...responseCsv(600, 3000),
    "many.root": manyHistograms(writers),
    "jets.parquet": jetsParquet(writers),
    "jets.json": JSON.stringify({ events: jets, data: [9, 9, 9, 9], recoEdges: [0, 5, 10, 15, 20], bins: 2 }),
  };
  const { now, ...earlier } = packages();
  const cases = [
    ["A million events of six jets, Parquet", "unfold jets.json --jobs 1", { now }],
    [
      "600 × 3,000 bins into 20, CSV",
      "unfold --data data.csv --response response.csv --truth-axis columns --bins 20 --jobs 1",
      { now, "0.2.0": builtRelease("0.2.0"), ...earlier },
    ],
    ["inspect of 5,000 histograms", "inspect many.root", { now }],
  ];
  const folder = mkdtempSync(join(tmpdir(), "widebin-bench-"));
  try {
    for (const [name, content] of Object.entries(contents)) writeFileSync(join(folder, name), content);
    console.log("Medians of three rounds, taken in turn:\n");
    printTable(
      cases.flatMap(([title, line, versions]) => {
        const rounds = [1, 2, 3].map(() =>
          Object.values(versions).map((dist) => usageOf(dist, line, folder)),
        );
        return Object.keys(versions).map((version, k) => ({
          Input: title,
          Version: version,
          "CPU seconds": median(rounds.map((round) => round[k].seconds)),
          MB: median(rounds.map((round) => round[k].MB)),
        }));
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
