import { listed } from "../environment.js";
import { randomAnalysis } from "./analyses.js";

/** The analyses that ANALYSES and FEATURE choose, with KEYS added to those of every method. */
export function chosenAnalyses(usualSeeds) {
  const { FEATURE = "", KEYS = "{}" } = process.env;
  const keys = JSON.parse(KEYS);
  const analyses = listed("ANALYSES", usualSeeds)
    .map(randomAnalysis)
    .filter(({ features }) => features.some((feature) => feature.includes(FEATURE)))
    .map((analysis) => ({ ...analysis, keysFor: (method) => ({ ...analysis.keysFor(method), ...keys }) }));
  if (analyses.length === 0) throw new Error("No analysis is left by ANALYSES and FEATURE.");
  return analyses;
}

/** Pairs of a feature and the outcomes that have it, after one for `all`. */
export function byFeature(outcomes) {
  const names = [...new Set(outcomes.flatMap(({ features }) => features))].sort();
  const having = (name) => outcomes.filter(({ features }) => features.includes(name));
  return [["all", outcomes], ...names.map((name) => [name, having(name)])];
}

const UNREMARKABLE = /^(setup: sound|fakes: none|level|spectrum|response: histograms)/;

export function describe({ seed, features }) {
  return `Seed ${seed}: ${features.filter((feature) => !UNREMARKABLE.test(feature)).join("; ")}`;
}
