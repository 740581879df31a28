import { InputError } from "../../../errors.js";
import { flowsOf } from "../../../histogram/arithmetic.js";
import { type Binned, type Grid, toBinned, toGrid } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { areBinNumbers, describeEdges, sameEdges } from "../../../histogram/edges.js";
import { type Gridded, griddedOf } from "../../../histogram/gridded.js";
import { isBareMatrix, isBundle } from "../../../histogram/kinds.js";
import { lineLayout, sizesOf } from "../../../histogram/layout.js";
import { histogramOf, nameOf } from "../../../histogram/origin.js";
import type { Dataset, Histogram2D } from "../../../histogram/types.js";
import { checkSize } from "../../../limits.js";
import type { Notes } from "../../../notes.js";
import { BandMatrix } from "../../../numerics/band-matrix.js";
import { type Columns, countCells } from "../../../numerics/columns.js";
import { denseOf, Matrix } from "../../../numerics/matrix.js";
import { sum } from "../../../numerics/vector.js";
import { counted } from "../../../wording.js";
import type { AnalysisOptions, EventList } from "../../options/types.js";
import { filledFrom, isEventsFor } from "../observed.js";
import { withEventCount } from "./event-count.js";
import {
  asFlattened,
  fittingLayout,
  givenEdges,
  givenLayout,
  type LayoutKeys,
  relabelled,
} from "./given-layout.js";
import { kindOf } from "./kind.js";
import { manyAxesTable } from "./many-axes.js";
import { type Companions, namedTruthAxis, truthIsOnX } from "./orientation.js";
import type { Generated, ResponseTable } from "./types.js";

export type ResponseKeys = LayoutKeys &
  Pick<
    AnalysisOptions,
    "generated" | "reconstructed" | "responseKind" | "truthAxis" | "data" | "simulatedEvents"
  >;

type Cells = Omit<ResponseTable, "kind" | "where" | "generated" | "reconstructed"> & { isPlain: boolean };

export function readTable(
  key: string,
  response: Dataset,
  keys: ResponseKeys,
  data: Binned | undefined,
  notes: Notes,
): ResponseTable {
  const where = nameOf(key, response);
  const gridded = isBundle(response) ? undefined : griddedOf(response, where);
  const source = gridded && gridded.axes.length > 2 ? gridded : toGrid(response, where);
  const contents = "axes" in source ? source.values : source.values.entries;
  if (contents.every((cell) => cell === 0))
    throw new InputError(
      `${where} is empty: every cell is zero. Check that the simulation was filled before it was written.`,
    );
  const mostBins = "axes" in source ? 0 : Math.max(source.values.rows, source.values.columns);
  const histogram = (name: "generated" | "reconstructed"): Binned | undefined => {
    const given = keys[name];
    if (!given) return isBundle(response) ? toBinned(response[name], `${name} of ${where}`) : undefined;
    return isEventsFor(given, mostBins) ? undefined : withFlows(name, given);
  };
  const companions = { data, generated: histogram("generated"), reconstructed: histogram("reconstructed") };
  const { isPlain, ...read } =
    "axes" in source
      ? fromManyAxes(source, keys, companions, where, notes)
      : fromMatrix(key, response, source, keys, companions, notes);

  const companion = (name: "generated" | "reconstructed", level: "truth" | "reco"): Binned | undefined => {
    if (companions[name] || !keys[name]) return withUsableVariances(companions[name]);
    const edges = read[`${level}Edges`];
    const layout = read[`${level}Layout`] ?? (edges && lineLayout(edges));
    if (!layout)
      throw new InputError(
        `${name} is events, and ${where} has no ${level} edges to fill them into. Give ${level}Edges.`,
      );
    return filledFrom(name, keys[name] as EventList, new Binning(level, layout));
  };
  const { cells, variances: stored } = read;
  const cellsWithoutError =
    stored && countCells(cells, stored, (cell, variance) => cell !== 0 && variance === 0);
  const mended = cellsWithoutError ? usableVariances(denseOf(cells).data, denseOf(stored).data) : undefined;
  const variances = cellsWithoutError ? mended && new Matrix(cells.rows, cells.columns, mended) : stored;
  const table = {
    ...read,
    variances,
    cellsWithoutError,
    generated: companion("generated", "truth"),
    reconstructed: companion("reconstructed", "reco"),
    where,
  };
  if (keys.simulatedEvents !== undefined) return withEventCount(key, table, keys, notes);
  return { ...table, kind: kindOf(table, isPlain, keys.responseKind, notes) };
}

export function withFlows(key: string, dataset: Dataset): Generated {
  const histogram = histogramOf(key, dataset);
  return { ...histogram, flows: flowsOf(dataset, histogram.where) };
}

function fromManyAxes(
  response: Gridded,
  keys: ResponseKeys,
  companions: Companions,
  where: string,
  notes: Notes,
): Cells {
  const { truthFirst, reason, ...cells } = manyAxesTable(response, keys, companions, where);
  const [reco, truth] = [cells.recoLayout!, cells.truthLayout!].map(([block]) => sizesOf(block).join(" × "));
  notes.read(
    "Response",
    `${reco} reco bins and ${truth} truth bins, whose axes come ${truthFirst ? "first" : "last"} (${reason})`,
  );
  return {
    ...cells,
    truthAxis: truthFirst ? "x" : "y",
    isPlain: !response.variances && response.axes.every(({ edges }) => !edges),
  };
}

