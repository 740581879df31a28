import { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { areEqual } from "../inputs/channels/rows.js";
import type { StackedChannel } from "../inputs/types.js";
import { channelProblems, type Problem } from "../model/problem.js";
import { reviewLostEvents } from "./lost-events.js";
import { reviewSizes } from "./sizes.js";
import { reviewUnits } from "./units.js";

type Check = (problem: Problem, notes: Notes) => void;

/** Two data sets with fewer filled bins, or fewer events, than this may be equal by chance. */
const BY_CHANCE = { bins: 3, events: 30 };
/** Shorter names that are one letter apart are too often meant to be. */
const SHORTEST_MISSPELT = 5;

/** A check that makes these of each channel by itself, and then compares the channels. */
export function reviewEachChannel(checks: readonly Check[]): Check {
  return (whole, notes) => {
    const channels = channelProblems(whole);
    for (const { name, inputs, problem } of channels) {
      const heard = new Notes();
      if (problem) for (const check of checks) check(problem, heard);
      else {
        for (const check of [reviewUnits, reviewSizes]) check(inputs, heard);
        reviewLostEvents({ inputs }, heard);
      }
      notes.adopt(heard, name);
    }
    reviewEqualData(channels, notes);
    reviewNames(channels, notes);
  };
}

function reviewEqualData(channels: readonly StackedChannel[], notes: Notes): void {
  channels.forEach(({ name, inputs: { counts } }, c) => {
    if (!counts || !(counts.squaredWeights ?? counts.values.every(Number.isInteger))) return;
    const { values } = counts;
    if (values.filter(Boolean).length < BY_CHANCE.bins || sum(values) < BY_CHANCE.events) return;
    const twin = channels.slice(0, c).find(({ inputs }) => areEqual(inputs.counts!.values, values));
    if (twin)
      notes.warn(
        "same-data",
        `The data of ${twin.name} and ${name} are equal in every bin. If they are the same events, those count twice, and the intervals are too short. Give each channel its own.`,
      );
  });
}

/** Two names that one channel has both are meant to be two. */
function reviewNames(channels: readonly StackedChannel[], notes: Notes): void {
  const lists = channels.map(({ inputs: { settings, backgrounds } }) =>
    [...(settings.systematics ?? []), ...backgrounds].map(({ name }) => name),
  );
  const names = [...new Set(lists.flat())];
  const place = (name: string): string => channels[lists.findIndex((list) => list.includes(name))].name;
  const unmarked = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, "");
  // Sources are often named apart after their channels.
  const isNamedApart = (name: string): boolean => unmarked(name).endsWith(unmarked(place(name)));
  names.forEach((one, k) => {
    for (const other of names.slice(0, k)) {
      const isNear =
        unmarked(one) === unmarked(other) ||
        (isSlip(unmarked(one), unmarked(other)) &&
          !(isNamedApart(one) && isNamedApart(other)) &&
          !lists.some((list) => list.includes(one) && list.includes(other)));
      if (isNear)
        notes.warn(
          "similar-names",
          `${other} in ${place(other)} and ${one} in ${place(one)} have nearly the same name, but are taken as independent. If they are one source, spell them alike.`,
        );
    }
  });
}

/** One letter more, less or changed, or two swapped. Digits number things, and are no slip. */
function isSlip(one: string, other: string): boolean {
  if (Math.min(one.length, other.length) < SHORTEST_MISSPELT) return false;
  let [start, end] = [0, 0];
  const shorter = Math.min(one.length, other.length);
  while (start < shorter && one[start] === other[start]) start++;
  while (start + end < shorter && one.at(-1 - end) === other.at(-1 - end)) end++;
  const [mine, theirs] = [one, other].map((name) => name.slice(start, name.length - end));
  if (/\d/.test(mine + theirs)) return false;
  return (
    Math.max(mine.length, theirs.length) === 1 ||
    (mine.length === 2 && mine === theirs[1] + theirs[0] && theirs.length === 2)
  );
}
