// Random expressions, each with its text and a plain function of one event. It follows docs/inputs.md, and
// shares no code with src/. A value is a number or a list of numbers, and NaN is absent.

const isAbsent = Number.isNaN;
const truth = (holds, ...operands) => (operands.some(isAbsent) ? NaN : Number(holds));
const both = (a, b) => (a === 0 || b === 0 ? 0 : truth(true, a, b));
const isTrue = (a) => a !== 0 && !isAbsent(a);
const either = (a, b) => (isTrue(a) || isTrue(b) ? 1 : truth(false, a, b));

function each(operate, ...values) {
  const list = values.find(Array.isArray);
  if (!list) return operate(...values);
  return list.map((_, k) => operate(...values.map((value) => (Array.isArray(value) ? value[k] : value))));
}

/** How tightly each operator binds, as in C, and what it does. */
const ARITHMETIC = {
  "+": [9, (a, b) => a + b],
  "-": [9, (a, b) => a - b],
  "*": [10, (a, b) => a * b],
  "/": [10, (a, b) => a / b],
  "%": [10, (a, b) => a % b],
};
const COMPARISONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => !(a > b),
  ">": (a, b) => b < a,
  ">=": (a, b) => !(a < b),
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};
const LOGIC = { "||": [1, either], "&&": [2, both], "|": [3, either], "&": [5, both] };
const FUNCTIONS = {
  abs: (a) => (a < 0 ? -a : a + 0),
  "TMath::Sqrt": Math.sqrt,
  floor: Math.floor,
  sq: (a) => a * a,
  min: (a, b) => Math.min(a, b),
  "std::max": (a, b) => Math.max(a, b),
};
const [COMPARISON, PREFIX, POWER, ATOM] = [6, 11, 12, 13];

export function randomEvents(random, count) {
  const whole = (below) => Math.floor(random() * below);
  const number = () => (random() < 0.12 ? NaN : (whole(25) - 8) / 2);
  const list = (length, draw) => Array.from({ length }, draw);
  return list(count, (_, entry) => {
    const [jets, muons] = [whole(5), whole(3)];
    return {
      entry,
      met: number(),
      n: whole(4),
      passed: whole(2),
      pt: list(jets, number),
      eta: list(jets, number),
      tagged: list(jets, () => whole(2)),
      match: list(jets, () => whole(4) - 1),
      mu: list(muons, number),
      iso: list(muons, () => whole(2)),
    };
  });
}

export const BOOLEAN_COLUMNS = ["passed", "tagged", "iso"];

