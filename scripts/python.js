// Runs a Python that has what the package's tests and its wheel need.
import { spawnSync } from "node:child_process";
import { preparePython } from "./find-python.js";

const { python, problem } = preparePython();
if (!python) {
  console.error(problem);
  process.exit(1);
}
process.exit(spawnSync(python, process.argv.slice(2), { stdio: "inherit" }).status ?? 1);
