import { InputError } from "../../../errors.js";
import type { AxisSpec, Dataset } from "../../../histogram/types.js";
import { cellCount, indicesOf } from "../../../numerics/grid.js";
import type { Purpose } from "../../data-file.js";
import { checkCells, checkUnpacked } from "../datasets.js";
import { checkPoints, type Contents, histogramOfPoints, histogramOnAxes, type Place } from "../points.js";
import { type PublishedError, variancesOf } from "../published-errors.js";
import { annotationOf, type Block, itemsOf, type Line, numberOf, numbersOf } from "./blocks.js";
import { breakdownOf } from "./breakdown.js";

const LABEL_KEYS = ["XLabel", "YLabel", "ZLabel"];

export function obstacleOf({ kind }: Pick<Block, "kind">): string | undefined {
  if (/^(HISTO[123]D|ESTIMATE[123]D|SCATTER[23]D|BINNED(HISTO|ESTIMATE)<.*>)$/.test(kind)) return undefined;
  return kind.includes("PROFILE") ? "it holds means, not counts" : "it has no bins";
}

export function datasetOf(block: Block, where: string, purpose?: Purpose): Dataset {
  if (block.rowCount === 0) throw new InputError(`${where} holds no values. Check the job that wrote it.`);
  if (block.kind.startsWith("SCATTER")) return scatterOf(block, where, purpose);
  return block.keys.has("Edges(A1)") ? gridOf(block, where) : listedBinsOf(block, where, purpose);
}

/** Rivet divides by the width when it turns a histogram into an estimate or a scatter. */
function perWidthSignOf(block: Block): string | undefined {
  if (block.kind.includes("HISTO") || annotationOf(block, "PerWidth") === "false") return undefined;
  return "its type, a YODA estimate or scatter,";
}

/** Version 3: lists of edges, and a row for each cell, flow cells too, with the first axis running fastest. */
function gridOf(block: Block, where: string): Dataset {
  const axes = axesOf(block, where);
  // An axis of categories starts with a bin for all the others, and has no overflow.
  const sizes = axes.map(({ bins, edges }) => bins + (edges ? 2 : 1));
  if (block.rowCount !== cellCount(sizes))
    throw new InputError(
      `${where} has ${block.rowCount} rows, but its edges make ${cellCount(sizes)} bins with the flow bins. Write the file again.`,
    );
  const isEstimate = block.kind.includes("ESTIMATE");
  const labels = itemsOf(block, "ErrorLabels");
  const crossTerms = (axes.length * (axes.length - 1)) / 2;
  const width = isEstimate ? 1 + 2 * labels.length : 3 + 2 * axes.length + crossTerms;
  const isFlow = (cell: number): boolean =>
    indicesOf(sizes, cell).some((i, a) => i === 0 || i > axes[a].bins);
  checkCells(block.rowCount, where);
  const cellOf = cellsOf(block, width, where, (row) =>
    // Without a source of errors, a row may still have one empty pair of them.
    width === 1 ? { ...row, text: row.text.replace(/(\s+---){2}$/, "") } : row,
  );
  const cells = new Uint32Array(block.rowCount).map((_, cell) => cell);
  const flow =
    axes.every(({ edges }) => edges) && cells.some((cell) => isFlow(cell) && !Number.isNaN(cellOf(cell, 0)));
  const masked = new Set(itemsOf(block, "MaskedBins").map(Number));
  const kept = flow ? cells : cells.filter((cell) => !isFlow(cell));
  const numberAt = (bin: number, column: number): number =>
    Number.isNaN(cellOf(kept[bin], 0)) && isFlow(kept[bin]) ? 0 : cellOf(kept[bin], column);

  const values = new Float64Array(kept.length).map((_, bin) =>
    masked.has(kept[bin]) && !isFlow(kept[bin]) ? NaN : numberAt(bin, 0),
  );
  const errorsOf = (bin: number): PublishedError[] =>
    labels.map((label, k) => ({ label, down: numberAt(bin, 1 + 2 * k), up: numberAt(bin, 2 + 2 * k) }));
  const variances = isEstimate ? variancesOf(values, errorsOf) : values.map((_, bin) => numberAt(bin, 1));
  return histogramOnAxes(axes, { ...described(block), values, variances, flow: flow || undefined });
}

/** The numbers of the rows, off the heap. `prepared` may mend a row, or leave it out. */
function cellsOf(
  block: Block,
  width: number,
  where: string,
  prepared: (row: Line) => Line | undefined = (row) => row,
): (row: number, column: number) => number {
  checkUnpacked(8 * block.rowCount * width, where);
  const numbers = new Float64Array(block.rowCount * width);
  let filled = 0;
  for (const given of block.rows()) {
    const row = prepared(given);
    if (row) numbers.set(numbersOf(row, width, where), width * filled++);
  }
  return (row, column) => numbers[row * width + column];
}

