import { InputError } from "../../errors.js";
import { type Binned, toMatrix } from "../../histogram/binned.js";
import type { Binning } from "../../histogram/binning.js";
import { griddedOf } from "../../histogram/gridded.js";
import { isBareMatrix, isRows } from "../../histogram/kinds.js";
import { nameOf } from "../../histogram/origin.js";
import type { Dataset, Numbers } from "../../histogram/types.js";
import type { Notes } from "../../notes.js";
import type { Columns } from "../../numerics/columns.js";
import { denseOf, Matrix } from "../../numerics/matrix.js";
import { plus, tabulate, times } from "../../numerics/vector.js";
import { refuseBoth } from "../../validation.js";
import { counted } from "../../wording.js";
import { isByAxis } from "../options/by-axis.js";
import type { Settings } from "../options/settings.js";
import type { EventList, SimulatedEvents, Variation } from "../options/types.js";
import { columnsOf } from "./event-columns.js";
import { eventWeights, filledFrom, isEventList, isEventsFor } from "./observed.js";
import { withAcceptance } from "./response/acceptance.js";
import { readEfficiency, withEfficiency } from "./response/efficiency.js";
import { fillTable } from "./response/events.js";
import { readTable, withFlows } from "./response/table.js";
import type { ResponseTable } from "./response/types.js";
import { followedRecoWeight } from "./selection.js";
import type { NominalInputs } from "./types.js";

export function variedTable(
  key: string,
  { efficiency, acceptance, ...variation }: Variation,
  inputs: NominalInputs,
  notes: Notes,
): ResponseTable {
  refuseBoth(variation, "response", "events");
  refuseBoth({ acceptance, ...variation }, "acceptance", "reconstructed");
  refuseBoth({ efficiency, ...variation }, "efficiency", "generated");
  const { settings, axes } = inputs;
  if (efficiency && (!settings.efficiency || (variation.mode ?? "matrix") !== "matrix"))
    throw new InputError(
      `${key} has an efficiency, which replaces the analysis's own beside a whole matrix. Give the varied generated instead.`,
    );
  const base = efficiency
    ? { ...inputs, efficiency: readEfficiency(`${key}.efficiency`, efficiency, axes) }
    : inputs;
  const kept =
    efficiency && !variation.response ? { response: settings.response, events: settings.events } : {};
  const table = withReplaced(key, { ...kept, ...variation }, base, notes);
  const isBare = !variation.reconstructed && !variation.events && !variation.response;
  return acceptance
    ? withAcceptance(
        `${key}.acceptance`,
        isBare ? { ...table, reconstructed: undefined } : table,
        acceptance,
        axes,
      )
    : { ...table, acceptance: undefined };
}

function withReplaced(key: string, variation: Variation, inputs: NominalInputs, notes: Notes): ResponseTable {
  const { settings, table, data, axes, efficiency } = inputs;
  const { response, generated, reconstructed, mode = "matrix" } = variation;
  const events = variedEvents(key, variation, settings);
  const completed = (varied: ResponseTable): ResponseTable =>
    efficiency && !generated ? withEfficiency(varied, efficiency) : varied;
  if (events) {
    const filled = fillTable(
      `${key}.events`,
      events,
      { generated: generated ?? variedGenerated(variation, settings), reconstructed },
      data,
      notes,
      axes,
    );
    // Where the nominal fakes come from a histogram, the events do not hold them.
    return completed(
      settings.reconstructed && !reconstructed ? { ...filled, reconstructed: undefined } : filled,
    );
  }
  const histogram = (name: string, source: Dataset | EventList, binning: Binning): Binned =>
    isEventsFor(source, Math.max(table.cells.rows, table.cells.columns))
      ? filledFrom(`${key}.${name}`, source, binning)
      : withFlows(`${key}.${name}`, source);
  const replaced = {
    ...(generated && { generated: histogram("generated", generated, axes.givenTruth) }),
    ...(reconstructed && { reconstructed: histogram("reconstructed", reconstructed, axes.reco) }),
  };
  // The nominal reco histogram belongs to the nominal truth: beside another, probabilities would give other fakes.
  if (!response)
    return { ...table, ...(table.kind !== "counts" && { reconstructed: undefined }), ...replaced };
  const isSameForm =
    settings.response !== undefined && isBareMatrix(response) === isBareMatrix(settings.response);
  const keys = {
    ...settings,
    generated: undefined,
    reconstructed: undefined,
    responseKind: mode === "matrix" ? table.kind : ("counts" as const),
    truthAxis: isSameForm ? table.truthAxis : undefined,
  };
  const varied = readTable(`${key}.response`, response, keys, data, notes);
  if (mode !== "matrix") return changedBy({ ...varied, ...replaced }, mode, inputs);
  const kept = efficiency ? undefined : (varied.generated ?? table.generated);
  return completed({ ...varied, generated: kept, ...replaced });
}

export function variedGenerated({ weight, events }: Variation, settings: Settings): Settings["generated"] {
  const { generated } = settings;
  return weight && !events && generatesOwnEvents(settings)
    ? { ...(generated as EventList), weight }
    : generated;
}

