import { InputError } from "../../../errors.js";
import type { Binning } from "../../../histogram/binning.js";
import { binOf, centresOf, closedEdges, describeEdges, widthsOf } from "../../../histogram/edges.js";
import type { Ranges } from "../../../histogram/layout.js";
import { type Bend, bendRows, type Curvature } from "../../../intervals/bend/bend.js";
import type { Quantity } from "../../../intervals/quantity.js";
import { sum } from "../../../numerics/vector.js";
import { withRows } from "../../../solver/shapes.js";
import { counted, percent } from "../../../wording.js";
import { bendScaleOf, scaleBinsOf } from "../../inputs/bend-scale.js";
import { carriesSimulationNoise, type Inputs } from "../../inputs/types.js";
import { outsideOf } from "../outside.js";
import type { Prior } from "../prior.js";
import type { Simulation } from "../simulation.js";
import type { Assumption } from "./assumption.js";
import { curvatureOver, lengthsFrom, scaleAlong, type Unknowns } from "./curvature.js";

export interface BendAssumption extends Assumption {
  bend: Bend;
  /** As it was given: one value, or one for each bin. */
  assumed: number | number[];
  /** The edges of the bins that set its length scale. */
  scale: Float64Array;
  /** With several axes, those bins of each block. `scale` is then empty. */
  scaleBins?: Ranges[][];
}

/** On a plot of truth / prior, no point is further than `assumed` from the straight line through those a wide bin to either side. */
export function bendAssumption(
  assumed: number | number[],
  inputs: Inputs,
  simulation: Simulation,
  prior: Prior,
  quantities: readonly Quantity[],
): BendAssumption {
  const { truth } = inputs.axes;
  const scale = truth.isLine ? bendScaleOf(inputs) : new Float64Array(0);
  const scaleBins = truth.isLine ? undefined : scaleBinsOf(inputs);

  const curvature = curvatureOf(
    unknownsOf(simulation, prior.spectrum),
    scaleBins ?? scaleAlong(truth, scale),
  );
  const limitAt = limitsOf(assumed, inputs, scale);
  const bend: Bend = {
    ...curvature,
    limits: Float64Array.from(curvature.centres, limitAt),
    reference: prior.spectrum,
    isNoisy: prior.source === "simulation" && carriesSimulationNoise(inputs),
    bins: quantities.map(({ h }) => h),
  };
  const values = [assumed].flat();
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const size = least === most ? percent(most) : `${percent(least)} to ${percent(most)}, by bin,`;
  const reference =
    prior.source === "simulation" ? "simulation" : prior.source === "flat" ? "a flat spectrum" : "prior";
  const isOwn =
    inputs.settings.bendScale === undefined &&
    inputs.wide.boxes?.every(({ block, named }) => named.length === truth.layout[block].axes.length);
  const other = scaleBins
    ? `one of the ${scaleBins.flat().length} bins of its scale`
    : `a bin of ${describeEdges(scale)}`;
  const length = isOwn ? "a wide bin" : other;
  return {
    key: "ratioBend",
    bend,
    assumed,
    scale,
    scaleBins,
    words: () =>
      `truth / ${reference} bends by at most ${size} from a straight line over ${length} to either side${truth.names.length > 1 ? ", along each axis" : ""}`,
    impose(allowed) {
      const rows = bendRows(bend);
      return withRows(allowed, rows, new Float64Array(rows.length));
    },
  };
}

const lastCurvatures = new WeakMap<Binning, { key: string; curvature: Curvature }>();

/** A redrawn simulation mostly has its unknowns where the last had them, and then shares its curvature. */
function curvatureOf(unknowns: Unknowns, scale: Ranges[][]): Curvature {
  const { truth, sides, outside, openWidths } = unknowns;
  const widths = truth.layout.map(({ axes }, block) => axes.map((_, axis) => openWidths?.(block, axis)));
  const key = JSON.stringify([sides, outside, widths, scale], (_, value: unknown) =>
    typeof value === "number" ? String(value) : value,
  );
  if (lastCurvatures.get(truth)?.key !== key)
    lastCurvatures.set(truth, { key, curvature: curvatureOver(unknowns, lengthsFrom(truth, scale)) });
  return lastCurvatures.get(truth)!.curvature;
}

/** An open bin is taken to reach as far as a spectrum that falls off from its neighbour's density would. */
export function unknownsOf(simulation: Simulation, prior: Float64Array): Unknowns {
  const { truth } = simulation.migration.axes;
  const openWidths = (block: number, axis: number): number[] => {
    const { name, edges } = truth.layout[block].axes[axis];
    if (Number.isFinite(edges.at(-1)! - edges[0])) return [];
    const lines = truth.lines(name).filter((line) => line.axis.edges === edges);
    const [contents, widths] = [
      (k: number): number => sum(lines.map(({ bins }) => prior[bins.at(k)!])),
      widthsOf(edges),
    ];
    return [
      [0, 1],
      [-1, -2],
    ].map(([open, beside]) => (2 * contents(open) * widths.at(beside)!) / contents(beside));
  };
  return { truth, sides: simulation.sides, outside: outsideOf(simulation), openWidths };
}

/** A value for each bin holds in that bin, and the outer ones hold beyond. On a grid, the largest holds there. */
function limitsOf(
  assumed: number | number[],
  { wide, axes }: Inputs,
  scale: Float64Array,
): (unknown: number) => number {
  if (typeof assumed === "number") return () => assumed;
  if (!axes.truth.isLine && wide.boxes?.length === assumed.length)
    return (j) => assumed[wide.parts[j]] ?? Math.max(...assumed);
  const wideEdges = (axes.truth.isLine ? wide.cuts : undefined)?.map((cut) => axes.truth.edges[cut]);
  const edges = [wideEdges, scale].find((candidate) => candidate?.length === assumed.length + 1);
  if (!edges)
    throw new InputError(
      `ratioBend has ${counted(assumed.length, "value")} for ${counted(wide.boxes?.length ?? Math.max(scale.length - 1, 0), "wide bin")}. Give one for each, or one for all.`,
    );
  const centres = centresOf(closedEdges(axes.truth.edges));
  return (j) => assumed[Math.min(Math.max(binOf(edges, centres[j]), 0), assumed.length - 1)];
}
