/** Gauss–Legendre with three points, on the unit interval. */
const NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
const SETTLED = 1e-5;
/** What is left of the change between two rules where the points run out, for a step or a mild pole. */
const GOOD_ENOUGH = 0.02;
const MOST_POINTS = 5000;

type Range = readonly [number, number] | readonly number[];

/** Over a box, whose ends may be infinite. NaN where finer rules do not settle, as at a pole. */
export function integralOver(density: (point: Float64Array) => number, box: readonly Range[]): number {
  const point = new Float64Array(box.length);
  const summed = (rules: ReturnType<typeof ruleOf>[], axis: number): number =>
    axis === rules.length
      ? density(point)
      : rules[axis].reduce((total, { x, weight }) => {
          point[axis] = x;
          return total + weight * summed(rules, axis + 1);
        }, 0);
  let previous = NaN;
  for (let parts = 1; ; parts *= 2) {
    const integral = summed(
      box.map((range) => ruleOf(range, parts)),
      0,
    );
    const change = Math.abs(integral - previous);
    // A narrow peak can lie between all the points of a coarse rule.
    if (change < SETTLED * Math.abs(integral)) return integral;
    if (parts > 1 && (NODES.length * 2 * parts) ** box.length > MOST_POINTS)
      return change <= GOOD_ENOUGH * Math.abs(integral) ? integral : NaN;
    previous = integral;
  }
}

function ruleOf(range: Range, parts: number): { x: number; weight: number }[] {
  return Array.from({ length: parts * NODES.length }, (_, k) => {
    const node = k % NODES.length;
    const { x, slope } = mapped(range, (Math.floor(k / NODES.length) + NODES[node]) / parts);
    return { x, weight: (slope * WEIGHTS[node]) / parts };
  });
}

/** From the unit interval onto the range: by equal factors where it is positive, since spectra fall as powers. */
function mapped([low, high]: Range, t: number): { x: number; slope: number } {
  if (low === -Infinity && high === Infinity)
    return { x: Math.tan(Math.PI * (t - 0.5)), slope: Math.PI / Math.sin(Math.PI * t) ** 2 };
  if (low === -Infinity || high === Infinity) {
    const [edge, sign] = high === Infinity ? [low, 1] : [high, -1];
    const scale = Math.abs(edge) || 1;
    return { x: edge + (sign * scale * t) / (1 - t), slope: scale / (1 - t) ** 2 };
  }
  if (low <= 0) return { x: low + t * (high - low), slope: high - low };
  const x = low * (high / low) ** t;
  return { x, slope: x * Math.log(high / low) };
}
