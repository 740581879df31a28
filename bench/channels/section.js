// Coverage of two channels and a control region. These environment variables choose:
//   TOYS=2000            the toys of each case (500)
//   CASES=1,4-6          which rows
//   LIBRARY=PATH         a build's index.js
import { channelCoverage, channelExperiment, twoAxisExperiment } from "../../test/nature/channels.js";
import { listed, positive } from "../environment.js";
import { loadUnfold } from "../library.js";
import { geometricMean, printTable } from "../measure.js";

const OPEN = [0, 1.5, 3, 4.5, Infinity];

const CASES = [
  ["A free background, and an efficiency from its own sample", {}],
  ["The same, from a sample a tenth as large", { varied: 0.1 }],
  [
    "A 30% background, an energy scale from its own sample, weights",
    { top: 0.3, variation: "scale", weighted: true },
  ],
  ["Simulations of 20 and of 0.5 times the data", { simulated: { ee: 0.35, mumu: 14 }, variation: false }],
  ["From events, with an open bin", { asEvents: true, bins: OPEN, weighted: true }],
  ["Two axes, from events", { weighted: true }, {}, twoAxisExperiment],
  ["The first, with po", {}, { method: "po" }],
  ["The first, with ls", {}, { method: "ls", ratioBend: undefined }],
  ["The first, with ten times the events", { size: 50000 }],
];

export async function channels() {
  const unfold = await loadUnfold();
  const toys = positive("TOYS", 500);
  const rows = listed("CASES", `1-${CASES.length}`).map((row) => {
    const [name, choices, keys, experiment = channelExperiment] = CASES[row - 1];
    const found = channelCoverage(unfold, (seed) => experiment(seed, choices), toys, keys);
    const { covered, halfWidths, pulled, warnings } = found;
    return {
      Case: `${row}. ${name}`,
      "Worst bin": Math.min(...covered).toFixed(3),
      "Mean bin": (covered.reduce((total, one) => total + one) / covered.length).toFixed(3),
      "Half-width": `${(100 * geometricMean(halfWidths)).toPrecision(3)}%`,
      Pulls: Object.entries(pulled)
        .map(([source, share]) => `${source} ${share.toFixed(3)}`)
        .join(", "),
      Warnings: warnings.join(" "),
    };
  });
  printTable(rows);
  console.log(`
${toys} toys at 95%, each with new samples and new nuisances, so a share is known to ± ${Math.sqrt((0.95 * 0.05) / toys).toFixed(3)}.
Pulls: how often a nuisance's true value is within 1.96 errors. Warnings: those that any toy gave.`);
}
