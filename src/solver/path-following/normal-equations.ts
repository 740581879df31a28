import { type Columns, NEGLIGIBLE, stretchOf } from "../../numerics/columns.js";
import { type Kernels, panelTable } from "../../numerics/kernels.js";
import type { Panel } from "../../numerics/panels.js";
import { norm } from "../../numerics/vector.js";
import { at, type Scratch, Workspace } from "../../numerics/workspace.js";
import type { Correlation } from "../problem.js";
import { Correlated, type CorrelatedName, lengthsFor } from "./correlated.js";
import type { Diagonals } from "./diagonals.js";

const PANEL_WIDTH = 16;
/** Added to AᵀDA, as a share of KᵀK's diagonal. It bounds what Woodbury's identity can lose, and only damps the step. */
const DAMPING = { diagonal: 1e-16, banded: 1e-11 };
const PIVOT_FLOOR = 1e-15;

type Own = "A" | "K" | "panels" | "Y" | "L" | "S" | "damping" | "records" | "work" | CorrelatedName;

/**
 * Products with K and A, and the equations (AᵀDA + KᵀK)x = f. With AᵀDA = LLᵀ and Y = KL⁻ᵀ, they need only the factors of
 * two bands: L, and I + YYᵀ in the space of the reco bins. Unknowns and rows are in the order of `diagonals`.
 * Where K is yet to be whitened, the second band is that of V + YYᵀ, and only the vectors that pass in and out are whitened.
 */
export class NormalEquations<Name extends string> {
  readonly kernels: Kernels;
  /** Its own arrays, and those that its user asked for. */
  readonly arrays: Record<Own | Name, Scratch>;
  readonly workspace: Workspace<Own | Name>;
  /** The length of each column of K. */
  readonly lengths: Float64Array;
  private readonly panels: Panel[] = [];
  private readonly recoBand: number;
  private readonly recoStride: number;
  private readonly correlated?: Correlated;

  /** A vector of the reco bins needs `paddedRows` entries. */
  constructor(
    private readonly K: Columns,
    private readonly diagonals: Diagonals,
    lengths: Record<Name, number>,
    correlation?: Correlation,
  ) {
    const { band, unknowns, values } = diagonals;
    const width = band === 0 ? PANEL_WIDTH : K.columns;
    this.lengths = Float64Array.from(unknowns, (j) => norm(stretchOf(K, j).stretch));
    let start = 0;
    for (let firstColumn = 0; firstColumn < K.columns; firstColumn += width) {
      const panel = this.measure(firstColumn, Math.min(width, K.columns - firstColumn), start);
      this.panels.push(panel);
      start += panel.rows * panel.columns;
    }
    this.recoBand = Math.max(...this.panels.map(({ rows }) => rows - 1), correlation?.band ?? 0);
    // Blocks on the diagonal reach three places above it.
    this.recoStride = this.recoBand + 5;
    const S = paddedRows(K.rows) * (this.recoStride + 1);
    this.workspace = new Workspace({
      ...lengths,
      ...lengthsFor(correlation, K.rows, this.recoStride),
      A: values.length,
      K: start,
      panels: panelTable(this.panels).length,
      Y: start,
      L: K.columns * (band + 1),
      S,
      damping: K.columns * (band + 1),
      records: diagonals.records.length,
      work: band + 1,
    });
    ({ kernels: this.kernels, arrays: this.arrays } = this.workspace);
    this.correlated =
      correlation &&
      new Correlated(correlation, K.rows, this.kernels, this.arrays, this.recoStride, this.recoBand);
  }

  /** Must come before any run. */
  claim(): void {
    if (!this.workspace.claim()) return;
    const { K, diagonals, arrays } = this;
    this.correlated?.load();
    arrays.A.set(diagonals.values);
    arrays.records.set(diagonals.records);
    arrays.panels.set(panelTable(this.panels));
    arrays.damping.fill(0);
    arrays.K.fill(0);
    for (const { firstColumn, columns, firstRow, rows, start } of this.panels)
      for (let k = 0; k < columns; k++) {
        const own = stretchOf(K, diagonals.unknowns[firstColumn + k]);
        const skipped = Math.max(firstRow - own.firstRow, 0);
        const kept = own.stretch.subarray(skipped, Math.max(firstRow + rows - own.firstRow, 0));
        if (kept.length > 0) arrays.K.set(kept, start + k * rows + own.firstRow + skipped - firstRow);
      }
    this.lengths.forEach(
      (length, j) =>
        (arrays.damping[j * (diagonals.band + 1)] =
          DAMPING[diagonals.band > 0 ? "banded" : "diagonal"] * length ** 2 || 1e-300),
    );
  }

