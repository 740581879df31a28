import { Random } from "../../numerics/random.js";
import { binSpectrum, jets, peaks } from "../../study/spectra.js";
import { doubleDifferentialFiles } from "./double-differential-example.js";
import type { ExampleFile } from "./example-file.js";
import { jointFiles } from "./joint-example.js";
import { PAPER } from "./phrases.js";

const EXAMPLES = {
  peaks: {
    spectrum: peaks,
    fineBins: 80,
    about: "Two normal peaks with 10,000 events, smeared by 0.35.",
    shape: "shape: nonnegative",
  },
  jets: {
    spectrum: jets,
    fineBins: 60,
    about: "A steeply falling jet spectrum with about 900,000 events, smeared by a calorimeter.",
    shape: "shape: [decreasing, convex]",
  },
};

type PaperExample = keyof typeof EXAMPLES;

export type ExampleName = PaperExample | "double-differential" | "joint";

const WITH_BEND = `# The one assumption. On a plot of truth / simulation, no point lies further than this
# from the straight line through the points one wide bin to either side.
# Any normalisation and any tilt are allowed.
ratioBend: 10%

method: bias-aware # an estimate, a covariance and a bound on the bias
level: 1sigma # or 95%`;

/** Further analysis files, on the inputs of `exampleFiles`. The peaks bend too much to have one. */
export function bendExamples(name: ExampleName): ExampleFile[] {
  return name === "jets" ? [{ name: `${name}-bend.yaml`, content: analysisText(name, WITH_BEND) }] : [];
}

/** An analysis file, which comes first, and its inputs. */
export function exampleFiles(name: ExampleName): ExampleFile[] {
  if (name === "double-differential") return doubleDifferentialFiles();
  if (name === "joint") return jointFiles();
  const { spectrum, fineBins, shape } = EXAMPLES[name];
  const { truthEdges, recoEdges, nature, simulation } = binSpectrum(spectrum, fineBins);
  const random = new Random(1);
  const histogram = (comment: string, edges: Float64Array, counts: number[]): string =>
    table(
      [`# ${comment}`, "low,high,count"],
      counts.map((count, i) => [tidy(edges[i]), tidy(edges[i + 1]), count]),
    );
  const response = table(
    ["# The chance that an event of a truth bin (column) is seen in a reco bin (row)."],
    simulation.response,
  );
  const files = {
    "data.csv": histogram(
      "One Poisson draw from the true spectrum, smeared.",
      recoEdges,
      nature.reco.map((mean) => random.poisson(mean)),
    ),
    "response.csv": response,
    "generated.csv": histogram(
      "The spectrum that the simulation assumes. It is not the true one.",
      truthEdges,
      simulation.truth,
    ),
    "truth.csv": histogram("The true spectrum, which no real analysis knows.", truthEdges, nature.truth),
    "true-response.csv": table(
      ["# The response under the true spectrum, laid out as the simulation's."],
      nature.response,
    ),
  };
  return [
    { name: `${name}.yaml`, content: analysisText(name, withShape(shape)) },
    ...Object.entries(files).map(([file, content]) => ({ name: `${name}-${file}`, content })),
  ];
}

function withShape(shape: string): string {
  return `# What you are willing to assume of the true spectrum. More gives shorter intervals.
# The choices are nonnegative, decreasing, increasing, convex and concave.
${shape}

method: [po, osb] # the first is the headline; also ssb, ls, po-poisson
level: 0.95 # or 1sigma`;
}

function analysisText(name: PaperExample, choices: string): string {
  const { about, spectrum } = EXAMPLES[name];
  const { title, variable, unit, wideEdges } = spectrum;
  return `# ${about}
# From ${PAPER}.
title: ${title}
variable: ${variable}
${unit ? `unit: ${unit}\n` : ""}
# A source is a file beside this one, or an object in a file, like run2.root:jets/pt.
data: ${name}-data.csv
response: ${name}-response.csv
responseKind: probabilities # or counts, as a migration histogram has
generated: ${name}-generated.csv # the simulation's truth histogram, in fine bins

# The wide bins to report. Each edge is an edge of the fine bins.
bins: [${wideEdges.join(", ")}]

${choices}

# Only "widebin coverage" reads these: what its pseudo-experiments are drawn from.
truth: ${name}-truth.csv
trueResponse: ${name}-true-response.csv
`;
}

function table(heading: string[], rows: number[][]): string {
  return `${[...heading, ...rows.map((row) => row.join())].join("\n")}\n`;
}

function tidy(edge: number): number {
  return Number(edge.toFixed(9));
}
