import { sha256 } from "@noble/hashes/sha2";
import { zlibSync } from "fflate";
import { Bytes } from "./bytes.js";
import { ROOT_VERSION } from "./classes.js";
import { bytesOf, descriptions, type RootObject } from "./streaming.js";

/** An object or a folder, under the name that it would like. */
export type Entry = { name: string; title: string } & ({ object: RootObject } | { entries: Entry[] });

interface Label {
  className: string;
  name: string;
  title: string;
}

/** Where a folder's key starts, where its record does, and where its parent's key does. */
interface Folder extends Label {
  at: number;
  recordAt: number;
  parent: number;
}

const BEGIN = 100;
const FOLDER_RECORD = 60;
/** The first day that ROOT can write, so that one result always gives the same bytes. */
const DATE = (1 << 22) | (1 << 17);
const ZLIB_LEVEL = 1;
/** A block's length must fit three bytes, even where packing makes it grow. */
const BLOCK = 1 << 23;
const LONGEST_NAME = 64;
const LONGEST_KEY_TITLE = 200;
const FILE: Label = { className: "TFile", name: "widebin.root", title: "" };

/** A whole file, as ROOT's documentation of TFile lays it out. */
export function rootFile(entries: readonly Entry[]): Uint8Array {
  const out = new Bytes().zeros(BEGIN);
  put(out, FILE, 0, new Bytes().text(FILE.name).text(FILE.title).zeros(FOLDER_RECORD).written);
  const recordAt = out.length - FOLDER_RECORD;
  const id = fill(out, { ...FILE, at: BEGIN, recordAt, parent: 0 }, entries);

  const infoAt = out.length;
  const info = descriptions();
  put(
    out,
    { className: "TList", name: "StreamerInfo", title: "Doubly linked list" },
    BEGIN,
    packed(info),
    info.length,
  );

  // The one free stretch starts after its own record.
  const freeAt = out.length;
  const free = (from: number): Uint8Array => new Bytes().short(1).ints(from, 2_000_000_000).written;
  const end = freeAt + keyOf(FILE, 0, 0, 0, 0).length + free(0).length;
  put(out, FILE, BEGIN, free(end));

  const header = new Bytes().raw(new TextEncoder().encode("root")).ints(ROOT_VERSION, BEGIN, end);
  header.ints(freeAt, end - freeAt, 1, recordAt - BEGIN).byte(4);
  header.ints(100 + ZLIB_LEVEL, infoAt, freeAt - infoAt).raw(id);
  out.overwrite(0, header);
  return out.written;
}

/** Writes a folder's contents and their list of keys, completes its record, and gives its identifier. */
function fill(out: Bytes, folder: Folder, entries: readonly Entry[]): Uint8Array {
  const keys = new Bytes().ints(entries.length);
  const names = usableNames(entries.map(({ name }) => name));
  entries.forEach((entry, k) => {
    const named = { name: names[k], title: Array.from(entry.title).slice(0, LONGEST_KEY_TITLE).join("") };
    if ("object" in entry) {
      const { className, members } = entry.object;
      const bytes = bytesOf({ className, members: { ...members, fName: names[k], fTitle: entry.title } });
      keys.raw(put(out, { className, ...named }, folder.at, packed(bytes), bytes.length));
      return;
    }
    const inner = { className: "TDirectory", ...named, at: out.length, parent: folder.at };
    keys.raw(put(out, inner, folder.at, new Uint8Array(FOLDER_RECORD)));
    fill(out, { ...inner, recordAt: out.length - FOLDER_RECORD }, entry.entries);
  });
  const keysAt = out.length;
  put(out, folder, folder.at, keys.written);
  const id = new Bytes().short(1).raw(sha256(out.written.subarray(folder.at)).subarray(0, 16)).written;
  const record = new Bytes().short(5).ints(DATE, DATE, out.length - keysAt, folder.recordAt - folder.at);
  out.overwrite(folder.recordAt, record.ints(folder.at, folder.parent, keysAt).raw(id));
  return id;
}

/** Appends a key and its contents, and gives the key. `size` is that of the contents when unpacked. */
function put(
  out: Bytes,
  label: Label,
  folder: number,
  contents: Uint8Array,
  size = contents.length,
): Uint8Array {
  const key = keyOf(label, out.length, folder, contents.length, size);
  out.raw(key).raw(contents);
  return key;
}

function keyOf(
  { className, name, title }: Label,
  at: number,
  folder: number,
  stored: number,
  size: number,
): Uint8Array {
  const rest = new Bytes().short(1).ints(at, folder).text(className).text(name).text(title).written;
  const length = 16 + rest.length;
  return new Bytes()
    .ints(length + stored)
    .short(4)
    .ints(size, DATE)
    .short(length)
    .raw(rest).written;
}

/** Readers take contents for packed where they are shorter than the key says. */
function packed(bytes: Uint8Array): Uint8Array {
  const out = new Bytes();
  const size = ({ length }: Uint8Array): number[] => [length, length >> 8, length >> 16];
  for (let at = 0; at < bytes.length; at += BLOCK) {
    const block = bytes.subarray(at, at + BLOCK);
    const deflated = zlibSync(block, { level: ZLIB_LEVEL });
    out.raw(new TextEncoder().encode("ZL\b")).raw(size(deflated)).raw(size(block)).raw(deflated);
  }
  return out.length < bytes.length ? out.written : bytes;
}

/** ROOT gives / ; : and spaces meanings of their own, and its prompt takes a name as a variable. An earlier name wins. */
function usableNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((given) => {
    const plain = given.replace(/\W+/g, "_").slice(0, LONGEST_NAME) || "_";
    let name = plain;
    for (let count = 2; taken.has(name); count++) name = `${plain}_${count}`;
    taken.add(name);
    return name;
  });
}
