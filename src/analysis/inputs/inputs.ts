import { InputError } from "../../errors.js";
import type { Binned } from "../../histogram/binned.js";
import { Binning } from "../../histogram/binning.js";
import { lineLayout } from "../../histogram/layout.js";
import { histogramOf } from "../../histogram/origin.js";
import type { HistogramSource } from "../../histogram/types.js";
import { givenNoise } from "../../linear/given-noise.js";
import { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { brief, counted } from "../../wording.js";
import { type Settings, settle } from "../options/settings.js";
import type { CoverageOptions, EventList } from "../options/types.js";
import { placeBackgrounds } from "./backgrounds.js";
import { controlBinning, controlRegion } from "./channels/control-region.js";
import { readChannels } from "./channels/read.js";
import { checkCounts, countsOf } from "./counts.js";
import { formulaPrior, isFormula } from "./formula-prior.js";
import { interpolated } from "./interpolation/interpolated.js";
import { matchedByLabel } from "./labels.js";
import { countOf, filledFrom, isEventList, isEventsFor, onRecoAxis } from "./observed.js";
import { withReplicas } from "./replicas.js";
import { withAcceptance } from "./response/acceptance.js";
import { type Axes, chooseAxes } from "./response/axes.js";
import { readEfficiency, withEfficiency } from "./response/efficiency.js";
import { fillTable } from "./response/events.js";
import { migrationOf } from "./response/migration.js";
import { checkTruthSizes, readTable } from "./response/table.js";
import type { ResponseTable } from "./response/types.js";
import { listSample, pairsOf, simulationSample } from "./sample-pairs.js";
import { refuseUngenerated } from "./response/ungenerated.js";
import { withSelections } from "./selection.js";
import type { Inputs, NominalInputs } from "./types.js";
import { readUniverses, readVariations } from "./variations.js";
import { chooseWideBins } from "./wide-bins.js";

export function readInputs(options: CoverageOptions<HistogramSource>, notes: Notes): Inputs {
  const hasChannels = (options as Partial<CoverageOptions> | undefined)?.channels !== undefined;
  return hasChannels ? readChannels(options, notes, readChannel) : readChannel(options, notes);
}

/** With `lead` it is a control region, beside that channel. */
function readChannel(options: CoverageOptions<HistogramSource>, notes: Notes, lead?: Inputs): Inputs {
  const nominal = lead ? readControlRegion(options, notes, lead) : readNominal(options, notes);
  return { ...nominal, variations: readVariations(nominal, notes), universes: readUniverses(nominal, notes) };
}

function readControlRegion(
  options: CoverageOptions<HistogramSource>,
  notes: Notes,
  lead: Inputs,
): NominalInputs {
  const region = controlRegion(withSelections(settle(options), notes), lead, notes);
  return { ...region, ...readObserved(region.settings, region.axes, notes) };
}

function readNominal(options: CoverageOptions<HistogramSource>, notes: Notes): NominalInputs {
  const { settings, data, given, axes, prior: histogram } = readResponse(options, notes);
  const prior = histogram ?? filledPrior(settings, given, axes);
  if (settings.efficiency && given.generated)
    throw new InputError(
      `${given.where} has its own truth histogram, and so its own efficiency. Leave out efficiency.`,
    );
  const efficiency = settings.efficiency && readEfficiency("efficiency", settings.efficiency, axes);
  const complete = efficiency ? withEfficiency(given, efficiency) : given;
  const table = settings.acceptance
    ? withAcceptance("acceptance", complete, settings.acceptance, axes)
    : complete;
  const migration = migrationOf(table, axes, { prior, settings }, notes);
  migration.pairs = pairsOf("events", simulationSample(settings), axes);
  refuseUngenerated(table, migration);
  const wide = chooseWideBins(settings, axes, migration, notes);

  const inputs = {
    settings,
    data,
    table,
    prior,
    axes,
    migration,
    wide,
    ...readObserved(settings, axes, notes),
    efficiency,
  };
  return settings.interpolate ? interpolated(inputs, settings.interpolate, notes) : inputs;
}

function readObserved(
  settings: Settings,
  axes: Axes,
  notes: Notes,
): Pick<Inputs, "counts" | "noise" | "backgrounds"> {
  const placed = settings.data && onRecoAxis("data", settings.data, axes.reco);
  const noise = givenNoise(settings, axes.reco, placed, notes);
  const counts = placed && withReplicas(countsOf(placed), settings, axes.reco, notes);
  if (counts) {
    counts.pairs = pairsOf("data", listSample(settings.data), { reco: axes.reco });
    if (!noise) checkCounts(counts, placed.where, axes.reco);
    notes.read(
      "Data",
      `${brief(sum(counts.values), 8)} ${counts.squaredWeights ? "weighted " : ""}events in ${counted(axes.reco.bins, "reco bin")}`,
    );
    if (settings.data && isEventList(settings.data))
      notes.read("Data", `filled from ${counted(countOf(settings.data), "value")}`);
  }
  const backgrounds = placeBackgrounds("backgrounds", settings.backgrounds, axes.reco, true);
  return { counts, noise, backgrounds };
}

function readResponse(
  options: CoverageOptions<HistogramSource>,
  notes: Notes,
): Pick<Inputs, "settings" | "data" | "prior" | "axes"> & { given: ResponseTable } {
  const settings = matchedByLabel(withSelections(settle(options), notes), notes);
  const data = settings.data && !isEventList(settings.data) ? histogramOf("data", settings.data) : undefined;
  const given = tableOf(settings, data, notes);
  const { prior: source } = settings;
  const shape =
    typeof source === "object" && !isFormula(source) && !isEventsFor(source, given.cells.columns - 2)
      ? histogramOf("prior", source)
      : undefined;
  checkTruthSizes(given, shape);
  const axes = chooseAxes(given, data, shape, settings, notes);
  return { settings, data, given, axes, prior: source === "flat" ? source : shape };
}

function filledPrior({ prior, variable }: Settings, table: ResponseTable, axes: Axes): Binned | undefined {
  if (!prior) return undefined;
  if (!table.truthEdges && !table.truthLayout)
    throw new InputError(
      `prior is ${isFormula(prior) ? "a formula" : "events"}, which needs truth edges, and ${table.where} has none. Give truthEdges.`,
    );
  return isFormula(prior)
    ? formulaPrior(prior.formula, axes, typeof variable === "string" ? variable : undefined)
    : filledFrom("prior", prior as EventList, axes.givenTruth);
}

/** The response's own bins, which lists of events are streamed into. Their samples are enough to find them. */
export function responseBinnings(options: CoverageOptions): { truth: Binning; reco: Binning } {
  if (!options.response && !options.events) {
    const reco = controlBinning(settle(options));
    return { truth: reco, reco };
  }
  const { given, axes } = sampledResponse(options);
  const layout = given.recoLayout ?? (given.recoEdges && lineLayout(given.recoEdges));
  return { truth: axes.givenTruth, reco: layout ? new Binning("reco", layout) : axes.reco };
}

export function sampledResponse(options: CoverageOptions): { given: ResponseTable; axes: Axes } {
  const { generated, reconstructed, response, responseKind } = options;
  // A sample cannot be held against the response's sums.
  const whole = <Source>(source: Source): Source | undefined =>
    (source as EventList | undefined)?.read ? undefined : source;
  return readResponse(
    {
      ...options,
      generated: whole(generated),
      reconstructed: whole(reconstructed),
      responseKind: responseKind ?? (response && "counts"),
    },
    new Notes(),
  );
}

function tableOf(settings: Settings, data: Binned | undefined, notes: Notes): ResponseTable {
  if (settings.response) return readTable("response", settings.response, settings, data, notes);
  if (settings.events) return fillTable("events", settings.events, settings, data, notes);
  throw new InputError("The analysis has no response. Give response, or events to fill one from.");
}
