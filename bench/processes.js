import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median, printTable } from "./measure.js";
import { packages } from "./release.js";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
// On Linux, maxRSS starts from that of the parent, which may hold a large response.
const REPORT_MEMORY = `import { existsSync, readFileSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  const status = "/proc/self/status";
  const peak = () => (existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))[1] : process.resourceUsage().maxRSS);
  if (isMainThread) process.on("exit", () => console.error("\\n" + peak()));`;

function medians(runs) {
  return { seconds: median(runs.map(({ seconds }) => seconds)), MB: median(runs.map(({ MB }) => MB)) };
}

/** Hands over a way to time the whole command, in a folder that has both examples. */
function withCommand(use) {
  const cwd = mkdtempSync(join(tmpdir(), "widebin-bench-"));
  const once = (line, cli = CLI) => {
    const start = performance.now();
    const words = [
      "--import",
      `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`,
      cli,
      ...line.split(" "),
    ];
    const { status, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8", maxBuffer: 1e8 });
    if (status !== 0) throw new Error(`widebin ${line} failed:\n${stderr}`);
    return {
      seconds: (performance.now() - start) / 1000,
      MB: Number(stderr.trim().split("\n").at(-1)) / 1024,
    };
  };
  const timed = (line, repeats = 1, cli = CLI) =>
    medians(Array.from({ length: repeats }, () => once(line, cli)));
  try {
    for (const name of ["jets", "peaks"]) once(`example ${name}`);
    use(timed, cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** The medians of each version, whose runs are taken in turn. */
function besideRelease(timed, line, rounds) {
  const versions = Object.entries(packages());
  const runs = Array.from({ length: rounds }, () =>
    versions.map(([, dist]) => timed(line, 1, join(dist, "cli.js"))),
  );
  const [now, before] = versions.map((_, k) => medians(runs.map((round) => round[k])));
  return { ...now, [`seconds in ${versions[1][0]}`]: before.seconds, [`MB in ${versions[1][0]}`]: before.MB };
}

export function commands() {
  const lines = [
    ["unfold jets.yaml", 9],
    ["unfold peaks.yaml", 9],
    ["coverage jets.yaml", 3],
    ["paper", 1],
  ];
  withCommand((timed) =>
    printTable(
      lines.map(([line, rounds]) => ({ Command: `widebin ${line}`, ...besideRelease(timed, line, rounds) })),
    ),
  );
}

export function threads() {
  const studies = [[2000, 1], [20_000, 1], ...(availableParallelism() > 1 ? [[20_000, 2]] : [])];
  console.log("A study of the jets example, with PO and OSB. Medians of three rounds, taken in turn:\n");
  withCommand((timed) => {
    const rounds = [1, 2, 3].map(() =>
      studies.map(([toys, jobs]) => timed(`coverage jets.yaml --toys ${toys} --jobs ${jobs}`)),
    );
    printTable(
      studies.map(([toys, jobs], k) => ({
        Toys: toys.toLocaleString("en-US"),
        Threads: jobs,
        ...medians(rounds.map((round) => round[k])),
      })),
    );
  });
}

/** The defaults: PO, OSB, an estimated variance and diagnostics. */
const UNFOLD = "unfold --data data.csv --response response.npy --truth-axis columns --bins 10 --jobs 1";
const SIMULATED_PER_EVENT = 30;

export function sizes() {
  const shapes = [
    [50, 100],
    [50, 1600],
    [400, 400],
    [400, 3200],
    [1000, 4000],
    [4000, 20],
  ];
  console.log("One unfolding into ten wide bins, in one thread. Medians of three rounds, taken in turn:\n");
  sizeTable([...shapes, ...shapes.slice(3, 5).map((shape) => [...shape, "counts"])], 3);
}

export function largest() {
  console.log("The same for a size that takes minutes, in a single round:\n");
  sizeTable(
    [
      [2000, 20_000],
      [2000, 20_000, "counts"],
    ],
    1,
  );
}

function sizeTable(shapes, rounds) {
  withCommand((timed, cwd) =>
    printTable(
      shapes.map(([m, n, kind]) => ({
        ...writeInputs(cwd, m, n, kind),
        ...besideRelease(timed, kind ? `${UNFOLD} --generated generated.csv` : UNFOLD, rounds),
      })),
    ),
  );
}

export function systematics() {
  console.log(
    "400 × 3,200 bins with ten varied responses, in one thread. Medians of three rounds, and one run of 0.2.0:\n",
  );
  const line = (name) => `unfold ${name}.json --jobs 1`;
  withCommand((timed, cwd) =>
    printTable(
      ["probabilities", "counts"].map((kind) => {
        writeAnalyses(cwd, kind);
        const rounds = [1, 2, 3].map(() => ["none", "ten"].map((name) => timed(line(name))));
        const [none, ten] = [0, 1].map((k) => medians(rounds.map((round) => round[k])));
        const before = kind === "probabilities" && timed(line("ten"), 1, join(packages()["0.2.0"], "cli.js"));
        return {
          Response: kind,
          "Seconds with none": none.seconds,
          "With ten": ten.seconds,
          "Ratio (target 3)": ten.seconds / none.seconds,
          "MB with ten": ten.MB,
          "Seconds with ten in 0.2.0": before ? before.seconds : "",
        };
      }),
    ),
  );
}

/** Each systematic has another resolution, scale and efficiency. */
function writeAnalyses(folder, kind) {
  const generated = kind === "counts" ? { generated: "generated.csv" } : {};
  const systematics = Array.from({ length: 10 }, (_, k) => {
    const efficiency = (x) => 0.99 + 0.01 * Math.cos(3 * (k + 1) * x);
    const detector = { wider: 1 + 0.01 * (k + 1), moved: 0.02 * (k - 4), efficiency };
    writeResponse(join(folder, `varied-${k}.npy`), 400, 3200, kind, detector);
    return { name: `source ${k}`, up: { response: `varied-${k}.npy`, ...generated } };
  });
  writeInputs(folder, 400, 3200, kind);
  const keys = { data: "data.csv", response: "response.npy", ...generated, truthAxis: "columns", bins: 10 };
  writeFileSync(join(folder, "none.json"), JSON.stringify(keys));
  writeFileSync(join(folder, "ten.json"), JSON.stringify({ ...keys, systematics }));
}

const truthOf = (m, n) => Array.from({ length: n }, (_, j) => ((1e4 * m) / n) * 20 ** (-j / n));
const generatedOf = (m, n) => truthOf(m, n).map((mean) => Math.round(SIMULATED_PER_EVENT * mean));

/** A smearing by one reco bin, or by half a fine bin where that is more. Counts bring their noise with them. Returns the probabilities. */
function writeResponse(file, m, n, kind, { wider = 1, moved = 0, efficiency = () => 1 } = {}) {
  const resolution = wider * Math.max(1, m / n / 2);
  const chances = Float64Array.from({ length: m * n }, (_, k) => {
    const distance = (Math.floor(k / n) + 0.5 - moved - (((k % n) + 0.5) * m) / n) / resolution;
    return Math.abs(distance) > 6
      ? 0
      : efficiency((k % n) / n) * (0.39 / resolution) * Math.exp(-0.5 * distance ** 2);
  });
  const generated = generatedOf(m, n);
  const cells = kind === "counts" ? chances.map((share, k) => Math.round(share * generated[k % n])) : chances;
  const header = `\x93NUMPY\x01\x00\x76\x00${`{'descr': '<f8', 'fortran_order': False, 'shape': (${m}, ${n}), }`.padEnd(117)}\n`;
  writeFileSync(file, Buffer.concat([Buffer.from(header, "latin1"), Buffer.from(cells.buffer)]));
  return chances;
}

/** A falling spectrum. */
function writeInputs(folder, m, n, kind = "probabilities") {
  const [chances, truth] = [writeResponse(join(folder, "response.npy"), m, n, kind), truthOf(m, n)];
  const data = Array.from({ length: m }, (_, i) =>
    Math.round(truth.reduce((total, mean, j) => total + chances[i * n + j] * mean, 0)),
  );
  writeFileSync(join(folder, "generated.csv"), generatedOf(m, n).join("\n"));
  writeFileSync(join(folder, "data.csv"), data.join("\n"));
  return { "Reco bins": String(m), "Fine bins": String(n), Response: kind };
}
