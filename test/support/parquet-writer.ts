// Writes a Parquet file of one leaf of doubles from its levels, for layouts that no current library writes.

export const varint = (n) => (n < 128 ? [n] : [(n % 128) + 128, ...varint(Math.floor(n / 128))]);

/** Thrift's compact protocol. A struct is an object with the numbers of its fields for keys. */
export function thrift(value) {
  if (typeof value === "number") return [5, varint(2 * value)];
  if (typeof value === "bigint") return [6, varint(2 * Number(value))];
  if (typeof value === "string") return [8, [value.length, ...Buffer.from(value)]];
  if (Array.isArray(value))
    return [9, [16 * value.length + thrift(value[0])[0], ...value.flatMap((item) => thrift(item)[1])]];
  const fields = Object.entries(value).flatMap(([id, part], k, all) => {
    const [type, bytes] = thrift(part);
    return [16 * (id - (all[k - 1]?.[0] ?? 0)) + type, ...bytes];
  });
  return [12, [...fields, 0]];
}

const int32 = (n) => [...new Uint8Array(Int32Array.of(n).buffer)];
const levels = (list) => [...int32(2 * list.length), ...list.flatMap((level) => [2, level])];
const [DOUBLE, PLAIN, RLE, LIST] = [5, 0, 3, 3];
const REPETITIONS = ["required", "optional", "repeated"];

/** `path` reads as "optional jets LIST/repeated array/required pt". */
export function writeParquet(path, rows, pages, { codec = 0, encoding = PLAIN, checksum } = {}) {
  const nodes = path.split("/").map((node) => node.split(" "));
  const schema = nodes.map(([repetition, name, kind], k) => ({
    ...(k === nodes.length - 1 ? { 1: DOUBLE } : { 5: 1 }),
    3: REPETITIONS.indexOf(repetition),
    4: name,
    ...(kind && { 6: LIST }),
  }));
  const data = pages.flatMap(({ repetitions, definitions, values }) => {
    const body = [
      ...levels(repetitions),
      ...levels(definitions),
      ...new Uint8Array(Float64Array.from(values).buffer),
    ];
    const inner = { 1: definitions.length, 2: encoding, 3: RLE, 4: RLE };
    return [
      ...thrift({ 1: 0, 2: body.length, 3: body.length, ...(checksum && { 4: checksum }), 5: inner })[1],
      ...body,
    ];
  });
  const [size, slots] = [data.length, pages.flatMap((page) => page.definitions).length].map(BigInt);
  const names = nodes.map(([, name]) => name);
  const stored = { 1: DOUBLE, 2: [encoding], 3: names, 4: codec, 5: slots, 6: size, 7: size, 9: 4n };
  const group = { 1: [{ 2: 4n, 3: stored }], 2: size, 3: BigInt(rows) };
  const [, footer] = thrift({ 1: 1, 2: [{ 4: "root", 5: 1 }, ...schema], 3: BigInt(rows), 4: [group] });
  const magic = Buffer.from("PAR1");
  return Buffer.from([...magic, ...data, ...footer, ...int32(footer.length), ...magic]);
}
