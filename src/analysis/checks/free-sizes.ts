import type { Notes } from "../../notes.js";
import type { Problem } from "../model/problem.js";

/** A bias of this many standard deviations takes a 95% interval to 93%. */
const NOTICEABLE = 0.4;

export function reviewFreeSizes({ inputs }: Problem, notes: Notes): void {
  for (const { name, size } of inputs.backgrounds)
    if (size && size.dilution > NOTICEABLE)
      notes.warn(
        "few-simulated",
        `The sample of ${name} has so few events for its bins that their noise makes its free size too small, and so the signal too large. ` +
          "Merge the control region's bins with recoBins, or simulate more.",
      );
}
