import { InputError } from "../../../errors.js";
import type { Binned } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import type { Notes } from "../../../notes.js";
import { BandMatrix } from "../../../numerics/band-matrix.js";
import { addColumn, type Columns, countCells, stretchOf } from "../../../numerics/columns.js";
import { plus, sum, tabulate } from "../../../numerics/vector.js";
import { percent } from "../../../wording.js";
import type { Settings } from "../../options/settings.js";
import type { SlotMap } from "../channels/stacked-pairs.js";
import type { Pairs } from "../pairs.js";
import { unaccepted } from "./acceptance.js";
import { columnSizesOf } from "./column-sizes.js";
import type { ResponseTable } from "./types.js";

/** Of single precision, in which files hold histograms. */
const ROUNDING = 1e-6;

/** Sums of weights, and of their squares. */
export interface Weighted<Values> {
  values: Values;
  variances: Values;
}

/** A simulation on the axes of the analysis. */
export interface Migration {
  axes: { reco: Binning; truth: Binning };
  /** Reco bins by the truth's targets: its bins, and then its flow cells. */
  cells: Weighted<Columns>;
  generated: Weighted<Float64Array>;
  /** For each truth bin, how far an event's weight in `generated` is from that in the cells, as their mean ratio. */
  coupling?: Float64Array;
  fakes: Weighted<Float64Array>;
  /** The part of `fakes` that is known to come from outside the truth axis, where `outOfRange` put it there. */
  outsideFakes?: Float64Array;
  /** Where events have several entries. The slots are the reco bins, and then the truth's targets. */
  pairs?: Pairs;
  /** False for probabilities alone, which have no spectrum or noise of their own. */
  hasEvents: boolean;
  /** With `interpolate`, the simulation before its truth bins were split. */
  unsplit?: Migration;
  /**
   * Of a stack of channels: the reco bins of each that has a response, its own simulation, and the stack with only its
   * cells and their noise.
   */
  parts?: { from: number; to: number; source: Migration; alone: () => Migration; slots: () => SlotMap }[];
  where: string;
}

export function migrationOf(
  table: ResponseTable,
  axes: { reco: Binning; truth: Binning },
  { prior, settings }: { prior?: Binned | "flat"; settings: Pick<Settings, "outOfRange" | "fakes"> },
  notes: Notes,
): Migration {
  const whole = placedOn(table, axes, typeof prior === "object" ? prior : undefined, notes);
  if (table.acceptance && !whole.hasEvents && settings.fakes !== "local")
    throw new InputError(
      `With fakes: ${settings.fakes}, acceptance needs the simulation's spectrum, and ${table.where} has only probabilities. Give generated too.`,
    );
  return settings.outOfRange === "fakes" ? withOutsideAsFakes(whole) : whole;
}

/** `shape` weights the columns of probabilities where several go into one fine bin. */
function placedOn(
  table: ResponseTable,
  axes: { reco: Binning; truth: Binning },
  shape: Binned | undefined,
  notes: Notes,
): Migration {
  const { reco, truth } = axes;
  const { cells, kind, where } = table;
  const [m, n] = [reco.bins, truth.bins];
  const rows = reco.targets({
    length: cells.rows - 2,
    edges: table.recoEdges,
    layout: table.recoLayout,
    where,
  });
  const inRange = truth.targets({
    length: cells.columns - 2,
    edges: table.truthEdges,
    layout: table.truthLayout,
    where,
  });
  const columns = [truth.flatFlows[0], ...inRange, truth.flatFlows[1]];
  const sizes = kind === "counts" ? undefined : columnSizesOf(table, truth, shape, notes);
  const unit = kind === "percent" ? 100 : 1;
  const beyond =
    table.beyond &&
    truth.targetsOf(new Binning("truth", table.truthLayout!), where).subarray(cells.columns - 2);

  const regroup = (
    source: Columns,
    flows?: Columns,
    factors = sizes?.values,
  ): { cells: Columns; totals: Float64Array } => {
    const parts = Array.from(
      { length: truth.targetCount },
      (): { matrix: Columns; j: number; weight?: number }[] => [],
    );
    columns.forEach((target, j) => parts[target].push({ matrix: source, j, weight: factors?.[j] }));
    for (let j = 0; flows && j < flows.columns; j++)
      parts[beyond![j]].push({ matrix: flows, j, weight: factors?.[cells.columns + j] });
    const totals = new Float64Array(truth.targetCount);
    const grouped = BandMatrix.build(m, truth.targetCount, (column, target) => {
      for (const { matrix, j, weight } of parts[target]) {
        const { stretch, firstRow } = stretchOf(matrix, j);
        const factor = (weight ?? 1) / unit;
        for (let k = 0; k < stretch.length; k++) {
          // The table's first and last rows are flow bins, which have no target.
          const row = rows[firstRow + k - 1];
          if (row < m) column[row] += factor * stretch[k];
        }
        totals[target] += weight ?? sum(stretch);
      }
    });
    return { cells: grouped, totals: totals.subarray(0, n) };
  };
  const regroupedVariances = (own: Columns): ReturnType<typeof regroup> | undefined => {
    const areOfEvents = table.generated && countCells(own, cells, (variance, cell) => variance !== cell) > 0;
    if (sizes && !areOfEvents) return undefined;
    return regroup(
      own,
      table.beyond?.variances,
      sizes?.values.map((size) => size ** 2 / unit),
    );
  };
  const values = regroup(cells, table.beyond?.cells);
  const stored = table.variances && regroupedVariances(table.variances);
  // Without errors of their own, the cells of a truth bin weigh as its generated events do.
  const implied = sizes?.variances && regroup(cells, table.beyond?.cells, sizes.variances);
  const variances = sizes
    ? { cells: (stored ?? implied ?? values).cells, totals: (implied ?? values).totals }
    : (stored ?? values);
  const counts = { values: values.cells, variances: variances.cells };

  const own = { values: values.totals, variances: variances.totals };
  const given = kind === "counts" && table.generated ? truth.place(table.generated) : undefined;
  const generated = given
    ? {
        values: given.values,
        variances: (table.weightProducts && given.variances) ?? variancesOfWhole(given, own),
      }
    : own;
  const hasEvents = kind === "counts" || table.generated !== undefined;
  if (table.reconstructed && !hasEvents)
    throw new InputError(
      `Fakes cannot be found from ${table.reconstructed.where} and probabilities alone. Give generated too.`,
    );
  return {
    axes: { reco, truth },
    cells: counts,
    generated,
    coupling: table.weightProducts && couplingOf(table.weightProducts, inRange, n, table.variances ?? cells),
    fakes: table.acceptance
      ? unaccepted(table, rows, m, sizes)
      : fakesOf(counts, table.reconstructed && reco.place(table.reconstructed), notes),
    hasEvents,
    where,
  };
}

