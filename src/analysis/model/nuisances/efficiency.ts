import { columnSum } from "../../../numerics/columns.js";
import { over, tabulate } from "../../../numerics/vector.js";
import type { Inputs } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { normalShifts, type Nuisance, profiledIn } from "./nuisance.js";

/** The errors of a given efficiency, which are independent from one of its bins to the next. */
export function efficiencyNuisances(
  { efficiency, table, axes, settings }: Inputs,
  { K }: Folding,
): Nuisance[] {
  if (!efficiency?.relativeErrors?.some(Boolean) || settings.simulationNoise === false) return [];
  const { sources, relativeErrors } = efficiency;
  const placed = (values: Float64Array): Float64Array =>
    axes.truth.place(axes.givenTruth.holding(values, undefined, table.where)).values;
  const seen = tabulate(sources.length, (j) => columnSum(table.cells, j + 1));
  const whole = placed(seen);
  const changes = [...new Set(sources)].map((bin) =>
    over(placed(seen.map((total, j) => (sources[j] === bin ? total * relativeErrors[bin] : 0))), whole),
  );
  const shiftsAt = (spectrum: Float64Array): Float64Array[] =>
    changes.map((change) => K.times(spectrum.map((count, j) => count * (change[j] ?? 0))));
  return [
    {
      name: "efficiency statistics",
      ...normalShifts(shiftsAt),
      isExact: false,
      multiplicative: true,
      isSigned: false,
      profiledIn: profiledIn(settings.profile, true),
    },
  ];
}