function fromMatrix(
  key: string,
  response: Dataset,
  grid: Grid,
  keys: ResponseKeys,
  histograms: Companions,
  notes: Notes,
): Cells {
  const { where } = grid;
  const [truthLayout, recoLayout] = [givenLayout(keys, "truth")?.layout, givenLayout(keys, "reco")?.layout];
  const [truthEdges, recoEdges] = [givenEdges(keys, "truth"), givenEdges(keys, "reco")];
  const companions = {
    data: relabelled(
      asFlattened(histograms.data, "reco", recoLayout ?? histograms.reconstructed?.layout),
      recoEdges,
    ),
    generated: relabelled(asFlattened(histograms.generated, "truth", truthLayout), truthEdges),
    reconstructed: relabelled(asFlattened(histograms.reconstructed, "reco", recoLayout), recoEdges),
    truthEdges,
    recoEdges,
  };
  const bundle = isBundle(response) ? response : undefined;
  const isBare = isBareMatrix(response);
  const named = namedTruthAxis(response);
  // A variation inherits truthAxis from the nominal response, and its own names come first.
  const truthKeys = named && key !== "response" ? { ...keys, truthAxis: undefined } : keys;
  const { onX, reason } = bundle
    ? { onX: false, reason: "a RooUnfoldResponse" }
    : truthIsOnX(grid, isBare, truthKeys, companions, named);
  const cells = oriented(grid, grid.values, onX);
  const [m, n] = [cells.rows - 2, cells.columns - 2];
  checkSize(m, n, where);
  const truthAxis = isBare ? (onX ? "rows" : "columns") : onX ? "x" : "y";
  const histogram = (bundle?.migration ?? response) as Histogram2D;
  notes.read(
    "Response",
    `${counted(m, "reco bin")} × ${counted(n, "truth bin")}, truth ${isBare ? "in" : "on"} ${truthAxis} (${reason})`,
  );
  return {
    cells,
    variances: grid.variances && oriented(grid, grid.variances, onX),
    truthEdges: chooseEdges("truth", onX ? grid.xEdges : grid.yEdges, companions.truthEdges, n, where),
    recoEdges: chooseEdges("reco", onX ? grid.yEdges : grid.xEdges, companions.recoEdges, m, where),
    truthLayout: fittingLayout(keys, "truth", n, where),
    recoLayout: fittingLayout(keys, "reco", m, where),
    truthAxis: bundle ? undefined : truthAxis,
    truthLabel: onX ? histogram.xLabel : histogram.yLabel,
    isPlain: isBare || (named !== undefined && !grid.xEdges && !grid.yEdges && !grid.variances),
  };
}

/**
 * A filled bin with no error was set by hand, and is not exact. Its events are taken to weigh as the others do,
 * and where no bin has an error, the histogram counts as one that stores none.
 */
function usableVariances(values: Float64Array, variances?: Float64Array): Float64Array | undefined {
  if (!variances?.some((variance, k) => variance === 0 && values[k] !== 0)) return variances;
  const withError = sum(values.map((value, k) => (variances[k] > 0 ? Math.abs(value) : 0)));
  if (withError === 0) return undefined;
  const weight = sum(variances) / withError;
  return variances.map((variance, k) => variance || weight * Math.abs(values[k]));
}

function withUsableVariances(histogram: Binned | undefined): Binned | undefined {
  return histogram && { ...histogram, variances: usableVariances(histogram.values, histogram.variances) };
}

/** Without edges, only the number of bins ties the response to the other inputs of the truth. */
export function checkTruthSizes(
  { cells, truthEdges, truthLayout, generated, where }: ResponseTable,
  prior?: Binned,
): void {
  if (truthEdges || truthLayout || generated?.edges?.length === cells.columns - 1) return;
  const bins = cells.columns - 2;
  // An input with fewer bins may have those of fineBins.
  const other = [generated, prior].find((input) => input && input.values.length > bins);
  if (!other) return;
  const wayOut =
    other.values.length === bins + 2
      ? "Leave out the flow bins, or give the response its edges"
      : "Check that the response has lost no column: widebin inspect shows how its file is read";
  throw new InputError(
    `${other.where} has ${counted(other.values.length, "bin")}, but ${where} has ${counted(bins, "truth bin")}. ${wayOut}.`,
  );
}

function oriented({ flow }: Grid, cells: Columns, transpose: boolean): Columns {
  const turned = transpose ? BandMatrix.transposeOf(cells) : cells;
  return flow ? turned : BandMatrix.of(turned, 1);
}

function chooseEdges(
  axis: string,
  own: Float64Array | undefined,
  given: Float64Array | undefined,
  bins: number,
  where: string,
): Float64Array | undefined {
  if (!given) return own;
  if (given.length !== bins + 1)
    throw new InputError(
      `${axis}Edges has ${counted(given.length, "edge")}, but ${where} has ${counted(bins, `${axis} bin`)}. ` +
        `Give ${bins + 1} edges, or check truthAxis.`,
    );
  if (own && !areBinNumbers(own) && !sameEdges(own, given))
    throw new InputError(
      `${axis}Edges (${describeEdges(given)}) differ from those that ${where} carries (${describeEdges(own)}). Leave ${axis}Edges out.`,
    );
  return given;
}
