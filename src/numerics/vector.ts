type Values = ArrayLike<number>;

export function sum(values: Values): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(a: Float64Array, b: Float64Array): number {
  return dotAt(a, 0, b, 0, a.length);
}

export function norm(values: Float64Array): number {
  return Math.sqrt(dot(values, values));
}

export function largestMagnitude(values: Values): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    // Math.max is several times slower, and is called only where it may matter, as for a NaN.
    if (!(size <= largest)) largest = Math.max(largest, size);
  }
  return largest;
}

/** The vector whose i-th entry is `entry(i)`. */
export function tabulate(length: number, entry: (i: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = entry(i);
  return values;
}

export function scaled(values: Values, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = values[i] * factor;
  return result;
}

/** a + factor × b, as a new vector. */
export function plus(a: Float64Array, b: Float64Array, factor = 1): Float64Array {
  const result = a.slice();
  addAt(result, 0, b, 0, a.length, factor);
  return result;
}

/** The dot product of two stretches, given by their offsets. */
export function dotAt(a: Float64Array, aAt: number, b: Float64Array, bAt: number, length: number): number {
  // Two sums, so that one addition need not wait for the last.
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < length; i += 2) {
    even += a[aAt + i] * b[bAt + i];
    odd += a[aAt + i + 1] * b[bAt + i + 1];
  }
  if (i < length) even += a[aAt + i] * b[bAt + i];
  return even + odd;
}

/** Adds factor × a stretch of `source` to a stretch of `target`. */
export function addAt(
  target: Float64Array,
  targetAt: number,
  source: Float64Array,
  sourceAt: number,
  length: number,
  factor: number,
): void {
  for (let i = 0; i < length; i++) target[targetAt + i] += factor * source[sourceAt + i];
}

/** Applies a Givens rotation to two stretches. */
export function rotateAt(
  a: Float64Array,
  aAt: number,
  b: Float64Array,
  bAt: number,
  length: number,
  cos: number,
  sin: number,
): void {
  for (let i = 0; i < length; i++) {
    const first = a[aAt + i];
    const second = b[bAt + i];
    a[aAt + i] = cos * first + sin * second;
    b[bAt + i] = cos * second - sin * first;
  }
}

/** The entrywise product, as a new vector. */
export function times(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < result.length; i++) result[i] = a[i] * b[i];
  return result;
}

/** The entrywise quotient, with zero where the divisor is zero. */
export function over(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < result.length; i++) if (b[i] !== 0) result[i] = a[i] / b[i];
  return result;
}

/** Σ weight × a × b. */
export function weightedDot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * a[i] * b[i];
  return total;
}

/** The sum of the values at each list of indices. */
export function sumsOver(values: Values, groups: readonly (readonly number[])[]): Float64Array {
  return Float64Array.from(groups, (members) => members.reduce((total, i) => total + (values[i] ?? 0), 0));
}
