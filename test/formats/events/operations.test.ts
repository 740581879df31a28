import { describe, expect, it } from "vitest";
import { Expressions } from "../../../src/formats/events/expression.js";

const { E, LN2, PI, SQRT2 } = Math;

/** The expression's value where the columns x and y have these. A list is a vector. */
function valueOf(text, x = 0, y = 0) {
  const column = (entry) => ({
    values: Float64Array.from([entry].flat()),
    counts: Array.isArray(entry) ? Uint32Array.of(entry.length) : undefined,
  });
  const columns = new Map(Object.entries({ x: column(x), y: column(y) }));
  const { values } = new Expressions(["x", "y"], "a.root:t").compile(
    "key",
    text,
  )({ entries: 1, first: 0, columns });
  expect(values).toHaveLength(1);
  // The sign of a zero is of no account.
  return values[0] + 0;
}

describe("a comparison", () => {
  it.each([
    ["<", [1, 0, 0]],
    ["<=", [1, 1, 0]],
    [">", [0, 0, 1]],
    [">=", [0, 1, 1]],
    ["==", [0, 1, 0]],
    ["!=", [1, 0, 1]],
  ])("%s below, at and above its bound, and with an absent side", (operator, expected) => {
    const compared = (x, y) => valueOf(`x ${operator} y`, x, y);
    expect([1, 2, 3].map((x) => compared(x, 2))).toEqual(expected);
    expect([compared(NaN, 2), compared(2, NaN), compared(NaN, NaN)]).toEqual([NaN, NaN, NaN]);
  });
});

describe("logic has three values", () => {
  const operands = [0, -2, NaN];
  const table = (text) => operands.map((x) => operands.map((y) => valueOf(text, x, y)));

  it("&& is settled by a false side", () =>
    expect(table("x && y")).toEqual([
      [0, 0, 0],
      [0, 1, NaN],
      [0, NaN, NaN],
    ]));

  it("|| is settled by a true side", () =>
    expect(table("x || y")).toEqual([
      [0, 1, NaN],
      [1, 1, 1],
      [NaN, 1, NaN],
    ]));

  it("! keeps an absent value absent", () =>
    expect(operands.map((x) => valueOf("!x", x))).toEqual([1, 0, NaN]));
});

describe("bits", () => {
  it.each([
    ["x & y", 0b1100, 0b1010, 0b1000],
    ["x | y", 0b1100, 0b1010, 0b1110],
    ["x & y", 2 ** 52 + 6, 2 ** 52 + 3, 2 ** 52 + 2],
    ["x | y", 2 ** 52, 1, 2 ** 52 + 1],
    ["x & y", -(2 ** 40) - 1, 2 ** 40 + 2 ** 31, 2 ** 31],
    ["x & y", NaN, 1, NaN],
    ["x & y", NaN, 0, 0],
    ["x | y", 1, NaN, NaN],
    ["x << y", 5, 3, 40],
    ["x << y", -5.75, 3, -40],
    ["x >> y", 47, 3, 5],
    ["x >> y", -47, 3, -6],
    ["x >> y", 2 ** 50, 40, 1024],
  ])("%s of %d and %d is %d", (text, x, y, expected) => expect(valueOf(text, x, y)).toBe(expected));
});

describe("arithmetic and functions", () => {
  const OF_TWO = [
    ["x + y", 7, 2, 9],
    ["x - y", 7, 2, 5],
    ["x * y", 7, 2, 14],
    ["x / y", 7, 2, 3.5],
    ["x % y", -7.5, 2, -1.5],
    ["fmod(x, y)", -7.5, 2, -1.5],
    ["x ^ y", 7, 2, 49],
    ["x ** y", 4, -0.5, 0.5],
    ["pow(x, y)", -2, 3, -8],
    ["TMath::Power(x, y)", 2, 5, 32],
    ["min(x, y)", 7, 2, 2],
    ["max(x, y)", 2, 7, 7],
    ["hypot(x, y)", 3, -4, 5],
    ["atan2(x, y)", 1, -1, 0.75 * PI],
  ];
  const OF_ONE = [
    ["-x", 3, -3],
    ["+x", -3, -3],
    ["abs(x)", -3, 3],
    ["fabs(x)", -3, 3],
    ["sq(x)", -3, 9],
    ["sqrt(x)", 9, 3],
    ["cbrt(x)", -27, -3],
    ["exp(x)", 1, E],
    ["log(x)", 2, LN2],
    ["log2(x)", 8, 3],
    ["log10(x)", 1000, 3],
    ["sin(x)", PI / 6, 0.5],
    ["cos(x)", PI / 3, 0.5],
    ["tan(x)", PI / 4, 1],
    ["asin(x)", 0.5, PI / 6],
    ["acos(x)", SQRT2 / -2, 0.75 * PI],
    ["atan(x)", 1, PI / 4],
    ["sinh(x)", LN2, 0.75],
    ["cosh(x)", LN2, 1.25],
    ["tanh(x)", LN2, 0.6],
    ["asinh(x)", 0.75, LN2],
    ["acosh(x)", 1.25, LN2],
    ["atanh(x)", 0.6, LN2],
  ];

  it.each(OF_TWO)("%s of %d and %d is %d, and absent where either is", (text, x, y, expected) => {
    expect(valueOf(text, x, y)).toBeCloseTo(expected, 12);
    expect([valueOf(text, NaN, y), valueOf(text, x, NaN)]).toEqual([NaN, NaN]);
  });

  it.each(OF_ONE)("%s of %d is %d, and absent where that is", (text, x, expected) => {
    expect(valueOf(text, x)).toBeCloseTo(expected, 12);
    expect(valueOf(text, NaN)).toBeNaN();
  });

  it("leaves an absent value absent in the power of zero", () => expect(valueOf("x ^ y", NaN, 0)).toBeNaN());

  it.each([
    ["floor", [-3, -3, 0, 2, 2, NaN]],
    ["ceil", [-2, -2, 0, 3, 3, NaN]],
    ["int", [-2, -2, 0, 2, 2, NaN]],
    ["round", [-3, -2, 0, 2, 3, NaN]],
    ["sign", [-1, -1, 0, 1, 1, NaN]],
    ["isnan", [0, 0, 0, 0, 0, 1]],
  ])("%s on both sides of zero", (name, expected) =>
    expect([-2.5, -2.25, 0, 2.25, 2.5, NaN].map((x) => valueOf(`${name}(x)`, x))).toEqual(expected),
  );

  it("knows π and 2π", () => expect([valueOf("pi()"), valueOf("TMath::TwoPi()")]).toEqual([PI, 2 * PI]));

  it.each([-3, -1, 0, 1, 2])("phi_mpi_pi takes %d turns off an angle", (turns) => {
    for (const angle of [-3.1, -1, 0, 2, 3.1])
      expect(valueOf("phi_mpi_pi(x)", angle + 2 * PI * turns)).toBeCloseTo(angle, 12);
  });

  it("phi_mpi_pi holds −π, and not π", () =>
    expect([-PI, PI].map((x) => valueOf("phi_mpi_pi(x)", x))).toEqual([-PI, -PI]));
});

describe("a reduction", () => {
  it.each([
    ["Length$", [4, 1, 0, 2]],
    ["Sum$", [15, -2, 0, NaN]],
    ["Min$", [1, -2, NaN, NaN]],
    ["Max$", [7, -2, NaN, NaN]],
  ])("%s of several elements, of one, of none, and with an absent one", (name, expected) =>
    expect([[3, 7, 1, 4], [-2], [], [1, NaN]].map((x) => valueOf(`${name}(x)`, x))).toEqual(expected),
  );
});
