import { viewOf } from "../bytes.js";
import { checkUnpacked } from "../datasets.js";
import type { Branch } from "./branches.js";
import type { Folders } from "./folders.js";
import type { Basket } from "./jsroot.js";
import { unpack } from "./records.js";

export interface BasketContents {
  entries: number;
  view: DataView;
  /** Where an entry starts in `view`, if the basket says. */
  startOf?: (entry: number) => number;
}

/** How many entries a basket holds that was not unpacked. */
export type Skipped = number;

/** The baskets of a branch, each valid until the next. Those that end before the entry `wanted()` are skipped. */
export async function* basketsOf(
  folders: Folders,
  branch: Branch,
  where: string,
  wanted: () => number,
): AsyncGenerator<BasketContents | Skipped> {
  let room = new Uint8Array(0);
  for (let i = 0, first = 0; i <= branch.fWriteBasket; i++) {
    const inTree = branch.fBaskets.arr[i];
    const end = Number(i + 1 < branch.fWriteBasket ? branch.fBasketEntry?.[i + 1] : NaN);
    if (end > first && end <= wanted()) {
      yield end - first;
      first = end;
    } else if (i < branch.fWriteBasket && (branch.fBasketSeek[i] || !inTree)) {
      const size = branch.fBasketBytes[i];
      checkUnpacked(size, where);
      if (size > room.length) room = new Uint8Array(Math.ceil(1.25 * size));
      const record = await folders.source.read(branch.fBasketSeek[i], size, room.subarray(0, size));
      const basket = keyOf(record);
      checkUnpacked(basket.fObjlen, where);
      first += basket.fNevBuf;
      yield basket.fNevBuf > 0 && first <= wanted()
        ? basket.fNevBuf
        : contentsOf(basket, await unpack(record.subarray(basket.fKeylen), basket.fObjlen));
    } else if (inTree) {
      const { fNevBuf: entries, fKeylen, offsets, contents = viewOf(new Uint8Array(0)) } = inTree;
      first += entries;
      yield { entries, view: contents, startOf: offsets && ((entry) => offsets[entry] - fKeylen) };
    }
  }
}

type BasketKey = Pick<Basket, "fObjlen" | "fKeylen" | "fNevBuf" | "fLast">;

/** A basket's own fields end its key, before one byte of flags. */
function keyOf(record: Uint8Array): BasketKey {
  const view = viewOf(record);
  const fKeylen = view.getInt16(14);
  return {
    fObjlen: view.getInt32(6),
    fKeylen,
    fNevBuf: view.getInt32(fKeylen - 9),
    fLast: view.getInt32(fKeylen - 5),
  };
}

/** After the values may come a list of where each entry starts, which is one longer than needed. */
function contentsOf({ fNevBuf: entries, fLast, fKeylen }: BasketKey, bytes: Uint8Array): BasketContents {
  const end = fLast - fKeylen;
  const view = viewOf(bytes.subarray(0, end));
  if (bytes.length < end + 4 * (entries + 1)) return { entries, view };
  const list = viewOf(bytes.subarray(end + 4));
  if (entries === 0 || list.getInt32(0) !== 0)
    return { entries, view, startOf: (entry) => list.getInt32(4 * entry) - fKeylen };
  // With the feature kGenerateOffsetMap, the list holds a zero and then the size of each entry.
  const starts = new Float64Array(entries);
  for (let entry = 1; entry < entries; entry++) starts[entry] = starts[entry - 1] + list.getInt32(4 * entry);
  return { entries, view, startOf: (entry) => starts[entry] };
}
