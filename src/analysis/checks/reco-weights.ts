import { Findings } from "../../findings.js";
import type { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { brief, percent } from "../../wording.js";
import { columnsOf } from "../inputs/event-columns.js";
import { followedRecoWeight } from "../inputs/selection.js";
import type { Problem } from "../model/problem.js";
import { mapSides } from "../options/event-lists.js";
import type { SimulatedEvents, Variation } from "../options/types.js";

const MOST_LOOKED_AT = 5000;
/** A typical scale factor is within this factor of 1. */
const MOST_FACTOR = 2;
const MOST_FLIPPED = 0.01;
/** The spread of ln(weight) below which leaving it out does little harm. */
const LEAST_SPREAD = 0.1;

/** `recoWeight` is the whole weight. Given as the scale factor alone, it makes the efficiency wrong by the weight. */
export function reviewRecoWeights({ inputs: { settings } }: Problem, notes: Notes): void {
  const findings = new Findings();
  const review = (where: string, events: SimulatedEvents | undefined): string | undefined => {
    const fault = events?.recoWeight && faultOf(events);
    if (fault)
      findings.add(
        { kind: "recoWeight", where },
        "lists-disagree",
        `${where}.recoWeight ${fault}. It is the whole weight of a reconstructed event, so give it as weight × scale factors.`,
      );
    return fault;
  };
  // A side of a faulty nominal would only repeat it.
  if (!review("events", settings.events))
    mapSides(settings, (side, key) => {
      const { events, weight, recoWeight } = side as Variation;
      const base = events ?? settings.events;
      if (base && (events ?? recoWeight))
        review(key, {
          ...base,
          weight: weight ?? base.weight,
          recoWeight:
            recoWeight ?? (weight && base.recoWeight ? followedRecoWeight(base, weight) : base.recoWeight),
        });
      return side;
    });
  findings.report(notes);
}

function faultOf({ truth, reco, weight, recoWeight }: SimulatedEvents): string | undefined {
  const [[{ values: trueValues }], [{ values: recoValues }]] = [
    columnsOf("truth", truth),
    columnsOf("reco", reco),
  ];
  const [factors, recoWeights]: number[][] = [[], []];
  const step = Math.ceil(trueValues.length / MOST_LOOKED_AT);
  for (let k = 0; k < trueValues.length; k += step) {
    const factor = recoWeight![k] / (weight?.[k] ?? 1);
    if (Number.isNaN(trueValues[k] + recoValues[k]) || !Number.isFinite(factor) || factor === 0) continue;
    factors.push(factor);
    recoWeights.push(recoWeight![k]);
  }
  if (factors.length === 0) return undefined;
  const typical = Float64Array.from(factors, Math.abs).sort()[factors.length >> 1];
  if (typical > MOST_FACTOR || typical < 1 / MOST_FACTOR)
    return `is typically ${brief(typical, 3)} times the weight`;
  const flipped = factors.filter((factor) => factor < 0).length / factors.length;
  if (flipped > MOST_FLIPPED)
    return `has another sign than the weight in ${percent(flipped, 2)} of the events`;
  // With r = w × s, var ln(r / w) is below var ln r by var ln w. With r = s it is above, by as much.
  const excess = logVariance(factors) - logVariance(recoWeights);
  return excess > LEAST_SPREAD ** 2 ? "does not rise and fall with the weight" : undefined;
}

function logVariance(values: readonly number[]): number {
  const logs = values.map((value) => Math.log(Math.abs(value)));
  const mean = sum(logs) / logs.length;
  return sum(logs.map((log) => (log - mean) ** 2)) / logs.length;
}
