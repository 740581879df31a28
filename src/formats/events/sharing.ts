import { analysisAxes } from "../../analysis/inputs/inputs.js";
import { addPairs, addSquares, emptyPairSums } from "../../analysis/inputs/pairs.js";
import { marksOf, slotCount } from "../../analysis/inputs/sample-slots.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import { InputError } from "../../errors.js";
import { underName } from "../../measurements/keys.js";
import { markOf, type Sample, type SharedPlace, samplesOf } from "../../measurements/samples.js";
import { memoised } from "../../memoised.js";
import type { EventSource } from "./plan.js";
import { orderOf, type PlannedTable } from "./tables.js";
import { passTogether, readings } from "./together.js";

interface Member extends Sample {
  name: string;
  options: CoverageOptions;
  source: EventSource;
}

/** Reads once more the tables that several measurements have, for the sums that their correlations need. */
export async function shareEvents(measurements: Readonly<Record<string, CoverageOptions>>): Promise<void> {
  const members = Object.entries(measurements).flatMap(([name, options]) =>
    samplesOf(options).map((sample) => ({
      ...sample,
      name,
      options,
      source: readings.get(sample.lists.main.read!)!.source,
    })),
  );
  const axesOf = memoised(analysisAxes);
  // Data are independent of simulations, as they are within one measurement.
  for (const isData of [true, false])
    for (const group of groupsOf(members.filter(({ role }) => (role === "data") === isData))) {
      let size = 0;
      const samples = group.map(({ name, options, channel, role, lists }) => {
        const { reco, truth } = underName(name, () => axesOf(options)[channel]);
        const axes = role === "simulation" ? { reco, truth } : { reco };
        return { lists, axes, offset: (size += slotCount(axes)) - slotCount(axes) };
      });
      const { text } = group[0].source.from;
      const sums = emptyPairSums(size, `The measurements of ${text}`);
      for await (const entries of passTogether(samples, `Correlating the measurements of ${text}`)) {
        const marks = samples.flatMap(({ axes, offset }, k) => marksOf(entries[k], axes, offset));
        addPairs(sums, marks);
        addSquares(sums, marks);
      }
      for (const { lists, axes, offset } of samples) {
        const [reco, truth] = [axes.reco.layout, axes.truth?.layout];
        const place: SharedPlace = { sums, size, offset, reco, truth, mark: markOf(lists) };
        lists.main.read!.shared = place;
      }
    }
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

/** Equal for sources that one pass can serve. Two trees take their scales from the pairing. */
function passOf({ from, truth }: EventSource): string {
  const pairing = truth && [
    orderOf(truth.from),
    truth.matchBy?.map(({ text }) => text),
    from.list.map(({ scale }) => scale),
  ];
  return JSON.stringify([orderOf(from), pairing]);
}

function tablesIn({ from, truth }: EventSource): PlannedTable[] {
  return [...from.list, ...(truth?.from.list ?? [])];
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
