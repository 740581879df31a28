// The Python that the tests and the wheel use. PYTHON names one, in place of those on the PATH.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Each module that is needed, with what pip calls it. */
const NEEDED = {
  build: "build",
  matplotlib: "matplotlib",
  mypy: "mypy",
  numpy: "numpy",
  pandas: "pandas",
  pytest: "pytest",
  setuptools: "setuptools>=64",
  wheel: "wheel",
  yaml: "PyYAML",
};

const given = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3", "python"];
// One for each PYTHON, so that naming another never runs the last one's.
const environment = fileURLToPath(
  new URL(`../build/venv${(process.env.PYTHON ?? "").replace(/^(?=.)\W*|\W+/g, "-")}`, import.meta.url),
);
const ownPython = join(environment, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

const passes = (python, code) => spawnSync(python, ["-c", code]).status === 0;

/** The first Python that has these modules, if any. It installs nothing. */
export function findPython(modules = Object.keys(NEEDED)) {
  // The working directory is left out, or its folder named build would pass for the module.
  const probe = `import importlib.util as u, sys; sys.path = [p for p in sys.path if p]; sys.exit(sys.version_info < (3, 9) or not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  return [...given, ownPython].find((python) => passes(python, probe));
}

/** A Python with all that is needed, in a new environment where none has it. Otherwise `problem` says why not. */
export function preparePython() {
  const found = findPython();
  if (found) return { python: found };
  const bases = given.filter((python) => passes(python, "import sys; sys.exit(sys.version_info < (3, 9))"));
  if (bases.length === 0)
    return {
      problem: `No Python 3.9 or later was found as ${given.join(", ")}. Install one, or set PYTHON.`,
    };

  console.error(`No Python has the packages that are needed. Installing them in ${environment}`);
  const succeeds = (python, ...words) => spawnSync(python, words, { stdio: ["ignore", 2, 2] }).status === 0;
  const packages = Object.values(NEEDED);
  const isMade = bases.some((python) => succeeds(python, "-m", "venv", "--clear", environment));
  if (isMade && succeeds(ownPython, "-m", "pip", "install", "--quiet", "--retries=1", ...packages))
    return { python: ownPython };
  rmSync(environment, { recursive: true, force: true });
  const cause = isMade
    ? "pip could not install the packages, for the reason above. Try again with a network"
    : "Python could not make a virtual environment. Install its venv module (python3-venv on Debian)";
  return { problem: `${cause},\nor set PYTHON to a Python that has: ${packages.join(", ")}` };
}
