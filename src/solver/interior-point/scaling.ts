import { dotAt } from "../../numerics/vector.js";

/**
 * The algebra of the cone (q non-negative entries, then one second-order cone), and its Nesterov–Todd scaling:
 * the W with Wz = W⁻¹s = λ. The formulas are those of Vandenberghe's "The CVXOPT linear and quadratic cone
 * program solvers".
 */
export class Scaling {
  readonly lambda: Float64Array;
  /** W's diagonal on the linear rows, then the unit hyperbolic vector that defines it on the second-order cone. */
  readonly w: Float64Array;
  /** The size of W on the second-order cone. */
  eta = 1;
  /** The entries of the second-order cone after its first. */
  private readonly tail: number;

  constructor(
    private readonly q: number,
    size: number,
  ) {
    this.lambda = new Float64Array(size);
    this.w = new Float64Array(size);
    this.tail = size - q - 1;
  }

  /** Returns false where rounding has put s or z on the boundary. */
  update(s: Float64Array, z: Float64Array): boolean {
    const { q, w, lambda } = this;
    for (let i = 0; i < q; i++) w[i] = Math.sqrt(s[i] / z[i]);
    const sSize = Math.sqrt(this.determinant(s));
    const zSize = Math.sqrt(this.determinant(z));
    const gamma = Math.sqrt((1 + dotAt(s, q, z, q, this.tail + 1) / (sSize * zSize)) / 2);
    for (let i = q + 1; i < w.length; i++) w[i] = (s[i] / sSize - z[i] / zSize) / (2 * gamma);
    w[q] = Math.sqrt(1 + dotAt(w, q + 1, w, q + 1, this.tail));
    this.eta = Math.sqrt(sSize / zSize);
    lambda.set(z);
    this.multiply(lambda);
    return this.eta > 0 && Number.isFinite(this.eta) && this.determinant(lambda) > 0;
  }

  /** x becomes Wx. */
  multiply(x: Float64Array): void {
    for (let i = 0; i < this.q; i++) x[i] *= this.w[i];
    this.boost(x, 1, this.eta);
  }

  /** x becomes W⁻¹x. */
  divide(x: Float64Array): void {
    for (let i = 0; i < this.q; i++) x[i] /= this.w[i];
    this.boost(x, -1, 1 / this.eta);
  }

  /** target −= a ∘ b, the cone's Jordan product. */
  subtractProduct(target: Float64Array, a: Float64Array, b: Float64Array): void {
    const { q } = this;
    for (let i = 0; i < q; i++) target[i] -= a[i] * b[i];
    target[q] -= dotAt(a, q, b, q, this.tail + 1);
    for (let i = q + 1; i < target.length; i++) target[i] -= a[q] * b[i] + b[q] * a[i];
  }

  /** x becomes the d with λ ∘ d = x. */
  divideByLambda(x: Float64Array): void {
    const { q, lambda } = this;
    for (let i = 0; i < q; i++) x[i] /= lambda[i];
    x[q] = (lambda[q] * x[q] - dotAt(lambda, q + 1, x, q + 1, this.tail)) / this.determinant(lambda);
    for (let i = q + 1; i < x.length; i++) x[i] = (x[i] - x[q] * lambda[i]) / lambda[q];
  }

  /** The reciprocal of the longest step from λ along d that stays in the cone; at most 0 where any step does. */
  inverseStep(d: Float64Array): number {
    const { q, lambda } = this;
    let inverse = 0;
    for (let i = 0; i < q; i++) if (-d[i] > inverse * lambda[i]) inverse = -d[i] / lambda[i];
    const size = Math.sqrt(this.determinant(lambda));
    const head = (lambda[q] * d[q] - dotAt(lambda, q + 1, d, q + 1, this.tail)) / size;
    const shift = (head + d[q]) / (lambda[q] + size);
    let rest = 0;
    for (let i = q + 1; i < d.length; i++) rest += (d[i] - shift * lambda[i]) ** 2;
    return Math.max(inverse, (Math.sqrt(rest) - head) / size);
  }

  private determinant(x: Float64Array): number {
    const rest = Math.sqrt(dotAt(x, this.q + 1, x, this.q + 1, this.tail));
    return (x[this.q] - rest) * (x[this.q] + rest);
  }

  private boost(x: Float64Array, sign: number, factor: number): void {
    const { q, w, tail } = this;
    const overlap = dotAt(w, q + 1, x, q + 1, tail);
    const shift = sign * x[q] + overlap / (1 + w[q]);
    x[q] = factor * (w[q] * x[q] + sign * overlap);
    for (let i = 1; i <= tail; i++) x[q + i] = factor * (x[q + i] + shift * w[q + i]);
  }
}
