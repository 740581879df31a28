import type { Noise } from "../../../intervals/noise.js";
import { memoised, memoisedLast } from "../../../memoised.js";
import type { Columns } from "../../../numerics/columns.js";
import { dot, norm, scaled, sum } from "../../../numerics/vector.js";
import type { Axes } from "../../inputs/response/axes.js";
import type { Prior } from "../prior.js";
import type { Simulation } from "../simulation.js";
import { type EndColumns, endColumnsOf } from "./ends.js";
import { innerMoments } from "./inner-moments.js";
import { type PlacedLine, placedLine, slopesAlong } from "./slopes.js";

/** The effects are estimated from the neighbouring columns. On exact responses the true ones are up to this many times as large. */
const MARGIN = 1.5;
/** The same for the events of an open bin that are never seen, whose tail may be far longer than it is taken to be. */
const UNSEEN_MARGIN = 3;
/** The mean depth of the events beyond an end is known to about this share of itself. */
const DEPTH_DOUBT = 0.5;

/** The most that the slopes inside the columns move a weighted sum of the data. */
export interface ColumnBias {
  /** From the closed fine bins. */
  inside: number;
  /** From where the events of each of `ColumnShapes.ends` lie as a whole. Their shape is a nuisance. */
  ends: number[];
}

/** The effects of one spectrum's slopes. */
export interface ColumnEffects {
  /** `h` is what the sum estimates, where that rests on the bend and so on the place of each column. */
  of(weights: Float64Array, h?: Float64Array): ColumnBias;
  /** The largest of them on the data, in standard deviations. */
  inData(noise: Noise): number;
}

/**
 * A column of the response takes its events to lie as the simulation's do. Where truth / simulation has the slope b,
 * a cell's events count b × (their mean true value − the column's) more than it says, even with no bend at all.
 */
export class ColumnShapes {
  readonly ends: EndColumns[];
  readonly simulated: Float64Array;
  readonly lines: Map<string, PlacedLine[]>;
  private readonly moments = memoised((lines: PlacedLine[]) => innerMoments(this.K, lines, this.simulated));
  /** For each axis, the slopes of a spectrum over the simulation along each of its lines. */
  readonly slopesOf = memoisedLast(
    (spectrum: Float64Array) =>
      new Map(
        Array.from(this.lines, ([name, lines]) => [
          name,
          lines.map((line) => slopesAlong(line, spectrum, this.simulated)),
        ]),
      ),
  );

  constructor(
    { flattenedFrom }: Axes,
    simulation: Simulation,
    readonly K: Columns,
    prior: Prior,
  ) {
    const { axes, hasEvents } = simulation.migration;
    // Probabilities do not tell which spectrum they were made with.
    this.simulated = hasEvents ? simulation.spectrum : prior.spectrum;
    // Neighbours in a flattened truth are none in nature.
    const names = flattenedFrom ? [] : axes.truth.dividedAxes();
    this.lines = new Map(names.map((name) => [name, axes.truth.lines(name).map(placedLine)]));
    this.ends = names.flatMap((name) =>
      [0, 1].flatMap((side) => endColumnsOf(simulation, this.simulated, name, side) ?? []),
    );
  }

  effectsAt(spectrum: Float64Array): ColumnEffects {
    const { simulated, K } = this;
    const slopes = this.slopesOf(spectrum);
    const inner = Array.from(this.lines, ([name, lines]) => {
      const tilts = new Float64Array(K.columns);
      slopes.get(name)!.forEach((along, l) => {
        const { bins } = lines[l];
        for (let k = 0; k < bins.length; k++) tilts[bins[k]] = MARGIN * along[k] * simulated[bins[k]];
      });
      return this.moments(lines).times(tilts);
    });
    const outer = this.ends.map(({ axis, side, columns, depth, unseenDepth }) => {
      const tilts = new Float64Array(K.columns);
      for (const { column, line } of columns)
        tilts[column] = (slopes.get(axis)![line].at(-side) ?? 0) * simulated[column];
      const folded = K.times(tilts);
      const misplaced = (weights: Float64Array, h?: Float64Array): number =>
        h ? DEPTH_DOUBT * depth * Math.abs(dot(weights, folded) - dot(h, tilts)) : 0;
      return { unseen: scaled(folded, UNSEEN_MARGIN * unseenDepth), misplaced };
    });
    return {
      of: (weights, h) => ({
        inside: inner.reduce((total, change) => total + Math.abs(dot(weights, change)), 0),
        ends: outer.map(({ unseen, misplaced }) => Math.abs(dot(weights, unseen)) + misplaced(weights, h)),
      }),
      inData(noise) {
        const sizeOf = (change: Float64Array): number => norm(noise.whiten(change));
        return Math.max(sum(inner.map(sizeOf)), ...outer.map(({ unseen }) => sizeOf(unseen)));
      },
    };
  }
}
