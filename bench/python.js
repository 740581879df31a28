// The time of a Python program's first call, and of those after it.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median, printTable } from "./measure.js";

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const CALLS = {
  "2 × 2 bins, ls": `widebin.unfold(data=[100, 400], response=np.eye(2), bins="all", method="ls")`,
  "Arrays into 3 bins, bias-aware": `widebin.unfold(**arrays, bins=[1, 3, 5, 9], ratio_bend=0.1)`,
  "A ROOT file into 3 bins, bias-aware": `widebin.unfold(**paths, bins=[0, 2, 4, 10], ratio_bend=0.1)`,
};

const program = (call) => `
import timeit, numpy as np, widebin
arrays = dict(np.load("analysis.npz"))
paths = dict(data="analysis.root:data", response="analysis.root:migration", generated="analysis.root:generated")
print(timeit.repeat(lambda: ${call}, number=1, repeat=51))`;

export function python() {
  const options = { cwd: path("test/samples"), env: { ...process.env, PYTHONPATH: path("python") } };
  printTable(
    Object.entries(CALLS).map(([title, call]) => {
      const words = [path("scripts/python.js"), "-W", "ignore", "-c", program(call)];
      const seconds = JSON.parse(execFileSync(process.execPath, words, options));
      const [first, ...later] = seconds.map((time) => 1000 * time);
      return { Call: title, "First, ms": first, Second: later[0], "Median of the next 50": median(later) };
    }),
  );
}
