import { InputError } from "../../errors.js";
import { originOf, recordOrigin } from "../../histogram/origin.js";
import type { Numbers } from "../../histogram/types.js";
import type { Notes } from "../../notes.js";
import { tabulate } from "../../numerics/vector.js";
import { brief } from "../../wording.js";
import { isByAxis } from "../options/by-axis.js";
import { mapEventLists, SELECTIONS } from "../options/event-lists.js";
import type { ByAxis, EventsRead } from "../options/types.js";
import { checkLengths, columnsOf } from "./event-columns.js";
import { withVariedLevels } from "./varied-levels.js";

/** The values with NaN for `missing`, which a file may hold in single precision. */
export function withoutMissing(values: Float64Array, missing: number): Float64Array {
  const single = Math.fround(missing);
  const result = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++)
    result[k] = values[k] === missing || values[k] === single ? NaN : values[k];
  return result;
}

/** The value that marks an absent weight. 0 and ±1 are ordinary weights, whatever they mean for the values. */
export function missingWeight(missing: number | undefined): number | undefined {
  return missing === undefined || [0, 1, -1].includes(missing) ? undefined : missing;
}

/** For failing and passing. A branch in their place would be mispredicted. */
const FACTORS = Float64Array.of(NaN, 1);

/** The values with NaN for the events that fail. */
export function selected(values: Float64Array, passed: Float64Array, where: string): Float64Array {
  const result = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) {
    const verdict = passed[k];
    // TTree::Draw would take it for a weight.
    if (verdict < 0 || verdict > Math.floor(verdict))
      throw new InputError(
        `${where} is ${brief(verdict)} for an event, but a selection is true or false. Compare it with something, or give it as a weight.`,
      );
    result[k] = values[k] * FACTORS[Number(verdict > 0)];
  }
  return result;
}

/** The weights, with 0 for those that are not numbers. That is an error where the event has a value in one of `axes`. */
export function usableWeights(
  weights: Float64Array,
  axes: readonly Float64Array[],
  place: (k: number) => string,
): Float64Array {
  let usable = weights;
  for (let k = 0; k < weights.length; k++) {
    if (Number.isFinite(weights[k])) continue;
    if (axes.some((axis) => !Number.isNaN(axis[k])))
      throw new InputError(
        `${place(k)} is ${Number.isNaN(weights[k]) ? "absent or NaN" : "infinite"}, in an event that counts. Give it a weight, or select it away.`,
      );
    if (usable === weights) usable = weights.slice();
    usable[k] = 0;
  }
  return usable;
}

/** The reco weights that go with other truth weights: each keeps its scale factor, and stays where there is no truth weight. */
export function followedRecoWeight(
  { weight, recoWeight }: { weight?: Numbers; recoWeight?: Numbers },
  varied: Numbers,
): Float64Array {
  return tabulate(varied.length, (k) => {
    const nominal = weight ? weight[k] : 1;
    return nominal ? (recoWeight![k] * varied[k]) / nominal : recoWeight![k];
  });
}

/**
 * The options with NaN in their lists of events wherever a value is `missing` or its event fails a selection.
 * Such a list keeps what it was as `unselected`, for its cut flow.
 */
export function withSelections<Options extends object>(options: Options, notes: Notes): Options {
  return mapEventLists(withVariedLevels(options), (list, key) => {
    const missing = list.missing as number | undefined;
    const result = { ...list };
    const change = (values: Numbers, where: string, marker?: number, selection?: string): Float64Array => {
      const [column] = columnsOf(where, values);
      let changed = marker === undefined ? column.values : withoutMissing(column.values, marker);
      if (selection && list[selection]) {
        const [passed] = columnsOf(`${key}.${selection}`, list[selection] as Numbers);
        checkLengths([column, passed]);
        changed = selected(changed, passed.values, passed.where);
      }
      const origin = originOf(values);
      if (origin) recordOrigin(changed, origin);
      return changed;
    };
    for (const [name, selection] of Object.entries(SELECTIONS)) {
      const given = list[name] as Numbers | ByAxis<Numbers> | undefined;
      if (!given || (missing === undefined && !list[selection])) continue;
      const along = (values: Numbers, axis = ""): Float64Array =>
        change(values, `${key}.${name}${axis}`, missing, selection);
      result[name] = isByAxis(given)
        ? Object.fromEntries(Object.entries(given).map(([axis, values]) => [axis, along(values, `.${axis}`)]))
        : along(given);
    }
    for (const name of missingWeight(missing) === undefined ? [] : ["weight", "recoWeight"])
      if (list[name]) result[name] = change(list[name] as Numbers, `${key}.${name}`, missing);
    const text =
      (list.read as EventsRead | undefined)?.text ?? (missing !== undefined && `${missing} means absent`);
    if (text && !key.startsWith("systematics")) notes.read("Events", `${key}: ${text}`);
    // A list that is as it was keeps its origin.
    return Object.keys(list).every((name) => result[name] === list[name])
      ? list
      : { ...result, unselected: list };
  });
}