/** The same simulation, with the events from outside the truth axis counted among its fakes. */
function withOutsideAsFakes(migration: Migration): Migration {
  const n = migration.generated.values.length;
  const move = (cells: Columns, fakes: Float64Array): [Columns, Float64Array] => [
    BandMatrix.build(cells.rows, cells.columns, (column, j) => j < n && addColumn(column, cells, j)),
    plus(fakes, BandMatrix.slice(cells, n, cells.columns).rowSums()),
  ];
  const [values, fakes] = move(migration.cells.values, migration.fakes.values);
  const [variances, fakeVariances] = move(migration.cells.variances, migration.fakes.variances);
  return {
    ...migration,
    cells: { values, variances },
    fakes: { values: fakes, variances: fakeVariances },
    outsideFakes: plus(fakes, migration.fakes.values, -1),
  };
}

/**
 * The variances of a histogram of which the response holds a part. Errors that are absent, or just the roots of the
 * contents, say nothing of the weights: its events are then taken to weigh as those of the response do.
 */
function variancesOfWhole({ values, variances }: Binned, part: Weighted<Float64Array>): Float64Array {
  if (variances?.some((variance, i) => Math.abs(variance - values[i]) > ROUNDING * variance))
    return variances;
  const overall = sum(part.variances) / sum(part.values);
  return values.map((content, i) =>
    Math.abs(content * (part.values[i] > 0 ? part.variances[i] / part.values[i] : overall)),
  );
}

function fakesOf(
  cells: Weighted<Columns>,
  reconstructed: Binned | undefined,
  notes: Notes,
): Weighted<Float64Array> {
  const { rows } = cells.values;
  if (!reconstructed) return { values: new Float64Array(rows), variances: new Float64Array(rows) };
  const [matched, matchedVariances] = [cells.values.rowSums(), cells.variances.rowSums()];
  // Histograms of floats that were filled with the same events differ by their rounding.
  const isRounding = matched.every(
    (value, i) => Math.abs(reconstructed.values[i] - value) <= ROUNDING * Math.abs(value),
  );
  const values = isRounding ? new Float64Array(rows) : plus(reconstructed.values, matched, -1);
  const deficit = -sum(values) / sum(matched);
  if (deficit > 1e-3)
    throw new InputError(
      `${reconstructed.where} holds ${percent(deficit, 2)} fewer events than the response, which should be part of it. ` +
        "Check truthAxis, and that both come from one sample with the same weights.",
    );
  if (
    values.some(
      (value, i) => value < -1e-3 * Math.abs(matched[i]) - 3 * Math.sqrt(Math.abs(matchedVariances[i])),
    )
  )
    notes.warn(
      "negative-fakes",
      `In some bins ${reconstructed.where} is well below the response's projection. Check truthAxis, and that both come from one sample.`,
    );
  const whole = variancesOfWhole(reconstructed, { values: matched, variances: matchedVariances });
  return {
    values,
    variances: tabulate(rows, (i) => (values[i] === 0 ? 0 : Math.max(whole[i] - matchedVariances[i], 0))),
  };
}

function couplingOf(
  products: Float64Array,
  targets: Int32Array,
  bins: number,
  variances: Columns,
): Float64Array {
  const [joint, own] = [new Float64Array(bins), new Float64Array(bins)];
  targets.forEach((target, j) => {
    if (target >= bins || products[j] === 0) return;
    joint[target] += products[j];
    own[target] += sum(variances.column(j + 1).subarray(1, -1));
  });
  return joint.map((product, j) => (own[j] > 0 ? product / own[j] : 1));
}
