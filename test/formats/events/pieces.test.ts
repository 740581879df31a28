import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkedKeys } from "../../../src/formats/analysis-file/keys.js";
import { fillOrdered, resolveKeys } from "../../../src/formats/analysis-file/resolve.js";
import { combined } from "../../../src/formats/events/arithmetic.js";
import { LOOPS } from "../../../src/formats/events/loops.js";
import { openFile } from "../../../src/formats/open-file.js";
import { Binning } from "../../../src/histogram/binning.js";
import { readInputs } from "../../../src/analysis/inputs/inputs.js";
import { Notes } from "../../../src/notes.js";
import { tree } from "../../support/root-objects.js";
import { writeRoot } from "../../support/root-writer.js";
import { seeded } from "../../support/seeded.js";

const ODD = [NaN, Infinity, -Infinity, 0, -0, 1, -1, 0.5, 1e300, 5e-324];

it("finds the bin that counting the edges finds", () => {
  const number = fc.oneof(fc.constantFrom(...ODD), fc.double(), fc.double({ min: 0, max: 1e-3 }));
  const property = fc.property(
    fc.array(number, { minLength: 2, maxLength: 30 }),
    fc.array(number),
    (given, others) => {
      const edges = Float64Array.from(new Set(given.filter((x) => !Number.isNaN(x)))).sort();
      fc.pre(edges.length > 1);
      const [values, bins] = [[...edges, ...others], edges.length - 1];
      const expected = values.map((x) => {
        const below = edges.filter((edge) => edge <= x).length;
        return Number.isNaN(x) ? -1 : below === 0 ? bins : below > bins ? bins + 1 : below - 1;
      });
      expect([...Binning.line("reco", edges).locate([values])]).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("gives in each loop of its own what the operation gives", () => {
  const pairs = ODD.flatMap((x) => ODD.map((y) => [x, y]));
  const [x, y] = [0, 1].map((k) => ({ values: Float64Array.from(pairs, (pair) => pair[k]) }));
  for (const operation of LOOPS.keys())
    expect([...combined(operation, x, y).values]).toEqual(pairs.map((pair) => operation(...pair)));
});

it.each([{}, { fBasketEntry: Array(10).fill(0) }])(
  "reads stretches of a tree across its baskets",
  async (members) => {
    const numbers = Array.from({ length: 1000 }, (_, k) => k);
    const vectors = numbers.map((k) => Array(k % 3).fill(k));
    const branches = {
      k: { type: "int", entries: numbers, members },
      v: { type: "vector<float>", entries: vectors, members },
    };
    const table = await (await openFile("a.root", writeRoot({ t: tree(branches) }))).events("t");
    const wanted = [
      [5, 8],
      [8, 9],
      [290, 520],
      [700, 800],
      [999, 1000],
    ];
    const found = [];
    for await (const { columns } of table.stretches(["k", "v"], wanted))
      found.push([[...columns.get("k").values], [...columns.get("v").values]]);
    expect(found).toEqual(wanted.map((range) => [numbers.slice(...range), vectors.slice(...range).flat()]));
  },
);

describe("a long list", () => {
  const SIZE = 100_000;
  const random = seeded(2);
  const column = (value) => new Float64Array(SIZE).map((_, k) => value(k));

  /** Tables that count the entries which are taken from them. */
  function locating(tables) {
    const taken = { entries: 0 };
    const tableOf = ({ x, weight }) => {
      function* stretches(_, wanted) {
        for (const [first, end] of wanted) {
          taken.entries += end - first;
          yield { entries: end - first, columns: new Map([["x", { values: x.subarray(first, end) }]]) };
        }
      }
      return { columns: ["x"], entries: x.length, weight, stretches };
    };
    const locate = async (source) => ({
      file: { events: async () => tableOf(tables[source]) },
      sha256: source,
      bytes: tables[source].x.length,
    });
    return { taken, locate: Object.assign(locate, { expand: async (source) => [source] }) };
  }
  const keysOf = (tables, scale = 1) =>
    checkedKeys(
      {
        events: { from: Object.keys(tables), truth: "x", reco: `x * ${scale}` },
        data: { from: Object.keys(tables), values: "x" },
        systematics: [{ name: "scale", up: { reco: "x * 1.1" } }],
        bins: [0, 0.5, 1],
      },
      "The analysis",
    );
  const many = (count, table) =>
    Object.fromEntries(Array.from({ length: count }, (_, k) => [`t${k}`, table]));

  it("is read once for all its variations and analyses, beside a small sample", async () => {
    const tables = many(20, { x: column(random) });
    const [{ taken, locate }, orders, analyses] = [locating(tables), [], []];
    for (const scale of [1, 0.9])
      analyses.push(await resolveKeys(keysOf(tables, scale), locate, { allowance: 0, orders }));
    expect(taken.entries).toBeLessThan(0.1 * 20 * SIZE);
    taken.entries = 0;
    await fillOrdered(orders);
    expect(taken.entries).toBe(20 * SIZE);
    for (const options of analyses) expect(options.events.read.count).toBe(20 * SIZE);
  });

  it("takes the weight of a table that its sample has missed", async () => {
    const x = column(random);
    const tables = { ...many(3, { x }), rare: { x: Float64Array.of(0.25), weight: 1000 }, last: { x } };
    const options = await resolveKeys(keysOf(tables), locating(tables).locate, { allowance: 0 });
    expect(options.data.read.sampledFrom).toBeGreaterThan(0);
    const { values, squaredWeights } = readInputs(options, new Notes()).counts;
    const total = (numbers) => numbers.reduce((sum, number) => sum + number);
    expect([total(values), total(squaredWeights)]).toEqual([4 * SIZE + 1000, 4 * SIZE + 1e6]);
  });

  it("is sampled evenly where it is sorted", async () => {
    const tables = { sorted: { x: new Float64Array(4 * SIZE).map((_, k) => k / (4 * SIZE)) } };
    const { values } = (await resolveKeys(keysOf(tables), locating(tables).locate, { allowance: 0 })).data;
    expect(Math.max(...values.subarray(1).map((value, k) => value - values[k]))).toBeLessThan(1e-3);
  });
});