/** Whether `generated` is the simulated events' own arrays, so that a side's weights are its weights too. */
export function generatesOwnEvents({ events, generated }: Settings): boolean {
  if (!events || !generated || !isEventList(generated) || events.read || generated.read) return false;
  const arrays = (values: SimulatedEvents["truth"], weight?: Numbers): Numbers[] => [
    ...columnsOf("generated", values).map((column) => column.values),
    weight ?? [],
  ];
  if (!isByAxis(generated.values) && isRows(generated.values)) return false;
  const [own, other] = [arrays(generated.values, generated.weight), arrays(events.truth, events.weight)];
  const areSame = (one: Numbers, two: Numbers): boolean =>
    one.length === two.length && Array.prototype.every.call(one, (value, k) => Object.is(value, two[k]));
  return own.length === other.length && own.every((one, a) => areSame(one, other[a]));
}

/** A side that gives only weights means the nominal events. A reco weight keeps its scale factor. */
export function variedEvents(
  key: string,
  { events, weight, recoWeight, response }: Variation,
  settings: Settings,
): SimulatedEvents | undefined {
  if (!weight && !recoWeight) return events;
  const base = events ?? settings.events;
  if (!base || response)
    throw new InputError(
      `${key} gives weights, which are for events, and the response is a histogram. Give the varied response.`,
    );
  if (base.read?.isSample)
    throw new InputError(
      `${key} gives a weight for each event, but the events are too many to hold. Name them with from, and give the weight as an expression.`,
    );
  const [truth, reco] = [columnsOf("events.truth", base.truth)[0], columnsOf("events.reco", base.reco)[0]];
  const hasRecoWeight = recoWeight ?? base.recoWeight;
  const varied = eventWeights(`${key}.weight`, weight, hasRecoWeight ? [truth] : [truth, reco]);
  return {
    ...base,
    weight: varied ?? base.weight,
    recoWeight:
      eventWeights(`${key}.recoWeight`, recoWeight, [reco]) ??
      (base.recoWeight && followedRecoWeight(base, varied!)),
  };
}

/** The nominal table with a change in it, as TUnfold's AddSysError reads kSysErrModeShift and kSysErrModeRelative. */
function changedBy(
  change: ResponseTable,
  mode: "shift" | "relative",
  { table, efficiency }: NominalInputs,
): ResponseTable {
  const applied = (nominal: Float64Array, values: Float64Array, where: string): Float64Array => {
    if (nominal.length !== values.length)
      throw new InputError(
        `${where} is a change of the nominal, and must have the same bins. Fill it as the nominal is filled.`,
      );
    return plus(nominal, mode === "shift" ? values : times(values, nominal));
  };
  const matrix = (nominal: Columns, by?: Columns): Columns =>
    by
      ? new Matrix(
          nominal.rows,
          nominal.columns,
          applied(denseOf(nominal).data, denseOf(by).data, change.where),
        )
      : nominal;
  const histogram = (nominal?: Binned, by?: Binned): Binned | undefined =>
    nominal && by ? { ...nominal, values: applied(nominal.values, by.values, by.where) } : undefined;
  // The cells of probabilities already hold a separate efficiency, and so must their shift.
  const cells =
    efficiency && table.kind !== "counts" && mode === "shift"
      ? withEfficiency({ ...change, kind: table.kind }, efficiency).cells
      : change.cells;
  return {
    ...table,
    cells: matrix(table.cells, cells),
    beyond: table.beyond && { ...table.beyond, cells: matrix(table.beyond.cells, change.beyond?.cells) },
    generated: histogram(table.generated, change.generated) ?? table.generated,
    reconstructed: histogram(table.reconstructed, change.reconstructed),
    where: change.where,
  };
}

/** One array of responses has the universes along its first axis. One of weights has them along the axis that is not the events'. */
export function sidesOfUniverses(
  key: string,
  universes: readonly Variation[] | Dataset,
  { settings }: NominalInputs,
): readonly Variation[] {
  if (Array.isArray(universes) && typeof universes[0] === "object" && !("length" in universes[0]))
    return universes as Variation[];
  const where = nameOf(key, universes);
  const gridded = griddedOf(universes as Dataset, where);
  if (gridded && gridded.axes.length > 2) {
    const [{ bins: count }, ...axes] = gridded.axes;
    if (gridded.flow)
      throw new InputError(
        `${where} has flow bins along its axis of universes. Give a plain array, or a list of sides.`,
      );
    return Array.from({ length: count }, (_, u) => {
      const values = tabulate(gridded.values.length / count, (cell) => gridded.values[u + cell * count]);
      return {
        response:
          axes.length > 2
            ? { axes, values }
            : new Matrix(axes[0].bins, axes[1].bins, values).transposed().toColumns(),
      };
    });
  }
  const events = settings.events && columnsOf("events.truth", settings.events.truth)[0].values.length;
  const weights = toMatrix(universes as Dataset, where);
  if (weights.rows === events) return weights.toColumns().map((weight) => ({ weight }));
  if (weights.columns === events)
    return weights
      .transposed()
      .toColumns()
      .map((weight) => ({ weight }));
  throw new InputError(
    `${where} is a ${weights.rows} × ${weights.columns} matrix, which is neither responses nor weights${events ? ` of ${counted(events, "event")}` : ""}. ` +
      "Give an array of universes × reco bins × truth bins, or for events one of universes × events.",
  );
}
