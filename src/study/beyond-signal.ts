import type { Analysis } from "../analysis/inference/analysis.js";
import type { ResponseTable } from "../analysis/inputs/response/types.js";
import type { Inputs } from "../analysis/inputs/types.js";
import { Folding } from "../analysis/model/folding.js";
import { endFakesOf } from "../analysis/model/nuisances/end-fakes.js";
import type { Simulation } from "../analysis/model/simulation.js";
import { InputError } from "../errors.js";
import { toVector } from "../histogram/binned.js";
import { histogramOf } from "../histogram/origin.js";
import { plus, times } from "../numerics/vector.js";

// What nature has besides the spectrum inside the axis: events from outside it, and fakes.

export function outsideFactors({ settings: { trueOutside } }: Inputs): Float64Array {
  const factors = trueOutside ? toVector(trueOutside, "trueOutside") : Float64Array.of(1, 1);
  if (factors.length === 2 && factors.every((factor) => factor >= 0)) return factors;
  throw new InputError(
    "trueOutside must be two factors that are not negative: on the events from below the truth axis, and from above it.",
  );
}

/** The expected reco counts. */
export function expectedCounts(
  analysis: Analysis,
  table: ResponseTable,
  simulation: Simulation,
  spectrum: Float64Array,
  factors: Float64Array,
): Float64Array {
  const { inputs, folding: nominal } = analysis;
  const { trueFakes = inputs.settings.fakes } = inputs.settings;
  const signal = simulation.K.times(spectrum);
  const clean = plus(signal, nominal.givenBackground);
  if (typeof trueFakes !== "string")
    return plus(clean, inputs.axes.reco.place(histogramOf("trueFakes", trueFakes)).values);

  const hasOwn =
    table === inputs.table || table.reconstructed || simulation.migration.outsideFakes?.some(Boolean);
  const folding = new Folding(hasOwn ? simulation : analysis.simulation, trueFakes, nominal.givenBackground);
  const scales = folding.scalesFor(signal);
  const fakes = times(folding.simulation.migration.fakes.values, scales);
  // The fakes that rise toward an end are the events from beyond it.
  return (folding.hasFakes ? endFakesOf(folding) : []).reduce(
    (means, { excess, side }) => plus(means, times(excess, scales), factors[side] - 1),
    plus(clean, fakes),
  );
}
