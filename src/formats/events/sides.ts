import { givenOf } from "../../analysis/inputs/varied-levels.js";
import { LEVEL_KEYS, mapSides, WEIGHT_KEYS } from "../../analysis/options/event-lists.js";
import { InputError } from "../../errors.js";
import { expressionText } from "../analysis-file/expressions.js";
import { quoted } from "../read/names.js";
import { firstWeights } from "./batches.js";
import { formulasIn, type Job } from "./jobs.js";
import type { Formula } from "./plan.js";

type Keys = Record<string, unknown>;
type Jobs = ReadonlyMap<unknown, Job>;

const REPLACEABLE: readonly string[] = [...LEVEL_KEYS, ...WEIGHT_KEYS];
/** The keys of `events` that say what was generated, and those that say it in `generated`. */
const IN_GENERATED = { truth: "values", truthSelection: "selection", weight: "weight" };

export const replacedBy = (side: Keys): Keys => givenOf(side, REPLACEABLE);

/** Each side that replaces expressions, and each universe of a vector of weights, gets lists of its own. */
export async function withVariants(keys: Keys, jobs: Jobs): Promise<Keys> {
  const generated = jobs.get(keys.generated);
  const ofObjects = await weightsOfObjects(keys, jobs);
  const varied = (job: Job, side: Keys, key: string, universe?: Formula["element"]): Keys => {
    const replaced = replacedBy(side);
    const rest = Object.fromEntries(Object.entries(side).filter(([name]) => !REPLACEABLE.includes(name)));
    const events = job.vary(key, replaced, universe);
    const follows =
      generated && !side.generated && !ofObjects.has(side) && inGenerated(replaced, job, generated);
    return { ...rest, events, ...(follows && { generated: generated.vary(key, follows, universe) }) };
  };
  const withSides = mapSides(keys, (side, key) => {
    const job = jobs.get(side.events ?? keys.events);
    return job && !side.response && Object.keys(replacedBy(side)).length > 0 ? varied(job, side, key) : side;
  });
  const nominal = jobs.get(keys.events);
  if (!nominal || !withSides.systematics) return withSides;
  const systematics: Keys[] = [];
  for (const [k, systematic] of (withSides.systematics as Keys[]).entries()) {
    const [key, text] = [`systematics[${k}].universes`, systematic.universes];
    if (typeof text !== "string") systematics.push(systematic);
    else {
      const of = await universesIn(nominal, { key, text });
      const universes = Array.from({ length: of }, (_, index) =>
        varied(nominal, { weight: text }, key, { index, of }),
      );
      systematics.push({ ...systematic, universes });
    }
  }
  return { ...withSides, systematics };
}

/**
 * What a side replaces in `generated`: all that it does to the true events, if those are the same entries under the
 * same expressions. Where they differ, as by a scale factor in one weight, the side may be meant for `events` alone.
 */
function inGenerated(replaced: Keys, events: Job, generated: Job): Keys | undefined {
  if (events.identity !== generated.identity || events.source.branches || generated.source.branches)
    return undefined;
  const changes = Object.entries(IN_GENERATED).filter(([name]) => name in replaced);
  const [own, other] = [formulasIn(events.written), formulasIn(generated.written)];
  const bare = (text = "1"): string => text.replace(/\s/g, "");
  // A selection that fits the vectors of `events` need not fit other values.
  const compared = "truthSelection" in replaced ? [...changes, ["truth", "values"]] : changes;
  if (changes.length === 0 || compared.some(([name, its]) => bare(own[name]) !== bare(other[its])))
    return undefined;
  return Object.fromEntries(changes.map(([name, its]) => [its, replaced[name]]));
}

/** The sides with a weight for each element of a vector, where `generated` has other elements. */
async function weightsOfObjects(keys: Keys, jobs: Jobs): Promise<Set<Keys>> {
  const generated = jobs.get(keys.generated);
  const asked = new Map<Job, [Keys, Formula][]>();
  mapSides(keys, (side, key) => {
    const [job, text] = [jobs.get(side.events ?? keys.events), expressionText(side.weight)];
    if (generated && job && text && !side.generated && inGenerated({ weight: text }, job, generated))
      if (formulasIn(job.written).truth !== formulasIn(generated.written).values)
        asked.set(job, [...(asked.get(job) ?? []), [side, { key: `${key}.weight`, text }]]);
    return side;
  });
  const sides = new Set<Keys>();
  for (const [job, weights] of asked) {
    const entries = await firstWeights(
      job.source,
      weights.map(([, formula]) => formula),
    );
    for (const [side, formula] of weights) if (entries.valueOf(formula)!.counts) sides.add(side);
  }
  return sides;
}

/** The length of the vector of weights in the first entry. */
async function universesIn({ source }: Job, vector: Formula): Promise<number> {
  const entries = await firstWeights(source, [vector]);
  const count = entries.valueOf(vector)!.counts?.[0];
  if (count) return count;
  throw new InputError(
    `${vector.key}, ${quoted(vector.text)}, is no vector of weights in ${entries.source}. Name one, or list the universes as [{weight: …}, …].`,
  );
}
