import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import { sizesOf } from "../../histogram/layout.js";
import { memoised } from "../../memoised.js";
import { BandMatrix } from "../../numerics/band-matrix.js";
import { addColumn, type Columns, columnSum, columnSums, stretchOf } from "../../numerics/columns.js";
import { dot, largestMagnitude, sum, tabulate } from "../../numerics/vector.js";
import { type Joining, nearestFilled, NO_JOINING } from "../inputs/response/joining.js";
import type { Migration } from "../inputs/response/migration.js";

/** The response K of a simulation, without its fakes. */
export class Simulation {
  readonly fineBins: number;
  /** A column for each fine bin, then one for each of `sides`. */
  readonly K: Columns;
  /** The simulated events that each column of K stands for. */
  readonly spectrum: Float64Array;
  /** The fine bins with nothing generated, by whether they could take a neighbour's response. */
  readonly gaps = { joined: [] as number[], blind: [] as number[] };
  /** The columns of the migration that make each column of K. */
  private readonly groups: number[][];

  /**
   * `sides` are the truth's flow cells that are unknowns. With one axis, 0 is below it and 1 above.
   * `standIn` gives the response of the bins in which this simulation has no events.
   */
  constructor(
    readonly migration: Migration,
    joining: Joining,
    readonly sides: readonly number[] = sidesOf(migration),
    standIn?: Simulation,
  ) {
    const { cells, generated, where } = migration;
    const n = (this.fineBins = generated.values.length);
    if (!(sum(cells.values.entries) > 0))
      throw new InputError(
        `${where} has no events within the reco range. Check its edges, and the signs of its weights.`,
      );
    this.groups = [...this.joinGaps(joining), ...sides.map((side) => [n + side])];
    this.spectrum = tabulate(
      this.groups.length,
      (j) => this.generatedIn(j) / Math.max(this.groups[j].length, 1),
    );
    if (standIn) this.countOutsideAs(standIn);
    this.K = this.probabilities(standIn);
  }

  /** The same in the response's own truth bins, whose cells are independent. Those that `interpolate` makes are not. */
  get unsplit(): Simulation {
    const { unsplit } = this.migration;
    return unsplit ? new Simulation(unsplit, NO_JOINING, this.sides) : this;
  }

  /** Over the fine bins. */
  meanEfficiency(): number {
    const inside = this.spectrum.subarray(0, this.fineBins);
    return dot(inside, columnSums(this.K)) / sum(inside);
  }

  /** For each column of the migration, the spectrum over the simulation. Joined bins share one ratio. */
  ratiosTo(spectrum: Float64Array): Float64Array {
    const ratios = new Float64Array(this.migration.cells.values.columns);
    for (let j = 0; j < this.groups.length; j++) {
      const group = this.groups[j];
      if (this.spectrum[j] > 0)
        for (const k of group) ratios[k] += spectrum[j] / (this.spectrum[j] * group.length);
    }
    return ratios;
  }

  /** The column of the migration that an unknown stands for. */
  columnOf(unknown: number): number {
    return unknown < this.fineBins ? unknown : this.fineBins + this.sides[unknown - this.fineBins];
  }

  private generatedIn(j: number): number {
    return eventsIn(this.migration, this.groups[j]);
  }

  /**
   * An unknown outside the axis counts the nominal simulation's reconstructed events. A variation that lets more of them
   * in must show that in its column, so it is sized by the generated events nearby, and not by its own sum.
   */
  private countOutsideAs(nominal: Simulation): void {
    const sizes = ratiosNearOutside(this.spectrum, nominal);
    for (let j = this.fineBins; j < this.spectrum.length; j++)
      if (this.spectrum[j] > 0 && sizes[j - this.fineBins] * nominal.spectrum[j] > 0)
        this.spectrum[j] = sizes[j - this.fineBins] * nominal.spectrum[j];
  }

