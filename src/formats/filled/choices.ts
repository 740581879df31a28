import { hasOneValuePerFineBin } from "../../analysis/checks/fine-bins.js";
import {
  along,
  eventBinnings,
  mayDivide,
  wideChoiceAlong,
} from "../../analysis/inputs/default-bins/event-binnings.js";
import { columnsOf } from "../../analysis/inputs/event-columns.js";
import { eventWeights } from "../../analysis/inputs/observed.js";
import { DividedTruth } from "../../analysis/inputs/response/divided-truth.js";
import type { NominalInputs } from "../../analysis/inputs/types.js";
import { mapEventLists } from "../../analysis/options/event-lists.js";
import type { FilledAxis } from "../../analysis/options/list-types.js";
import type { CoverageOptions } from "../../analysis/options/types.js";

/** What the simulated events decided of each truth axis. */
export function filledAxes(inputs: NominalInputs): FilledAxis[] {
  const { settings, table, axes } = inputs;
  const truth = axes.givenTruth;
  const lacking = mayDivide(settings, truth) ? [] : dividedUnderBend(inputs);
  return truth.names.map((name, a) => {
    const [count, edges] = [wideChoiceAlong(settings.bins, truth, name), table.wideEdges?.get(name)];
    const fineCount = along(settings.fineBins, truth, name, "fineBins");
    return {
      undivided: table.undivided?.get(name),
      lacksDivision: lacking.includes(name) || settings.events!.read?.stored?.axes?.[a].lacksDivision,
      wide: edges && typeof count === "number" ? { count, edges } : undefined,
      fineCount: typeof fineCount === "number" ? fineCount : undefined,
      isDiscrete: hasOneValuePerFineBin(inputs, name) || undefined,
    };
  });
}

/** The axes that would have added bins, had the analysis a bend. */
function dividedUnderBend({ settings, data }: NominalInputs): string[] {
  const events = settings.events!;
  if (events.read?.stored) return [];
  const unfilled = mapEventLists(settings, (list) =>
    list.read ? { ...list, read: { ...list.read, filled: undefined } } : list,
  );
  const options: CoverageOptions = { ...unfilled, ratioBend: 0.1, method: "bias-aware" };
  const [truth, reco] = [columnsOf("events.truth", events.truth), columnsOf("events.reco", events.reco)];
  const weights = eventWeights("events.weight", events.weight, [truth[0]]);
  const count = events.read?.sampledFrom ?? events.read?.count;
  const chosen = eventBinnings({ truth, reco, weights, count }, options, data).truth;
  return chosen instanceof DividedTruth ? [...chosen.undivided.keys()] : [];
}
