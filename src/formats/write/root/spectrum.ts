import type { UnfoldResult } from "../../../analysis/result/types.js";
import { closedEdges } from "../../../histogram/edges.js";
import type { BiasAwareResult, IntervalsResult, MethodName, SourceShift } from "../../../intervals/types.js";
import { counted } from "../../../wording.js";
import { dataLabel, isBiasAware } from "../budget.js";
import { intervalMethodsOf, levelPhrase, METHOD_LABELS, quantityName } from "../phrases.js";
import { alarmOf } from "../severities.js";
import type { Entry } from "./file.js";
import { fineLineOf, lineOf, numbered, ownGrid, product, slicesOf } from "./grids.js";
import { graph, type Grid, histogram, type Point, rootText } from "./objects.js";
import type { RootObject } from "./streaming.js";

/** A title starts with any alarm, since an object is often drawn without the rest of its file. */
export function entryOf(
  { title, warnings }: Pick<UnfoldResult, "title" | "warnings">,
  name: string,
  meaning: string,
  object: RootObject,
): Entry {
  const words = [...alarmOf(warnings), ...(title ? [`${title}:`] : []), meaning];
  // ROOT takes what follows a semicolon for the title of an axis.
  return { name, title: rootText(words.join(" ")).replaceAll(";", ","), object };
}

export function folderOf(name: string, title: string, entries: Entry[]): Entry[] {
  return entries.length > 0 ? [{ name, title: rootText(title), entries }] : [];
}

/** Whether each bin has an estimate. ROOT's sign for one without is 0 ± 0, which it neither draws nor fits. */
export function measuredBins({ bins }: UnfoldResult, { intervals }: IntervalsResult): boolean[] {
  return intervals.map(
    ({ status, estimate }, k) => status === "ok" && estimate !== null && !bins[k].unsimulated,
  );
}

export function matrixOver(
  line: Grid,
  isMeasured: readonly boolean[],
  matrix: readonly number[][],
): RootObject {
  const values = matrix.flatMap((row, i) =>
    row.map((value, j) => (isMeasured[i] && isMeasured[j] ? value : 0)),
  );
  return histogram(product(line, line), "Covariance", values);
}

/** The first method's objects, and a folder for each other method, so that those which lie together belong together. */
export function spectrumEntries(result: UnfoldResult): Entry[] {
  const [first, ...others] = intervalMethodsOf(result);
  const grid = ownGrid(result) ?? lineOf(result);
  const predictions = (result.predictions ?? []).map(({ name, values }) =>
    entryOf(result, name, name, histogram(grid, quantityName(result), values)),
  );
  return [
    ...new MethodObjects(result, ...first).entries(),
    ...folderOf("predictions", "Predictions", predictions),
    ...others.flatMap(([name, method]) =>
      folderOf(name, METHOD_LABELS[name], new MethodObjects(result, name, method).entries()),
    ),
  ];
}

class MethodObjects {
  private readonly line: Grid;
  private readonly grid: Grid;
  private readonly isMeasured: boolean[];
  private readonly quantity: string;

  constructor(
    private readonly result: UnfoldResult,
    private readonly name: MethodName,
    private readonly method: IntervalsResult,
  ) {
    this.line = lineOf(result);
    this.grid = ownGrid(result) ?? this.line;
    this.isMeasured = measuredBins(result, method);
    this.quantity = quantityName(result);
  }

  entries(): Entry[] {
    const { result, method } = this;
    const slices = slicesOf(result).map(({ title, bins, grid }, s) =>
      this.estimate(`slice_${s + 1}`, grid, bins, title && `${title}, `),
    );
    return [
      this.estimate("estimate", this.grid, [...result.bins.keys()]),
      this.intervals(),
      ...(method.covariance
        ? [this.covariance("covariance", "from every source, bias not included", method.covariance)]
        : []),
      ...(isBiasAware(method) ? this.details(method) : []),
      ...folderOf("slices", "The estimates of each slice", slices),
    ];
  }

  private measured(values: readonly (number | null)[]): number[] {
    return values.map((value, k) => (this.isMeasured[k] ? value! : 0));
  }

