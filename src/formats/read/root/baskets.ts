import { InputError } from "../../../errors.js";
import { viewOf } from "../bytes.js";
import { checkEvents, checkUnpacked } from "../datasets.js";
import { quoted } from "../names.js";
import type { Basket, Branch, Packing } from "./branches.js";
import type { Folders } from "./folders.js";
import { decodeObject } from "./jsroot.js";
import { unpack } from "./records.js";

// jsroot's own tree reader stops at a damaged basket without a word, and leaves fewer events.

/** A vector's entry starts with a byte count, a version and its length. */
const VECTOR_HEADER = 10;
const BYTE_COUNT_FLAG = 0x40000000;
/** At most this many of a branch's bytes are not numbers, which bounds their count before they are read. */
const [ENTRY_OVERHEAD, BASKET_OVERHEAD] = [VECTOR_HEADER + 8, 1024];

/** Every number of a branch, entry after entry. */
export async function readBranch(
  folders: Folders,
  branch: Branch,
  packing: Packing,
  where: string,
): Promise<Float64Array> {
  if (branch.fFileName)
    throw new InputError(
      `${where} is kept in another file, ${quoted(branch.fFileName)}. Copy the tree into one file.`,
    );
  const expected = packing.kind === "fixed" ? branch.fEntries * packing.count : 0;
  const { number } = packing;
  const overhead = ENTRY_OVERHEAD * branch.fEntries + BASKET_OVERHEAD * (branch.fWriteBasket + 1);
  checkEvents(expected || Math.floor((branch.fTotBytes - overhead) / number.size), where);
  checkUnpacked(branch.fTotBytes, where);
  let values = new Float64Array(expected);
  let [length, entries] = [0, 0];

  function append(view: DataView, start: number, count: number, stride = number.size): void {
    if (length + count > values.length) {
      checkEvents(length + count, where);
      const larger = new Float64Array(Math.ceil(1.5 * (length + count)));
      larger.set(values);
      values = larger;
    }
    for (let i = 0; i < count; i++) values[length++] = number.get(view, start + i * stride);
  }

  for await (const { view, count } of basketsOf(folders, branch, where)) {
    let used = 0;
    if (packing.kind === "fixed") {
      used = count * packing.entrySize;
      if (packing.count === 1) append(view, packing.offset, count, packing.entrySize);
      else
        for (let at = 0; at < used; at += packing.entrySize) append(view, at + packing.offset, packing.count);
    } else if (packing.kind === "varying") {
      const size = Math.floor(view.byteLength / number.size);
      append(view, 0, size);
      used = size * number.size;
    } else
      for (let entry = 0; entry < count; entry++) {
        const size = view.getUint32(used + 6);
        const bytes = VECTOR_HEADER + size * number.size;
        if (view.getUint32(used) !== BYTE_COUNT_FLAG + bytes - 4)
          throw new Error("a vector has the wrong length");
        append(view, used + VECTOR_HEADER, size);
        used += bytes;
      }
    if (used !== view.byteLength) throw new Error("a basket does not fit its entries");
    entries += count;
  }
  if (entries !== branch.fEntries)
    throw new Error(`its baskets hold ${entries} of ${branch.fEntries} entries`);
  return length === values.length ? values : values.slice(0, length);
}

async function* basketsOf(
  folders: Folders,
  branch: Branch,
  where: string,
): AsyncGenerator<{ view: DataView; count: number }> {
  for (let i = 0; i <= branch.fWriteBasket; i++) {
    const inTree = branch.fBaskets.arr[i];
    if (i < branch.fWriteBasket && (branch.fBasketSeek[i] || !inTree)) {
      checkUnpacked(branch.fBasketBytes[i], where);
      const record = await folders.source.read(branch.fBasketSeek[i], branch.fBasketBytes[i]);
      const basket = decodeObject<Basket>(record, "TBasket", 0, folders.file);
      checkUnpacked(basket.fObjlen, where);
      const bytes = await unpack(record.subarray(basket.fKeylen), basket.fObjlen);
      yield { view: viewOf(bytes.subarray(0, basket.fLast - basket.fKeylen)), count: basket.fNevBuf };
    } else if (inTree)
      yield { view: inTree.fBufferRef?.arr ?? viewOf(new Uint8Array(0)), count: inTree.fNevBuf };
  }
}
