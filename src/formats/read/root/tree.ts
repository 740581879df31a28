import { InputError } from "../../../errors.js";
import type { EventColumn } from "../../data-file.js";
import { NUMBER_TYPES } from "../bytes.js";
import { checkEvents, checkUnpacked } from "../datasets.js";
import { joinedRuns } from "../event-chunks.js";
import { quoted, someOf } from "../names.js";
import { BranchReader, branchRuns, VECTOR_HEADER } from "./branch-values.js";
import { type Branch, columnsOf, type TreeColumn } from "./branches.js";
import type { ColumnStore, StoredColumn } from "./columns.js";
import type { Folders } from "./folders.js";
import { type Collection, textOf } from "./jsroot.js";

export interface Tree extends Pick<Branch, "fBranches"> {
  fEntries?: number;
  fWeight?: number;
  /** The title of each is its formula. */
  fAliases?: Collection<{ fName: string; fTitle: string }> | null;
  fFriends?: Collection<{ fName: string }> | null;
}

const NOT_NUMBERS = "the branch does not hold plain numbers or vectors of them. Save it as one that does";
/** At most this many of a branch's bytes are not numbers, which bounds their count before they are read. */
const [ENTRY_OVERHEAD, BASKET_OVERHEAD] = [VECTOR_HEADER + 8, 1024];

export function openTree(folders: Folders, tree: Tree, where: string): ColumnStore {
  const columns = columnsOf(tree, folders.file, where);
  // A tree whose branches were filled one by one may not have been told their length.
  const entries = Number(tree.fEntries) || Number(columns[0]?.branch.fEntries ?? 0);
  const friends = (tree.fFriends?.arr ?? []).map(({ fName }) => textOf(fName));
  return {
    noun: "branch",
    entries,
    weight: tree.fWeight ?? 1,
    columns: columns.map((column) => storedColumn(folders, column, entries)),
    aliases: new Map(
      (tree.fAliases?.arr ?? []).map(({ fName, fTitle }) => [
        textOf(fName),
        `it is an alias, and those are not read. Write its formula, ${quoted(textOf(fTitle))}, in parentheses`,
      ]),
    ),
    ...(friends.length > 0 && {
      elsewhere: `The tree's friends, ${someOf(friends)}, are not read. Copy their branches into it.`,
    }),
  };
}

function storedColumn(folders: Folders, column: TreeColumn, entries: number): StoredColumn {
  const { name, type, branch, packing, inner } = column;
  const bytes = Number(branch.fTotBytes);
  const length = packing?.kind === "fixed" ? Number(branch.fEntries) * packing.count : undefined;
  return {
    name,
    type,
    traits: { inner, isBoolean: packing?.number === NUMBER_TYPES.b1 },
    ...(packing ? { shape: length === undefined ? undefined : [length], bytes } : { unusable: NOT_NUMBERS }),
    async readAll(where) {
      const overhead = ENTRY_OVERHEAD * branch.fEntries + BASKET_OVERHEAD * (branch.fWriteBasket + 1);
      const least = packing!.kind === "record" ? 0 : Math.floor((bytes - overhead) / packing!.number.size);
      checkEvents(length ?? least, where);
      checkUnpacked(bytes, where);
      const runs: EventColumn[] = [];
      let count = 0;
      for await (const { values } of branchRuns(folders, column, where, false)) {
        checkEvents((count += values.length), where);
        runs.push({ values });
      }
      return joinedRuns(runs).values;
    },
    open(where) {
      if (branch.fEntries !== entries)
        throw new InputError(
          `${where} has ${branch.fEntries} entries, but its tree has ${entries}. Fill every branch for every event.`,
        );
      const width = (length ?? bytes / packing!.number.size) / Math.max(entries, 1);
      return Promise.resolve({ reader: new BranchReader(folders, column, where, true), width });
    },
  };
}