function axesOf(block: Block, where: string): AxisSpec[] {
  const types =
    /<(.*)>/.exec(block.kind)?.[1].split(",") ?? Array.from({ length: dimensionsOf(block) }, () => "D");
  return types.map((type, a) => {
    const key = `Edges(A${a + 1})`;
    const items = itemsOf(block, key);
    const label = annotationOf(block, LABEL_KEYS[a]);
    if (type !== "D" && items.length > 0) return { bins: items.length, binLabels: items, label };
    const edges = Float64Array.from(items, (item) => numberOf(item, `${where}, ${key}`));
    if (edges.length < 2) throw new InputError(`${where} has no bins in ${key}. Write the file again.`);
    return { bins: edges.length - 1, edges, label };
  });
}

function dimensionsOf({ kind }: Block): number {
  return Number(/(\d)D$/.exec(kind)?.[1] ?? 1);
}

function described(block: Block): Pick<Contents, "title" | "perWidthSign" | "isPerBin"> {
  return {
    title: annotationOf(block, "Title"),
    perWidthSign: perWidthSignOf(block),
    // A histogram holds sums of weights, however it is drawn.
    isPerBin: block.kind.includes("HISTO") || undefined,
  };
}

/** Versions 1 and 2: each row has its own edges. Only a histogram of one axis has its flow bins. */
function listedBinsOf(block: Block, where: string, purpose?: Purpose): Dataset {
  if (!/^HISTO[12]D$/.test(block.kind))
    throw new InputError(`${where} has no Edges(A1). Write the file again.`);
  const dimensions = dimensionsOf(block);
  const width = dimensions === 1 ? 7 : 12;
  // The total, and both flow bins.
  checkPoints(block.rowCount - 3, where);
  const sums: Line[] = [];
  const cellOf = cellsOf(block, width, where, (row) =>
    /^(Total|Underflow|Overflow)\s/.test(row.text) ? void sums.push(row) : row,
  );
  const length = block.rowCount - sums.length;
  if (length === 0) throw new InputError(`${where} has no bins. Check the job that wrote it.`);
  const axes = Array.from({ length: dimensions }, (_, a) => ({
    label: annotationOf(block, LABEL_KEYS[a]),
    places: Array.from({ length }, (_, row): Place => [cellOf(row, 2 * a), cellOf(row, 2 * a + 1)]),
  }));
  const [values, variances] = [0, 1].map((k) =>
    new Float64Array(length).map((_, row) => cellOf(row, 2 * dimensions + k)),
  );
  const histogram = histogramOfPoints(axes, { ...described(block), values, variances }, where, purpose);

  const [under, over] = ["Underflow", "Overflow"].map((word) => {
    const row = sums.find(({ text }) => text.startsWith(word));
    return row && numbersOf(row, width, where, 2);
  });
  if (!under || !over || dimensions > 1 || !("edges" in histogram)) return histogram;
  const withFlow = (inner: ArrayLike<number>, k: number): Float64Array =>
    Float64Array.from([under[k], ...Array.from(inner), over[k]]);
  return {
    ...histogram,
    values: withFlow(histogram.values, 0),
    variances: withFlow(histogram.variances!, 1),
    flow: true,
  };
}

/** Each row has a value and its two errors for each axis, and then for the content. */
function scatterOf(block: Block, where: string, purpose?: Purpose): Dataset {
  const last = dimensionsOf(block) - 1;
  const length = block.rowCount;
  checkPoints(length, where);
  const first = 3 * last;
  // Some releases add two columns for each of the Variations, of which the first is the total.
  const [{ text }] = block.rows();
  const named = itemsOf(block, "Variations").slice(1);
  const variations = text.split(/\s+/).length > first + 3 ? named : [];
  const cellOf = cellsOf(block, first + 3 + 2 * variations.length, where);
  const axes = Array.from({ length: last }, (_, a) => ({
    label: annotationOf(block, LABEL_KEYS[a]),
    places: Array.from({ length }, (_, row): Place => {
      const [centre, below, above] = [0, 1, 2].map((k) => cellOf(row, 3 * a + k));
      return below + above > 0
        ? [withoutNoise(centre - below, above), withoutNoise(centre + above, above)]
        : centre;
    }),
  }));
  const values = new Float64Array(length).map((_, row) => cellOf(row, first));
  const hasTotals = values.some((_, row) => cellOf(row, first + 1) !== 0 || cellOf(row, first + 2) !== 0);
  const sourcesOf = breakdownOf(block, where);
  const errorsOf = (row: number): PublishedError[] => [
    ...["total", ...variations]
      .map((label, k) => ({
        label,
        down: cellOf(row, first + 1 + 2 * k),
        up: cellOf(row, first + 2 + 2 * k),
      }))
      .slice(hasTotals ? 0 : 1),
    ...(variations.length > 0 ? [] : sourcesOf(row)),
  ];
  const variances = variancesOf(values, errorsOf);
  return histogramOfPoints(axes, { ...described(block), values, variances }, where, purpose);
}

/** A sum of two decimals, without what binary arithmetic adds to it. */
function withoutNoise(edge: number, scale: number): number {
  return Math.abs(edge) < 1e-12 * scale ? 0 : Number(edge.toPrecision(12));
}
