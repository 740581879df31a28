import { addColumn } from "../../numerics/columns.js";
import { dotAt, norm, scaled } from "../../numerics/vector.js";
import type { Optimum, Problem } from "../problem.js";
import type { Generators, Window } from "./generators.js";
import { Storage } from "./storage.js";

/** How far the first window reaches beyond the wide bin, in widths of the response's band. */
const FIRST_MARGIN = 2;
/** A window that starts with more than this share of the rows saves nothing. */
const MOST_ROWS = 0.4;
/** What an unknown outside the window may still gain, relative to the terms that make it. */
const SETTLED = 1e-11;

/**
 * Bounds under non-negativity alone, for a narrow response. A bound's pull dies away on either side of its wide bin, so the
 * unknowns far from it stay at the fit, and the steps cost what those of a small problem do.
 */
export class Windows {
  /** The generators that start within one width of the band. */
  private readonly bandWidth: number;

  constructor(
    private readonly problem: Problem,
    private readonly generators: Generators,
    private readonly fit: Pick<Optimum, "point" | "w">,
  ) {
    this.bandWidth = generators.lengthOf(generators.all.columns) / problem.K.rows;
  }

  /** Widens the window until nothing outside it would move. Undefined where windows are of no use. */
  minimise(h: Float64Array, radius: number): Optimum | undefined {
    const { generators } = this;
    const first = h.findIndex(Boolean);
    const end = h.findLastIndex(Boolean) + 1;
    let before = FIRST_MARGIN * this.bandWidth;
    let after = before;
    let window = generators.around(first - before, end + after);
    const isUseful =
      first >= 0 &&
      generators.zeroColumns.every((j) => h[j] === 0) &&
      window.rows.to - window.rows.from <= MOST_ROWS * this.problem.K.rows;
    if (!isUseful) return undefined;

    const point = this.fit.point.slice();
    for (;;) {
      const inside = this.walk(window, point, h, radius);
      if (!inside) return undefined;
      const gains = this.problem.K.transposeTimes(inside.w);
      const noise = SETTLED * norm(inside.w);
      const wouldMove = (from: number, to: number): boolean => this.wouldMove(gains, from, to, noise);
      const isShortBefore = wouldMove(0, window.columns.from);
      const isShortAfter = wouldMove(window.columns.to, h.length);
      if (!isShortBefore && !isShortAfter) {
        const c = gains.map((gain, j) => (point[j] > 0 ? 0 : Math.max(-gain, 0)));
        c.set(inside.c, window.columns.from);
        return { status: "ok", point, w: inside.w, c };
      }
      if (isShortBefore) before *= 2;
      if (isShortAfter) after *= 2;
      window = generators.around(first - before, end + after);
    }
  }

  /** Moves `point` to the optimum within a window. Returns w for all the rows, and c for the window. */
  private walk(
    window: Window,
    point: Float64Array,
    h: Float64Array,
    radius: number,
  ): Pick<Optimum, "w" | "c"> | undefined {
    const { columns, rows } = window;
    const residual = this.fit.w;
    const y = residual.slice();
    for (let j = columns.from; j < columns.to; j++)
      if (this.fit.point[j] > 0) addColumn(y, this.problem.K, j, this.fit.point[j]);
    const squares = (from: number, to: number): number => dotAt(residual, from, residual, from, to - from);
    const innerRadius = Math.sqrt(radius ** 2 - squares(0, rows.from) - squares(rows.to, y.length));

    const storage = new Storage(this.generators, window, y.subarray(rows.from, rows.to));
    storage.claim();
    storage.coefficients.set(point.subarray(columns.from, columns.to));
    const size = storage.buildFace();
    storage.costs.set(h.subarray(columns.from, columns.to));
    if (storage.kernels.findBound(size, innerRadius, storage.stepLimit) < 0) return undefined;
    point.set(storage.coefficients, columns.from);
    // The dual point is one multiple of the residual throughout.
    const w = scaled(residual, norm(storage.w) / innerRadius);
    w.set(storage.w, rows.from);
    return { w, c: storage.multipliers };
  }

  private wouldMove(gains: Float64Array, from: number, to: number, noise: number): boolean {
    const { scales } = this.generators;
    for (let j = from; j < to; j++)
      if ((this.fit.point[j] > 0 ? Math.abs(gains[j]) : gains[j]) * scales[j] > noise) return true;
    return false;
  }
}
