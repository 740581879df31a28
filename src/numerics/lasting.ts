import { memoised } from "../memoised.js";

type Vectors = readonly Float64Array[];

const groups = new WeakMap<Float64Array, { group: Vectors; place: number }>();

/** Promises that these vectors never change, so that what is worked out from them may be kept. */
export function markLasting(group: Vectors): Vectors {
  group.forEach((vector, place) => groups.set(vector, { group, place }));
  return group;
}

function isLasting(vector: Float64Array): boolean {
  return groups.has(vector);
}

/**
 * The same step, but lasting vectors go through it once. Each goes with the group that it was marked in, so that not even its
 * rounding depends on which was asked for first.
 */
export function keptIfLasting<Outcome>(
  step: (vectors: Vectors) => readonly Outcome[],
): (vectors: Vectors) => readonly Outcome[] {
  const ofGroup = memoised(step);
  return (vectors) =>
    vectors.every(isLasting)
      ? vectors.map((vector) => {
          const { group, place } = groups.get(vector)!;
          return ofGroup(group)[place];
        })
      : step(vectors);
}

/** Applies `change` to each vector. What it makes of lasting ones is lasting too. */
export function mapLasting(change: (vector: Float64Array) => Float64Array): (vectors: Vectors) => Vectors {
  return keptIfLasting((vectors) => {
    const changed = vectors.map((vector) => change(vector));
    return vectors.every(isLasting) ? markLasting(changed) : changed;
  });
}