/** Gives a function that draws an expression: `{ text, of(event) }`. */
export function randomExpressions(random) {
  const oneOf = (items) => items[Math.floor(random() * items.length)];
  // `of` takes the event, and what to make of Max$ and Min$ of nothing: "zero", "bound" or, by default, absent.
  const node = (text, of, binds = ATOM) => ({ text, of, binds });
  const inside = (part, least) => (part.binds < least || random() < 0.1 ? `(${part.text})` : part.text);
  const column = (name) => node(name, (event) => event[name]);
  const asTest = (part) => (event) => part.of(event, "zero");

  // A shape draws columns that can be paired with each other.
  const shape = (numbers, tests) => ({
    number: () => column(oneOf(numbers)),
    test: () => column(oneOf(tests)),
  });
  const SINGLE = shape(["met", "n"], ["passed"]);
  const [JETS, MUONS] = [shape(["pt", "eta"], ["tagged"]), shape(["mu"], ["iso"])];

  function subscripted(base, text, take) {
    const wrap = (part) => node(`${inside(part, ATOM)}[${text}]`, (event) => take(part.of(event), event));
    return { number: () => wrap(number(base, 1)), test: () => wrap(base.test()) };
  }

  function vectorShape(depth) {
    if (depth <= 0) return oneOf([JETS, MUONS]);
    const base = vectorShape(depth - 1);
    return oneOf([
      () => base,
      () => {
        const mask = test(base, depth);
        return subscripted(base, mask.text, (list, event) => list.filter((_, k) => mask.of(event)[k] === 1));
      },
      () => {
        const [start, end] = [oneOf([undefined, 0, 1, -2]), oneOf([undefined, 1, 3, -1])];
        return subscripted(base, `${start ?? ""}:${end ?? ""}`, (list) => list.slice(start, end));
      },
      () => {
        const limit = oneOf([1, 2]);
        return subscripted(base, `Iteration$ < ${limit}`, (list) => list.slice(0, limit));
      },
      () => subscripted(base, "match", (list, { match }) => match.map((k) => list[k] ?? NaN)),
    ])();
  }

  function literal() {
    const value = oneOf([0, 1, 2, 3, 0.5, 10]);
    return node(value === 10 ? oneOf(["0xA", "1e1", "10u"]) : String(value), () => value);
  }

  /** Two operands, of which one at least has the shape. */
  function pair(draw, own, depth) {
    const parts = [draw(own, depth - 1), draw(oneOf([own, SINGLE]), depth - 1)];
    return random() < 0.5 ? parts : parts.reverse();
  }

  function reduction(depth) {
    const own = vectorShape(depth - 1);
    const [elements, condition] = [number(own, depth - 1), test(own, depth - 1)];
    const extreme = (list, sign, reading) => {
      if (list.length > 0) return sign > 0 ? Math.max(...list) : Math.min(...list);
      return { zero: 0, bound: -sign * Infinity }[reading] ?? NaN;
    };
    const [name, sign] = oneOf([
      ["Max", 1],
      ["Min", -1],
    ]);
    const total = (part) => node(`Sum$(${part.text})`, (event) => part.of(event).reduce((a, b) => a + b, 0));
    return oneOf([
      node(`Length$(${elements.text})`, (event) => elements.of(event).length),
      total(elements),
      total(condition),
      node(`Sum$(Iteration$ * ${inside(elements, PREFIX)})`, (event) =>
        elements.of(event).reduce((sum, value, k) => sum + k * value, 0),
      ),
      node(`${name}$(${elements.text})`, (event, reading) => extreme(elements.of(event), sign, reading)),
      node(`${name}If$(${elements.text}, ${condition.text})`, (event, reading) =>
        extreme(
          elements.of(event).filter((_, k) => condition.of(event)[k] === 1),
          sign,
          reading,
        ),
      ),
      node(`${inside(elements, ATOM)}[1]`, (event) => elements.of(event)[1] ?? NaN),
      node(`${inside(elements, ATOM)}[n - 1]`, (event) => elements.of(event)[event.n - 1] ?? NaN),
    ]);
  }

  function number(own, depth) {
    if (depth <= 1) {
      if (own !== SINGLE) return own.number();
      return oneOf([own.number, literal, literal, () => node("Entry$", ({ entry }) => entry)])();
    }
    if (own === SINGLE && random() < 0.5) return reduction(depth);
    const [a, b] = pair(number, own, depth);
    const x = number(own, depth - 1);
    const applied =
      (operate, ...parts) =>
      (event, reading) =>
        each(operate, ...parts.map((part) => part.of(event, reading)));
    const arithmetic = () => {
      const [operator, [binds, operate]] = oneOf(Object.entries(ARITHMETIC));
      return node(`${inside(a, binds)} ${operator} ${inside(b, binds + 1)}`, applied(operate, a, b), binds);
    };
    return oneOf([
      arithmetic,
      arithmetic,
      () =>
        node(
          `-${inside(x, PREFIX)}`,
          applied((value) => -value, x),
          PREFIX,
        ),
      () =>
        node(
          `${inside(x, ATOM)}${oneOf(["^", "**"])}2`,
          applied((value) => value ** 2, x),
          POWER,
        ),
      () => {
        const [name, operate] = oneOf(Object.entries(FUNCTIONS));
        const parts = operate.length === 1 ? [x] : [a, b];
        return node(`${name}(${parts.map(({ text }) => text).join(", ")})`, applied(operate, ...parts));
      },
      () =>
        node(`Alt$(${a.text}, ${b.text})`, (event) =>
          each((first, other) => (isAbsent(first) ? other : first), a.of(event), b.of(event)),
        ),
      () => {
        const condition = test(oneOf([own, SINGLE]), depth - 1);
        const choose = (holds, yes, no) => (isAbsent(holds) ? NaN : holds ? yes : no);
        return node(`${inside(condition, 1)} ? ${a.text} : ${b.text}`, applied(choose, condition, a, b), 0);
      },
    ])();
  }

  function comparison(own, depth) {
    const [a, b] = pair(number, own, depth + 1);
    const [operator, holds] = oneOf(Object.entries(COMPARISONS));
    const verdicts = (event, reading) =>
      each((x, y) => truth(holds(x, y), x, y), a.of(event, reading), b.of(event, reading));
    const agreed = (ofZero, ofBound) => (isAbsent(ofBound) || ofBound === ofZero ? ofZero : NaN);
    const of = ["==", "!="].includes(operator)
      ? (event) => verdicts(event, "zero")
      : (event) => each(agreed, verdicts(event, "zero"), verdicts(event, "bound"));
    return node(`${inside(a, 9)} ${operator} ${inside(b, 9)}`, of, COMPARISON);
  }

  function test(own, depth) {
    if (depth <= 1) return random() < 0.3 ? own.test() : comparison(own, 1);
    return oneOf([
      () => comparison(own, depth),
      () => comparison(own, depth),
      () => {
        const [a, b] = pair(test, own, depth);
        const [operator, [binds, operate]] = oneOf(Object.entries(LOGIC));
        const text = `${inside(a, binds)} ${operator} ${inside(b, binds + 1)}`;
        return node(text, (event) => each(operate, a.of(event), b.of(event)), binds);
      },
      () => {
        const x = oneOf([test, number])(own, depth - 1);
        const of = (event) => each((value) => truth(value === 0, value), asTest(x)(event));
        // Beside a comparison, it is always in parentheses.
        return node(`!${inside(x, PREFIX)}`, of, COMPARISON);
      },
      () => {
        const x = number(own, depth - 1);
        return node(`isnan(${x.text})`, (event) => each((value) => Number(isAbsent(value)), x.of(event)));
      },
    ])();
  }

  return () =>
    oneOf([number, test])(random() < 0.5 ? SINGLE : vectorShape(oneOf([0, 1, 2])), oneOf([2, 3, 4]));
}
