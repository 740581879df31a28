import { join } from "./root-streamer.js";
import { writeRoot } from "./root-writer.js";

// A minimal writer of RNTuples, after version 1.0 of their specification. It packs nothing, and leaves checksums zero.

const little = (size) => (value) => {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64LE(BigInt(value));
  return bytes.subarray(0, size);
};
const [u16, u32, u64] = [2, 4, 8].map(little);
const text = (value = "") => join(u32(value.length), Buffer.from(value));
const record = (...parts) => join(u64(8 + join(parts).length), parts);
const list = (items, ...tail) => join(u64(-12 - join(items, tail).length), u32(items.length), items, tail);
const envelope = (type, ...parts) => join(u16(type), little(6)(16 + join(parts).length), parts, u64(0));

/** The code, the bits and the encoder of each type of column. */
const COLUMNS = {
  float: [0x0c, 32, (values) => Buffer.from(Float32Array.from(values).buffer)],
  char: [0x02, 8, (values) => Buffer.from(values)],
  bit: [0x00, 1, (values) => little(Math.ceil(values.length / 8))(`0b${values.toReversed().join("")}`)],
  int64: [0x09, 64, (values) => join(values.map(u64))],
  index: [0x0f, 64, (values) => join(values.map(u64))],
};

const ANCHOR = ["fSeekHeader", "fNBytesHeader", "fLenHeader", "fSeekFooter", "fNBytesFooter", "fLenFooter"];
const classes = { "ROOT::RNTuple": ANCHOR.map((name) => `long ${name}`).join(", ") };

/**
 * A file with the RNTuple "t". A field is `{ name, type, parent, role, size, columns, aliasOf, first }`.
 * A cluster is `{ entries, pages }`, with a list of pages for each column, and each is a group by itself.
 */
export function writeRNTuple(fields, clusters) {
  const file = (anchor) => writeRoot({ t: { class: "ROOT::RNTuple", ...anchor } }, { codec: null, classes });
  const blobs = [];
  let end = file({}).length;
  function store(bytes) {
    blobs.push(bytes);
    end += bytes.length;
    return { at: end - bytes.length, size: bytes.length };
  }
  const locator = ({ at, size }) => [u32(size), u64(at)];

  const columns = fields.flatMap(({ columns = [], first }, id) =>
    columns.map((kind) => ({ kind, id, first })),
  );
  const schema = [
    fields.map(({ name, type, parent, role = 0, size }, id) =>
      record(
        [0, 0, parent ?? id].map(u32),
        [role, size ? 1 : 0].map(u16),
        [name, type, "", ""].map(text),
        size ? u64(size) : [],
      ),
    ),
    columns.map(({ kind, id, first }) =>
      record(
        COLUMNS[kind].slice(0, 2).map(u16),
        u32(id),
        [first ? 1 : 0, 0].map(u16),
        first ? u64(first) : [],
      ),
    ),
    fields.flatMap(({ aliasOf }, id) => (aliasOf === undefined ? [] : [record(u32(aliasOf), u32(id))])),
    [],
  ];
  const header = store(
    envelope(
      1,
      u64(0),
      ["t", "", ""].map(text),
      schema.map((part) => list(part)),
    ),
  );

  let firstEntry = 0;
  const groups = clusters.map(({ entries, pages }) => {
    const pageOf = (values, column) =>
      join(u32(values.length), locator(store(COLUMNS[columns[column].kind][2](values))));
    const places = pages.map((some, column) =>
      list(
        some.map((values) => pageOf(values, column)),
        u64(0),
        u32(0),
      ),
    );
    const span = [firstEntry, entries].map(u64);
    const pageList = store(envelope(3, u64(0), list([record(span)]), list([list(places)])));
    firstEntry += entries;
    return record(span, u32(1), u64(pageList.size), locator(pageList));
  });
  const footer = store(envelope(2, u64(0), u64(0), record(schema.map(() => list([]))), list(groups)));
  const anchor = [header, footer].flatMap(({ at, size }) => [at, size, size]);
  return join(file(Object.fromEntries(ANCHOR.map((name, i) => [name, anchor[i]]))), blobs);
}
