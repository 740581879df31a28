import type { Observation } from "../../intervals/model.js";
import { allowedBy, type Assumption } from "../model/assumptions/assumption.js";
import { signAssumption } from "../model/assumptions/shape.js";
import type { Problem } from "../model/problem.js";
import { type AddedChi2, addedChi2, type ConstrainedFit, fitUnder, withFreedom } from "./added-chi2.js";

/** The p-values of the added χ² below which an assumption is strained, and rejected. */
const STRAINED = 0.005;
const REJECTED = 1e-5;
/** Where the looser fit touches constraints too, the difference of the two counts is noisy. */
const SPARE_DEGREES = 2;
/** Two standard deviations. No less is ever a strain. */
export const LEAST_STRAIN = 4;

/** The χ² that some assumptions add to a fit that has only the spectrum's sign. */
export interface Strain extends AddedChi2 {
  assumptions: Assumption[];
}

/** Non-negativity, where the analysis assumes it. Every other assumption is judged against it. */
export function signOf({ inputs: { settings, axes } }: Problem): Assumption {
  return signAssumption(settings.shape, axes.truth);
}

export function beyondSign(problem: Problem): Assumption[] {
  const sign = signOf(problem).words();
  return problem.assumptions.filter((assumption) => assumption.words() !== sign);
}

/** The best fit with the sign alone, and the assumptions that the data strain: singly, or else together. */
export function strainsOn(
  problem: Problem,
  { solver, signal, data: { noise } }: Observation,
): { loose: ConstrainedFit; strains: Strain[] } {
  const { K, constraints } = problem.model;
  const tight = withFreedom(solver().fit, noise.whitenColumns(K), constraints);
  const judged = beyondSign(problem);
  if (judged.length === 0) return { loose: tight, strains: [] };

  const fitWith = (...further: Assumption[]): ConstrainedFit | undefined =>
    fitUnder(allowedBy([signOf(problem), ...further], K.columns), K, signal, noise);
  const loose = fitWith() ?? { chi2: 0, freedom: K.rows };
  const isCountSure = loose.freedom === Math.min(K.rows, K.columns);
  const strainOf = (assumptions: Assumption[], fit = loose): Strain[] => {
    const added = addedChi2(loose, fit, isCountSure ? 0 : SPARE_DEGREES);
    // A single constraint is touched in at most half of all data sets, which halves its chance of a false alarm.
    const isOneSided = isCountSure && added.degrees === 1;
    const isStrained = added.chi2 > LEAST_STRAIN && (isOneSided || added.pValue < STRAINED);
    return isStrained ? [{ ...added, assumptions }] : [];
  };
  const singly = judged.length > 1 ? judged.flatMap((one) => strainOf([one], fitWith(one))) : [];
  const together = strainOf(judged, tight);
  const explains = singly.some(isRejected) || (singly.length > 0 && !together.some(isRejected));
  return { loose, strains: explains ? singly : together };
}

export function isRejected({ pValue }: Strain): boolean {
  return pValue < REJECTED;
}
