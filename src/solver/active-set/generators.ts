import type { Matrix } from "../../numerics/matrix.js";
import { dotAt } from "../../numerics/vector.js";
import type { Cone } from "../cone.js";

/** Entries of a unit column below this are lost in the rounding of the others. */
const NEGLIGIBLE = 1e-18;

/** B = KG, scaled to unit columns, with the stretch of rows that matters in each. */
export class Generators {
  readonly count: number;
  readonly data: Float64Array;
  readonly scales: Float64Array;
  readonly first: Int32Array;
  readonly length: Int32Array;
  private readonly rows: number;

  constructor(K: Matrix, cone: Cone) {
    const B = K.copy();
    cone.pullBackColumns(B);
    this.scales = B.normaliseColumns();
    const { rows, columns, data } = B;
    this.rows = rows;
    this.count = columns;
    this.data = data;
    this.first = new Int32Array(columns);
    this.length = new Int32Array(columns);
    for (let j = 0; j < columns; j++) {
      let from = 0;
      let to = rows;
      while (from < to && Math.abs(data[j * rows + from]) < NEGLIGIBLE) from++;
      while (from < to && Math.abs(data[j * rows + to - 1]) < NEGLIGIBLE) to--;
      this.first[j] = from;
      this.length[j] = to - from;
    }
  }

  /** Fills in b_jᵀw − c_j for every generator: what bringing it in would gain. */
  price(w: Float64Array, costs: Float64Array, gains: Float64Array): void {
    const { rows, data, first, length } = this;
    for (let j = 0; j < this.count; j++)
      gains[j] = dotAt(data, j * rows + first[j], w, first[j], length[j]) - costs[j];
  }
}
