import { InputError } from "../../../errors.js";
import { toMatrix } from "../../../histogram/binned.js";
import { nameOf } from "../../../histogram/origin.js";
import { placedCovariance, ROUNDED } from "../../../linear/given-noise.js";
import { symmetricEigen } from "../../../numerics/decompositions.js";
import { Matrix } from "../../../numerics/matrix.js";
import { scaled, tabulate, times } from "../../../numerics/vector.js";
import { brief, counted } from "../../../wording.js";
import { padded, stackOf } from "../../inputs/channels/rows.js";
import type { Inputs } from "../../inputs/types.js";
import type { Systematic } from "../../options/types.js";
import type { Folding } from "../folding.js";
import { normalShifts, type Nuisance, profiledIn } from "./nuisance.js";

/** An eigenvalue of a correlation matrix below this, for each of its rows, is rounding. */
const NO_VARIANCE = 1e-14;

/** A systematic that is given as a covariance of the predicted reco histogram. It adds to the data's own noise. */
export function covarianceNuisance(
  key: string,
  { name, group, covariance, relative: isRelative = false, profile }: Systematic,
  inputs: Inputs,
  folding: Folding,
): Nuisance {
  const channel = stackOf(inputs)?.find((one) =>
    one.inputs.settings.systematics?.some((own) => own.name === name),
  );
  const { axes, settings } = channel?.inputs ?? inputs;
  const given = covariance!;
  const where = nameOf(`${key}.covariance`, given);
  if (isRelative && toMatrix(given, where).rows !== axes.reco.bins)
    throw new InputError(
      `${where} is relative, and so cannot be regrouped onto the ${counted(axes.reco.bins, "reco bin")}. Give it in those bins, or in events squared.`,
    );
  const parts = independentParts(placedCovariance(given, where, axes.reco), where).map((part) =>
    channel ? padded(channel, part, folding.K.rows) : part,
  );
  const timesEach = (counts: Float64Array): Float64Array[] => parts.map((part) => times(part, counts));
  return {
    name,
    group,
    ...normalShifts((spectrum) => (isRelative ? timesEach(folding.predict(spectrum)) : parts)),
    isExact: !isRelative,
    multiplicative: isRelative,
    isSigned: false,
    pulledAs: "systematic",
    profiledIn: profiledIn(profile ?? settings.profile, false),
    ...(isRelative && { onSignal: (spectrum) => ({ shifts: timesEach(folding.signal(spectrum)) }) }),
  };
}

/** Shifts whose δδᵀ add up to the covariance. It may be singular, and what rounding has made negative is dropped. */
function independentParts(covariance: Matrix, where: string): Float64Array[] {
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
  const parts = values.flatMap((value, k) =>
    value > NO_VARIANCE * rows ? [scaled(times(vectors.column(k), errors), Math.sqrt(value))] : [],
  );
  return parts.length > 0 ? parts : [errors];
}
