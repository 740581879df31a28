import { hasOneValuePerFineBin } from "../../analysis/checks/fine-bins.js";
import {
  along,
  eventBinnings,
  mayDivide,
  wideChoiceAlong,
} from "../../analysis/inputs/default-bins/event-binnings.js";
import { columnsOf } from "../../analysis/inputs/event-columns.js";
import { eventWeights } from "../../analysis/inputs/observed.js";
import type { Axes } from "../../analysis/inputs/response/axes.js";
import { DividedTruth } from "../../analysis/inputs/response/divided-truth.js";
import { hasEdgesOf } from "../../analysis/inputs/response/regrouped-sums.js";
import type { NominalInputs } from "../../analysis/inputs/types.js";
import { mapEventLists } from "../../analysis/options/event-lists.js";
import type { EventsRead, FilledAxis } from "../../analysis/options/list-types.js";
import type { CoverageOptions } from "../../analysis/options/types.js";

/** What the simulated events decided of the bins, with `ratioBend` and without it. */
export function choicesOfBins(inputs: NominalInputs): EventsRead["stored"] {
  const { settings, table, axes } = inputs;
  const truth = axes.givenTruth;
  const bent = mayDivide(settings, truth)
    ? undefined
    : binningsUnder({ ratioBend: 0.1, method: "bias-aware" }, inputs).truth;
  const plain = table.undivided && binningsUnder({ ratioBend: undefined }, inputs).reco.layout;
  return {
    axes: truth.names.map((name): FilledAxis => {
      const [count, edges] = [wideChoiceAlong(settings.bins, truth, name), table.wideEdges?.get(name)];
      const fineCount = along(settings.fineBins, truth, name, "fineBins");
      return {
        undivided: table.undivided?.get(name),
        lacksDivision: (bent instanceof DividedTruth && bent.undivided.has(name)) || undefined,
        wide: edges && typeof count === "number" ? { count, edges } : undefined,
        fineCount: typeof fineCount === "number" ? fineCount : undefined,
        isDiscrete: hasOneValuePerFineBin(inputs, name) || undefined,
      };
    }),
    undividedReco:
      plain && hasEdgesOf(table.recoLayout!, plain) ? plain[0].axes.map(({ edges }) => edges) : undefined,
  };
}

/** The bins that the events would get with other keys, whatever they have been streamed into. */
function binningsUnder(
  changed: CoverageOptions,
  { settings, data }: NominalInputs,
): Pick<Axes, "truth" | "reco"> {
  const events = settings.events!;
  const unfilled = mapEventLists(settings, (list) =>
    list.read ? { ...list, read: { ...list.read, filled: undefined } } : list,
  );
  const [truth, reco] = [columnsOf("events.truth", events.truth), columnsOf("events.reco", events.reco)];
  const weights = eventWeights("events.weight", events.weight, [truth[0]]);
  const count = events.read?.sampledFrom ?? events.read?.count;
  return eventBinnings({ truth, reco, weights, count }, { ...unfilled, ...changed }, data);
}
