import { singularValues } from "../../numerics/decompositions.js";
import { lineStarts } from "../../numerics/grid.js";
import { Matrix } from "../../numerics/matrix.js";
import type { SparseMatrix } from "../../numerics/sparse.js";
import { sum, tabulate, times } from "../../numerics/vector.js";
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

  constructor(lines: readonly DifferenceLine[], multiples: readonly Float64Array[]) {
    let stride = 1;
    for (const [a, line] of lines.entries()) {
      this.axes.push(modesOf(line, multiples[a], stride));
      stride *= line.D.columns;
    }
    this.size = stride;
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
    return this.transformed(times(u, this.scales), "vectors");
  }

  pullBack(x: Float64Array): Float64Array {
    return times(this.transformed(x, "transposed"), this.scales);
  }

  multipliers(x: Float64Array): Float64Array {
    const potential = this.ratioOf(this.pullBack(x));
    const g = new Float64Array(sum(this.axes.map(({ multiples }) => multiples.length)));
    let row = 0;
    for (const { D, multiples, stride } of this.axes) {
      const [line, differences, first] = [new Float64Array(D.columns), new Float64Array(D.rows), row];
      for (const start of lineStarts(this.size, D.columns, stride)) {
        for (let k = 0; k < line.length; k++) line[k] = potential[start + k * stride];
        for (const difference of D.times(line, differences)) g[row] = difference / multiples[row++ - first];
      }
    }
    return g;
  }

  /** Applies each axis's matrix along that axis. Each pass moves the fastest axis to the back, so the last restores the order. */
  private transformed(x: Float64Array, which: "vectors" | "transposed"): Float64Array {
    return this.axes.reduce((values, axis) => {
      const matrix = axis[which === "vectors" ? "transposed" : "vectors"];
      const lines = new Matrix(matrix.rows, values.length / matrix.rows, values);
      const result = new Float64Array(values.length);
      for (let k = 0; k < matrix.columns; k++)
        lines.transposeTimes(matrix.column(k), result.subarray(k * lines.columns, (k + 1) * lines.columns));
      return result;
    }, x);
  }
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
