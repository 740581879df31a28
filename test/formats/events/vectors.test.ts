import { describe, expect, it } from "vitest";
import { entriesOf } from "../../support/event-chunk.js";

const COLUMNS = {
  met: [60, 10, 70],
  pt2: [NaN, NaN, 5],
  flag: [1, 0, 1],
  bits: [4, 6, 1],
  pt: [[50, 20, 40], [], [NaN, 10]],
  w: [[1, 2, 3], [], [4, 5]],
  tagged: [[true, true, false], [], [false, true]],
  good: [[1, 1, 0], [], [0, 1]],
  word: [2n ** 60n + 1n, 2n ** 60n, 2n ** 64n - 1n],
  words: [[2n ** 60n + 1n, 2n ** 60n + 2n], [], [7n]],
  rounded: [2 ** 60, 1, 2],
};
const valueOf = (text) => entriesOf(text, COLUMNS);

describe("an expression in vectors and words", () => {
  it.each([
    ["pt[pt > 30]", [[50, 40], [], []]],
    ["pt[tagged] * w[tagged]", [[50, 40], [], [50]]],
    ["pt[~tagged & (w > 1)]", [[40], [], [NaN]]],
    ["w[(pt > 15) * tagged]", [[1, 2], [], []]],
    ["w[good != 0]", [[1, 2], [], [5]]],
    ["w[int(good)]", [[2, 2, 1], [], [4, 5]]],
    ["pt[pt > 30][1]", [40, NaN, NaN]],
    ["Sum$(w[pt < 45]) + 100 * Length$(pt[pt < 45])", [205, 0, 105]],
    ["w[1:101]", [[2, 3], [], [5]]],
    ["w[:-1]", [[1, 2], [], [4]]],
    ["w[:][0]", [1, NaN, 4]],
    ["w * (Iteration$ + 1)", [[1, 4, 9], [], [4, 10]]],
    ["w[Iteration$ % 2 == 0]", [[1, 3], [], [4]]],
    ["MaxIf$(w, tagged) + MinIf$(w, met > 65)", [NaN, NaN, 9]],
    ["MaxIf$(met, flag)", [60, NaN, 70]],
    ["Entry$ + LocalEntry$", [0, 2, 4]],
    ["(met > 50) | (pt2 > 25)", [1, NaN, 1]],
    ["met > 50 & pt2 > 25", [NaN, 0, 0]],
    ["flag | (pt2 > 25)", [1, NaN, 1]],
    ["(bits & 0x4) == 0b100", [1, 1, 0]],
    ["met > 50?.5:1", [0.5, 1, 0.5]],
    ["+-bits^2", [-16, -36, -1]],
    ["word & 1", [1, 0, 1]],
    ["word % 2 == 0", [0, 1, 0]],
    ["word == 1152921504606846977", [1, 0, 0]],
    ["word > 2^60", [1, 0, 1]],
    ["word - (1 << 60) < 2", [1, 1, 0]],
    ["words - word", [[0, 1], [], [7n - (2n ** 64n - 1n)]]],
    ["Max$(words) & 3", [2, NaN, 3]],
    ["words[words > word] & 3", [[2], [], []]],
  ])("%s", (text, expected) => expect(valueOf(text)).toEqual(expected));

  it.each([
    ["pt[met > 30]", "true or false for a whole entry"],
    ["pt[good]", "may be meant as a mask"],
    ["pt[w & 2]", "may be meant as a mask"],
    ["pt[words > 0]", "vectors of 3 and 2 elements"],
    ["pt[tagged] * w", "with one mask for all"],
    ["pt[-1]", "Length$(x) - 1"],
    ["pt[::2]", "no step"],
    ["pt[:met]", "whole numbers, written out"],
    ["pt[1, 0]", "its own brackets"],
    ["pt[0].x", "a dot follows an index"],
    ["bits & 4 == 4", "in C, and"],
    ["met > 50 | flag", "in C, and"],
    ["bits & (met > 50)", "last bit alone"],
    ["met / 7 & 1", "whole numbers"],
    ["~flag", "Write !x"],
    ["!met > 50", "Write !(x > a)"],
    ["flag == bits == 1", "a == b && b == c"],
    ["(met > 1) ^ (pt2 > 1)", "exclusive or"],
    ["rounded & 1", "was rounded"],
    ["rounded == word", "was rounded"],
    ["floor(word / 1024) % 2", "was rounded"],
    ["(word << 8) & 256", "was rounded"],
    ["Iteration$ + met", "no vector to run over"],
    ["Entries$", "no variable Entries$"],
  ])("refuses %s", (text, message) => expect(() => valueOf(text)).toThrow(message));

  it.each([
    ["signs", `${"-".repeat(1990)}met`, "operators in a row"],
    ["powers", `${"2^".repeat(990)}met`, "operators in a row"],
    ["choices", `${"1?2:".repeat(490)}met`, "operators in a row"],
    ["indices", `w${"[:]".repeat(600)}`, "operators in a row"],
    ["parentheses", `${"(".repeat(990)}met${")".repeat(990)}`, "brackets go more than 64 deep"],
    ["brackets", "[".repeat(1990), "brackets go more than 64 deep"],
  ])("refuses a heap of %s", (_, text, message) => expect(() => valueOf(text)).toThrow(message));

  it("may be a long sum", () => expect(valueOf(Array(390).fill("flag").join("+"))).toEqual([390, 0, 390]));
});

