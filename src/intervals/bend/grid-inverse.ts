import { singularValues } from "../../numerics/decompositions.js";
import { lineStarts } from "../../numerics/grid.js";
import { Matrix } from "../../numerics/matrix.js";
import { SparseMatrix, type SparseRow } from "../../numerics/sparse.js";
import { sum, tabulate } from "../../numerics/vector.js";
import { at, type Scratch, Workspace } from "../../numerics/workspace.js";
import type { DifferenceLine, PatchInverse } from "./bend.js";
import { LineInverse } from "./line-inverse.js";

interface AxisModes {
  /** The differences of a typical line. */
  D: SparseMatrix;
  /** What each row of the grid along this axis is over the typical line's. */
  multiples: Float64Array;
  /** The eigenvectors of DᵀD as columns, and as rows. */
  vectors: Matrix;
  transposed: Matrix;
  values: number[];
  stride: number;
}

/**
 * If all the lines of an axis had the same rows, DᵀD would be diagonal in the products of each axis's eigenvectors. A
 * typical line stands in for them. Where they differ, that costs some width, and the multipliers are still exact.
 */
export class GridInverse implements PatchInverse {
  readonly straight: Float64Array[];
  readonly size: number;
  private readonly axes: AxisModes[] = [];
  /** For each product of eigenvectors, one over the root of its eigenvalue; or 0 if it is straight. */
  private readonly scales: Float64Array;
  private readonly differences: SparseMatrix;
  private readonly workspace: Workspace<"one" | "other" | "matrix">;

  constructor(lines: readonly DifferenceLine[], multiples: readonly Float64Array[]) {
    let stride = 1;
    for (const [a, line] of lines.entries()) {
      this.axes.push(modesOf(line, multiples[a], stride));
      stride *= line.D.columns;
    }
    this.size = stride;
    this.differences = SparseMatrix.fromRows(
      this.axes.flatMap((axis) => differencesAlong(axis, this.size)),
      this.size,
    );
    const longest = Math.max(...lines.map(({ D }) => D.columns));
    this.workspace = new Workspace({ one: this.size, other: this.size, matrix: longest ** 2 });
    this.scales = tabulate(this.size, (k) => {
      const eigenvalue = sum(
        this.axes.map(({ values, stride }) => values[Math.floor(k / stride) % values.length]),
      );
      return eigenvalue > 0 ? 1 / Math.sqrt(eigenvalue) : 0;
    });
    this.straight = lines.reduce<Float64Array[]>(
      (products, line) =>
        new LineInverse(line).straight.flatMap((along) =>
          products.map((before) =>
            tabulate(
              before.length * along.length,
              (k) => before[k % before.length] * along[Math.floor(k / before.length)],
            ),
          ),
        ),
      [Float64Array.of(1)],
    );
  }

  ratioOf(u: Float64Array): Float64Array {
    return this.transformed(this.scale(this.loaded(u)), "vectors").slice();
  }

  pullBack(x: Float64Array): Float64Array {
    return this.scale(this.transformed(this.loaded(x), "transposed")).slice();
  }

  multipliers(x: Float64Array): Float64Array {
    const modes = this.transformed(this.loaded(x), "transposed");
    return this.differences.times(this.transformed(this.scale(this.scale(modes)), "vectors"));
  }

  private loaded(x: Float64Array): Scratch {
    this.workspace.claim();
    this.workspace.arrays.one.set(x);
    return this.workspace.arrays.one;
  }

  private scale(modes: Scratch): Scratch {
    const { scales } = this;
    for (let k = 0; k < scales.length; k++) modes[k] *= scales[k];
    return modes;
  }

  /** Applies each axis's matrix along that axis. Each pass moves the fastest axis to the back, so the last restores the order. */
  private transformed(x: Scratch, which: "vectors" | "transposed"): Scratch {
    const { kernels, arrays } = this.workspace;
    return this.axes.reduce((from, axis) => {
      const { rows, data } = axis[which === "vectors" ? "transposed" : "vectors"];
      const to = from === arrays.one ? arrays.other : arrays.one;
      arrays.matrix.set(data);
      kernels.allProducts(at(to), at(from), this.size / rows, at(arrays.matrix), rows, rows);
      return to;
    }, x);
  }
}

/** The typical line's rows on each line of the grid, over their multiples. */
function differencesAlong({ D, multiples, stride }: AxisModes, size: number): SparseRow[] {
  const rows = D.toRows();
  return lineStarts(size, D.columns, stride).flatMap((start, line) =>
    rows.map((row, i) =>
      row.map(([k, value]) => [start + k * stride, value / multiples[line * D.rows + i]] as const),
    ),
  );
}

function modesOf({ D: own, anchors }: DifferenceLine, multiples: Float64Array, stride: number): AxisModes {
  const logs = new Float64Array(own.rows);
  multiples.forEach(
    (multiple, k) => (logs[k % own.rows] += (Math.log(multiple) * own.rows) / multiples.length),
  );
  const typical = logs.map(Math.exp);
  const D = own.withRowsScaled(typical);
  const columns = Array.from({ length: D.columns }, (_, j) =>
    D.times(tabulate(D.columns, (k) => Number(k === j))),
  );
  // The singular values keep the small eigenvalues of DᵀD, which squaring would lose.
  const { values, V } = singularValues(Matrix.tabulate(D.columns, D.columns, (i, j) => columns[j][i] ?? 0));
  return {
    D,
    multiples: multiples.map((multiple, k) => multiple / typical[k % own.rows]),
    vectors: V,
    transposed: V.transposed(),
    values: Array.from(values, (value, k) => (k < D.columns - anchors.length ? value * value : 0)),
    stride,
  };
}
