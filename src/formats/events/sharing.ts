import type { CoverageOptions } from "../../analysis/options/types.js";
import { InputError } from "../../errors.js";
import { underName } from "../../measurements/keys.js";
import { markOf, type Sample, type SharedPlace, samplesOf } from "../../measurements/samples.js";
import { fillOrders, type Order, passOf } from "./orders.js";
import { tablesIn } from "./plan.js";
import type { PlannedTable } from "./tables.js";
import { pairsOfSamples, type Reading, readings } from "./together.js";

type Member = Sample & Reading & { name: string };
type Measurements = Readonly<Record<string, CoverageOptions>>;

export function shareEvents(measurements: Measurements): Promise<void> {
  return fillOrders(orderShared(measurements));
}

/** The sums that the correlations need, of the tables that several measurements have. */
export function orderShared(measurements: Measurements): Order[] {
  const members = Object.entries(measurements).flatMap(([name, options]) =>
    samplesOf(options).map((sample) => ({ ...sample, ...readings.get(sample.lists.main.read!)!, name })),
  );
  // Data are independent of simulations, as they are within one measurement.
  const groups = [true, false].flatMap((isData) =>
    groupsOf(members.filter(({ role }) => (role === "data") === isData)),
  );
  return groups.map((group) => {
    for (const { name, binnings } of group) underName(name, binnings);
    const { source, wish } = pairsOfSamples(
      group.map(({ lists }) => lists),
      `The measurements of ${group[0].source.from.text}`,
      true,
    );
    const deliver = (sums: Float64Array): void =>
      group.forEach(({ lists }, k) => {
        const { offset, reco, truth } = wish.samples[k];
        const place: SharedPlace = { sums, size: wish.slots, offset, reco, truth, mark: markOf(lists) };
        lists.main.read!.shared = place;
      });
    return { source, wish, deliver };
  });
}

/** Those that go through the same entries, where they belong to several measurements. */
function groupsOf(members: readonly Member[]): Member[][] {
  const groups = new Map<string, Member[]>();
  for (const member of members) {
    const key = passOf(member.source);
    groups.set(key, [...(groups.get(key) ?? []), member]);
  }
  const byFile = new Map<string, { group: Member[]; object: string }[]>();
  for (const group of groups.values())
    for (const table of tablesIn(group[0].source)) {
      const earlier = byFile.get(table.file) ?? [];
      for (const { group: other, object } of earlier)
        if (other !== group && (object === table.object || !object || !table.object))
          refuseOverlap(other, group, table);
      byFile.set(table.file, earlier);
      earlier.push({ group, object: table.object });
    }
  return [...groups.values()].filter((group) => group.some(({ name }) => name !== group[0].name));
}

function refuseOverlap(ones: readonly Member[], others: readonly Member[], { source }: PlannedTable): void {
  for (const one of ones)
    for (const other of others)
      if (one.name !== other.name)
        throw new InputError(
          `measurements.${one.name}.${one.key} and measurements.${other.name}.${other.key} both read ${source}, but not the same tables in the same order, so their events cannot be matched. ` +
            "Give both the same from, and choose among the events with selections. With truthFrom, that, matchBy and the scales must be the same too.",
        );
}
