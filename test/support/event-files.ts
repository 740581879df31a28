import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readInputs } from "../../src/analysis/inputs/inputs.js";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { resolveKeys } from "../../src/formats/analysis-file/resolve.js";
import { openFile } from "../../src/formats/open-file.js";
import { Notes } from "../../src/notes.js";
import { tree } from "./root-objects.js";
import { writeRoot } from "./root-writer.js";

/** A tree of doubles and of vectors of them. A branch may also be given whole, as {type, entries}. */
export function treeOf(branches) {
  const typed = Object.entries(branches).map(([name, entries]) => [
    name,
    Array.isArray(entries)
      ? { type: Array.isArray(entries[0]) ? "vector<double>" : "double", entries }
      : entries,
  ]);
  return tree(Object.fromEntries(typed), 1000);
}

export const rootFile = (contents) => writeRoot(contents, { codec: null });

/** The options of an analysis whose files are in memory. With an `allowance` of 0, long lists are streamed. */
export function loadFrom(files, keys, allowance) {
  const opened = new Map();
  const locate = async (source) => {
    const [name, object] = source.split(":");
    if (!opened.has(name)) opened.set(name, await openFile(name, files[name]));
    return { file: opened.get(name), object, sha256: `sum of ${name}` };
  };
  const expand = async (source) =>
    source.startsWith("*") ? Object.keys(files).map((name) => `${name}:${source.split(":")[1]}`) : [source];
  return resolveKeys(checkedKeys(keys, "The analysis"), Object.assign(locate, { expand }), { allowance });
}

export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
}

export const inputsOf = (options) => readInputs(options, new Notes());

/** For two bins at each level: the cells with reco running fastest, all that was generated, and the fakes. */
export function simulationOf({ migration }) {
  return {
    cells: Array.from(migration.cells.values.copy().data.subarray(0, 4)),
    generated: Array.from(migration.generated.values),
    fakes: Array.from(migration.fakes.values),
  };
}

export const TWO_BINS = { fineBins: [0, 1, 2], recoBins: [0, 1, 2], bins: "all", method: "ls" };

/** Numbers that fill 0 to 1 evenly, and have nothing to do with those of another step. */
export const evenly = (size, step) => Array.from({ length: size }, (_, k) => ((k + 1) * step) % 1);
