// Reading time at two sizes a factor of ten apart, and the time to refuse what is past each limit.
// For the refusals under a small heap: NODE_OPTIONS=--max-old-space-size=512 npm run bench -- reading
import { deflateRawSync } from "node:zlib";
import crc32 from "crc-32";
import { openFile } from "../dist/formats.js";

/** A file of `head`, `count` copies of `unit` and `tail`, made as it is read so that it takes no memory. */
function repeated(head, unit, count, tail = "") {
  const [start, copy, end] = [head, unit, tail].map((part) => Buffer.from(part));
  const bodyEnd = start.length + copy.length * count;
  async function read(offset, length) {
    const bytes = Buffer.alloc(length);
    const [from, to] = [Math.max(offset, start.length), Math.min(offset + length, bodyEnd)];
    const phase = (from - start.length) % copy.length;
    if (offset < start.length) start.copy(bytes, 0, offset);
    if (from < to)
      bytes.fill(Buffer.concat([copy.subarray(phase), copy.subarray(0, phase)]), from - offset, to - offset);
    if (offset + length > bodyEnd)
      end.copy(bytes, Math.max(0, bodyEnd - offset), Math.max(0, offset - bodyEnd));
    return bytes;
  }
  return { size: bodyEnd + end.length, read };
}

const numbers = Array.from({ length: 10_000 }, (_, i) => 500 + 400 * Math.sin(i));
const doubles = Buffer.from(Float64Array.from(numbers).buffer);
const eventLines = numbers.map((x) => `${x.toFixed(4)},${(1.01 * x).toFixed(4)},1.25\n`).join("");
const eventsCsv = (count) => repeated("truth,reco,weight\n", eventLines, count / numbers.length);
const matrixCsv = (rows, columns) => repeated("", `${Array(columns).fill("0.00125").join(",")}\n`, rows);

function npy(...shape) {
  const text = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`;
  const head = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, "latin1");
  return repeated(head, doubles, shape.reduce((a, b) => a * b) / numbers.length);
}

/** An archive of one deflated array, with only the fields that a reader needs. */
async function npz(array) {
  const plain = await array.read(0, array.size);
  const packed = deflateRawSync(plain, { level: 1 });
  const [local, index, end] = [30, 46, 22].map((size) => Buffer.alloc(size));
  const name = Buffer.from("x.npy");
  local.writeUInt32LE(0x04034b50);
  index.writeUInt32LE(0x02014b50);
  index.writeUInt16LE(8, 10);
  [crc32.buf(plain), packed.length, plain.length, name.length].forEach((n, i) =>
    index.writeInt32LE(n, 16 + 4 * i),
  );
  end.writeUInt32LE(0x06054b50);
  end.writeUInt16LE(1, 10);
  end.writeUInt32LE(index.length + name.length, 12);
  end.writeUInt32LE(local.length + packed.length, 16);
  return Buffer.concat([local, packed, index, name, end]);
}

async function timed(name, bytes, object, purpose) {
  const start = performance.now();
  const refusal = await openFile(name, bytes)
    .then((file) => file.read(object, purpose))
    .then(
      () => undefined,
      (error) => error.message,
    );
  return { seconds: (performance.now() - start) / 1000, refusal };
}

const READS = [
  ["10 million events, one CSV column", "a.csv", (part) => eventsCsv(1e7 * part), "reco", "events"],
  ["10 million events, deflated npz", "a.npz", (part) => npz(npy(1e7 * part)), "x", "events"],
  ["2,000 × 20,000 npy", "a.npy", (part) => npy(2000 * part, 20_000), undefined, "matrix"],
  ["2,000 × 20,000 CSV", "a.csv", (part) => matrixCsv(2000 * part, 20_000), undefined, "matrix"],
  ["4 million numbers, JSON", "a.json", (part) => repeated("[", "512.125,", 4e6 * part, "1]")],
];

const REFUSALS = [
  ["cells, npy", "a.npy", npy(2200, 20_000)],
  ["cells, CSV", "a.csv", matrixCsv(2200, 20_000), undefined, "matrix"],
  ["matrixRows, CSV", "a.csv", matrixCsv(2e6, 5), undefined, "matrix"],
  ["events, npy", "a.npy", npy(21e6)],
  ["events, CSV", "a.csv", eventsCsv(21e6), "reco", "events"],
  ["textBytes", "a.csv", eventsCsv(1e8), "reco", "events"],
  ["lineLength", "a.csv", repeated("", "1,", 1e8)],
  ["jsonBytes", "a.json", repeated("[", "1,", 6e7, "1]")],
  ["jsonValues", "a.json", repeated("[", "1,", 4.9e7, "1]")],
  ["jsonContainers", "a.json", repeated("[", "[],", 3e7, "[]]")],
  ["nesting", "a.json", repeated("", "[", 9e7)],
];

const report = (title, ...cells) =>
  console.log(title.padEnd(34) + cells.map((cell) => cell.padStart(9)).join(""));
const inSeconds = ({ seconds }) => `${seconds.toFixed(2)} s`;

report("Read", "a tenth", "whole", "ratio");
for (const [title, name, make, ...what] of READS) {
  const tenth = await timed(name, await make(0.1), ...what);
  const whole = await timed(name, await make(1), ...what);
  if (whole.refusal) throw new Error(whole.refusal);
  report(title, inSeconds(tenth), inSeconds(whole), (whole.seconds / tenth.seconds).toFixed(1));
}

console.log("\nRefused");
for (const [title, ...file] of REFUSALS) {
  const outcome = await timed(...file);
  if (!outcome.refusal?.includes("the limit is"))
    throw new Error(`${title} met no limit: ${outcome.refusal}`);
  report(title, inSeconds(outcome));
}
