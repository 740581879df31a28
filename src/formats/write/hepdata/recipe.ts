import type { UnfoldResult } from "../../../analysis/result/types.js";
import type { MethodName } from "../../../intervals/types.js";

// The words by which a reader of the record does what `compare` does. test/support/hepdata-reader.ts follows them.

export const RECIPE_TABLE = "Covariance for a theory";
export const SCALES_TABLE = "Scales for a theory";
export const FINE_TABLE = "Fine bins";
export const OUTSIDE_TABLE = "Events from outside";
export const SCALING = "Covariance that scales";

export type TestedMethod = "bias-aware" | "ls";

/** The method against whose estimates a theory is tested, where there is one. */
export function testedMethodOf({ fine, methods }: UnfoldResult): TestedMethod | undefined {
  if (!fine) return undefined;
  if (methods["bias-aware"]) return "bias-aware";
  return methods.ls?.covariance?.every((row, k) => Number.isFinite(row[k])) ? "ls" : undefined;
}

/** What to say beside a covariance that is sized at the data. */
export function fitAdvice(result: UnfoldResult, name: MethodName): string {
  return testedMethodOf(result) === name
    ? ` To test or fit a theory, use the table "${RECIPE_TABLE}" in its place.`
    : " Errors that scale with the signal are sized at the data here, which would bias a fitted normalisation low.";
}

export function recipeOf(result: UnfoldResult, method: TestedMethod): string {
  const steps = [
    ...(method === "ls"
      ? ["The expected values m are the theory in the bins and units of the estimates."]
      : kernelSteps(result)),
    covarianceStep(result),
    `χ² is (e − m)ᵀ C⁻¹ (e − m), with the ${method} estimates e of the table "Unfolded spectrum". Leave out a bin that has no value. ` +
      (result.quantity.normalize
        ? "Fractions make C singular: use its pseudo-inverse, and its rank for the degrees of freedom."
        : "Each bin is a degree of freedom.") +
      (method === "ls" ? "" : " Add no bias bound: the kernel holds the bias."),
  ];
  const fit = result.fine!.multiplicative
    ? "To fit a normalisation or another parameter, hold C fixed while χ² is minimised, size it again at the fitted theory, and repeat until the fit settles. " +
      "A value is in the confidence interval if the fit with C sized at that value lies within its error of it. " +
      "A C that is sized at the data, or that changes during a minimisation, biases the fit."
    : "No error scales with the signal, so a fit can minimise this χ².";
  return ["How to test or fit a theory.", ...steps.map((step, k) => `(${k + 1}) ${step}`), fit].join(" ");
}

function kernelSteps({ quantity, fine }: UnfoldResult): string[] {
  const { luminosity, luminosityUnit, normalize, along } = quantity;
  const events = normalize
    ? "Its units cancel."
    : luminosity
      ? `Multiply it by the luminosity, ${[luminosity, luminosityUnit].filter(Boolean).join(" ")}, to make it a number of events.`
      : "It must be a number of events.";
  const hasOutside = fine!.prior.length >= fine!.edges.length;
  const total = 'the same sum over the table "Kernel of the total"';
  return [
    `Integrate the theory over each bin of the table "${FINE_TABLE}" that lies inside the axes, and do not divide by its width. ${events}`,
    ...(hasOutside ? [`Fill the other rows as the table "${OUTSIDE_TABLE}" says.`] : []),
    `The expected values m are the sums over the fine bins of the table "Kernel" times those events` +
      (along
        ? `, each divided by ${total} for its slice. Events migrate between slices, so first give each slice its measured size: ` +
          "scale its fine bins to the total of their reference, and then divide them by that sum, again and again, until it is 1 in every slice. " +
          "Fine bins in no slice are scaled to their reference too, and at each step by the slices' mean factor."
        : normalize
          ? `, divided by ${total}.`
          : "."),
  ];
}

function covarianceStep({ quantity, fine }: UnfoldResult): string {
  if (!fine!.multiplicative) return 'C is the "Covariance" here.';
  const factors = `D is diagonal, with m over "Sized at" of the table "${SCALES_TABLE}", or 1 where either is not positive.`;
  const start = `With V the "Covariance" here and S the "${SCALING}", the covariance at the theory is`;
  return quantity.normalize && !fine!.functionals
    ? `${start} C = V − S + P D S D Pᵀ. ${factors} P keeps the fractions' sum: within a slice, and over its bins with a positive m, ` +
        'P[k][l] = δ[k][l] − m[k] w[l] / Σ m w, where w is the "Weight" of that table.'
    : `${start} C = V − S + D S D. ${factors}`;
}
