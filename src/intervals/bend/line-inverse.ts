import { tabulate } from "../../numerics/vector.js";
import type { DifferenceLine, PatchInverse } from "./bend.js";

/** Along one line, each row brings in one new point, so that the differences are undone by running sums. */
export class LineInverse implements PatchInverse {
  readonly straight: Float64Array[];
  readonly size: number;

  constructor(private readonly line: DifferenceLine) {
    const { D, anchors } = line;
    this.size = D.rows;
    this.straight = anchors.map((anchor) =>
      this.completed(
        tabulate(D.columns, (j) => Number(j === anchor)),
        new Float64Array(D.rows),
      ),
    );
  }

  ratioOf(u: Float64Array): Float64Array {
    return this.completed(new Float64Array(this.line.D.columns), u);
  }

  pullBack(x: Float64Array): Float64Array {
    const { starts, indices, values, rows } = this.line.D;
    const [left, u] = [x.slice(), new Float64Array(rows)];
    for (let i = rows - 1; i >= 0; i--) {
      const own = this.line.introduces[i];
      for (let at = starts[i]; at < starts[i + 1]; at++)
        if (indices[at] === own) u[i] = left[own] / values[at];
      for (let at = starts[i]; at < starts[i + 1]; at++) left[indices[at]] -= u[i] * values[at];
    }
    return u;
  }

  multipliers(x: Float64Array): Float64Array {
    return this.pullBack(x);
  }

  /** Fills in a ratio from its anchors, so that Dr = u. */
  private completed(ratio: Float64Array, u: Float64Array): Float64Array {
    const { starts, indices, values, rows } = this.line.D;
    for (let i = 0; i < rows; i++) {
      const own = this.line.introduces[i];
      let [left, pivot] = [u[i], 1];
      for (let at = starts[i]; at < starts[i + 1]; at++)
        if (indices[at] === own) pivot = values[at];
        else left -= values[at] * ratio[indices[at]];
      ratio[own] = left / pivot;
    }
    return ratio;
  }
}
