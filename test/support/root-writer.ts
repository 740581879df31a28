import { zlibSync } from "fflate";
import { be, join, streamer, versioned } from "./root-streamer.js";

// A minimal writer of ROOT files, for tests. It writes what readers look at, and no list of free space.

/** The header and the top folder take this many bytes, and the records follow. */
export const FIRST_RECORD = 400;
const TOP_FOLDER = 100;
const LEAVES = { double: "TLeafD", float: "TLeafF", int: "TLeafI", long: "TLeafL", bool: "TLeafO" };

/** Each codec gives the three bytes that name it, and the packed bytes. */
export const zlib = (bytes) => ["ZL\x08", zlibSync(bytes)];

/**
 * `contents` maps names to the objects of root-objects.ts; a list of objects gives cycles 1, 2, ….
 * With a `hole`, pointers are 64-bit and count that many bytes, left out of the result, at FIRST_RECORD.
 */
export function writeRoot(contents, { codec = zlib, blockSize = 0xffffff, classes, hole = 0 } = {}) {
  const { stream, descriptions } = streamer(classes);
  const seek = hole ? be.long : be.int;
  const wide = hole ? 1000 : 0;
  const records = [];
  let end = FIRST_RECORD + hole;

  function keyOf({ className, name, cycle = 1, size, packedSize = size, at, extra = () => [] }) {
    const tail = join(seek(at), seek(TOP_FOLDER), [className, name, ""].map(be.TString));
    const length = 18 + tail.length + join(extra(0)).length;
    const sizes = [be.int(length + packedSize), be.short(4 + wide), be.int(size)];
    return join(sizes, be.int(0), be.short(length), be.short(cycle), tail, extra(length));
  }

  function record(fields, bytes, packed = pack(bytes, codec, blockSize)) {
    const at = end;
    const key = keyOf({ ...fields, size: bytes.length, packedSize: packed.length, at });
    records.push(key, packed);
    end += key.length + packed.length;
    return { key, at, size: end - at };
  }

  function branchOf(fName, { type, entries }, basketEntries) {
    const [item] = /double|float|int|long|bool/.exec(type);
    const isVector = type.startsWith("vector");
    const entry = (value) => {
      const numbers = [value].flat().map(be[item]);
      return isVector ? versioned(9, be.int(numbers.length), numbers) : numbers;
    };
    const baskets = chunks(entries, basketEntries).map((some) => {
      const bytes = join(some.map(entry));
      const sizes = (keyLength) => [32000, 0, some.length, keyLength + bytes.length].map(be.int);
      const extra = (keyLength) => [be.short(3), sizes(keyLength), be.bool(0)];
      const fields = { className: "TBasket", name: fName, extra };
      if (!type.endsWith("[]")) return record(fields, bytes);
      const starts = [keyOf({ ...fields, size: 0, at: 0 }).length];
      for (const value of some) starts.push(starts.at(-1) + join(entry(value)).length);
      return record(fields, join(bytes, be.int(starts.length), starts.map(be.int)));
    });
    const counter = type.endsWith("[]") ? { class: "TLeafI", fName: "n", fLen: 1 } : undefined;
    return {
      ...(isVector ? { class: "TBranchElement", fClassName: type, fID: -1 } : { class: "TBranch" }),
      fName,
      fEntries: entries.length,
      fTotBytes: join(entries.map(entry)).length,
      fLeaves: [{ class: LEAVES[item], fName, fLen: 1, fLeafCount: counter }],
      fWriteBasket: baskets.length,
      fBasketBytes: baskets.map(({ size }) => size),
      fBasketEntry: baskets.map((_, k) => k * basketEntries),
      fBasketSeek: baskets.map(({ at }) => at),
    };
  }

  function write(name, object, cycle) {
    const fields = { className: object.class, name, cycle };
    if (object.contents) {
      const bytes = folderOf(object.contents);
      return record(fields, bytes, bytes);
    }
    const fBranches = Object.entries(object.branches ?? {}).map(([name, branch]) => ({
      ...branchOf(name, branch, object.basketEntries),
      ...branch.members,
    }));
    return record(fields, stream({ fName: name, fBranches, ...object }));
  }

  function folderOf(objects) {
    const keys = Object.entries(objects).flatMap(([name, cycles]) =>
      [cycles].flat().map((object, i) => write(name, object, i + 1).key),
    );
    const list = join(be.int(keys.length), keys);
    const { at, size } = record({ className: "TDirectory", name: "" }, list, list);
    return join(be.short(5 + wide), [0, 0, size, 0].map(be.int), [TOP_FOLDER, 0, at].map(seek));
  }

  const top = folderOf(contents);
  const info = record({ className: "TList", name: "StreamerInfo" }, descriptions());
  const topKey = keyOf({ className: "TFile", name: "", size: top.length, at: TOP_FOLDER });
  const start = Buffer.alloc(FIRST_RECORD);
  join(
    Buffer.from("root"),
    [be.int(62400 + 1000 * wide), be.int(TOP_FOLDER), seek(end), seek(0), be.int(0), be.int(0)],
    [be.int(topKey.length), be.bool(hole ? 8 : 4), be.int(101), seek(info.at), be.int(info.size)],
  ).copy(start);
  join(topKey, top).copy(start, TOP_FOLDER);
  return join(start, records);
}

function chunks(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** As ROOT does, keeps the plain bytes where packing gains nothing. */
function pack(bytes, codec, blockSize) {
  if (!codec) return bytes;
  const uint24 = (value) => Buffer.from([value, value >> 8, value >> 16]);
  const blocks = chunks(bytes, blockSize).map((block) => {
    const [name, packed] = codec(block);
    return [Buffer.from(name), uint24(packed.length), uint24(block.length), packed];
  });
  return join(blocks).length < bytes.length ? join(blocks) : bytes;
}