  /** An interval's half-width would be taken for a standard deviation, so a method that has none gets no errors. */
  private estimate(name: string, grid: Grid, bins: readonly number[], place = ""): Entry {
    const { intervals, covariance, guarantee } = this.method;
    const [values, variances] = [
      intervals.map(({ estimate }) => estimate),
      covariance?.map((row, k) => row[k]),
    ].map((all) => {
      const measured = all && this.measured(all);
      return measured && bins.map((k) => measured[k]);
    });
    const missing = bins.filter((k) => !this.isMeasured[k]).length;
    const hasOpenBin = bins.some((k) => {
      const { low = 0, high = 0, ranges = {} } = this.result.bins[k];
      return ![low, high, ...Object.values(ranges).flat()].every(Number.isFinite);
    });
    const meaning = [
      covariance
        ? `${place}${METHOD_LABELS[this.name]} estimate ± one standard deviation, bias not included`
        : `${place}best fit, with no errors: ${METHOD_LABELS[this.name]} has only intervals`,
      ...(guarantee === "none" ? ["Regularisation biases it"] : []),
      ...(hasOpenBin && grid.axes.some(({ labels }) => !labels) ? ["An open bin is a flow bin"] : []),
      ...(missing > 0 ? [`0 ± 0 stands for no value, in ${counted(missing, "bin")}`] : []),
    ];
    return entryOf(this.result, name, meaning.join(". "), histogram(grid, this.quantity, values!, variances));
  }

  /** A point for each bin. An open one is as wide as its neighbour, as in the plots. */
  private intervals(): Entry {
    const { result, method, line } = this;
    const [{ edges, title }] = line.axes;
    const closed = closedEdges(Float64Array.from([-Infinity, ...edges, Infinity]));
    const points = method.intervals.map(({ estimate, lower, upper }, k): Point => {
      const [low, high] = closed.subarray(line.cells[k]);
      const place = { x: (low + high) / 2, left: (high - low) / 2, right: (high - low) / 2 };
      if (lower === null || upper === null || result.bins[k].unsimulated)
        return { ...place, y: NaN, down: 0, up: 0 };
      const y = [estimate ?? NaN, (lower + upper) / 2, lower, upper].find(Number.isFinite) ?? 0;
      return { ...place, y, down: y - lower, up: upper - y };
    });
    const entry = entryOf(
      result,
      "intervals",
      `${METHOD_LABELS[this.name]}, ${levelPhrase(result)}`,
      graph(points),
    );
    const axes = [title, this.quantity].map((text) => rootText(text).replaceAll(";", ","));
    return { ...entry, title: [entry.title, ...axes].join(";") };
  }

  private covariance(name: string, origin: string, matrix: number[][]): Entry {
    return entryOf(this.result, name, `covariance ${origin}`, matrixOver(this.line, this.isMeasured, matrix));
  }

  private details(method: BiasAwareResult): Entry[] {
    const { result } = this;
    const perBin = (name: string, meaning: string, values: readonly number[]): Entry =>
      entryOf(result, name, meaning, histogram(this.grid, this.quantity, this.measured(values)));
    const shift = ({ name, values, multiplicative }: SourceShift): Entry =>
      perBin(
        name,
        `${name}, one standard deviation up${multiplicative ? ". It scales with the signal" : ""}`,
        values,
      );
    const errors = method.errors.map(({ name, values }) =>
      perBin(name, `${name}, standard deviation`, values),
    );
    return [
      this.covariance(
        "statistical_covariance",
        `from the data alone (${dataLabel(result)})`,
        method.statisticalCovariance,
      ),
      perBin("bias", "the most that the assumed bend can move each estimate", method.bias),
      ...this.kernels(method),
      ...folderOf("shifts", "Sources that move all bins together", method.shifts.map(shift)),
      ...folderOf("errors", "Sources that are no single shift", errors),
    ];
  }

  private kernels({ kernel }: BiasAwareResult): Entry[] {
    const { result } = this;
    if (!result.fine) return [];
    const { totalKernel, sliceKernels, outside, layout } = result.fine;
    const fine = fineLineOf(result, result.fine);
    const totals = totalKernel ? [totalKernel] : sliceKernels;
    const values = kernel.flatMap((row, k) => row.map((value) => (this.isMeasured[k] ? value : 0)));
    const { luminosity, luminosityUnit = "" } = result.quantity;
    const meaning = [
      `mean estimate (x) for each true event in a fine bin (y)${totals ? ", to be divided by that of total_kernel" : ""}`,
      ...(outside.length > 0 && !layout ? ["Flow bins are for events from outside"] : []),
      ...(luminosity ? [`Luminosity ${luminosity} ${luminosityUnit}`.trim()] : []),
    ];
    const entries = [
      entryOf(
        result,
        "kernel",
        meaning.join(". "),
        histogram(product(this.line, fine), `${this.quantity}, for each true event`, values),
      ),
    ];
    if (!totals) return entries;
    const slices = numbered(
      totals.map((_, s) => String(s + 1)),
      "Slice",
    );
    const total = histogram(product(slices, fine), "Weight", totals.flat());
    return [
      ...entries,
      entryOf(result, "total_kernel", "denominator of the fractions for each true event", total),
    ];
  }
}
