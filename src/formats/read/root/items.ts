import { LIMITS } from "../../../limits.js";
import { FOLDER, LIST } from "./classes.js";
import type { TEfficiency } from "./efficiency.js";
import type { Folders } from "./folders.js";
import { type Key, type RootFile, textOf } from "./jsroot.js";
import { uniqueNames } from "./unique-names.js";

/** An object with a key of its own, or one inside another. */
export interface Item {
  className: string;
  kind: "folder" | "list" | "object";
  /** The same for the same object, however it was reached. */
  identity: number | object;
  bytes: number;
  key?: Key;
  load<T>(where: string): Promise<T>;
}

export interface Children {
  listed: Map<string, Item>;
  /** Those that can be named, but would only crowd a listing. */
  unlisted?: Map<string, Item>;
}

interface Member {
  _typename: string;
  fName?: string;
  /** Where jsroot puts the name of a list. */
  name?: string;
  arr?: (Member | null)[];
  fArray?: ArrayLike<unknown>;
}

/** Folders, lists and what they hold, as one hierarchy. */
export class Items {
  /** Objects are mostly read one after another, and each is found through all the folders above it. Latest last. */
  private readonly recentFolders = new Map<Item["identity"] | undefined, Children>();
  /** A list is stored whole, so only one is kept, and those within it for as long as it is. */
  private lastList?: { identity: Item["identity"]; children: Children };
  private readonly innerLists = new WeakMap<object, Children>();

  constructor(private readonly folders: Folders) {}

  /** What an item holds, or the file itself where there is none. */
  async childrenOf(item: Item | undefined, where: string): Promise<Children> {
    if (!item || item.kind === "folder") {
      const children = this.recentFolders.get(item?.identity) ?? (await this.keysOf(item));
      this.recentFolders.delete(item?.identity);
      this.recentFolders.set(item?.identity, children);
      const [oldest] = this.recentFolders.keys();
      if (this.recentFolders.size > LIMITS.nesting) this.recentFolders.delete(oldest);
      return children;
    }
    if (item.className === "TEfficiency") return partsOfEfficiency(await item.load(where));
    if (item.kind !== "list") return { listed: new Map() };
    const { identity } = item;
    if (this.lastList?.identity === identity) return this.lastList.children;
    const known = typeof identity === "object" ? this.innerLists.get(identity) : undefined;
    const children = known ?? membersOf(await item.load(where));
    if (typeof identity === "object") this.innerLists.set(identity, children);
    else this.lastList = { identity, children };
    return children;
  }

  private async keysOf(folder: Item | undefined): Promise<Children> {
    const { newest, cycles } = await this.folders.keys(folder?.key);
    const itemsOf = (keys: Map<string, Key>): Map<string, Item> =>
      new Map(Array.from(keys, ([name, key]) => [name, this.keyItem(key)]));
    return { listed: itemsOf(newest), unlisted: itemsOf(cycles) };
  }

  private keyItem(key: Key): Item {
    const { fClassName: className, fSeekKey: identity, fObjlen: bytes } = key;
    const kind = FOLDER.test(className) ? "folder" : isList(className, this.folders.file) ? "list" : "object";
    return { className, kind, identity, bytes, key, load: (where) => this.folders.object(key, where) };
  }
}

/** Experiments derive lists of their own, such as AliEmcalList. */
function isList(className: string, file: RootFile): boolean {
  const lineage = new Set([className]);
  for (const name of lineage) {
    if (LIST.test(name)) return true;
    for (const { fName, fTypeName } of file.findStreamerInfo(name)?.fElements?.arr ?? [])
      if (fTypeName === "BASE") lineage.add(fName);
  }
  return false;
}

function memberItem(member: Member): Item {
  return {
    className: member._typename,
    kind: Array.isArray(member.arr) ? "list" : "object",
    identity: member,
    bytes: 8 * (member.fArray?.length ?? 0),
    load: <T>() => Promise.resolve(member as T),
  };
}

/** What has no name goes by its class, as in ROOT. */
function membersOf({ arr = [] }: Member): Children {
  const members = arr.filter((member) => member !== null);
  const names = uniqueNames(members.map((member) => textOf(member.fName || member.name || member._typename)));
  return { listed: new Map(members.map((member, i) => [names[i], memberItem(member)])) };
}

function partsOfEfficiency({ fPassedHistogram: passed, fTotalHistogram: total }: TEfficiency): Children {
  const unlisted = new Map<string, Item>();
  if (passed && total) unlisted.set("passed", memberItem(passed)).set("total", memberItem(total));
  return { listed: new Map(), unlisted };
}
