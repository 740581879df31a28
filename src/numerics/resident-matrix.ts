import type { Columns } from "./columns.js";
import { type Address, type Kernels, panelTable } from "./kernels.js";
import { at, type Scratch, Workspace } from "./workspace.js";

/** A matrix that is multiplied often enough to be worth keeping in the kernels' memory. */
export class ResidentMatrix {
  readonly kernels: Kernels;
  /** Room for three vectors of each length. */
  readonly bins: Scratch;
  readonly unknowns: Scratch;
  private readonly table: number[];
  private readonly workspace: Workspace<"entries" | "panels" | "bins" | "unknowns">;

  constructor(private readonly matrix: Columns) {
    const { entries, panels, rows, columns } = matrix;
    this.table = panelTable(panels);
    this.workspace = new Workspace({
      entries: entries.length,
      panels: this.table.length,
      bins: 3 * rows,
      unknowns: 3 * columns,
    });
    this.kernels = this.workspace.kernels;
    ({ bins: this.bins, unknowns: this.unknowns } = this.workspace.arrays);
  }

  /** Must come before the vectors are written. Returns the matrix as the kernels take it. */
  claim(): [entries: Address, panels: Address, count: number] {
    const { entries, panels } = this.workspace.arrays;
    if (this.workspace.claim()) {
      entries.set(this.matrix.entries);
      panels.set(this.table);
    }
    return [at(entries), at(panels), this.matrix.panels.length];
  }

  /** `x` may be `unknowns` itself, of which the first vector is then taken. */
  times(x: Float64Array): Float64Array {
    const { bins, unknowns, matrix } = this;
    const [entries, panels, count] = this.claim();
    if (x !== unknowns) unknowns.set(x);
    bins.fill(0, 0, matrix.rows);
    this.kernels.addPanelProduct(at(bins), entries, panels, count, at(unknowns), 1, false);
    return bins.slice(0, matrix.rows);
  }
}
