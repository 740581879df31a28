// NaN is an absent value. It makes the result absent too, unless the other operand of && or || settles it.

type Calculation = (x: number, y: number) => number;

export interface Operation {
  (x: number, y: number): number;
  /** The same for integers of 64 bits, where the result is an integer. */
  exactly?: (x: bigint, y: bigint) => bigint | undefined;
  /** Whether the last digits of an operand decide the result, so that a rounded one will not do. */
  needsDigits?: boolean;
}

const exact = (calculation: Calculation, exactly: Operation["exactly"], needsDigits = false): Operation =>
  Object.assign(calculation, { exactly, needsDigits });

const known = (x: number, y: number, holds: boolean): number =>
  Number.isNaN(x) || Number.isNaN(y) ? NaN : +holds;

export const COMPARISONS = new Map<string, Operation>([
  ["<", (x, y) => known(x, y, x < y)],
  ["<=", (x, y) => known(x, y, x <= y)],
  [">", (x, y) => known(x, y, x > y)],
  [">=", (x, y) => known(x, y, x >= y)],
  ["==", (x, y) => known(x, y, x === y)],
  ["!=", (x, y) => known(x, y, x !== y)],
]);

export const and: Operation = (x, y) => (x === 0 || y === 0 ? 0 : known(x, y, true));
export const or: Operation = (x, y) => (x || y ? 1 : known(x, y, false));
export const not: Operation = (x) => known(x, x, x === 0);

export const LOGIC = new Map<string, Operation>([
  ["&&", and],
  ["||", or],
]);

/** JavaScript's own bit operators have 32 bits, so they get each half of a word in turn. */
function inHalves(x: number, y: number, operate: Calculation): number {
  if (!Number.isFinite(x + y)) return NaN;
  return 2 ** 32 * operate(Math.floor(x / 2 ** 32), Math.floor(y / 2 ** 32)) + (operate(x, y) >>> 0);
}

export const BITS = new Map<string, Operation>([
  [
    "&",
    exact(
      (x, y) => (x === 0 || y === 0 ? 0 : inHalves(x, y, (a, b) => a & b)),
      (x, y) => x & y,
      true,
    ),
  ],
  [
    "|",
    exact(
      (x, y) => inHalves(x, y, (a, b) => a | b),
      (x, y) => x | y,
      true,
    ),
  ],
]);

/** A larger shift or power leaves the 64 bits, and would take long. */
const isSmall = (exponent: bigint): boolean => exponent >= 0n && exponent <= 64n;
const power = exact(
  (x, y) => (Number.isNaN(x) ? NaN : x ** y),
  (x, y) => (isSmall(y) ? x ** y : undefined),
);
const remainder = exact(
  (x, y) => x % y,
  (x, y) => x % y,
  true,
);
const absolute = exact(
  (x) => Math.abs(x),
  (x) => (x < 0n ? -x : x),
);
const rounding = (round: (x: number) => number): Operation =>
  exact(
    (x) => round(x),
    (x) => x,
  );

export const ARITHMETIC = new Map<string, Operation>([
  [
    "+",
    exact(
      (x, y) => x + y,
      (x, y) => x + y,
    ),
  ],
  [
    "-",
    exact(
      (x, y) => x - y,
      (x, y) => x - y,
    ),
  ],
  [
    "*",
    exact(
      (x, y) => x * y,
      (x, y) => x * y,
    ),
  ],
  ["/", (x, y) => x / y],
  ["%", remainder],
  ["^", power],
  ["**", power],
  [
    "<<",
    exact(
      (x, y) => Math.trunc(x) * 2 ** y,
      (x, y) => (isSmall(y) ? x << y : undefined),
    ),
  ],
  [
    ">>",
    exact(
      (x, y) => Math.floor(x / 2 ** y),
      (x, y) => (y >= 0n ? x >> y : undefined),
      true,
    ),
  ],
]);

export const SIGNS = new Map<string, Operation>([
  [
    "-",
    exact(
      (x) => -x,
      (x) => -x,
    ),
  ],
  [
    "+",
    exact(
      (x) => x,
      (x) => x,
    ),
  ],
]);

const OF_MATH = [
  ...(["sqrt", "cbrt", "exp", "log", "log2", "log10"] as const),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "atan2"] as const),
  ...(["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const),
];

/** By their names in lower case, without TMath:: or std::. Each takes as many arguments as it declares. */
export const FUNCTIONS = new Map<string, Operation>([
  ...OF_MATH.map((name): [string, Operation] => [name, Math[name].bind(Math)]),
  ["abs", absolute],
  ["fabs", absolute],
  [
    "min",
    exact(
      (x, y) => Math.min(x, y),
      (x, y) => (x < y ? x : y),
    ),
  ],
  [
    "max",
    exact(
      (x, y) => Math.max(x, y),
      (x, y) => (x > y ? x : y),
    ),
  ],
  // Math.hypot is infinite if one side is, even where the other is absent.
  ["hypot", (x, y) => (Number.isNaN(x) || Number.isNaN(y) ? NaN : Math.hypot(x, y))],
  ["pow", power],
  ["power", power],
  ["fmod", remainder],
  [
    "sq",
    exact(
      (x) => x * x,
      (x) => x * x,
    ),
  ],
  ["floor", rounding(Math.floor)],
  ["ceil", rounding(Math.ceil)],
  ["int", rounding(Math.trunc)],
  ["round", rounding((x) => Math.sign(x) * Math.round(Math.abs(x)))],
  ["sign", Math.sign],
  ["pi", () => Math.PI],
  ["twopi", () => 2 * Math.PI],
  ["phi_mpi_pi", (x) => x - 2 * Math.PI * Math.floor(x / (2 * Math.PI) + 0.5)],
]);

/** TMath::Sign: the size of x with the sign of y. */
export const withSign: Operation = (x, y) => Math.abs(x) * (y === 0 ? 1 : Math.sign(y));
