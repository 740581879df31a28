import { InputError, messageOf } from "../../../errors.js";
import { recordRunTogether } from "../../../histogram/origin.js";
import type { Dataset } from "../../../histogram/types.js";
import type { ByteSource, DataFile, EventTable, FileEntry, Purpose } from "../../data-file.js";
import { checkNesting, checkObjects } from "../datasets.js";
import { notFound, onlyName, printable, someOf, sourceName, unusable, usableNames } from "../names.js";
import { converterOf, IN_LIST, RNTUPLE, TREE } from "./classes.js";
import { type ColumnStore, eventTableOf, findColumn } from "./columns.js";
import { Folders } from "./folders.js";
import { type Item, Items } from "./items.js";
import { recordTreeWeight } from "./tree-weight.js";
import { openTree } from "./tree.js";

const hasColumns = ({ className }: Item): boolean => TREE.test(className) || RNTUPLE.test(className);
const trimmed = (path: string): string => path.replace(/^\/+|\/$/g, "");
const converterFor = (item: Item): ReturnType<typeof converterOf> =>
  item.kind === "list" ? IN_LIST : converterOf(item.className);

export async function openRoot(name: string, source: ByteSource): Promise<DataFile> {
  const folders = await Folders.open(name, source);
  const items = new Items(folders);
  /** The description of a tree is slow to decode, and its branches are mostly read one after another. */
  let lastStore: { identity: Item["identity"]; store: ColumnStore } | undefined;

  async function storeOf(item: Item, where: string): Promise<ColumnStore> {
    if (lastStore?.identity === item.identity) return lastStore.store;
    const store = TREE.test(item.className)
      ? openTree(folders, await item.load(where), where)
      : await (await import("./rntuple/fields.js")).openRNTuple(source, await item.load(where), where);
    lastStore = { identity: item.identity, store };
    return store;
  }

  /** Visits every item, each before those in it. */
  async function walk(
    visit: (path: string, item: Item, fault?: string) => Promise<void> | void,
  ): Promise<void> {
    const visited = new Set<Item["identity"]>();
    let count = 0;
    async function enter(children: Map<string, Item>, prefix: string, depth: number): Promise<void> {
      checkNesting(depth, name);
      for (const [childName, item] of children) {
        const path = prefix + childName;
        checkObjects(++count, name);
        if (item.kind === "folder" && visited.has(item.identity)) throw new Error("a folder holds itself");
        if (item.kind === "folder") visited.add(item.identity);
        const inside = item.kind === "object" ? undefined : await contentsOf(item, path);
        await visit(path, item, typeof inside === "string" ? inside : undefined);
        if (inside instanceof Map) await enter(inside, `${path}/`, depth + 1);
      }
    }
    await enter((await items.childrenOf(undefined, name)).listed, "", 1);
  }

  /** A list may hold objects of any class, and one that cannot be decoded must not hide the rest of the file. */
  async function contentsOf(item: Item, path: string): Promise<Map<string, Item> | string> {
    try {
      return (await items.childrenOf(item, sourceName(name, path))).listed;
    } catch (error) {
      if (item.kind === "folder") throw error;
      return `the list cannot be decoded (${messageOf(error)}). Write the histograms in it one by one`;
    }
  }

  async function list(): Promise<FileEntry[]> {
    const entries: FileEntry[] = [];
    await walk(async (path, item, fault) => {
      const convert = fault ?? converterFor(item);
      const use = typeof convert === "string" ? { unusable: convert } : { bytes: item.bytes };
      entries.push({ name: path, type: item.className, ...use });
      if (!hasColumns(item)) return;
      const { columns } = await storeOf(item, sourceName(name, path)).catch((error: unknown) => {
        if (TREE.test(item.className)) throw error;
        // An RNTuple of a later version must not hide the rest of the file.
        entries.at(-1)!.unusable = `it cannot be decoded (${messageOf(error)}). Save its columns as a TTree`;
        return { columns: [] };
      });
      for (const { name: column, type, unusable, shape, bytes } of columns)
        entries.push({ name: `${path}/${column}`, type, ...(unusable ? { unusable } : { shape, bytes }) });
      checkObjects(entries.length, name);
    });
    return entries;
  }

  /** Follows a path down to an object, or to a tree with the rest of the path left over. */
  async function find(path: string, parent?: Item): Promise<{ item: Item; rest: string } | undefined> {
    const { listed, unlisted } = await items.childrenOf(parent, name);
    // The longest name goes first, as a name may itself hold a slash.
    for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
      const item = listed.get(path.slice(0, end)) ?? unlisted?.get(path.slice(0, end));
      const rest = path.slice(end + 1);
      if (item && (rest === "" || hasColumns(item))) return { item, rest };
      const found = item && (await find(rest, item));
      if (found) return found;
    }
    return undefined;
  }

  async function read(object?: string, purpose?: Purpose): Promise<Dataset> {
    const path = trimmed(object ?? onlyName(name, await list()));
    const where = sourceName(name, path);
    const found = await find(path);
    if (!found) throw notFound(name, "object", path, usableNames(await list()));
    const { item, rest } = found;
    if (rest !== "") {
      const tree = sourceName(name, path.slice(0, -rest.length - 1));
      const store = await storeOf(item, tree);
      const values = await findColumn(store, rest, tree).readAll(where);
      if (store.entries > 1 && values.length !== store.entries) recordRunTogether(values);
      recordTreeWeight(values, store.weight);
      return values;
    }
    const convert = converterFor(item);
    if (typeof convert !== "string") return convert(await item.load<never>(where), where, purpose);
    const inside = usableNames(await list()).filter((other) => other.startsWith(`${path}/`));
    const reason = inside.length > 0 ? `${convert}: ${someOf(inside)}` : convert;
    throw unusable(where, { type: item.className, unusable: reason });
  }

  async function treeNames(): Promise<string[]> {
    const trees: string[] = [];
    await walk((path, item) => void (hasColumns(item) && trees.push(path)));
    if (trees.length > 0) return trees;
    throw new InputError(
      `${name} holds no TTree or RNTuple, so it has no events. Name a histogram in it instead.`,
    );
  }

  async function onlyTree(): Promise<string> {
    const trees = await treeNames();
    if (trees.length === 1) return trees[0];
    throw new InputError(
      `${name} holds ${trees.length} trees: ${someOf(trees)}. Name one, as in ${name}:${printable(trees[0])}`,
    );
  }

  async function events(object?: string): Promise<EventTable> {
    const path = object ? trimmed(object) : await onlyTree();
    const where = sourceName(name, path);
    const found = await find(path);
    if (!found || found.rest !== "" || !hasColumns(found.item))
      throw notFound(name, "tree", path, await treeNames());
    return eventTableOf(await storeOf(found.item, where), where);
  }

  return { format: "ROOT", list, read, events };
}