  private probabilities(standIn?: Simulation): Columns {
    const cells = this.migration.cells.values;
    return BandMatrix.build(cells.rows, this.groups.length, (column, j) => {
      const total = this.spectrum[j] * this.groups[j].length;
      if (!(total > 0)) return standIn && addColumn(column, standIn.K, j);
      let [from, to] = [cells.rows, 0];
      for (const k of this.groups[j]) {
        addColumn(column, cells, k);
        const { firstRow, rows } = cells.panelOf(k);
        [from, to] = [Math.min(from, firstRow), Math.max(to, firstRow + rows)];
      }
      for (let i = from; i < to; i++) column[i] /= total;
    });
  }

  /** Each empty bin joins the nearest filled one that it may. It stays an unknown, so that shapes keep their meaning. */
  private joinGaps(joining: Joining): number[][] {
    const values = tabulate(this.fineBins, (j) => eventsIn(this.migration, [j]));
    const groups = Array.from(values, (value, j) => (value > 0 ? [j] : []));
    const hosts = nearestFilled(values, joining);
    values.forEach((value, j) => {
      if (value > 0) return;
      const host = hosts[j];
      // Net negative weights must not cancel the neighbour's events.
      const isUsable = host >= 0 && eventsIn(this.migration, [...groups[host], j]) > 0;
      this.gaps[isUsable ? "joined" : "blind"].push(j);
      if (isUsable) (groups[j] = groups[host]).push(j);
    });
    return groups;
  }
}

/**
 * Those generated in some columns. Outside the axis the efficiency is unknown, and they are the reconstructed ones.
 * Weights of both signs that cancel leave a rounding error, which nothing must be divided by.
 */
function eventsIn({ generated, cells, hasEvents }: Migration, columns: readonly number[]): number {
  const { values } = generated;
  const net = sum(columns.map((k) => (k < values.length ? values[k] : columnSum(cells.values, k))));
  const gross = sum(columns.map((k) => largestInColumns(cells.values)[k]));
  return hasEvents && Math.abs(net) < 1e-9 * gross ? 0 : net;
}

const largestInColumns = memoised((cells: Columns) =>
  tabulate(cells.columns, (k) => largestMagnitude(stretchOf(cells, k).stretch)),
);

/** The flow cells from which events enter the reco range, with all the others of their layers, so that they form a grid. */
function sidesOf(migration: Migration): number[] {
  const { truth } = migration.axes;
  const all = Array.from({ length: truth.targetCount - truth.bins }, (_, side) => side);
  const filled = all.filter((side) => eventsIn(migration, [truth.bins + side]) > 0);
  const reached = new Set(filled.flatMap((side) => layersOf(truth, side)));
  return all.filter((side) =>
    side < truth.flowCells.length
      ? layersOf(truth, side).every((layer) => reached.has(layer))
      : filled.includes(side),
  );
}

/** The layers around a grid that a flow cell lies in: 2a is that below axis a, and 2a + 1 that above. */
export function layersOf({ flowCells, layout }: Binning, side: number): number[] {
  const sizes = sizesOf(layout[0]);
  return (flowCells[side] ?? []).flatMap((index, a) =>
    index < 0 ? [2 * a] : index === sizes[a] ? [2 * a + 1] : [],
  );
}

/** For each unknown outside the axis, a spectrum over the simulation's own in the fine bins that share its reco bins. */
export function ratiosNearOutside(
  inside: Float64Array,
  { K, spectrum, fineBins, sides }: Simulation,
): number[] {
  if (sides.length === 0) return [];
  const [own, simulated] = [inside, spectrum].map((contents) =>
    K.times(spectrum.map((_, j) => (j < fineBins ? contents[j] : 0))),
  );
  return sides.map((_, k) => {
    const column = K.column(fineBins + k);
    return dot(column, simulated) > 0 ? dot(column, own) / dot(column, simulated) : sum(own) / sum(simulated);
  });
}
