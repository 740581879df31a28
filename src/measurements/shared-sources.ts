import { InputError } from "../errors.js";
import { listed } from "../wording.js";
import type { Estimates, Measurement, Moves } from "./estimates.js";

interface Entry {
  name?: string;
  covariance?: unknown;
  combine?: string;
  uncertainty?: unknown;
}

interface Lists {
  systematics?: Entry | readonly Entry[];
  backgrounds?: Entry | readonly Entry[];
  channels?: readonly Lists[];
}

/** The systematics and backgrounds as they were written. What widebin adds by itself is never shared. */
function entriesOf({ systematics = [], backgrounds = [], channels = [] }: Lists): Entry[] {
  return [...[systematics, backgrounds].flat(), ...channels.flatMap(entriesOf)];
}

/** The names that the user gave to a measurement's nuisances. */
export function namesOf({ options, analysis }: Measurement): string[] {
  const given = new Set(entriesOf(options).map(({ name }) => name && String(name)));
  const names = analysis.nuisances.flatMap(({ name, kind }) => (kind === "systematic" ? [name] : []));
  return [...new Set(names.filter((name) => given.has(name)))];
}

/** Only its name tells whether a background's normalisation is shared. */
export function checkNamed(all: readonly Measurement[]): void {
  const unnamed = all.filter(({ options }) =>
    entriesOf(options).some(({ name, uncertainty }) => name === undefined && uncertainty),
  );
  if (unnamed.length > 1)
    throw new InputError(
      `${listed(unnamed.map(({ name }) => name))} have backgrounds with an uncertainty and no name. Name them: alike where they are one source, and differently where they are not.`,
    );
}

/** One nuisance, and how it moves each measurement that has it. */
export interface Source {
  name: string;
  members: { measurement: number; moves: Moves }[];
}

/** Every systematic nuisance of the measurements, with those of one name as one. */
export function sourcesOf(all: readonly Estimates[]): Source[] {
  const sources = new Map<string, Source>();
  all.forEach((estimates, measurement) => {
    const named = namesOf(estimates);
    for (const moves of estimates.moves) {
      const { name: own } = moves.nuisance;
      const name = named.includes(own) ? own : `${estimates.name}: ${own}`;
      if (!sources.has(name)) sources.set(name, { name, members: [] });
      sources.get(name)!.members.push({ measurement, moves });
    }
  });
  return [...sources.values()];
}

export function ownersOf({ members }: Source): number[] {
  return [...new Set(members.map(({ measurement }) => measurement))];
}

/** The parts of a shared source are paired in order, which means something only where they are alike. */
export function checkShared(source: Source, all: readonly Estimates[]): void {
  const owners = ownersOf(source).map((k) => all[k]);
  if (owners.length < 2) return;
  const refusal = (fault: string, wayOut: string): InputError =>
    new InputError(
      `${source.name} is one source in ${listed(owners.map(({ name }) => name))}, but ${fault}. ${wayOut}; or give each its own name, if they are independent.`,
    );
  const entries = owners.flatMap(({ options }) =>
    entriesOf(options).filter(({ name }) => String(name) === source.name),
  );
  if (entries.some(({ covariance }) => covariance !== undefined))
    throw refusal("a covariance does not say how they move together", "Give its shifts, or its universes");
  if (entries.some(({ combine }) => combine === "envelope"))
    throw refusal("an envelope does not say how they move together", "Give its members as systematics");
  const forms = source.members.map(({ moves: { nuisance, shifts } }) =>
    nuisance.isSigned
      ? "one shift"
      : `${shifts.length} ${"areDraws" in nuisance && !nuisance.areDraws ? "Hessian members" : "universes"}`,
  );
  if (new Set(forms).size > 1)
    throw refusal(`it is given as ${listed([...new Set(forms)])}`, "Give it in the same form in each");
  if (source.members.length > owners.length)
    throw refusal("a background and a systematic of one measurement both have that name", "Rename one");
}
