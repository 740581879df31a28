import { InputError } from "../errors.js";
import { indicesOf } from "../numerics/grid.js";
import { denseOf, Matrix } from "../numerics/matrix.js";
import { addAt, times } from "../numerics/vector.js";
import { counted } from "../wording.js";
import { toBinned, toGrid } from "./binned.js";
import { describeEdges, sameEdges, widthsOf } from "./edges.js";
import { type Gridded, griddedOf } from "./gridded.js";
import { areWholeCounts, isArray, isBundle, isNodes, isRows } from "./kinds.js";
import type { AxisSpec, Dataset, Histogram, Histogram2D, ResponseBundle, Rows } from "./types.js";

/** Contents that were divided by a width and stored with few digits are this close to the counts that they were. */
const NEARLY_WHOLE = 2e-6;

/** The cells of any kind of histogram, with the first axis running fastest, and the way back to that kind. */
interface Cells extends Gridded {
  labels: string;
  rebuilt(values: Float64Array, variances?: Float64Array): Dataset;
}

function cellsOf(dataset: Exclude<Dataset, ResponseBundle>, where: string): Cells {
  if (isNodes(dataset))
    throw new InputError(`${where} is a TUnfoldBinning, which cannot be scaled or added. Give it by itself.`);
  const own: Partial<Histogram & Omit<Histogram2D, "values" | "variances">> = isArray(dataset)
    ? {}
    : (dataset as Histogram);
  const labels = JSON.stringify([own.binLabels, own.xBinLabels, own.yBinLabels]);
  const gridded = griddedOf(dataset, where);
  if (gridded)
    return {
      ...gridded,
      labels,
      rebuilt: (values, variances) => ({ ...own, axes: gridded.axes, values, variances }),
    };
  const skip = own.flow ? 2 : 0;
  const contents = isArray(dataset) ? dataset : dataset.values;
  if (!isRows(contents)) {
    const { values, variances } = toBinned(
      isArray(dataset)
        ? dataset
        : { ...(dataset as Histogram), flow: false, edges: undefined, flattenedFrom: undefined },
      where,
    );
    return {
      values,
      variances,
      labels,
      flow: skip > 0,
      axes: [{ bins: values.length - skip, edges: own.edges }],
      rebuilt: (values, variances) =>
        isArray(dataset) && !variances ? values : { ...own, values, variances },
    };
  }
  const { values, variances, xEdges, yEdges, flow } = toGrid(dataset, where);
  const toRows = (data: Float64Array): Rows =>
    new Matrix(values.rows, values.columns, data).transposed().toColumns();
  return {
    values: denseOf(values).data,
    variances: variances && denseOf(variances).data,
    labels,
    flow,
    axes: [
      { bins: values.rows - skip, edges: xEdges },
      { bins: values.columns - skip, edges: yEdges },
    ],
    rebuilt: (values, variances) =>
      isArray(dataset) && !variances
        ? toRows(values)
        : {
            ...own,
            ...(isArray(dataset) && { isBare: true }),
            values: toRows(values),
            variances: variances && toRows(variances),
          },
  };
}

/** The contents of the cells around a histogram, in the order of `Binning.flowCells`. Undefined unless it has flow bins. */
export function flowsOf(
  dataset: Dataset,
  where: string,
): { values: Float64Array; variances?: Float64Array } | undefined {
  if (isBundle(dataset)) return undefined;
  const { values, variances, axes, flow } = cellsOf(dataset, where);
  const sizes = axes.map(({ bins }) => bins + 2);
  const isFlow = (_: number, cell: number): boolean =>
    indicesOf(sizes, cell).some((index, a) => index === 0 || index === sizes[a] - 1);
  return flow ? { values: values.filter(isFlow), variances: variances?.filter(isFlow) } : undefined;
}

export interface Term {
  dataset: Dataset;
  scale: number;
  where: string;
}

