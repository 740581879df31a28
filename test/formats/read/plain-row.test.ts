import fc from "fast-check";
import { expect, it } from "vitest";
import { readPlainRow } from "../../../src/formats/read/table/plain-row.js";
import { readAs } from "../../support/reading.js";

function read(line, width, separator = ",", takesPoint = true) {
  const row = new Float64Array(width);
  return readPlainRow(line, separator, takesPoint, new Uint8Array(width).fill(1), row) && [...row];
}

it("rounds every plain number as JavaScript does", () => {
  const cell = fc.stringMatching(/^[+-]?(\d{1,9}(\.\d{0,12})?|\.\d{1,20})([eE](-[0-3]?\d|\+?0?[0-6]))?$/);
  const property = fc.property(
    fc.array(cell, { minLength: 1 }),
    fc.constantFrom(..." ,;\t"),
    (cells, mark) => {
      expect(read(cells.join(mark), cells.length, mark)).toEqual(cells.map(Number));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it("leaves every other line to the full rules", () => {
  const cells = ["", " ", "-", ".", "1e", "1e+", "1.2.3", "1 2", "0x1", "1,2", "1,", "2 # note", "1e999"];
  for (const cell of [...cells, "9007199254740993"]) expect(read(`1,${cell}`, 2), cell).toBe(false);
  expect(read("1", 2)).toBe(false);
  expect(read("1;1.234", 2, ";", false)).toBe(false);
});

it("keeps a character that lies across two pieces of a file", async () => {
  const values = await readAs("a.csv", `x\n${"−1.5\n".repeat(40_000)}`, "x", "events");
  expect(new Set(values)).toEqual(new Set([-1.5]));
});
