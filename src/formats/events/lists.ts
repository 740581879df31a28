import { responseBinnings } from "../../analysis/inputs/inputs.js";
import { type ListLevel, mapEventLists, sidesOf } from "../../analysis/options/event-lists.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import type { Origin } from "../../histogram/origin.js";
import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { lazy } from "../../memoised.js";
import { sum } from "../../numerics/vector.js";
import type { Locate } from "../analysis-file/locate.js";
import { checksumOf } from "../checksum.js";
import { formulasIn, Job, type Part } from "./jobs.js";
import { filesOf, nameColumns, recordWritten } from "./origins.js";
import type { Collected } from "./collectors.js";
import { gather, numbersPerEvent } from "./gathering.js";
import type { Order } from "./orders.js";
import type { Checksums } from "./passes.js";
import { completeLists, listsOf, type ReadList } from "./read-lists.js";
import { sourceFrom, sourceOfBranches, type WrittenList } from "./plan.js";
import { replacedBy, withVariants } from "./sides.js";
import { orderOf, type Tables } from "./tables.js";
import { orderPairs, readings, scaledPlan } from "./together.js";

type Keys = Record<string, unknown>;

/** Reads the lists of events of an analysis that need their tables' entries, and not only their columns. */
export class EventReading {
  private readonly jobs = new Map<unknown, Job>();

  constructor(private readonly locateFor: (key: string) => Locate) {}

  /** The keys with those lists read. `allowance` is the numbers that they may hold together; the others keep a sample. */
  async gather(written: Keys, allowance: number = LIMITS.heldNumbers): Promise<Keys> {
    await this.plan(written);
    const keys = await withVariants(written, this.jobs);
    const identities = Array.from(this.jobs.values(), ({ identity }) => identity);
    const jobs = [...this.jobs.values()];
    const read = new Map<unknown, ReadList>();
    for (const job of this.jobs.values()) {
      const plans = job.parts.map(({ plan }) => plan);
      const { found, share, checksums } = await gather(
        job.source,
        plans,
        job.source.mostHeld ?? allowance / sum(plans.map(numbersPerEvent)),
      );
      job.parts.forEach((part, p) => {
        part.lists = listsOf(job.source, part.plan, found[p], share);
        const { isSample, count } = part.lists[0].read;
        if (!isSample) allowance -= count * numbersPerEvent(part.plan);
        part.lists[0].read.numbering = numberingOf(job, jobs);
        part.lists[0].read.tableCount = job.source.from.list.length;
        part.lists.forEach((list, w) => {
          list.read.tables = identities.indexOf(job.identity);
          list.read.formulas = formulasIn(part.written[w]);
          list.read.isVariant = part.written[w] !== job.written && !job.isOfSide;
          read.set(part.written[w], list);
        });
      });
      recordOrigins(
        job,
        job.parts.some(isStreamed) ? [] : filesOf(job.source, job.parts[0].lists[0], checksums),
      );
    }
    return mapEventLists(keys, (list) => read.get(list) ?? list);
  }

  /** What is still to be filled, now that all else is read. `binned` gives the options whose bins it goes into. */
  orders(options: CoverageOptions, binned: () => CoverageOptions): Order[] {
    const binnings = lazy(() => responseBinnings(binned()));
    const orders = [...this.jobs.values()].flatMap((job) => {
      const { source, level, parts } = job;
      for (const { plan, lists } of parts) readings.set(lists[0].read, { source, plan, binnings });
      return parts.filter(isStreamed).map(({ plan, lists }, k, streamed): Order => {
        const own = level === "both" ? [binnings().truth, binnings().reco] : [binnings()[level]];
        const grids = own.map(({ level, layout }) => ({ level, layout }));
        const deliver = (collected: Collected["tally"], checksums: Checksums): void => {
          completeLists(source, plan, lists, own, collected);
          if (k === streamed.length - 1) recordOrigins(job, filesOf(source, parts[0].lists[0], checksums));
        };
        return { source, wish: { kind: "tally", ...scaledPlan({ source, plan }), grids }, deliver };
      });
    });
    return [...orders, ...orderPairs(options)];
  }

  private async plan(keys: Keys): Promise<void> {
    const found: [WrittenList, string, ListLevel][] = [];
    mapEventLists(keys, (list, key, level) => (found.push([list, key, level]), list));
    const sides = sidesOf(keys);
    for (const [list, key, level] of found) {
      checkSecondTable(list, key);
      const locate = this.locateFor(key);
      const replacements = sides
        .filter((side) => (side.events ?? keys.events) === list)
        .map(replacedBy)
        .filter((replaced) => Object.keys(replaced).length > 0);
      const source = await (list.from
        ? sourceFrom(key, list, locate)
        : sourceOfBranches(key, list, replacements, locate));
      if (source) this.jobs.set(list, new Job(key, list, level, source));
    }
  }
}

const isStreamed = ({ lists }: Part): boolean => lists[0].read.isSample;

/** Names the tables of a job's events as the first job with those spelt them, which is the same on every machine. */
function numberingOf(job: Job, jobs: readonly Job[]): string {
  const tablesOf = ({ source }: Job): Tables => source.truth?.from ?? source.from;
  const order = orderOf(tablesOf(job));
  const first = jobs.find((other) => other.identity === job.identity && orderOf(tablesOf(other)) === order)!;
  return checksumOf(tablesOf(first).list.map(({ source }) => source));
}

function checkSecondTable({ from, truthFrom, matchBy }: WrittenList, key: string): void {
  if (truthFrom && !from)
    throw new InputError(`${key} has truthFrom, and no from. Name the reconstructed events' table there.`);
  if (matchBy && !truthFrom)
    throw new InputError(
      `${key} has matchBy, which pairs the entries of two tables. Give truthFrom, or leave it out.`,
    );
}

function recordOrigins({ source, parts }: Job, files: Origin[]): void {
  for (const { plan, written, lists } of parts) {
    nameColumns(source, plan, lists[0], files);
    lists.forEach((list, w) => recordWritten(list, written[w], source, files));
  }
}
