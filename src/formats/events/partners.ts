import { group } from "d3-array";
import { InputError } from "../../errors.js";
import type { PlannedTable, Tables } from "./tables.js";

/** Tables whose entries look for their partners among each other. They have one scale. */
export interface Partners {
  reco: PlannedTable[];
  truth: PlannedTable[];
}

type Grouping = (table: PlannedTable, index: number) => string | number;

const byFolder: Grouping = ({ file, object }) => `${file}:${object.replace(/[^/]*$/, "")}`;
const byFile: Grouping = ({ file }) => file;
const byPlace: Grouping = (_, index) => index;
const bySample: Grouping = ({ sample }) => sample;
const together: Grouping = () => 0;

/** A job writes both trees of its events into one file, so those are matched a file at a time, in little memory. */
export function partnersOf(from: Tables, truthFrom: Tables, isInOrder: boolean): Partners[] {
  const hasOneScale = from.list.every(({ scale }) => scale === from.list[0].scale);
  for (const grouping of [
    byFolder,
    byFile,
    ...(isInOrder ? [byPlace] : []),
    hasOneScale ? together : bySample,
  ]) {
    const [reco, truth] = [from, truthFrom].map(({ list }) => group(list, grouping));
    if (reco.size !== truth.size || [...reco.keys()].some((key) => !truth.has(key))) continue;
    return Array.from(reco, ([key, own]) =>
      withOneScale({ reco: own, truth: truth.get(key)! }, from, truthFrom),
    );
  }
  throw new InputError(
    `${from.key} has samples of different scales, and nothing says which tables of ${truthFrom.key} belong to each. List one there for each sample, in the same order.`,
  );
}

function withOneScale({ reco, truth }: Partners, from: Tables, truthFrom: Tables): Partners {
  const [{ source, scale }] = reco;
  const odd = [...reco, ...truth.filter((table) => table.scale !== 1)].find((table) => table.scale !== scale);
  if (odd)
    throw new InputError(
      `${source} and ${odd.source} hold the same events, but have the scales ${scale} and ${odd.scale}. Give the scale in ${from.key}: it holds for ${truthFrom.key} too.`,
    );
  return { reco, truth: truth.map((table) => ({ ...table, scale })) };
}
