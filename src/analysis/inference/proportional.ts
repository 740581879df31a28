import { normalCritical } from "../../numerics/distributions.js";
import { times } from "../../numerics/vector.js";
import type { Folding } from "../model/folding.js";
import type { Source } from "../model/nuisances/nuisance.js";
import type { UniverseSource } from "../model/nuisances/universes.js";
import type { VariationSource } from "../model/nuisances/variation.js";

/** Up to the first fall, what the upper end loses the lower end gains. From the second, all that is lacking is made up. */
const [SMALL_FALL, FULL_FALL] = [0.2, 0.25];
/** Beyond this share, the signal could all but vanish and no upper end would hold. A check warns of that. */
export const LARGEST_FALL = 0.5;

/**
 * A systematic that is in proportion to the signal is sized at the estimate, so a pull that lowers the estimate also
 * shrinks its own error. To reach the truth after a fall by the share a, the upper end must lie a / (1 − a) above the
 * estimate. This source makes up what is lacking, which at 95% is nothing for systematics of up to 10%.
 */
export function proportionalSources(
  variations: readonly VariationSource[],
  universes: readonly UniverseSource[],
  folding: Folding,
  prior: Float64Array,
  alpha: number,
): Source[] {
  const signal = folding.K.times(prior);
  const z = normalCritical(alpha / 2);
  const [carried, falls] = [new Float64Array(signal.length), new Float64Array(signal.length)];
  const moves = variations
    .filter(({ isExact }) => !isExact)
    .map((source) => ({ ...source.signalMoves(prior), offsetFactor: source.offsetFactor }));
  const none = { offset: new Float64Array(signal.length), offsetFactor: 0 };
  const drawn = universes.flatMap((source) =>
    source.signalShifts(prior).map((shift) => ({ shift, ...none })),
  );
  for (const { shift, offset, offsetFactor } of [...moves, ...drawn]) {
    signal.forEach((count, i) => {
      if (!(count > 0)) return;
      carried[i] += (shift[i] ** 2 + (offsetFactor * offset[i]) ** 2) / count ** 2;
      falls[i] += (Math.max(Math.abs(shift[i]) - offset[i], 0) / count) ** 2;
    });
  }
  const lacking = falls.map((square, i) => {
    const fall = Math.min(z * Math.sqrt(square), LARGEST_FALL);
    const share = Math.min((fall - SMALL_FALL) / (FULL_FALL - SMALL_FALL), 1);
    return share > 0 ? Math.sqrt(share * Math.max((fall / (1 - fall) / z) ** 2 - carried[i], 0)) : 0;
  });
  if (!lacking.some((share) => share > 0)) return [];
  return [
    {
      name: "large systematics' second order",
      kind: "systematic",
      isExact: false,
      at: (spectrum) => ({ shifts: [times(lacking, folding.K.times(spectrum))] }),
      steering: () => ({}),
    },
  ];
}
