import type { Binned } from "../../../histogram/binned.js";
import { Binning } from "../../../histogram/binning.js";
import { scaled, sum, tabulate, times } from "../../../numerics/vector.js";
import type { Migration } from "../response/migration.js";
import { joinedMigration, splitMigration } from "./split-migration.js";
import { sharesOver, type Step } from "./steps.js";

/** A bin in which the prior has nothing keeps this share of the largest, and so keeps its response. */
const LEAST_WEIGHT = 1e-12;

/** The fine bins that `interpolate` makes, and how to bring what is given in the coarse bins onto them. */
export class SplitAxis extends Binning {
  /** The nominal simulation, split. */
  readonly migration: Migration;
  /** The coarse target that each target here is a part of. */
  readonly parts: Int32Array;
  /** The simulation's share of each coarse bin that each part holds. */
  private readonly shares: Float64Array;

  /** `prior` is the spectrum, in the coarse bins, that probabilities alone are taken to come from. */
  constructor(
    readonly coarse: Binning,
    private readonly steps: readonly Step[],
    nominal: Migration,
    private readonly prior: Float64Array = coarse.volumes(),
  ) {
    super("truth", (steps.at(-1)?.to ?? coarse).layout);
    this.parts = coarse.targetsOf(this, nominal.where);
    this.migration = this.split(nominal);
    this.shares = sharesOver(this.migration.unsplit!.generated.values, steps).map((share) =>
      Math.max(share, Number.MIN_VALUE),
    );
  }

  /** A simulation in the coarse bins, or one that was split and has changed since. */
  split(migration: Migration): Migration {
    const coarse = migration.unsplit ? joinedMigration(migration, this.coarse) : migration;
    const weighted = coarse.hasEvents ? coarse : withSpectrum(coarse, this.prior);
    const inCoarseBins = { ...weighted, axes: { ...migration.axes, truth: this.coarse } };
    return {
      ...splitMigration(inCoarseBins, this.steps),
      axes: { ...migration.axes, truth: this },
      coupling: coarse.coupling && this.repeated(coarse.coupling),
    };
  }

  /** Each coarse bin's value, once for each of its parts. */
  repeated(values: ArrayLike<number>): Float64Array {
    return tabulate(this.bins, (k) => values[this.parts[k]]);
  }

  /** A histogram without these edges is split as the simulation is, which keeps its ratio to that in each coarse bin. */
  override place(histogram: Binned): Binned {
    return this.isCoarse(histogram) ? this.shared(histogram, () => this.shares) : super.place(histogram);
  }

  /** The same for a spectrum, whose ratio to the simulation is taken to be smooth. */
  spread(spectrum: Binned): Binned {
    if (!this.isCoarse(spectrum)) return super.place(spectrum);
    const generated = this.migration.unsplit!.generated.values;
    const reference = times(this.shares, this.repeated(generated.map((count) => (count > 0 ? count : 1))));
    const withRatio = (values: Float64Array): Float64Array =>
      values.map((value, j) => (generated[j] > 0 ? value : 0));
    return this.shared(spectrum, (values) => sharesOver(withRatio(values), this.steps, reference));
  }

  private isCoarse(histogram: Binned): boolean {
    const hasEdges = this.isLine ? histogram.edges : histogram.layout && !histogram.shape;
    return !this.accepts(histogram) || (!hasEdges && this.coarse.accepts(histogram));
  }

  private shared(histogram: Binned, sharesOf: (values: Float64Array) => Float64Array): Binned {
    const { values, variances, where } = this.coarse.place(histogram);
    const shares = sharesOf(values);
    const split = (contents: Float64Array): Float64Array => times(this.repeated(contents), shares);
    return this.holding(split(values), variances && split(variances), where);
  }
}

/** The same probabilities, with their columns in proportion to a spectrum and the same total. */
function withSpectrum(migration: Migration, spectrum: Float64Array): Migration {
  const { cells, generated } = migration;
  const least = LEAST_WEIGHT * Math.max(...spectrum, 0) || 1;
  const weights = spectrum.map((count) => Math.max(count, least));
  const totals = scaled(weights, sum(generated.values) / sum(weights));
  const values = cells.values.mapColumns((column, j) =>
    j < totals.length ? scaled(column, totals[j] / generated.values[j]) : column,
  );
  return {
    ...migration,
    cells: { values, variances: values },
    generated: { values: totals, variances: totals },
  };
}
