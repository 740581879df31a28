import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median, printTable } from "./measure.js";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPORT_MEMORY = `import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error("\\n" + process.resourceUsage().maxRSS));`;

function medians(runs) {
  return { seconds: median(runs.map(({ seconds }) => seconds)), MB: median(runs.map(({ MB }) => MB)) };
}

/** Hands over a way to time the whole command, in a folder that has both examples. */
function withCommand(use) {
  const cwd = mkdtempSync(join(tmpdir(), "widebin-bench-"));
  const once = (line) => {
    const start = performance.now();
    const words = [
      "--import",
      `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`,
      CLI,
      ...line.split(" "),
    ];
    const { status, stderr } = spawnSync(process.execPath, words, { cwd, encoding: "utf8", maxBuffer: 1e8 });
    if (status !== 0) throw new Error(`widebin ${line} failed:\n${stderr}`);
    return {
      seconds: (performance.now() - start) / 1000,
      MB: Number(stderr.trim().split("\n").at(-1)) / 1024,
    };
  };
  const timed = (line, repeats = 1) => medians(Array.from({ length: repeats }, () => once(line)));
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

/** A falling spectrum, smeared by one reco bin, with the defaults: PO, OSB, an estimated variance and diagnostics. */
export function sizes() {
  const shapes = [
    [50, 100],
    [50, 400],
    [50, 1600],
    [100, 400],
    [200, 400],
    [400, 400],
    [400, 3200],
    [1000, 4000],
    [2000, 20_000],
  ];
  console.log("One unfolding into ten wide bins, in one thread:\n");
  withCommand((timed, cwd) =>
    printTable(
      shapes.map(([m, n]) => {
        const cells = Float64Array.from({ length: m * n }, (_, k) => {
          const distance = Math.floor(k / n) + 0.5 - (((k % n) + 0.5) * m) / n;
          return Math.abs(distance) > 6 ? 0 : 0.39 * Math.exp(-0.5 * distance ** 2);
        });
        const truth = Array.from({ length: n }, (_, j) => ((1e4 * m) / n) * 20 ** (-j / n));
        const data = Array.from({ length: m }, (_, i) =>
          Math.round(truth.reduce((total, mean, j) => total + cells[i * n + j] * mean, 0)),
        );
        const header = `\x93NUMPY\x01\x00\x76\x00${`{'descr': '<f8', 'fortran_order': False, 'shape': (${m}, ${n}), }`.padEnd(117)}\n`;
        writeFileSync(
          join(cwd, "response.npy"),
          Buffer.concat([Buffer.from(header, "latin1"), Buffer.from(cells.buffer)]),
        );
        writeFileSync(join(cwd, "data.csv"), data.join("\n"));
        const line = "unfold --data data.csv --response response.npy --truth-axis columns --bins 10 --jobs 1";
        return { "Reco bins": String(m), "Fine bins": String(n), ...timed(line) };
      }),
    ),
  );
}
