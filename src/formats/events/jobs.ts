import { givenOf, withReplaced } from "../../analysis/inputs/varied-levels.js";
import { LEVEL_KEYS, type ListLevel, SELECTIONS, WEIGHT_KEYS } from "../../analysis/options/event-lists.js";
import { expressionText } from "../analysis-file/expressions.js";
import type { ReadList } from "./read-lists.js";
import {
  type EventPlan,
  type EventSource,
  type Formula,
  hasAxes,
  planOf,
  weightingOf,
  type WrittenList,
} from "./plan.js";
import { identityOf } from "./tables.js";

/** The lists of one plan: as they were written, and as they were read. */
export interface Part {
  plan: EventPlan;
  written: WrittenList[];
  lists: ReadList[];
}

/** A list of events, with all that systematics make of it. They are read in one pass. */
export class Job {
  /** The first is the list itself, and its other weights. Each other has values or a selection of its own. */
  readonly parts: Part[];
  /** Of the tables that hold its true values, or its only ones. */
  readonly identity: string;
  /** A side's own list is given to be varied, so what is made of it is counted and checked in its place. */
  readonly isOfSide: boolean;

  constructor(
    key: string,
    readonly written: WrittenList,
    readonly level: ListLevel,
    readonly source: EventSource,
  ) {
    this.parts = [{ plan: planOf(key, written), written: [written], lists: [] }];
    this.isOfSide = key.startsWith("systematics");
    this.identity = identityOf(source.truth?.from ?? source.from);
  }

  /** Adds the list with these keys replaced, and returns what stands for it. A `universe` is an element of `weight`. */
  vary(key: string, replaced: WrittenList, universe?: Formula["element"]): WrittenList {
    const [nominal] = this.parts;
    const weighting = weightingOf(key, replaced, nominal.plan.missing);
    const weights = givenOf(replaced, WEIGHT_KEYS);
    if (universe) {
      weighting.weight = { ...weighting.weight!, key, element: universe };
      weights.weight = `(${weighting.weight.text})[${universe.index}]`;
    }
    const levels = givenOf(replaced, [...LEVEL_KEYS, "values", "selection"]);
    const list = withReplaced(this.written, levels, key, hasAxes);
    const written = { ...list, ...weights };
    if (Object.keys(levels).length > 0 || this.isOfSide)
      this.parts.push({ plan: planOf(key, list, weighting), written: [written], lists: [] });
    else {
      nominal.plan.weightings.push(weighting);
      nominal.written.push(written);
    }
    return written;
  }
}

/** The text under each key of a list that holds expressions. */
export function formulasIn(list: WrittenList): Record<string, string | undefined> {
  const textOf = (part: unknown): string =>
    hasAxes(part)
      ? Object.entries(part)
          .map(([axis, own]) => `${axis}: ${textOf(own)}`)
          .sort()
          .join(", ")
      : expressionText(part)!;
  const given = givenOf(list, [...Object.entries(SELECTIONS).flat(), ...WEIGHT_KEYS]);
  return Object.fromEntries(Object.entries(given).map(([name, part]) => [name, textOf(part)]));
}
