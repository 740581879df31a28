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

export function commands() {
  const lines = [
    ["unfold jets.yaml", 9],
    ["unfold peaks.yaml", 9],
    ["coverage jets.yaml", 3],
    ["paper", 1],
  ];
  withCommand((timed) =>
    printTable(lines.map(([line, repeats]) => ({ Command: `widebin ${line}`, ...timed(line, repeats) }))),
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
const LARGEST = [
  [2000, 20_000],
  [4000, 20],
];

export function sizes() {
  const shapes = [[50, 100], [50, 1600], [400, 400], [400, 3200], [1000, 4000], ...LARGEST];
  console.log("One unfolding into ten wide bins, in one thread:\n");
  withCommand((timed, cwd) =>
    printTable([
      ...shapes.map(([m, n]) => ({ ...writeInputs(cwd, m, n), ...timed(UNFOLD) })),
      ...shapes.slice(3, 6).map(([m, n]) => ({
        ...writeInputs(cwd, m, n, "counts"),
        ...timed(`${UNFOLD} --generated generated.csv`),
      })),
    ]),
  );
}

export function largest() {
  console.log("The largest of `sizes`, beside release 0.1.0, which takes minutes:\n");
  withCommand((timed, cwd) =>
    printTable(
      LARGEST.flatMap(([m, n]) => {
        const shape = writeInputs(cwd, m, n);
        return Object.entries(packages()).map(([version, dist]) => ({
          ...shape,
          Version: version,
          ...timed(UNFOLD, 1, join(dist, "cli.js")),
        }));
      }),
    ),
  );
}

/** A falling spectrum, smeared by one reco bin, or by half a fine bin where that is more. Counts bring their noise with them. */
function writeInputs(folder, m, n, kind = "probabilities") {
  const resolution = Math.max(1, m / n / 2);
  const cells = Float64Array.from({ length: m * n }, (_, k) => {
    const distance = (Math.floor(k / n) + 0.5 - (((k % n) + 0.5) * m) / n) / resolution;
    return Math.abs(distance) > 6 ? 0 : (0.39 / resolution) * Math.exp(-0.5 * distance ** 2);
  });
  const truth = Array.from({ length: n }, (_, j) => ((1e4 * m) / n) * 20 ** (-j / n));
  const data = Array.from({ length: m }, (_, i) =>
    Math.round(truth.reduce((total, mean, j) => total + cells[i * n + j] * mean, 0)),
  );
  if (kind === "counts") {
    const generated = truth.map((mean) => Math.round(SIMULATED_PER_EVENT * mean));
    cells.forEach((share, k) => (cells[k] = Math.round(share * generated[k % n])));
    writeFileSync(join(folder, "generated.csv"), generated.join("\n"));
  }
  const header = `\x93NUMPY\x01\x00\x76\x00${`{'descr': '<f8', 'fortran_order': False, 'shape': (${m}, ${n}), }`.padEnd(117)}\n`;
  writeFileSync(
    join(folder, "response.npy"),
    Buffer.concat([Buffer.from(header, "latin1"), Buffer.from(cells.buffer)]),
  );
  writeFileSync(join(folder, "data.csv"), data.join("\n"));
  return { "Reco bins": String(m), "Fine bins": String(n), Response: kind };
}
