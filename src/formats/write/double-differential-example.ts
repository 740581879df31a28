import { sum } from "d3-array";
import { Random } from "../../numerics/random.js";
import {
  FINE_JET_BINS,
  JET_SMEARING,
  type JetGrid,
  jetsInTwoAxes,
  RECO_JET_BINS,
  WIDE_JET_BINS,
} from "../../study/jets-in-two-axes.js";
import { percent } from "../../wording.js";
import type { ExampleFile } from "./example-file.js";

const NAME = "double-differential";

/** Jets in pT and |y|, as an analysis file, which comes first, and its inputs. */
export function doubleDifferentialFiles(): ExampleFile[] {
  const model = jetsInTwoAxes();
  // The data are drawn from the rounded numbers, so that the files agree with each other exactly.
  const response = model.response.map((row) => row.map((chance) => Number(chance.toFixed(5))));
  const [simulation, nature] = [model.simulation, model.nature].map((spectrum) =>
    spectrum.map((jets) => Number(jets.toPrecision(6))),
  );
  const random = new Random(1);
  const data = response.map((row) => random.poisson(sum(row, (chance, j) => chance * nature[j])));
  const file = (name: string, about: string, rows: (number | string)[]): ExampleFile => ({
    name: `${NAME}-${name}.csv`,
    content: `# ${about} Bins run along pt first, and then along y.\n${rows.join("\n")}\n`,
  });
  return [
    { name: `${NAME}.yaml`, content: analysisText() },
    file("data", "One Poisson draw from the true spectrum, smeared.", data),
    file(
      "response",
      "The chance that a jet of a truth bin (column) is seen in a reco bin (row).",
      response.map(String),
    ),
    file("generated", "The spectrum that the simulation assumes. It is not the true one.", simulation),
    file("truth", "The true spectrum, which no real analysis knows.", nature),
  ];
}

function analysisText(): string {
  const edges = ({ pt, y }: JetGrid): string => `\n  pt: [${pt.join(", ")}]\n  y: [${y.join(", ")}]`;
  const { pt, y, correlation } = JET_SMEARING;
  return `# Three million jets, smeared by ${percent(pt)} in pT and by ${y} in y, with a correlation of ${correlation}.
# Nature differs from the simulation by a tilt, and by a bend of about 3%.
title: Inclusive jets in pT and |y|
variable: {pt: pT, y: "|y|"}
unit: {pt: GeV}

data: ${NAME}-data.csv
response: ${NAME}-response.csv
responseKind: probabilities
generated: ${NAME}-generated.csv

# The files are flat lists of bins. These edges give them their axes, of which the first runs fastest.
# A TH2, or a list of events, needs neither key.
truthEdges:${edges(FINE_JET_BINS)}
recoEdges:${edges(RECO_JET_BINS)}

# The wide bins to report. Leave an axis out to sum over it.
bins:${edges(WIDE_JET_BINS)}
density: true # per GeV and per unit of |y|

# The one assumption. Along either axis, no point of truth / simulation lies further than this
# from the straight line through the points one wide bin to either side.
ratioBend: 10%
level: 1sigma # or 95%

# Only "widebin coverage" reads this: what its pseudo-experiments are drawn from.
truth: ${NAME}-truth.csv
`;
}
