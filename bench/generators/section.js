import { existsSync, readFileSync } from "node:fs";
import { quantile } from "d3-array";
import { randomStream } from "../../test/nature/random.js";
import { geometricMean, percent, printTable } from "../measure.js";
import * as recipes from "./recipes.js";
import { bendsOf, curveThrough, sum, worldOf } from "./spectra.js";

const PAIRS = new URL("../../../shared/data/generator-ratios.json", import.meta.url);
const TOYS = 400;
const UNDERCOVERS = 0.6;
const PARTS = 4;

/** For one and for two published bins in each wide bin. */
const BENDS = { 1: [0.02, 0.05, 0.1, 0.2], 2: [0.1, 0.2, 0.4, 0.8] };
const RECOMMENDED = { 1: 0.1, 2: 0.4 };

const [FEW, SOME, MANY, SMEARED, NORMALISED] = [
  { label: "10⁴, 0.5", events: 1e4, resolution: 0.5 },
  { label: "10⁵, 0.5", events: 1e5, resolution: 0.5 },
  { label: "10⁶, 0.5", events: 1e6, resolution: 0.5 },
  { label: "10⁶, 0.8", events: 1e6, resolution: 0.8 },
  { label: "10⁶, 0.5, ±3%", events: 1e6, resolution: 0.5, normalization: 0.03 },
];

export function generators() {
  if (!existsSync(PAIRS)) return console.log("Skipped: it needs ../shared/data/generator-ratios.json.");
  const pairs = JSON.parse(readFileSync(PAIRS, "utf8"));
  console.log(`The bends of ${pairs.length} published ratios, as their median and 90% quantile:\n`);
  printTable([1, 2, 3].map((merged) => bendsRow(pairs, merged)));

  for (const merged of [1, 2]) {
    console.log(
      `\nPublished bins in each wide bin: ${merged}. Of ${TOYS} toys at one sigma, the share of bins that cover under ` +
        `${percent(UNDERCOVERS)}, and the geometric mean of the width over D'Agostini's. ±3% is an error of the normalisation:\n`,
    );
    const studies = [FEW, SOME, MANY, SMEARED, NORMALISED].map((one) => studyOf(pairs, { ...one, merged }));
    const row = (name, recipe, some = studies) => ({
      "Events, resolution": name,
      ...Object.fromEntries(some.map(({ label, cellOf }) => [label, cellOf(recipe)])),
    });
    printTable([
      row("D'Agostini", recipes.dagostini),
      row("Least squares", recipes.method({ method: "ls" })),
      row("D'Agostini and non-closure", recipes.dagostiniWithNonClosure),
      row("Tikhonov and another generator", recipes.tikhonovWithOtherGenerator),
      row("Reweighting, then least squares", recipes.reweightedLeastSquares),
      ...BENDS[merged].map((size) =>
        size === RECOMMENDED[merged]
          ? row(`ratioBend: ${percent(size)} (recommended)`, recipes.bend(size))
          : row(`ratioBend: ${percent(size)}`, recipes.bend(size), [studies[0], studies[2]]),
      ),
    ]);
  }

  console.log(
    "\nThe same for one published bin and a bend of 10%, with a response that has only the wide bins:\n",
  );
  const coarse = { method: "bias-aware", ratioBend: RECOMMENDED[1] };
  printTable(
    [FEW, MANY, SMEARED].flatMap((condition) =>
      [1, 2].map((recoBins) => {
        const { label, cellOf } = studyOf(pairs, { ...condition, recoBins });
        return {
          "Events, resolution": label,
          "Reco bins in each": recoBins,
          "D'Agostini": cellOf(recipes.dagostini),
          "As it is": cellOf(recipes.method(coarse)),
          [`interpolate: ${PARTS}`]: cellOf(recipes.method({ ...coarse, interpolate: PARTS })),
        };
      }),
    ),
  );
}

function bendsRow(pairs, merged) {
  const bends = pairs.map((pair) => bendsOf(worldOf(pair, { merged })));
  const summary = (values) => [0.5, 0.9].map((share) => percent(quantile(values, share))).join(", ");
  return {
    "Published bins in each wide bin": merged,
    "Wide bins": bends.flat().length,
    "In a bin": summary(bends.flat()),
    "A spectrum's largest": summary(bends.map((own) => Math.max(...own))),
  };
}

/** Gives the cell of a table for any recipe. They all see the same toys. */
function studyOf(pairs, condition) {
  const { label, normalization } = condition;
  const setUps = pairs.map((pair, k) => {
    const world = worldOf(pair, condition);
    const { poisson, normal } = randomStream(k);
    const samples = Array.from({ length: TOYS }, () => {
      const factor = normalization ? 1 + normalization * normal() : 1;
      return world.means.map((mean) => poisson(factor * mean));
    });
    // Another generator differs from the simulation as an unrelated pair does, and so is no nearer to nature.
    const { ratio } = pairs[(k + (pairs.length >> 1)) % pairs.length];
    const curve = curveThrough(ratio);
    return { world, samples, normalization, otherGenerator: (share) => curve(share * ratio.length) };
  });
  const baseline = setUps.flatMap((setUp) => binsOf(recipes.dagostini, setUp));
  const cellOf = (recipe) => {
    const bins = recipe === recipes.dagostini ? baseline : setUps.flatMap((setUp) => binsOf(recipe, setUp));
    const failing = bins.filter(({ covered }) => covered < UNDERCOVERS).length / bins.length;
    const width = geometricMean(bins.map(({ error }, k) => error / baseline[k].error));
    return `${percent(failing)}, ${width.toFixed(2)}`;
  };
  return { label, cellOf };
}

function binsOf(recipe, setUp) {
  const toys = recipe(setUp);
  return setUp.world.wideTruth.map((truth, k) => ({
    covered: toys.filter((bins) => Math.abs(bins[k].estimate - truth) <= bins[k].error).length / TOYS,
    error: sum(toys.map((bins) => bins[k].error)) / TOYS,
  }));
}
