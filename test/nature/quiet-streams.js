// Stand-ins for a random stream, which show a bias with few toys or with none.
import { normalBelow } from "./quadrature.js";

/** Every count is its mean, and every pull is zero. */
export const NO_NOISE = { normal: () => 0, poisson: (mean) => mean };

/** From this mean on, the Cornish-Fisher series has the Poisson law's variance to 0.3%. */
const SERIES_FROM = 50;

function poissonQuantile(mean, deviate) {
  if (mean >= SERIES_FROM) return Math.round(mean + Math.sqrt(mean) * deviate + (deviate ** 2 - 1) / 6);
  let count = 0;
  let term = Math.exp(-mean);
  for (let left = normalBelow(deviate) - term; left > 0 && term > 0; left -= term) term *= mean / ++count;
  return count;
}

/**
 * Two equal streams, given the signs 1 and -1, fluctuate oppositely in every count. So what is linear in the noise
 * cancels in the mean of their two toys, and a bias stays. Events drawn one by one do not keep in step.
 */
export function mirrored(random, sign) {
  const normal = () => sign * random.normal();
  return { ...random, normal, poisson: (mean) => poissonQuantile(mean, normal()) };
}
