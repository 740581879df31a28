import { viewOf } from "../bytes.js";
import { checkUnpacked } from "../datasets.js";
import type { Branch } from "./branches.js";
import type { Folders } from "./folders.js";
import { type Basket, decodeObject } from "./jsroot.js";
import { unpack } from "./records.js";

export interface BasketContents {
  entries: number;
  view: DataView;
  /** Where an entry starts in `view`, if the basket says. */
  startOf?: (entry: number) => number;
}

/** How many entries a basket holds that was not unpacked. */
export type Skipped = number;

/** The baskets of a branch, unpacked one at a time. Those that end before the entry `wanted()` are skipped. */
export async function* basketsOf(
  folders: Folders,
  branch: Branch,
  where: string,
  wanted: () => number,
): AsyncGenerator<BasketContents | Skipped> {
  for (let i = 0, first = 0; i <= branch.fWriteBasket; i++) {
    const inTree = branch.fBaskets.arr[i];
    const end = Number(i + 1 < branch.fWriteBasket ? branch.fBasketEntry?.[i + 1] : NaN);
    if (end > first && end <= wanted()) {
      yield end - first;
      first = end;
    } else if (i < branch.fWriteBasket && (branch.fBasketSeek[i] || !inTree)) {
      checkUnpacked(branch.fBasketBytes[i], where);
      const record = await folders.source.read(branch.fBasketSeek[i], branch.fBasketBytes[i]);
      const basket = decodeObject<Basket>(record, "TBasket", 0, folders.file);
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

/** After the values may come a list of where each entry starts, which is one longer than needed. */
function contentsOf({ fNevBuf: entries, fLast, fKeylen }: Basket, bytes: Uint8Array): BasketContents {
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
