import { columnSum } from "../../../numerics/columns.js";
import { over, plus, tabulate } from "../../../numerics/vector.js";
import { areEqual, stackOf, within } from "../../inputs/channels/rows.js";
import type { Inputs } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { normalShifts, type Nuisance, profiledIn } from "./nuisance.js";

/** The errors of a given efficiency, which are independent from one of its bins to the next. Channels that have the same one share them. */
export function efficiencyNuisances(inputs: Inputs, { K }: Folding): Nuisance[] {
  const channels = (stackOf(inputs) ?? [{ inputs, from: 0, to: K.rows }]).filter((channel) =>
    channel.inputs.efficiency?.relativeErrors?.some(Boolean),
  );
  if (channels.length === 0 || inputs.settings.simulationNoise === false) return [];
  const parts = channels.map((channel) => ({
    ...channel,
    changes: changesOf(channel.inputs),
    source: channels.findIndex((other) =>
      areEqual(other.inputs.efficiency!.values, channel.inputs.efficiency!.values),
    ),
  }));
  const shiftsAt = (spectrum: Float64Array): Float64Array[] =>
    [...new Set(parts.map(({ source }) => source))].flatMap((first) =>
      parts[first].changes.map((_, k) =>
        parts
          .filter(({ source }) => source === first)
          .map((part) =>
            within(part, K.times(spectrum.map((count, j) => count * (part.changes[k]?.[j] ?? 0)))),
          )
          .reduce((total, shift) => plus(total, shift)),
      ),
    );
  return [
    {
      name: "efficiency statistics",
      ...normalShifts(shiftsAt),
      isExact: false,
      multiplicative: true,
      isSigned: false,
      profiledIn: profiledIn(inputs.settings.profile, true),
    },
  ];
}

/** For each bin of the efficiency, the share by which its error changes each fine bin's. */
function changesOf({ efficiency, table, axes }: Inputs): Float64Array[] {
  const { sources, relativeErrors } = efficiency!;
  const placed = (values: Float64Array): Float64Array =>
    axes.truth.place(axes.givenTruth.holding(values, undefined, table.where)).values;
  const seen = tabulate(sources.length, (j) => columnSum(table.cells, j + 1));
  const whole = placed(seen);
  return [...new Set(sources)].map((bin) =>
    over(placed(seen.map((total, j) => (sources[j] === bin ? total * relativeErrors![bin] : 0))), whole),
  );
}
