// Runs the first Python that has what the package's tests and its wheel need. PYTHON names another.
import { spawnSync } from "node:child_process";

const MODULES = ["build", "matplotlib", "mypy", "numpy", "pandas", "pytest", "setuptools", "wheel"];
// The working directory is left out, or its folder named build would pass for the module.
const PROBE = `import importlib.util as u, sys; sys.path.remove(""); sys.exit(not all(map(u.find_spec, ${JSON.stringify(MODULES)})))`;

const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3", "python"];
const python = candidates.find((name) => spawnSync(name, ["-c", PROBE]).status === 0);
if (!python) {
  console.error(`No Python has all of the modules needed. Run: python3 -m pip install ${MODULES.join(" ")}`);
  process.exit(1);
}
process.exit(spawnSync(python, process.argv.slice(2), { stdio: "inherit" }).status ?? 1);