/** Σ scale × histogram, with the variances Σ scale² × variance. Whole numbers without variances are counts, if they may be. */
export function sumOf(terms: readonly Term[], mayBeCounts = true): Dataset {
  const [first] = terms;
  const odd = terms.find(({ dataset }) => isBundle(dataset) !== isBundle(first.dataset));
  if (odd)
    throw new InputError(
      `${odd.where} cannot be added to ${first.where}: only one is a RooUnfoldResponse. Give both in the same form.`,
    );
  if (isBundle(first.dataset)) {
    const part = (name: keyof ResponseBundle): Dataset =>
      sumOf(terms.map((term) => ({ ...term, dataset: (term.dataset as ResponseBundle)[name] })));
    return {
      migration: part("migration"),
      generated: part("generated"),
      reconstructed: part("reconstructed"),
    } as ResponseBundle;
  }
  const parts = terms.map(({ dataset, where }) => cellsOf(dataset as Histogram, where));
  parts.forEach((part, k) => checkAlike(part, parts[0], terms[k].where, first.where));
  const areCounts = ({ values }: Cells): boolean => mayBeCounts && areWholeCounts(values);
  const hasVariances = parts.some((part, k) => part.variances ?? (terms[k].scale !== 1 && areCounts(part)));
  const [values, variances] = [
    new Float64Array(parts[0].values.length),
    new Float64Array(parts[0].values.length),
  ];
  parts.forEach((part, k) => {
    const own = part.variances ?? (areCounts(part) ? part.values : undefined);
    addAt(values, 0, part.values, 0, values.length, terms[k].scale);
    if (own) addAt(variances, 0, own, 0, values.length, terms[k].scale ** 2);
  });
  return parts[0].rebuilt(values, hasVariances ? variances : undefined);
}

function checkAlike(one: Cells, first: Cells, where: string, firstWhere: string): void {
  const describe = ({ axes, flow }: Cells): string =>
    axes.map(({ bins, edges }) => (edges ? describeEdges(edges) : counted(bins, "bin"))).join(" × ") +
    (flow ? ", with flow bins" : "");
  const isSame = ({ bins, edges }: AxisSpec, other?: AxisSpec): boolean =>
    bins === other?.bins && (!edges || !other.edges || sameEdges(Float64Array.from(edges), other.edges));
  if (
    one.flow !== first.flow ||
    one.axes.length !== first.axes.length ||
    !one.axes.every((axis, a) => isSame(axis, first.axes[a]))
  )
    throw new InputError(
      `${where} has ${describe(one)}, and cannot be added to ${firstWhere}, which has ${describe(first)}. Fill them with the same edges.`,
    );
  if (one.labels !== first.labels)
    throw new InputError(
      `${where} cannot be added to ${firstWhere}: their bin labels differ. Fill both with the same labels in the same order.`,
    );
}

/** Undoes a division by each bin's width, area or volume. A flow bin counts as wide as its neighbour, as it does in ROOT. */
export function timesWidths(dataset: Dataset, where: string): Dataset {
  if (isBundle(dataset))
    throw new InputError(`${where} is a RooUnfoldResponse, which holds counts. Leave out perWidth.`);
  const cells = cellsOf(dataset, where);
  const widths = cells.axes.map(({ edges }) => {
    if (!edges)
      throw new InputError(
        `${where} has no edges, so perWidth cannot undo its widths. Give it as a histogram with edges.`,
      );
    const own = Array.from(widthsOf(edges));
    if (own.includes(Infinity))
      throw new InputError(
        `${where} has an open bin, which has no width for perWidth. Give the width that it was divided by.`,
      );
    return cells.flow ? [own[0], ...own, own.at(-1)!] : own;
  });
  const volumes = Float64Array.from(
    widths.reduce((before, own) => own.flatMap((width) => before.map((volume) => volume * width))),
  );
  const { widthUnit = 1 } = dataset as Histogram;
  volumes.forEach((volume, k) => (volumes[k] = volume / widthUnit));
  const values = times(cells.values, volumes);
  const areCounts = values.every(
    (value) => Math.abs(value - Math.round(value)) <= NEARLY_WHOLE * Math.abs(value),
  );
  return cells.rebuilt(
    areCounts ? values.map(Math.round) : values,
    cells.variances && times(cells.variances, times(volumes, volumes)),
  );
}
