import type { Binned } from "../../../histogram/binned.js";
import type { Binning } from "../../../histogram/binning.js";
import { commonEdges } from "../../../histogram/edges.js";
import { griddedOf } from "../../../histogram/gridded.js";
import type { Layout } from "../../../histogram/layout.js";
import { histogramOf, nameOf } from "../../../histogram/origin.js";
import type { Dataset } from "../../../histogram/types.js";
import { mapEventLists, sidesOf } from "../../options/event-lists.js";
import type { CoverageOptions, EventList, EventsRead, Variation } from "../../options/types.js";
import { isEventList } from "../observed.js";
import { hasEdgesOf } from "../response/regrouped-sums.js";
import type { ListSums, ResponseSums } from "../sums.js";

// Inputs that were made for the undivided bins, and that further bins would break.

/** Each is given in the fine bins, or need not reach beyond them. `trueOutside` is about all that lies outside. */
const TRUTH_KEYS = [
  "prior",
  "generated",
  "efficiency",
  "functionals",
  "constraints",
  "truth",
  "trueResponse",
  "trueOutside",
] as const;

export function isBoundToTruthBins(options: CoverageOptions, truth: Binning): boolean {
  const { predictions = [], systematics = [] } = options;
  return (
    TRUTH_KEYS.some((key) => options[key] !== undefined && options[key] !== "worst") ||
    sidesOf(options).some(({ response, generated }) => response ?? generated) ||
    systematics.some(({ universes }, k) => areResponses(`systematics[${k}].universes`, universes)) ||
    predictions.some(({ source }, k) => fillsEveryBin(histogramOf(`predictions[${k}]`, source), truth))
  );
}

export function isBoundToRecoBins(options: CoverageOptions): boolean {
  const { variance, covariance, samples, trueFakes, systematics = [] } = options;
  const sources = [options, ...(sidesOf(options) as Variation[])].flatMap(
    ({ data, reconstructed, backgrounds = [] }) => [
      data,
      reconstructed,
      ...backgrounds.map(({ source }) => source),
    ],
  );
  return (
    (variance ?? covariance ?? samples) !== undefined ||
    typeof trueFakes === "object" ||
    systematics.some((systematic) => systematic.covariance) ||
    sources.some((source: Dataset | EventList | undefined) => source && !isEventList(source))
  );
}

/** Whether every list that has been streamed into bins can still be put into these. */
export function suitsStreamedLists(options: CoverageOptions, binning: Binning): boolean {
  const layouts: Layout[] = [];
  mapEventLists(options, (list, _key, level) => {
    const sums = (list.read as EventsRead | undefined)?.filled?.sums;
    if (sums && level === "both")
      layouts.push((sums as ResponseSums)[binning.level === "truth" ? "generated" : "reconstructed"].layout);
    else if (sums && level === binning.level) layouts.push((sums as ListSums).layout);
    return list;
  });
  return layouts.every((layout) => hasEdgesOf(layout, binning.layout));
}

/** One array of universes is weights if it has two axes, and responses if it has more. */
function areResponses(key: string, universes: readonly Variation[] | Dataset | undefined): boolean {
  if (!universes || sidesOf({ systematics: [{ name: key, universes }] }).length > 0) return false;
  return (griddedOf(universes as Dataset, nameOf(key, universes))?.axes.length ?? 0) > 2;
}

/** Any other prediction is spread over the fine bins, and so over added ones too. */
function fillsEveryBin({ values, edges, layout }: Binned, truth: Binning): boolean {
  const given = layout?.[0].axes.map((axis) => axis.edges) ?? (edges ? [edges] : []);
  return (
    values.length === truth.bins ||
    truth.layout[0].axes.every((axis) =>
      given.some((own) => commonEdges(axis.edges, own).length === axis.edges.length),
    )
  );
}
