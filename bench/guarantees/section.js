import { coverageInThreads } from "../../dist/node.js";
import { internals } from "../internals.js";
import { printTable } from "../measure.js";
import { COMPARISONS, scenarios } from "./scenarios.js";

const TOYS = 2000;
const METHODS = ["po", "po-poisson", "osb", "ssb"];

export async function guarantees() {
  const results = {};
  for (const [name, options] of Object.entries(scenarios(await internals("study/spectra"))))
    results[name] = await coverageInThreads({ ...options, toys: TOYS });

  const lowest = ({ methods, simultaneous, level }, name) => {
    const method = methods[name];
    if (!method) return "";
    const fails = simultaneous ? method.jointCoverageInterval[1] < level : method.undercovers.includes(true);
    return `${(simultaneous ? method.jointCoverage : Math.min(...method.coverage)).toFixed(3)}${fails ? " fails" : ""}`;
  };
  console.log(`Coverage of the worst bin, or of all at once where simultaneous, in ${TOYS} toys at 95%:\n`);
  printTable(
    Object.entries(results).map(([name, result]) => ({
      Scenario: name,
      ...Object.fromEntries(METHODS.map((method) => [method, lowest(result, method)])),
    })),
  );

  console.log("\nRatios of mean widths, bin by bin:\n");
  printTable(
    COMPARISONS.map((pair) => {
      const [over, under] = pair.map(([name, method]) => results[name].methods[method].meanWidth);
      const [first, second] = pair.map(([name, method]) => `${method} (${name})`);
      return {
        Of: first,
        Over: second,
        Ratios: over.map((width, k) => (width / under[k]).toFixed(2)).join(" "),
      };
    }),
  );
}