  /** target += factor × WMx, where M is K or Y. */
  addImage(target: Scratch, M: Scratch, x: Scratch, factor: number): void {
    if (!this.correlated) return this.addProduct(target, M, x, factor, false);
    const { raw } = this.arrays;
    this.addProduct(raw.fill(0), M, x, 1, false);
    this.correlated.whiten(raw);
    this.kernels.addMultiple(at(target), at(raw), this.K.rows, factor);
  }

  /** target += factor × MᵀWᵀw, where M is K or Y. */
  addPullBack(target: Scratch, M: Scratch, w: Scratch, factor: number): void {
    if (!this.correlated) return this.addProduct(target, M, w, factor, true);
    const { raw } = this.arrays;
    raw.set(w);
    this.correlated.weigh(raw);
    this.addProduct(target, M, raw, factor, true);
  }

  /** target += factor × Ax. */
  addRows(target: Scratch, x: Scratch, factor: number): void {
    for (const { row, column, length, start } of this.diagonals.entries)
      this.kernels.addProducts(at(target, row), at(this.arrays.A, start), at(x, column), length, factor);
  }

  /** target += factor × Aᵀz. */
  addForces(target: Scratch, z: Scratch, factor: number): void {
    for (const { row, column, length, start } of this.diagonals.entries)
      this.kernels.addProducts(at(target, column), at(this.arrays.A, start), at(z, row), length, factor);
  }

  factorise(D: Scratch): void {
    const { kernels, recoStride } = this;
    const { K, Y, L, S, damping, records, work } = this.arrays;
    const { band } = this.diagonals;
    const { rows: m, columns: n } = this.K;
    L.set(damping);
    kernels.rotateIntoBand(at(L), n, band, at(records), records.length / (band + 4), at(D), at(work));

    S.fill(0);
    if (this.correlated) S.set(this.arrays.covariance);
    else for (let i = 0; i < m; i++) S[i * (recoStride + 1)] = 1;
    for (const { firstColumn, columns, firstRow, rows, start } of this.panels) {
      kernels.divideColumns(
        at(Y, start),
        at(K, start),
        rows,
        columns,
        at(L, firstColumn * (band + 1)),
        band,
        band,
      );
      // A few columns at a time stay in the cache.
      for (let k = 0; k < columns; k += 4 * PANEL_WIDTH)
        kernels.addGram(
          at(S, firstRow * (recoStride + 1)),
          recoStride,
          at(Y, start + k * rows),
          rows,
          Math.min(4 * PANEL_WIDTH, columns - k),
        );
    }
    kernels.factoriseBand(at(S), recoStride, m, this.recoBand, PIVOT_FLOOR);
    this.correlated?.factorise(S, PIVOT_FLOOR);
  }

  /** The first half of a solve, which is linear in f. `image` is a shift of the residual, and becomes Kx plus that. */
  begin(f: Scratch, image: Scratch): void {
    const { kernels, recoStride, recoBand } = this;
    const { Y, L, S } = this.arrays;
    const { band } = this.diagonals;
    kernels.forwardInBand(at(L), band, this.K.columns, band, at(f));
    this.correlated?.undoWhitening(image);
    this.addProduct(image, Y, f, 1, false);
    kernels.forwardInBand(at(S), recoStride, this.K.rows, recoBand, at(image));
    this.correlated?.solve(image);
    kernels.backwardInBand(at(S), recoStride, this.K.rows, recoBand, at(image));
    this.correlated?.undoWeighing(image);
  }

  /** The second half, after which f is x. */
  finish(f: Scratch, image: Scratch): void {
    const { band } = this.diagonals;
    this.addPullBack(f, this.arrays.Y, image, -1);
    this.kernels.backwardInBand(at(this.arrays.L), band, this.K.columns, band, at(f));
  }

  private addProduct(target: Scratch, M: Scratch, x: Scratch, factor: number, transposed: boolean): void {
    const { panels } = this.arrays;
    this.kernels.addPanelProduct(
      at(target),
      at(M),
      at(panels),
      this.panels.length,
      at(x),
      factor,
      transposed,
    );
  }

  private measure(firstColumn: number, columns: number, start: number): Panel {
    let [from, to] = [this.K.rows, 0];
    for (let place = firstColumn; place < firstColumn + columns; place++) {
      const { stretch, firstRow } = stretchOf(this.K, this.diagonals.unknowns[place]);
      const matters = (cell: number): boolean => Math.abs(cell) > NEGLIGIBLE * this.lengths[place];
      if (this.lengths[place] === 0) continue;
      from = Math.min(from, firstRow + stretch.findIndex(matters));
      to = Math.max(to, firstRow + stretch.findLastIndex(matters) + 1);
    }
    return {
      firstColumn,
      columns,
      firstRow: Math.min(from, to),
      rows: 4 * Math.ceil(Math.max(to - from, 0) / 4),
      start,
    };
  }
}

/** A panel's rows are a multiple of four, and so may pass the last reco bin. */
export function paddedRows(rows: number): number {
  return rows + 3;
}
