import { responseBinnings } from "../../analysis/inputs/inputs.js";
import { type ListLevel, mapEventLists, mapSides } from "../../analysis/options/event-lists.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import { LIMITS } from "../../limits.js";
import { lazy } from "../../memoised.js";
import type { Locate } from "../analysis-file/locate.js";
import { universesIn } from "./batches.js";
import { filesOf, nameColumns, recordWritten } from "./origins.js";
import { fill, gather, numbersPerEvent, type ReadList } from "./passes.js";
import {
  type EventPlan,
  formulaOf,
  planFrom,
  planOfBranches,
  type Weighting,
  type WrittenList,
} from "./plan.js";

type Keys = Record<string, unknown>;

interface Job {
  plan: EventPlan;
  level: ListLevel;
  /** The keys of the nominal list, and of each variant. */
  written: WrittenList[];
  lists: ReadList[];
}

/** Reads the lists of events of an analysis that need their tables' entries, and not only their columns. */
export class EventReading {
  private readonly jobs = new Map<unknown, Job>();

  constructor(private readonly locateFor: (key: string) => Locate) {}

  /** The keys with those lists read. `allowance` is the numbers that they may hold together; the others keep a sample. */
  async gather(written: Keys, allowance: number = LIMITS.heldNumbers): Promise<Keys> {
    await this.plan(written);
    const keys = await this.withVariants(written);
    const read = new Map<unknown, ReadList>();
    for (const job of this.jobs.values()) {
      const numbers = numbersPerEvent(job.plan);
      job.lists = await gather(job.plan, job.plan.mostHeld ?? allowance / numbers);
      const [{ read: nominal }] = job.lists;
      if (!nominal.isSample) allowance -= nominal.count * numbers;
      nameColumns(job.plan, job.lists[0], []);
      job.lists.forEach((list, w) => {
        recordWritten(list, job.written[w], job.plan, []);
        read.set(job.written[w], list);
      });
    }
    return mapEventLists(keys, (list) => read.get(list) ?? list);
  }

  /** Fills the lists that kept a sample, now that all else is read and the bins can be known. */
  async finish(options: CoverageOptions): Promise<void> {
    const binnings = lazy(() => responseBinnings(options));
    for (const { plan, level, written, lists } of this.jobs.values()) {
      if (lists[0].read.isSample)
        await fill(plan, lists, level === "both" ? [binnings().truth, binnings().reco] : [binnings()[level]]);
      const files = await filesOf(plan, lists[0]);
      nameColumns(plan, lists[0], files);
      lists.forEach((list, w) => recordWritten(list, written[w], plan, files));
    }
  }

  private async plan(keys: Keys): Promise<void> {
    const found: [WrittenList, string, ListLevel][] = [];
    mapEventLists(keys, (list, key, level) => (found.push([list, key, level]), list));
    const sides: Keys[] = [];
    mapSides(keys, (side) => (sides.push(side), side));
    for (const [list, key, level] of found) {
      const locate = this.locateFor(key);
      const sideWeights = sides
        .filter((side) => (side.events ?? keys.events) === list)
        .flatMap(({ weight, recoWeight }) => [weight, recoWeight].filter((part) => part !== undefined));
      const plan = await (list.from
        ? planFrom(key, list, locate)
        : planOfBranches(key, list, sideWeights, locate));
      if (plan) this.jobs.set(list, { plan, level, written: [list], lists: [] });
    }
  }

  /** Each side that gives only weights becomes a list of its own, which is read in the same pass as its events. */
  private async withVariants(keys: Keys): Promise<Keys> {
    const variant = (job: Job, weighting: Weighting, written: Keys): Keys => {
      job.plan.variants.push(weighting);
      job.written.push({ ...job.written[0], ...written });
      return { events: job.written.at(-1) };
    };
    const varied = mapSides(keys, (side, key) => {
      const { weight, recoWeight, ...rest } = side;
      const job = this.jobs.get(side.events ?? keys.events);
      if (!job || side.response || (weight ?? recoWeight) === undefined) return side;
      const weighting = {
        weight: formulaOf(`${key}.weight`, weight),
        recoWeight: formulaOf(`${key}.recoWeight`, recoWeight),
      };
      return {
        ...rest,
        ...variant(job, weighting, {
          ...(weight !== undefined && { weight }),
          ...(recoWeight !== undefined && { recoWeight }),
        }),
      };
    });
    const nominal = this.jobs.get(keys.events);
    if (!nominal || !varied.systematics) return varied;
    const systematics: Keys[] = [];
    for (const [k, systematic] of (varied.systematics as Keys[]).entries()) {
      const { universes: text } = systematic;
      if (typeof text !== "string") {
        systematics.push(systematic);
        continue;
      }
      const vector = { key: `systematics[${k}].universes`, text };
      const of = await universesIn(nominal.plan, vector);
      const universes = Array.from({ length: of }, (_, index) =>
        variant(
          nominal,
          { weight: { ...vector, element: { index, of } } },
          { weight: `(${text})[${index}]` },
        ),
      );
      systematics.push({ ...systematic, universes });
    }
    return { ...varied, systematics };
  }
}
