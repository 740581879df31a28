import { InputError } from "../../../errors.js";
import { toMatrix } from "../../../histogram/binned.js";
import { nameOf } from "../../../histogram/origin.js";
import type { Dataset } from "../../../histogram/types.js";
import { placedCovariance, ROUNDED } from "../../../linear/given-noise.js";
import { symmetricEigen } from "../../../numerics/decompositions.js";
import { Matrix } from "../../../numerics/matrix.js";
import { dot, scaled, tabulate, times } from "../../../numerics/vector.js";
import { brief, counted } from "../../../wording.js";
import type { Inputs } from "../../inputs/inputs.js";
import type { Folding } from "../folding.js";
import type { Source } from "./nuisance.js";

/** A systematic that is given as a covariance of the predicted reco histogram. It adds to the data's own noise. */
export function covarianceSource(
  key: string,
  name: string,
  given: Dataset,
  isRelative: boolean,
  { axes }: Inputs,
  folding: Folding,
): Source {
  const where = nameOf(`${key}.covariance`, given);
  if (isRelative && toMatrix(given, where).rows !== axes.reco.bins)
    throw new InputError(
      `${where} is relative, and so cannot be regrouped onto the ${counted(axes.reco.bins, "reco bin")}. Give it in those bins, or in events squared.`,
    );
  const root = squareRoot(placedCovariance(given, where, axes.reco), where);
  const rows = root.transposed();
  const fixed = Matrix.symmetric(root.rows, (i, j) => dot(rows.column(i), rows.column(j)));
  const scalesAt = (spectrum: Float64Array): Float64Array =>
    isRelative ? folding.predict(spectrum) : new Float64Array(root.rows).fill(1);
  return {
    name,
    kind: "systematic",
    isExact: !isRelative,
    at(spectrum) {
      if (!isRelative) return { covariance: fixed };
      const scales = scalesAt(spectrum);
      return { covariance: Matrix.symmetric(fixed.rows, (i, j) => fixed.at(i, j) * scales[i] * scales[j]) };
    },
    signalShifts(spectrum) {
      const signal = folding.signal(spectrum);
      return isRelative ? root.toColumns().map((column) => times(column, signal)) : [];
    },
    draw(spectrum) {
      const scales = scalesAt(spectrum);
      return (random) => times(scales, root.times(tabulate(root.columns, () => random.normal())));
    },
  };
}

/** An R with RRᵀ = the covariance. It may be singular, and what rounding has made negative is dropped. */
function squareRoot(covariance: Matrix, where: string): Matrix {
  const { rows } = covariance;
  const errors = tabulate(rows, (i) => Math.sqrt(covariance.at(i, i)));
  const { values, vectors } = symmetricEigen(
    Matrix.symmetric(rows, (i, j) =>
      errors[i] * errors[j] > 0 ? covariance.at(i, j) / (errors[i] * errors[j]) : 0,
    ),
  );
  if (values[0] < -ROUNDED * Math.max(1, rows / 20))
    throw new InputError(
      `${where} is not a covariance: its correlation matrix has the eigenvalue ${brief(values[0], 3)}. Check it, or save it with more digits.`,
    );
  return Matrix.fromColumns(
    values.flatMap((value, k) =>
      value > 1e-13 ? [scaled(times(vectors.column(k), errors), Math.sqrt(value))] : [],
    ),
    rows,
  );
}
