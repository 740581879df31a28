import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { reportActivity } from "../progress.js";

const encoder = new TextEncoder();

/** Feeds a hash with the content of nested options. The order of keys and the kind of array do not matter. */
export function feedValues(value: unknown, feed: (bytes: Uint8Array) => void): void {
  const say = (text: string): void => feed(encoder.encode(`${text}\n`));
  if (typeof value !== "object" || value === null) return say(JSON.stringify(value ?? null));
  if (!("length" in value)) {
    const entries = Object.entries(value).filter(([, part]) => part !== undefined);
    say(`{${entries.length}`);
    for (const [key, part] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
      say(key);
      feedValues(part, feed);
    }
    return;
  }
  const list = value as ArrayLike<unknown>;
  say(`[${list.length}`);
  if (typeof list[0] !== "number") return Array.from(list).forEach((part) => feedValues(part, feed));
  const numbers =
    list instanceof Float64Array ? list : Float64Array.from(list, (entry) => (entry ?? NaN) as number);
  feed(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));
}

export function checksumOf(dataset: object): string {
  const hash = sha256.create();
  feedValues(dataset, (bytes) => {
    reportActivity();
    hash.update(bytes);
  });
  return bytesToHex(hash.digest());
}
