import type { Frame } from "./frame.js";
import type { Placed } from "./placing.js";
import { withMeasuredTotals } from "./slices.js";
import { spreaderOf, type SpreadingNoise, spreadingNoise } from "./spreading.js";

/** A prediction as the tests take it: in events of the fine bins. */
export interface Spread {
  placed: Placed;
  events: Float64Array;
  /** What `events` took on in being spread. */
  noise: SpreadingNoise[];
  band?: [up: Float64Array, down: Float64Array];
}

export function spreadOf(frame: Frame, given: Placed): Spread {
  const placed = withMeasuredTotals(frame, given);
  const spread = spreaderOf(frame, placed.groups);
  const events = spread(placed.sums);
  const sides = given.band?.map((side) => spread(withMeasuredTotals(frame, side).sums));
  return {
    placed,
    events,
    noise: spreadingNoise(frame, placed, events),
    band: sides && [sides[0], sides[1]],
  };
}
