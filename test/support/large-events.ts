import { seeded } from "./seeded.js";

/** A NumPy record array of a falling x, its smeared y and a weight w. It is quick to write in millions. */
export function npyOf(seed, count) {
  const random = seeded(seed);
  const rows = new Float64Array(3 * count);
  for (let k = 0; k < rows.length; k += 3) {
    rows[k] = -2 * Math.log(random());
    rows[k + 1] = rows[k] + 0.4 * (random() - 0.5);
    rows[k + 2] = 0.5 + random();
  }
  const header = `{'descr': [('x', '<f8'), ('y', '<f8'), ('w', '<f8')], 'fortran_order': False, 'shape': (${count},), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, "latin1");
  return Buffer.concat([start, new Uint8Array(rows.buffer)]);
}
