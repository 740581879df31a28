import { describe, expect, it, vi } from "vitest";
import { Matrix } from "../../src/numerics/matrix.js";
import { dot, plus } from "../../src/numerics/vector.js";
import { at, Workspace } from "../../src/numerics/workspace.js";
import { seeded } from "../support/seeded.js";

/** Small whole numbers, whose sums are exact in any order. */
function filled(lengths) {
  const next = seeded(1);
  const { kernels, arrays } = new Workspace(lengths);
  for (const array of Object.values(arrays)) array.set(array.map(() => Math.floor(9 * next()) - 4));
  return { kernels, ...arrays };
}

const listed = (values) => Array.from(values, (value) => value + 0);

describe("the kernels", () => {
  const sizes = [0, 1, 2, 3, 4, 5, 7, 8, 9];

  it("agree with plain loops at every remainder of their unrolling", () => {
    for (const rows of sizes)
      for (const columns of sizes) {
        const { kernels, M, x, y } = filled({ M: rows * columns, x: columns, y: rows });
        const matrix = new Matrix(rows, columns, M);
        expect(kernels.dot(at(M), at(M), M.length)).toBe(dot(M, M));

        const sum = listed(plus(y, matrix.times(x), 2));
        kernels.addColumns(at(y), at(M), rows, columns, at(x), 2);
        expect(listed(y)).toEqual(sum);

        const dots = listed(plus(x, matrix.transposeTimes(y), -3));
        kernels.addDots(at(x), at(M), rows, columns, at(y), rows, -3);
        expect(listed(x)).toEqual(dots);

        const updated = listed(
          Matrix.tabulate(rows, columns, (i, j) => matrix.at(i, j) + 2 * y[i] * x[j]).data,
        );
        kernels.addOuter(at(M), rows, columns, at(y), at(x), 2);
        expect(listed(M)).toEqual(updated);
      }
  });
});

describe("a workspace", () => {
  it("knows when another has used its memory", () => {
    const [one, other] = [0, 1].map(() => new Workspace({ x: 4 }));
    expect([one, one, other, one].map((workspace) => workspace.claim())).toEqual([true, false, true, true]);
  });

  it("stays usable after a much larger one is made", () => {
    const { kernels, arrays } = new Workspace({ x: 2 });
    arrays.x.set([3, 4]);
    new Workspace({ x: 5e6 }).arrays.x.fill(1, 0, 2);
    expect(kernels.dot(at(arrays.x), at(arrays.x), 2)).toBe(25);
  });

  it("says what to do where WebAssembly gets no memory", () => {
    const refusing = vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
      throw new RangeError("could not allocate memory");
    });
    expect(() => new Workspace({ x: 1e8 })).toThrow(/could not allocate memory.*ulimit -v/);
    refusing.mockRestore();
  });
});
