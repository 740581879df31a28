import { describe, expect, it } from "vitest";
import { ARITHMETIC, BITS, FUNCTIONS, SIGNS, withSign } from "../../../src/expressions/operations.js";

const BINARY = new Map([...ARITHMETIC, ...BITS, ...FUNCTIONS]);
// 2⁵³ + 1, which a double rounds.
const ODD = 9007199254740993n;

describe("an operation on integers of 64 bits", () => {
  it.each([
    ["+", ODD, 2n, 9007199254740995n],
    ["-", ODD, 2n, 9007199254740991n],
    ["*", ODD, 3n, 27021597764222979n],
    ["%", ODD, 10n, 3n],
    ["&", ODD, 3n, 1n],
    ["|", ODD, 3n, 9007199254740995n],
    ["^", ODD, 0n, 1n],
    ["^", 2n, 64n, 18446744073709551616n],
    ["^", 2n, 65n, undefined],
    ["^", 2n, -1n, undefined],
    ["<<", ODD, 1n, 18014398509481986n],
    ["<<", ODD, -1n, undefined],
    [">>", ODD, 0n, ODD],
    [">>", ODD, 53n, 1n],
    [">>", ODD, -1n, undefined],
    ["min", ODD, 5n, 5n],
    ["min", 5n, ODD, 5n],
    ["max", ODD, 5n, ODD],
    ["max", 5n, ODD, ODD],
    ["abs", -ODD, 0n, ODD],
    ["abs", ODD, 0n, ODD],
    ["sq", -3n, 0n, 9n],
    ["floor", ODD, 0n, ODD],
  ])("%s of %s and %s is %s", (name, x, y, expected) =>
    expect(BINARY.get(name).exactly(x, y)).toBe(expected),
  );

  it("has signs", () => expect(["-", "+"].map((sign) => SIGNS.get(sign).exactly(ODD))).toEqual([-ODD, ODD]));

  it("needs every digit only where the last ones decide", () => {
    const names = [...BINARY].filter(([, { needsDigits }]) => needsDigits).map(([name]) => name);
    expect(names.toSorted()).toEqual(["%", "&", ">>", "fmod", "|"]);
  });
});

describe("beside an absent or a zero operand", () => {
  it("0 & anything is 0", () => expect([BITS.get("&")(0, NaN), BITS.get("&")(NaN, 0)]).toEqual([0, 0]));

  it("hypot is absent even where the other side is infinite", () => {
    expect([FUNCTIONS.get("hypot")(NaN, Infinity), FUNCTIONS.get("hypot")(Infinity, NaN)]).toEqual([
      NaN,
      NaN,
    ]);
  });

  it("TMath::Sign takes zero as positive", () =>
    expect([0, -3].map((y) => withSign(-2, y))).toEqual([2, -2]));
});
