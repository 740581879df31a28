import { range } from "d3-array";
import { InputError } from "../../errors.js";
import { toMatrix } from "../../histogram/binned.js";
import type { Binning } from "../../histogram/binning.js";
import { rangeLabel } from "../../histogram/edges.js";
import { nameOf } from "../../histogram/origin.js";
import type { Dataset } from "../../histogram/types.js";
import { checkLimit, LIMITS } from "../../limits.js";
import type { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { counted, listed } from "../../wording.js";
import { isByAxis, isSlices } from "../options/by-axis.js";
import type { Settings } from "../options/settings.js";
import type { Bin } from "./bin-geometry.js";
import { binsOfBox, type Box, boxesFor, boxOfRun, rangesOfBox } from "./boxes.js";
import { categoricalAxes, withCategories } from "./categories.js";
import { type Axes, cutsFor } from "./response/axes.js";
import { isInMargin } from "./response/divided-truth.js";
import { type Joining, joiningWithin } from "./response/joining.js";
import type { Migration } from "./response/migration.js";

/** The quantities to bound, as weights over the fine bins. */
export interface WideBins {
  bins: Bin[];
  weights: Float64Array[];
  /** The indices of the wide edges among the fine ones, where the bins follow each other along one row. */
  cuts?: number[];
  /** Undefined for functionals, and for flat bin numbers that run over the end of a row. */
  boxes?: Box[];
  /** A number for each fine bin, which is the same where every quantity weighs them alike. */
  parts: Int32Array;
  joining: Joining;
}

export function chooseWideBins(
  settings: Settings,
  { truth, givenTruth, wideEdges }: Axes,
  migration: Migration,
  notes: Notes,
): WideBins {
  const { bins = "auto", functionals, interpolate } = settings;
  if (functionals) return fromFunctionals(functionals, truth, notes);
  const n = truth.bins;
  const isFlat = truth.names.length > 1 && typeof bins !== "string" && !isSlices(bins) && !isByAxis(bins);
  const flatCuts = isFlat ? cutsFor(truth.edges, bins, "bins", "the numbers of the fine bins") : undefined;
  const runs = flatCuts?.slice(1).map((to, k) => [flatCuts[k], to]);
  const found =
    runs?.map(([from, to]) => boxOfRun(truth, from, to)) ?? boxesFor(bins, "bins", migration, wideEdges);
  const boxes = found.every((box) => box !== undefined) ? found : undefined;
  checkLimit(
    found.length * n,
    LIMITS.cells,
    (size) => `The wide bins times the fine bins are ${size}`,
    "Ask for fewer wide bins.",
  );

  const members = runs?.map(([from, to]) => range(from, to)) ?? boxes!.map((box) => binsOfBox(truth, box));
  const parts = new Int32Array(n).fill(-1);
  const weights = members.map((own, k) => {
    const row = new Float64Array(n);
    for (const j of own) [row[j], parts[j]] = [1, k];
    return row;
  });
  // Interpolation comes later, and its parts are then the fine bins.
  const memberName = (interpolate ?? 1) > 1 ? "truth bin" : "fine bin";
  const memberCount = sum(members.map((own) => own.length));
  notes.read("Bins", `${counted(members.length, "wide bin")} from ${counted(memberCount, memberName)}`);
  if (bins === "auto") notes.read("Bins", "chosen as about three times the response's resolution");
  const summed = truth.names.filter((name) =>
    boxes?.some(
      ({ block, named }) =>
        !named.includes(name) && truth.layout[block].axes.some((axis) => axis.name === name),
    ),
  );
  if (summed.length > 0) notes.read("Bins", `summed over ${listed(summed)}`);

  const isRow = truth.isLine && boxes!.every(({ from }, k) => k === 0 || from[0] === boxes![k - 1].to[0]);
  const categorical = categoricalAxes(settings, givenTruth);
  const hasNumbers = isFlat || (bins === "all" && truth.names.length > 1);
  return {
    bins: members.map((own, k) => {
      const [low, high] = [truth.edges[own[0]], truth.edges[own.at(-1)! + 1]];
      const numbered = { label: rangeLabel(low, high), low, high };
      if (!boxes) return numbered;
      const bin = truth.isLine
        ? numbered
        : { ...(hasNumbers && numbered), ...binOfBox(truth, boxes[k], !hasNumbers) };
      return withCategories(bin, rangesOfBox(truth, boxes[k]), categorical, truth.names.length > 1);
    }),
    weights,
    cuts: flatCuts ?? (isRow ? [boxes![0].from[0], ...boxes!.map(({ to }) => to[0])] : undefined),
    boxes,
    parts,
    // An empty cell of a margin needs no response, since no wide bin counts it.
    joining: joiningWithin(
      truth,
      parts.map((part, j) => (isInMargin(truth, j) ? -2 - j : part)),
    ),
  };
}

/** A bin along a single axis also has `low` and `high`, as it would if the truth had no other. */
function binOfBox(truth: Binning, box: Box, withEnds: boolean): Bin {
  const ranges = rangesOfBox(truth, box);
  const [only, ...others] = Object.values(ranges);
  return {
    label: truth.labelOf(box.block, ranges),
    ...(withEnds && only && others.length === 0 && { low: only[0], high: only[1] }),
    ranges,
  };
}

function fromFunctionals(functionals: Dataset, truth: Binning, notes: Notes): WideBins {
  const where = nameOf("functionals", functionals);
  const matrix = toMatrix(functionals, where);
  const rows = matrix.columns === 1 && matrix.rows === truth.bins ? matrix : matrix.transposed();
  if (rows.rows !== truth.bins)
    throw new InputError(
      `${where} has ${counted(matrix.columns, "weight")} in a row, but there are ${counted(truth.bins, "fine bin")}. ` +
        "Give one row for each quantity, with a weight for each fine bin.",
    );
  const weights = Array.from({ length: rows.columns }, (_, k) => rows.column(k));
  notes.read("Bins", `${counted(weights.length, "functional")} of ${counted(truth.bins, "fine bin")}`);
  const kinds = new Map<string, number>();
  const parts = Int32Array.from({ length: truth.bins }, (_, j) => {
    const kind = weights.map((row) => row[j]).join();
    return kinds.get(kind) ?? kinds.set(kind, kinds.size).size - 1;
  });
  return {
    bins: weights.map((_, k) => ({ label: `functional ${k + 1}` })),
    weights,
    parts,
    joining: joiningWithin(truth, parts),
  };
}
