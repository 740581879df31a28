import type { Binned } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { histogramOf } from "../../../histogram/origin.js";
import type { Notes } from "../../../notes.js";
import { counted } from "../../../wording.js";
import type { AnalysisOptions, SimulatedEvents } from "../../options/types.js";
import { eventBinnings } from "../default-bins/event-binnings.js";
import { checkLengths, columnsOf } from "../event-columns.js";
import { eventWeights, filledFrom, isEventsFor, targetsOf } from "../observed.js";
import {
  addToResponse,
  BEYOND_RECO_BINS,
  changedAfterStreaming,
  emptyResponseSums,
  type ResponseSums,
  streamedSums,
} from "../sums.js";
import type { Axes } from "./axes.js";
import { DividedTruth } from "./divided-truth.js";
import { TableFilling } from "./filling.js";
import { hasEdgesOf, isDivisionOf, regroupedSums } from "./regrouped-sums.js";
import type { ResponseTable } from "./types.js";

/** Fills a response from events. Misses go into the reco underflow, and fakes into `reconstructed` alone. `like` lends its bins. */
export function fillTable(
  key: string,
  events: SimulatedEvents,
  options: AnalysisOptions,
  data: Binned | undefined,
  notes: Notes,
  like?: Axes,
): ResponseTable {
  const [truthColumns, recoColumns] = [
    columnsOf(`${key}.truth`, events.truth),
    columnsOf(`${key}.reco`, events.reco),
  ];
  checkLengths([truthColumns[0], recoColumns[0]]);
  const count = events.read?.count ?? truthColumns[0].values.length;
  const weighed = events.recoWeight ? [truthColumns[0]] : [truthColumns[0], recoColumns[0]];
  const weight = eventWeights(`${key}.weight`, events.weight, weighed);
  const recoWeight = eventWeights(`${key}.recoWeight`, events.recoWeight, [recoColumns[0]]);
  const sample = { truth: truthColumns, reco: recoColumns, weights: weight };
  const wanted =
    like ?? eventBinnings({ ...sample, count: events.read?.sampledFrom ?? count }, options, data);

  const streamed = streamedSums<ResponseSums>(key, events);
  const fits =
    streamed &&
    isDivisionOf(streamed.generated.layout, wanted.truth.layout) &&
    hasEdgesOf(streamed.reconstructed.layout, wanted.reco.layout);
  if (streamed && !fits && !like) throw changedAfterStreaming(key, "the bins");
  const [truth, reco] =
    streamed && !fits
      ? [new Binning("truth", streamed.generated.layout), new Binning("reco", streamed.reconstructed.layout)]
      : [wanted.truth, wanted.reco];
  const sums = fits
    ? regroupedSums(streamed, truth, reco, key)
    : (streamed ?? emptyResponseSums(truth, reco, events, key));
  if (!streamed)
    addToResponse(sums, targetsOf(truth, truthColumns), targetsOf(reco, recoColumns), { weight, recoWeight });
  notes.read(
    "Response",
    `filled from ${counted(count, sums.cells.variances ? "weighted event" : "event")} (${sums.misses} missed, ${sums.fakes} fake) ` +
      `into ${counted(reco.bins, "reco bin")} × ${counted(truth.bins, "truth bin")}`,
  );
  const companion = (name: "generated" | "reconstructed", binning: Binning): Binned | undefined => {
    const given = options[name];
    return (
      given &&
      (isEventsFor(given, binning.bins) ? filledFrom(name, given, binning) : histogramOf(name, given))
    );
  };
  const { generated, reconstructed, weightProducts } = sums;
  return {
    ...cellsOf(sums, truth, reco, key),
    kind: "counts",
    wideEdges: wanted.wideEdges,
    undivided: truth instanceof DividedTruth ? truth.undivided : undefined,
    misses: sums.misses,
    weightProducts,
    generated:
      companion("generated", truth) ??
      (recoWeight &&
        truth.holding(generated.values, generated.variances ?? generated.values, truthColumns[0].where)),
    reconstructed:
      companion("reconstructed", reco) ??
      reco.holding(reconstructed.values, reconstructed.variances, recoColumns[0].where),
    where: key,
  };
}

function cellsOf(
  { cells }: ResponseSums,
  truth: Binning,
  reco: Binning,
  key: string,
): ReturnType<TableFilling["table"]> {
  const filling = new TableFilling(
    reco,
    truth,
    cells.variances !== undefined,
    `The response filled from ${key}`,
  );
  const run = reco.bins + BEYOND_RECO_BINS;
  cells.values.forEach((value, cell) => {
    const variance = cells.variances?.[cell] ?? 0;
    if (value !== 0 || variance !== 0) filling.add(cell % run, Math.floor(cell / run), value, variance);
  });
  return filling.table();
}
