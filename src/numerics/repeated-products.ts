import { lazy } from "../memoised.js";
import type { Columns } from "./columns.js";
import { panelTable } from "./kernels.js";
import { at, Workspace } from "./workspace.js";

/** A matrix that is multiplied often enough to be worth keeping in the kernels' memory. */
export class RepeatedProducts {
  private readonly workspace = lazy(() => {
    const { entries, panels, rows, columns } = this.matrix;
    const longer = Math.max(rows, columns);
    return new Workspace({
      entries: entries.length,
      panels: panelTable(panels).length,
      x: longer,
      product: longer,
    });
  });

  constructor(private readonly matrix: Columns) {}

  times(x: Float64Array, product: Float64Array): void {
    this.multiply(x, product, false);
  }

  transposeTimes(y: Float64Array, product: Float64Array): void {
    this.multiply(y, product, true);
  }

  private multiply(x: Float64Array, product: Float64Array, transposed: boolean): void {
    const { entries, panels } = this.matrix;
    const workspace = this.workspace();
    const { kernels, arrays } = workspace;
    if (workspace.claim()) {
      arrays.entries.set(entries);
      arrays.panels.set(panelTable(panels));
    }
    arrays.x.set(x);
    arrays.product.fill(0);
    kernels.addPanelProduct(
      at(arrays.product),
      at(arrays.entries),
      at(arrays.panels),
      panels.length,
      at(arrays.x),
      1,
      transposed,
    );
    for (let i = 0; i < product.length; i++) product[i] = arrays.product[i];
  }
}
