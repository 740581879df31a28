import { InputError } from "../errors.js";
import type { Notes } from "../notes.js";
import { listed } from "../wording.js";
import type { Measurement } from "./estimates.js";
import { checkAlike, type Formula } from "./formulas.js";
import { describeTies } from "./review.js";
import { checkNamed } from "./shared-sources.js";
import { LINEAR_METHODS, type LinearMethod } from "./types.js";

/** Refuses measurements that do not go together, before any is solved. Gives the method that they are combined by. */
export function checkTogether(
  all: readonly Measurement[],
  formulas: readonly Formula[],
  independent: boolean | undefined,
  notes: Notes,
): LinearMethod {
  const settings = all.map(({ analysis }) => analysis.inputs.settings);
  for (const key of ["level", "simultaneous", "expected"] as const) {
    const odd = settings.findIndex((one) => (one[key] ?? false) !== (settings[0][key] ?? false));
    if (odd >= 0)
      throw new InputError(
        `The measurements ${all[0].name} and ${all[odd].name} differ in ${key}. Give it at the top, for all.`,
      );
  }
  describeTies(all, independent, notes);
  checkNamed(all);
  for (const formula of formulas) checkAlike(formula, all);
  const method = LINEAR_METHODS.find((name) => settings.every((one) => one.method.includes(name)));
  if (method) return method;
  throw new InputError(
    `A covariance of measurements needs a linear method that all of them have, among ${listed([...LINEAR_METHODS])}. Give ratioBend at the top, for bias-aware.`,
  );
}