describe("Max$ and Min$ of nothing", () => {
  it.each([
    ["Max$(w)", NaN],
    ["Max$(w) + met", NaN],
    ["Max$(w) < 30", 1],
    ["30 >= Max$(abs(w)) / 1000", 1],
    ["Max$(w) > 30", 0],
    ["!(MaxIf$(w, tagged) > 30)", 1],
    ["Max$(tagged) == 0", 1],
    ["!Max$(good)", 1],
    ["Min$(w) > -2.5", 1],
    ["Min$(w) > 0.4", NaN],
    ["Min$(w) < 0.4", NaN],
    ["Alt$(Min$(w), 99) > 0.4", 1],
    ["Max$(w) < 30 ? Max$(w) : 1", NaN],
  ])("make %s %d", (text, expected) => expect(valueOf(text)[1]).toBe(expected));
});

describe("an array of several axes", () => {
  // Each number spells its indices, from 1.
  const columns = {
    p: [
      [
        [11, 12, 13],
        [21, 22, 23],
      ],
      [[11, 12, 13]],
      [],
    ],
    c: Array(3).fill([
      [
        [111, 112],
        [121, 122],
      ],
      [
        [211, 212],
        [221, 222],
      ],
    ]),
    keep: [[false, true], [true], []],
    flat: [[1, 2, 3, 4, 5, 6], [1, 2, 3], []],
  };
  const of = (text) => entriesOf(text, columns, { p: { inner: [3] }, c: { inner: [2, 2] } });

  it.each([
    ["p[1][0]", [21, NaN, NaN]],
    ["p[0][3]", [NaN, NaN, NaN]],
    [
      "(2 * p)[1]",
      [
        [42, 44, 46],
        [NaN, NaN, NaN],
        [NaN, NaN, NaN],
      ],
    ],
    ["p[][2]", [[13, 23], [13], []]],
    ["p[1:]", [[21, 22, 23], [], []]],
    ["p[keep][][0]", [[21], [11], []]],
    ["p[p > 12]", [[13, 21, 22, 23], [13], []]],
    ["Length$(p)", [6, 3, 0]],
    ["c[1][0][1]", [212, 212, 212]],
    ["c[][1][0]", Array(3).fill([121, 221])],
    ["c[][][1]", Array(3).fill([112, 122, 212, 222])],
    ["c[1][][0]", Array(3).fill([211, 221])],
  ])("gives %s", (text, expected) => expect(of(text)).toEqual(expected));

  it.each([
    ["p + flat", "shapes [][3] and []"],
    ["p[0][0][0]", "no vector"],
    ["p[][][0]", "more indices than"],
    ["p[][0:1]", "one whole number"],
  ])("refuses %s", (text, message) => expect(() => of(text)).toThrow(message));
});
