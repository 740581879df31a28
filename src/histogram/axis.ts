import { InputError } from "../errors.js";
import { counted } from "../wording.js";
import type { Binned } from "./binned.js";
import { describeEdges, locateEdges, rangeLabel } from "./edges.js";

/** The bins that an analysis works in, and how to bring other inputs onto them. */
export class Axis {
  readonly bins: number;

  /** An input without edges is taken to have those of this axis or of one of `layouts`, whichever has its length. */
  constructor(
    readonly name: "reco" | "truth",
    readonly edges: Float64Array,
    private readonly layouts: readonly Float64Array[] = [],
  ) {
    this.bins = edges.length - 1;
  }

  label(bin: number): string {
    return rangeLabel(this.edges[bin], this.edges[bin + 1]);
  }

  /** The bin here of each bin of an input: −1 below the range, and `bins` above it. */
  targets(length: number, edges: Float64Array | undefined, where: string): Int32Array {
    const from = edges ?? [...this.layouts, this.edges].find((layout) => layout.length === length + 1);
    if (!from) {
      const hint = length === this.bins + 2 ? "leave out its flow bins" : "give it its edges";
      throw new InputError(
        `${where} has ${counted(length, "bin")}, but the ${this.name} axis has ${describeEdges(this.edges)}. ` +
          `Check that it is a ${this.name}-level histogram, or ${hint}.`,
      );
    }
    let cuts: number[];
    try {
      cuts = locateEdges(from, this.edges, where, "its own edges");
    } catch {
      throw new InputError(
        `${where} has ${describeEdges(from)}, which cannot be regrouped onto the ${this.name} axis, ${describeEdges(this.edges)}. ` +
          `Fill it with the same edges, or set ${this.name === "reco" ? "recoBins" : "fineBins"} to edges that both have.`,
      );
    }
    const targets = new Int32Array(length).fill(-1);
    cuts.forEach((cut, bin) => targets.fill(bin, cut, cuts[bin + 1]));
    return targets;
  }

  /** The histogram on this axis. What lies outside its range is left out. */
  place({ values, variances, edges, where }: Binned): Binned {
    const targets = this.targets(values.length, edges, where);
    const regroup = (contents: Float64Array): Float64Array => {
      const grouped = new Float64Array(this.bins);
      targets.forEach((bin, i) => {
        if (bin >= 0 && bin < this.bins) grouped[bin] += contents[i];
      });
      return grouped;
    };
    return { values: regroup(values), variances: variances && regroup(variances), edges: this.edges, where };
  }

  accepts(histogram: Binned): boolean {
    try {
      return this.targets(histogram.values.length, histogram.edges, histogram.where).length > 0;
    } catch {
      return false;
    }
  }
}
