import { marginalOf, nearestInside, type Outside, trendOf } from "../../../analysis/model/outside.js";
import { layersOf } from "../../../analysis/model/simulation.js";
import { truthBinsOf } from "../../../analysis/result/predictions/frame.js";
import type { FineBins, UnfoldResult } from "../../../analysis/result/types.js";
import type { Binning } from "../../../histogram/binning.js";
import type { Ranges } from "../../../histogram/layout.js";
import { sum } from "../../../numerics/vector.js";
import { cellsOf } from "../cells.js";
import { FINE_TABLE, OUTSIDE_TABLE } from "./recipe.js";
import { axisVariables, dependentVariable, type HepTable, MISSING, plainValue } from "./table.js";

/** The ratio of a theory to the reference, each summed over the fine bins within some ranges, to a power. */
interface Factor {
  ranges: Ranges;
  power: number;
}

const OVERALL: Factor = { ranges: {}, power: 1 };

/** What `ratiosOutside` does to a prediction, as numbers that a reader can apply. */
export function outsideTables(result: UnfoldResult, fine: FineBins): HepTable[] {
  const { outside, layout, sides = outside.map(({ side }) => side) } = fine;
  const truth = truthBinsOf(result);
  const rows = sides.flatMap((side, k) =>
    factorsOf(truth, fine, side).map((factor) => ({ ...factor, label: "", row: truth.bins + k + 1 })),
  );
  if (rows.length === 0) return [];
  const { variable = "Bin", unit } = result;
  const axes = layout
    ? cellsOf(layout, result).axes
    : [{ name: truth.layout[0].axes[0].name, variable, unit }];
  return [
    {
      name: OUTSIDE_TABLE,
      file: "outside.yaml",
      description:
        "Events that are generated outside the axes can be reconstructed inside. They are counted after the selection, so a theory does not give their number: " +
        `it follows the trend of the theory's ratio to the reference. Each row here is one factor for a row of the table "${FINE_TABLE}", counted from 1. ` +
        `Sum the theory's events over the fine bins inside the axes that lie within the ranges ("${MISSING}" sets no limit), divide by the same sum of the reference, ` +
        "and raise that to the power. The events are that row's reference times all its factors.",
      independent: [
        { header: { name: `Row of "${FINE_TABLE}"` }, values: rows.map(({ row }) => ({ value: row })) },
        ...axisVariables({ axes, bins: rows }, " (true)"),
      ],
      dependent: [
        dependentVariable(
          result,
          "Power",
          {},
          rows.map(({ power }) => plainValue(power)),
        ),
      ],
    },
  ];
}

function factorsOf(truth: Binning, { outside, prior }: FineBins, side: number): Factor[] {
  const layers = layersOf(truth, side);
  const own = outside.filter(({ axis = 0, side: end }) => layers.includes(2 * axis + end));
  const reference = Float64Array.from(prior);
  if (truth.isLine) return trendFactors(truth, reference, own[0]);
  const beside = own.length > 0 ? nearestInside(truth, side) : -1;
  if (!(prior[beside] > 0)) return [OVERALL];
  // A cell of a grid goes on from the bin beside it, by the step from the last layer of each axis that it lies beyond.
  const ranges = truth.rangesOf(beside);
  const steps = own.flatMap((one) => {
    const { name } = truth.layout[0].axes[one.axis ?? 0];
    return [...trendFactors(truth, reference, one), { ranges: { [name]: ranges[name] }, power: -1 }];
  });
  return merged([{ ranges, power: 1 }, ...steps]);
}

function trendFactors(truth: Binning, reference: Float64Array, outside: Outside): Factor[] {
  const { name, edges } = truth.layout[0].axes[outside.axis ?? 0];
  const marginal = marginalOf(reference, truth, outside.axis ?? 0);
  const { parts, power } = trendOf(marginal, edges, outside);
  if (!(sum(marginal.subarray(...parts[0])) > 0)) return [OVERALL];
  const powers = Number.isFinite(power) ? [1 + power, -power] : [1];
  return powers.map((power, k) => ({ ranges: { [name]: [edges[parts[k][0]], edges[parts[k][1]]] }, power }));
}

/** One factor for each region. */
function merged(factors: readonly Factor[]): Factor[] {
  const regions = new Map<string, Factor>();
  for (const { ranges, power } of factors) {
    const key = Object.entries(ranges).join();
    regions.set(key, { ranges, power: power + (regions.get(key)?.power ?? 0) });
  }
  return [...regions.values()];
}
