export function inner(a: Float64Array, aAt: number, b: Float64Array, bAt: number, count: number): number {
  let total = 0;
  const end = aAt + count;
  for (; aAt + 3 < end; aAt += 4, bAt += 4)
    total += a[aAt] * b[bAt] + a[aAt + 1] * b[bAt + 1] + (a[aAt + 2] * b[bAt + 2] + a[aAt + 3] * b[bAt + 3]);
  for (; aAt < end; aAt++, bAt++) total += a[aAt] * b[bAt];
  return total;
}

/** The largest magnitude, or NaN where there is one. */
export function largestEntry(x: Float64Array): number {
  let largest = 0;
  for (let j = 0; j < x.length; j++) {
    const size = Math.abs(x[j]);
    if (size > largest) largest = size;
    else if (Number.isNaN(size)) return NaN;
  }
  return largest;
}

export function length(x: Float64Array): number {
  return Math.sqrt(inner(x, 0, x, 0, x.length));
}
