import { Findings } from "../../findings.js";
import type { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { brief, counted } from "../../wording.js";
import { type CountedLevel, countedLevels } from "../inputs/cut-flow.js";
import type { Problem } from "../model/problem.js";
import { LEVEL_KEYS, mapSides, SELECTIONS, WEIGHT_KEYS } from "../options/event-lists.js";
import type { Landed } from "../options/types.js";

/** Scale factors seldom change a mean weight by more than this factor. */
const MOST_WEIGHT_RATIO = 1.25;
const SIGNIFICANT = 5;

type Comparison = (one: CountedLevel, other: CountedLevel) => string | false;

/** Lists that are divided by each other, or of which one varies the other, must weigh and select their events alike. */
export function reviewListAgreement({ inputs }: Problem, notes: Notes): void {
  const levels = countedLevels(inputs);
  const at = (key: string, level: string): CountedLevel | undefined =>
    levels.find((one) => one.key === key && one.level === level);
  // What a side replaces in a list, it replaces on purpose.
  const replacing = new Set<string>();
  mapSides(inputs.settings, (side, key) => {
    if ([...LEVEL_KEYS, ...WEIGHT_KEYS].some((name) => side[name])) replacing.add(`${key}.events`);
    return side;
  });
  const findings = new Findings();
  const compare = (one: CountedLevel, other: CountedLevel | undefined, kinds: Comparison[][]): void =>
    kinds.forEach((comparisons, kind) => {
      // Filled lists were compared before they were stored.
      if (one.list.read?.stored ?? other?.list.read?.stored) return;
      if (!other || one.list.read?.isVariant || replacing.has(one.key)) return;
      const message = comparisons.map((comparison) => comparison(one, other)).find(Boolean);
      if (message) findings.add({ kind: `${kind} ${other.key}`, where: one.key }, "lists-disagree", message);
    });
  for (const one of levels.filter(({ name }) => name !== "values")) {
    const whole = one.key.replace(/events$/, one.level === "truth" ? "generated" : "reconstructed");
    compare(one, at(whole, one.level), [
      [oneIsUnweighted, meanWeightsDiffer],
      [oneIsUnselected, wholeIsNarrower],
    ]);
    if (one.key !== "events")
      compare(one, at("events", one.level), [
        [recoWeightIsDropped, oneIsUnweighted],
        [oneIsUnselected, conditionIsDropped],
      ]);
  }
  findings.report(notes);
}

function weightKey({ list, name }: CountedLevel): string | undefined {
  const given = list.read?.formulas ?? list;
  return name === "reco" && given.recoWeight ? "recoWeight" : given.weight ? "weight" : undefined;
}

function oneIsUnweighted(one: CountedLevel, other: CountedLevel): string | false {
  const [bare, weighted] = weightKey(one) ? [other, one] : [one, other];
  const { events, weights } = weighted.landed;
  return (
    !weightKey(bare) &&
    weightKey(weighted) !== undefined &&
    weights.some((weight, bin) => weight !== events[bin]) &&
    `${weighted.key} has a ${weightKey(weighted)}, and ${bare.key} has none. Give it the same, or a weight of 1 if its events have none.`
  );
}

function recoWeightIsDropped(side: CountedLevel, nominal: CountedLevel): string | false {
  return (
    weightKey(nominal) === "recoWeight" &&
    weightKey(side) !== "recoWeight" &&
    `${nominal.key} has a recoWeight, and ${side.key} has none. Give it the same.${wayOfSides(side, nominal)}`
  );
}

/** Bin by bin, since in a sample of slices the weight falls with the value while the efficiency rises. */
function meanWeightsDiffer(one: CountedLevel, other: CountedLevel): string | false {
  const [a, b] = [one.landed, other.landed];
  const bins = Array.from(a.events.keys()).filter((bin) => a.events[bin] > 0 && b.weights[bin] !== 0);
  const mean = ({ weights, events }: Landed, bin: number): number => weights[bin] / events[bin];
  const varianceOfMean = (landed: Landed, bin: number): number =>
    Math.max(landed.squares[bin] / landed.events[bin] - mean(landed, bin) ** 2, 0) / landed.events[bin];
  const ratio = (bin: number): number => mean(a, bin) / mean(b, bin);
  let half = sum(bins.map((bin) => a.events[bin])) / 2;
  const middle = bins.toSorted((i, j) => ratio(i) - ratio(j)).find((bin) => (half -= a.events[bin]) <= 0);
  if (middle === undefined || Math.abs(Math.log(ratio(middle))) <= Math.log(MOST_WEIGHT_RATIO)) return false;
  const excess = sum(bins.map((bin) => a.events[bin] * (mean(a, bin) - mean(b, bin))));
  const variance = sum(
    bins.map((bin) => a.events[bin] ** 2 * (varianceOfMean(a, bin) + varianceOfMean(b, bin))),
  );
  return (
    excess ** 2 > SIGNIFICANT ** 2 * variance &&
    `In the same bin, an event of ${one.key} weighs ${brief(ratio(middle), 3)} times as much as one of ${other.key}. ` +
      "Give both the same weight and scale. Scale factors go in recoWeight."
  );
}

const selectionKey = ({ key, name }: CountedLevel): string => `${key}.${SELECTIONS[name]}`;
const selectionText = ({ list, name }: CountedLevel): string | undefined =>
  list.read?.formulas?.[SELECTIONS[name]];
const hasSelection = (level: CountedLevel): boolean =>
  (selectionText(level) ?? level.list[SELECTIONS[level.name]]) !== undefined;

function oneIsUnselected(one: CountedLevel, other: CountedLevel): string | false {
  const [bare, selected] = hasSelection(one) ? [other, one] : [one, other];
  return (
    !hasSelection(bare) &&
    selected.cuts.removed > 0 &&
    `${selectionKey(selected)} leaves out ${counted(selected.cuts.removed, "event")}, and ${bare.key} has no ${SELECTIONS[bare.name]}. ` +
      `Give it the same, or one that is true if all its events are to count.${wayOfSides(one, other)}`
  );
}

function wayOfSides(one: CountedLevel, other: CountedLevel): string {
  return one.name === other.name
    ? " A side that gives reco or weight in place of events keeps all else."
    : "";
}

/** The parts that && joins, without the indices by which two lists may reach the same objects. */
function conditionsOf(level: CountedLevel): string[] {
  const text = selectionText(level) ?? "true";
  return ["true", "1"].includes(text) ? [] : text.replace(/\[[^[\]]*\]|[\s()]/g, "").split("&&");
}

/** The response then holds events that the whole does not. */
function wholeIsNarrower(one: CountedLevel, whole: CountedLevel): string | false {
  const passed = ({ landed }: CountedLevel): number => sum(landed.events);
  const own = conditionsOf(one);
  return (
    one.list.read?.tables === whole.list.read?.tables &&
    whole.cuts.removed > 0 &&
    passed(one) !== passed(whole) &&
    conditionsOf(whole).some((condition) => !own.includes(condition)) &&
    `${selectionKey(whole)} is "${selectionText(whole)}", but ${selectionKey(one)} is "${selectionText(one)}", in the same tables. Give both the same conditions.`
  );
}

function conditionIsDropped(side: CountedLevel, nominal: CountedLevel): string | false {
  const [own, all] = [conditionsOf(side), conditionsOf(nominal)];
  return (
    own.length > 0 &&
    own.length < all.length &&
    `${selectionKey(side)} is "${selectionText(side)}", which has fewer conditions than the nominal "${selectionText(nominal)}". Give it them all.${wayOfSides(side, nominal)}`
  );
}
