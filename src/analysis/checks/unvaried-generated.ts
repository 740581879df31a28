import { griddedOf } from "../../histogram/gridded.js";
import type { Dataset } from "../../histogram/types.js";
import { lazy } from "../../memoised.js";
import type { Notes } from "../../notes.js";
import { named } from "../../wording.js";
import { generatesOwnEvents } from "../inputs/varied-table.js";
import type { Problem } from "../model/problem.js";
import { sidesOf } from "../options/event-lists.js";
import type { Systematic, Variation } from "../options/types.js";

const TRUTH_KEYS = ["weight", "truth", "truthSelection"] as const;

/** A side that changes the true events and not `generated` changes the efficiency by all that it does. */
export function reviewUnvariedGenerated({ inputs: { settings } }: Problem, notes: Notes): void {
  const { events: nominal, generated, systematics = [] } = settings;
  if (!nominal || !generated) return;
  const followsWeights = lazy(() => generatesOwnEvents(settings));
  const isLeft = (side: Variation): boolean => {
    if (side.generated ?? side.response) return false;
    if (side.weight && (side.events || !followsWeights())) return true;
    const [own, base] = [side.events?.read?.formulas, nominal.read?.formulas];
    return Boolean(
      side.truth ?? side.truthSelection ?? (own && base && TRUTH_KEYS.some((key) => own[key] !== base[key])),
    );
  };
  const names = systematics.filter((one) => variationsOf(one).some(isLeft)).map(({ name }) => name);
  if (names.length > 0)
    notes.warn(
      "unvaried-generated",
      `The true events or their weights change under the ${named("systematic", names)}, but generated does not, so all of the change counts as one of the efficiency. ` +
        "It follows by itself where it has the same from and expressions as events. Otherwise give each side its generated, or use recoWeight for scale factors.",
    );
}

/** One side stands for all of an array of weights. */
function variationsOf(systematic: Systematic): Variation[] {
  const sides: Variation[] = sidesOf({ systematics: [systematic] });
  const { universes, name } = systematic;
  if (sides.length > 0 || !universes) return sides;
  return (griddedOf(universes as Dataset, name)?.axes.length ?? 0) > 2 ? [] : [{ weight: [1] }];
}
