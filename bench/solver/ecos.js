import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Z_SQUARED } from "./cases.js";

/** Our solver skips entries this far below their column's length, so ECOS is spared them too. */
const NEGLIGIBLE = 1e-18;

export const hasEcos = spawnSync("Rscript", ["-e", "library(ECOSolveR)"]).status === 0;

export const INSTALL_ECOS =
  "ECOS is missing, so there is nothing to compare with. On Debian or Ubuntu:\n" +
  "  apt-get install --no-install-recommends r-cran-ecosolver\n" +
  'Elsewhere, in R: install.packages("ECOSolveR")';

/**
 * One toy's OSB ends by native ECOS at its default tolerances, with its time and the ends it gave up on.
 * The unknowns are counted in multiples of `unit` events.
 */
export function ecosEnds({ K, constraints, functionals, variance }, y, unit) {
  const errors = variance.map(Math.sqrt);
  const entries = sparseEntries(
    K,
    errors.map((error) => error / unit),
    constraints.A,
  );
  const arrays = [
    [K.columns, Z_SQUARED],
    ...[0, 1, 2].map((part) => entries.map((entry) => entry[part])),
    Array.from(constraints.b, (limit) => limit / unit),
    Array.from(y, (count, i) => count / errors[i]),
    functionals.flatMap((h) => [...h]),
  ];
  const [seconds, ...rest] = runScript(
    Float64Array.from(arrays.flatMap((array) => [array.length].concat(array))),
  );
  const flags = rest.splice(functionals.length);
  // Flag 10 is ECOS's "close to optimal".
  return {
    time: 1000 * seconds,
    ends: rest.map((end) => end * unit),
    failures: flags.filter((flag) => flag !== 0 && flag !== 10).length,
  };
}

/** [row, column, value] for G = [A; 0; whitened K], counted from one. */
function sparseEntries(K, errors, A) {
  const entries = A.toRows().flatMap((row, i) => row.map(([j, value]) => [i + 1, j + 1, value]));
  for (let j = 0; j < K.columns; j++) {
    const column = K.column(j).map((value, i) => value / errors[i]);
    const least = NEGLIGIBLE * Math.hypot(...column);
    column.forEach((value, i) => Math.abs(value) > least && entries.push([A.rows + 2 + i, j + 1, value]));
  }
  return entries;
}

function runScript(numbers) {
  const folder = mkdtempSync(join(tmpdir(), "widebin-ecos-"));
  try {
    const input = join(folder, "problem");
    writeFileSync(input, numbers);
    const script = fileURLToPath(new URL("ecos.R", import.meta.url));
    return execFileSync("Rscript", [script, input], { encoding: "utf8" }).trim().split(" ").map(Number);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
