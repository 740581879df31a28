import type { Analysis } from "../analysis/inference/analysis.js";
import { type Counts, typicalWeights } from "../analysis/inputs/counts.js";
import type { Nuisance } from "../analysis/model/nuisances/nuisance.js";
import { InputError } from "../errors.js";
import { toMatrix } from "../histogram/binned.js";
import { nameOf } from "../histogram/origin.js";
import type { Dataset } from "../histogram/types.js";
import type { Notes } from "../notes.js";
import { cholesky } from "../numerics/decompositions.js";
import type { Random } from "../numerics/random.js";
import { plus, tabulate } from "../numerics/vector.js";
import { counted } from "../wording.js";
import type { Nature } from "./nature.js";

/** Where the pseudo-experiments come from. */
export interface Toys {
  count: number;
  /** The data of the toy with this index, from its own random stream. */
  draw(index: number, random: Random): Counts;
  /** The data with no noise in them. */
  expected: Counts;
  areWholeCounts: boolean;
}

export function toysOf(analysis: Analysis, nature: Nature, notes: Notes): Toys {
  const { settings, counts, noise } = analysis.inputs;
  if (settings.samples) return recorded(settings.samples, analysis, nature, notes);
  const count = settings.toys ?? 1000;
  const meansOf = variedMeans(analysis, nature);
  const drawn = drawnNuisances(analysis);
  notes.read("Toys", `${settings.noise === "gaussian" ? "normal" : "Poisson"} noise`);
  if (drawn.length > 0) notes.read("Toys", `${counted(drawn.length, "nuisance")} drawn anew for each`);

  if (settings.noise === "gaussian") {
    if (!noise)
      throw new InputError("noise: gaussian needs the size of the noise. Give variance or covariance.");
    const triangle = noise.covariance && cholesky(noise.covariance);
    const draw = (_: number, random: Random): Counts => {
      const means = meansOf(random);
      const pulls = means.map(() => random.normal());
      return {
        values: plus(
          means,
          triangle?.times(pulls) ?? pulls.map((pull, i) => pull * Math.sqrt(noise.variance![i])),
        ),
      };
    };
    return { count, draw, expected: { values: nature.means }, areWholeCounts: false };
  }

  if (noise?.covariance)
    notes.warn(
      "uncorrelated-toys",
      "The toys are independent Poisson counts, but the analysis has a covariance. Set noise to gaussian to draw from it.",
    );
  const weights = counts?.squaredWeights && typicalWeights(counts, analysis.reco);
  if (weights) notes.read("Toys", "weighted as the data are");
  const weighted = (values: Float64Array): Counts => ({
    values,
    squaredWeights: weights?.map((weight, i) => weight * values[i]),
  });
  const draw = (_: number, random: Random): Counts =>
    weighted(
      meansOf(random).map((mean, i) =>
        weights ? weights[i] * random.poisson(mean / weights[i]) : random.poisson(mean),
      ),
    );
  return { count, draw, expected: weighted(nature.means), areWholeCounts: !weights };
}

/** A sample's noise is drawn only where the samples are, since the analysis is otherwise given the true one. */
function drawnNuisances({ nuisances, inputs }: Analysis): Nuisance[] {
  return nuisances.filter(
    (source) => source.draw && (source.kind === "systematic" || inputs.settings.redrawResponse),
  );
}

function variedMeans(analysis: Analysis, { means, spectrum }: Nature): (random: Random) => Float64Array {
  const draws = drawnNuisances(analysis).map((source) => source.draw!(spectrum));
  return (random) => draws.reduce((varied, draw) => plus(varied, draw(random)), means);
}

function recorded(samples: Dataset, { inputs }: Analysis, nature: Nature, notes: Notes): Toys {
  const where = nameOf("samples", samples);
  const rows = toMatrix(samples, where);
  const { settings, axes, noise } = inputs;
  const count = settings.toys ?? rows.rows;
  if (count > rows.rows)
    throw new InputError(
      `toys is ${count}, but ${where} has only ${counted(rows.rows, "row")}. Leave toys out.`,
    );
  const negative = rows.data.findIndex((value) => value < 0);
  if (negative >= 0 && !noise)
    throw new InputError(
      `${where} has ${rows.data[negative]} in row ${(negative % rows.rows) + 1}, which is not a count. Give variance, or raw counts.`,
    );
  const draw = (index: number): Counts => ({
    values: axes.reco.place({
      values: tabulate(rows.columns, (i) => rows.at(index, i)),
      where: `A row of ${where}`,
    }).values,
  });
  // Rows of the wrong length are refused here, and not as a toy that failed.
  draw(0);
  notes.read("Toys", `recorded in ${where}`);
  return {
    count,
    draw,
    expected: { values: nature.means },
    areWholeCounts: rows.data.every(Number.isInteger),
  };
}
