// Measurements whose numbers have closed forms: a perfect detector, known variances, and no bias.

export const plain = (data, keys = {}) => ({
  data,
  variance: data,
  response: data.map((_, i) => data.map((__, j) => Number(i === j))),
  responseKind: "probabilities",
  truthAxis: "columns",
  bins: "all",
  method: "ls",
  ...keys,
});

export const Z = 1.959963984540054;

/** The roots of (n − θd)² = z²(vn − 2θc + θ²vd). */
export function fieller(n, d, vn, vd, c = 0) {
  const [a, b, k] = [d * d - Z * Z * vd, n * d - Z * Z * c, n * n - Z * Z * vn];
  return [-1, 1].map((sign) => (b + sign * Math.sqrt(b * b - a * k)) / a);
}

export const endsOf = (result, bin = 0) => {
  const { lower, upper } = Object.values(result.methods)[0].intervals[bin];
  return [lower, upper];
};
