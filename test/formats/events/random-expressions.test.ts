import { expect, it } from "vitest";
import { entriesOf } from "../../support/event-chunk.js";
import { BOOLEAN_COLUMNS, randomEvents, randomExpressions } from "../../support/random-expressions.js";
import { seeded } from "../../support/seeded.js";

it.each([1, 2, 3])("random expressions agree with a plain evaluator (seed %i)", (seed) => {
  const random = seeded(seed);
  const events = randomEvents(random, 30);
  const columns = Object.fromEntries(
    Object.keys(events[0]).map((name) => [name, events.map((event) => event[name])]),
  );
  const traits = Object.fromEntries(BOOLEAN_COLUMNS.map((name) => [name, { isBoolean: true }]));
  const draw = randomExpressions(random);
  const written = (entries) =>
    entries.map((entry) => (Array.isArray(entry) ? `[${entry}]` : entry)).join(" ");
  for (let count = 0; count < 300; count++) {
    const { text, of } = draw();
    if (text.length > 2000) continue;
    expect(written(entriesOf(text, columns, traits)), text).toBe(written(events.map((event) => of(event))));
  }
});

it("random expressions in 64-bit words agree with bigints", () => {
  const random = seeded(4);
  const oneOf = (items) => items[Math.floor(random() * items.length)];
  const half = () => BigInt(Math.floor(random() * 2 ** 32));
  const word = () =>
    oneOf([(half() << 32n) + half(), -(half() << 31n) - 1n, 2n ** 60n + (half() % 3n), half()]);
  const events = Array.from({ length: 20 }, () => ({ a: word(), b: word() }));
  const columns = { a: events.map(({ a }) => a), b: events.map(({ b }) => b) };

  /** A text, and its value in each event. None leaves the range of ±2^64. */
  function draw(depth) {
    const fixed = 2n ** 63n + half();
    if (depth === 0)
      return oneOf([
        ["a", columns.a],
        ["b", columns.b],
        [`0x${fixed.toString(16)}`, events.map(() => fixed)],
      ]);
    const [[x, xs], [y, ys]] = [draw(depth - 1), draw(depth - 1)];
    const shift = BigInt(Math.floor(random() * 64));
    const [text, of] = oneOf([
      [`${x} & ${y}`, (p, q) => p & q],
      [`${x} | ${y}`, (p, q) => p | q],
      [`${x} >> ${shift}`, (p) => p >> shift],
      [`${x} & 1ULL << ${shift}`, (p) => p & (1n << shift)],
      [`${x} % 1000 * 7 - 3`, (p) => (p % 1000n) * 7n - 3n],
      [`(${x} >> 1) + (${y} >> 1)`, (p, q) => (p >> 1n) + (q >> 1n)],
      [`${x} < ${y} ? ${x} : ${y}`, (p, q) => (p < q ? p : q)],
      [`${x} == ${y} ? 5 : max(${x}, ${y})`, (p, q) => (p === q ? 5n : p > q ? p : q)],
    ]);
    return [`(${text})`, xs.map((p, k) => of(p, ys[k]))];
  }
  for (let count = 0; count < 300; count++) {
    const [text, expected] = draw(oneOf([1, 2]));
    expect(entriesOf(text, columns).map(BigInt).join(), text).toBe(expected.join());
  }
});
