import { norm, over } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import { errorTermsOf, type Nuisance } from "../model/nuisances/nuisance.js";

/** Each part costs a further solve of every bin, and a longer list is no help to a reader. */
const MOST_PARTS = 16;

/** The sources whose effect on the widths is shown: each group as one, and the smallest together where there are many. */
export function breakdownParts(
  { nuisances, observer }: Analysis,
  { smooth, data }: Observed,
): { name: string; members: Nuisance[] }[] {
  const byName = new Map<string, Nuisance[]>();
  for (const source of nuisances)
    byName.set(source.group ?? source.name, [...(byName.get(source.group ?? source.name) ?? []), source]);
  const parts = Array.from(byName, ([name, members]) => ({ name, members }));
  if (parts.length <= MOST_PARTS) return parts;
  const errors = data.noise.errors();
  const sizes = new Map(
    parts.map((part) => [
      part,
      norm(
        over(
          observer.noiseOf(...part.members.map((source) => errorTermsOf(source.at(smooth())))).errors(),
          errors,
        ),
      ),
    ]),
  );
  const smallest = parts.toSorted((one, other) => sizes.get(other)! - sizes.get(one)!).slice(MOST_PARTS - 1);
  return [
    ...parts.filter((part) => !smallest.includes(part)),
    { name: `${smallest.length} others`, members: smallest.flatMap(({ members }) => members) },
  ];
}
