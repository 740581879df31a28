import { type AnyList, countedLevel, countedLevels, isEvents } from "../../analysis/inputs/cut-flow.js";
import { columnsOf } from "../../analysis/inputs/event-columns.js";
import { ownBinnings } from "../../analysis/inputs/inputs.js";
import { countOf, eventWeights, filledFrom, targetsOf } from "../../analysis/inputs/observed.js";
import { regroupedSums } from "../../analysis/inputs/response/regrouped-sums.js";
import { hasPairs, listSample, pairSumsOf, simulationSample } from "../../analysis/inputs/sample-pairs.js";
import {
  addToResponse,
  emptyResponseSums,
  type ListSums,
  type ResponseSums,
  streamedSums,
} from "../../analysis/inputs/sums.js";
import type { NominalInputs } from "../../analysis/inputs/types.js";
import { sidesOfUniverses, variedEvents, variedGenerated } from "../../analysis/inputs/varied-table.js";
import {
  LEVEL_KEYS,
  type ListLevel,
  mapEventLists,
  mapSides,
  WEIGHT_KEYS,
} from "../../analysis/options/event-lists.js";
import type { CoverageOptions, EventList, SimulatedEvents, Variation } from "../../analysis/options/types.js";
import { provenanceOf } from "../../analysis/result/provenance.js";
import type { Binning } from "../../histogram/binning.js";
import { type Origin, originOf, recordOrigin } from "../../histogram/origin.js";
import { counted, listed } from "../../wording.js";
import { choicesOfBins } from "./choices.js";
import { type FilledList, filledList } from "./lists.js";

type Keys = Record<string, unknown>;
type List = EventList | SimulatedEvents;

const REPLACEABLE: readonly string[] = [...LEVEL_KEYS, ...WEIGHT_KEYS];
/** The keys of the lists whose pairs of entries an analysis uses. */
const PAIRED = /^(data|backgrounds\[\d+\]\.source)$|events$/;

/** Sums the events of one channel, held or streamed, in the response's own bins. */
export class ChannelFilling {
  private readonly inputs: NominalInputs;
  private readonly binnings: { truth: Binning; reco: Binning };
  /** The lists by their keys, once selections are applied and sides have their own values. */
  private readonly selected = new Map<string, List>();
  private readonly sides = new Map<string, Variation>();
  private readonly counted: Set<string>;

  constructor(inputs: NominalInputs) {
    this.inputs = inputs.interpolation?.unsplit ?? inputs;
    const { settings, table, axes } = this.inputs;
    this.binnings = ownBinnings(table, axes);
    mapEventLists(settings, (list, key) => (this.selected.set(key, list as unknown as List), list));
    mapSides(settings, (side, key) => (this.sides.set(key, side), side));
    this.counted = new Set(countedLevels(inputs).map(({ key }) => key));
  }

  /** The keys with each list of events filled, and with lists in place of the arrays that a side replaces. */
  filled(given: CoverageOptions): CoverageOptions {
    const withLists = mapEventLists(given, (list, key, level) => {
      const own = this.selected.get(key)!;
      const isList = level === "both" || isEvents(key, own, level, this.inputs);
      return isList ? this.list(key, own, level, [list]) : list;
    });
    const systematics = withLists.systematics?.map((systematic, k) => {
      const { universes } = systematic;
      const sides = universes && sidesOfUniverses(`systematics[${k}].universes`, universes, this.inputs);
      if (!sides || sides === universes || !sides[0].weight) return systematic;
      for (const { weight } of sides) if (originOf(universes)) recordOrigin(weight!, originOf(universes)!);
      return { ...systematic, universes: sides };
    });
    return mapSides({ ...withLists, ...(systematics && { systematics }) }, (side, key) =>
      REPLACEABLE.some((name) => side[name]) ? this.side(key, side, given) : side,
    );
  }

  private side(key: string, side: Keys, given: CoverageOptions): Keys {
    const { settings } = this.inputs;
    const own = this.sides.get(key) ?? side;
    const sources = [side.events ?? given.events, ...REPLACEABLE.map((name) => side[name])];
    const events = this.list(`${key}.events`, variedEvents(key, own, settings)!, "both", sources);
    const generated = !own.generated && variedGenerated(own, settings);
    return {
      ...Object.fromEntries(Object.entries(side).filter(([name]) => !REPLACEABLE.includes(name))),
      events,
      ...(generated &&
        generated !== settings.generated && {
          generated: this.list(`${key}.generated`, generated as EventList, "truth", sources),
        }),
    };
  }

  /** `sources` are the options that it was made of, which know their files. */
  private list(key: string, list: List, level: ListLevel, sources: unknown[]): FilledList {
    const { truth, reco } = this.binnings;
    const sums =
      level === "both"
        ? responseSums(key, list as SimulatedEvents, truth, reco)
        : listSums(key, list as EventList, this.binnings[level]);
    const asGiven = this.selected.get(key) as AnyList | undefined;
    const levels = (level === "both" ? (["truth", "reco"] as const) : [level]).flatMap((one) => {
      if (!asGiven || !this.counted.has(key)) return [];
      const name = level === "both" ? one : "values";
      const { cuts, landed, unpicked } = countedLevel(key, asGiven, name, this.binnings[one]);
      return { cuts, landed, unpicked };
    });
    // Only a list that was read as itself has pairs, and shares events.
    const { text, entries, numbering, tableCount, shared, isVariant = false } = asGiven?.read ?? {};
    const files: Origin[] = provenanceOf({ sources }).inputs;
    const count = countOf("values" in list ? list : { values: list.truth, read: list.read });
    const names = files.length > 0 ? listed(files.map(({ source }) => source)) : `the analysis, as ${key}`;
    const filled = filledList(sums, levels.length > 0 ? levels : undefined, {
      text: text ?? `${counted(count, "event")} from ${names}`,
      count,
      numbering,
      tableCount,
      shared,
      isVariant: isVariant || !asGiven,
      entries: entries && {
        areSeveral: entries.areSeveral,
        pairs: isVariant ? undefined : this.pairs(key, list),
      },
      stored: key === "events" ? choicesOfBins(this.inputs) : {},
    });
    recordOrigin(filled, { source: key, sha256: "", parts: files });
    return filled;
  }

  private pairs(key: string, list: List): object | undefined {
    if (!PAIRED.test(key)) return undefined;
    const owner = this.sides.get(key.replace(/\.events$/, "")) ?? this.inputs.settings;
    const sample = "values" in list ? listSample(list)! : simulationSample(owner)!;
    const axes = "values" in list ? { reco: this.binnings.reco } : this.binnings;
    return hasPairs(sample) ? pairSumsOf(key, sample, axes) : undefined;
  }
}

function listSums(key: string, list: EventList, binning: Binning): ListSums {
  const { values, variances } = filledFrom(key, list, binning);
  return { layout: binning.layout, values, variances };
}

function responseSums(key: string, events: SimulatedEvents, truth: Binning, reco: Binning): ResponseSums {
  const streamed = streamedSums<ResponseSums>(key, events);
  if (streamed) return regroupedSums(streamed, truth, reco, key);
  const [ofTruth, ofReco] = [columnsOf(`${key}.truth`, events.truth), columnsOf(`${key}.reco`, events.reco)];
  const sums = emptyResponseSums(truth, reco, events, key);
  addToResponse(sums, targetsOf(truth, ofTruth), targetsOf(reco, ofReco), {
    weight: eventWeights(`${key}.weight`, events.weight, [ofTruth[0]]),
    recoWeight: eventWeights(`${key}.recoWeight`, events.recoWeight, [ofReco[0]]),
  });
  return sums;
}
