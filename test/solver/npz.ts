import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";

/** The numeric arrays in an archive, nested by axis. The library's own reader stops at two axes. */
export function readNpz(path) {
  const members = Object.entries(unzipSync(readFileSync(path))).flatMap(([name, bytes]) => {
    const start = 10 + bytes[8] + 256 * bytes[9];
    const header = Buffer.from(bytes.subarray(10, start)).toString();
    const Type = { f8: Float64Array, i4: Int32Array }[header.match(/'descr': '.(\w+)'/)[1]];
    if (!Type) return [];
    const shape = header.match(/\((.*)\)/)[1].match(/\d+/g) ?? [1];
    const values = Float64Array.from(new Type(bytes.slice(start).buffer));
    return [[name.replace(".npy", ""), nested(values, shape.map(Number), header.includes("True"))]];
  });
  return Object.fromEntries(members);
}

function nested(values, [count, ...rest], isFortran) {
  if (rest.length === 0) return values;
  const size = values.length / count;
  const part = (k) =>
    isFortran ? values.filter((_, at) => at % count === k) : values.subarray(k * size, (k + 1) * size);
  return Array.from({ length: count }, (_, k) => nested(part(k), rest, isFortran));
}
