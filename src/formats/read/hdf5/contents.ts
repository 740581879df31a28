import { BrokenSoftLink, Dataset as Stored, ExternalLink, Group } from "h5wasm";
import { checkNesting, checkObjects } from "../datasets.js";
import { quoted } from "../names.js";
import { datasetFields, emptyField, type Field, joined } from "./fields.js";
import { pandasFields } from "./pandas.js";
import { isUhiGroup } from "./uhi.js";

export interface Contents {
  fields: Field[];
  /** The groups that are UHI histograms. */
  histograms: string[];
}

export function contentsOf(root: Group, where: string): Contents {
  const contents: Contents = { fields: [], histograms: [] };
  const add = (fields: Field[]): void => fields.forEach((field) => contents.fields.push(field));
  let objects = 0;
  function walk(group: Group, path: string, depth: number): void {
    checkNesting(depth, where);
    if (isUhiGroup(group)) contents.histograms.push(path);
    const pandas = pandasFields(group, path);
    add(pandas?.fields ?? []);
    for (const key of group.keys()) {
      checkObjects(++objects, where);
      // PyTables keeps its indexes in such groups.
      if (key.startsWith("_i_") || pandas?.parts.test(key)) continue;
      const child = group.get(key);
      if (child instanceof Group) walk(child, joined(path, key), depth + 1);
      else if (child instanceof Stored) add(datasetFields(child, path, key));
      else if (child instanceof ExternalLink)
        add([
          emptyField(
            path,
            key,
            `it is a link to ${quoted(child.obj_path)} in ${quoted(child.filename)}, which is not followed. Name that file`,
          ),
        ]);
      else if (child instanceof BrokenSoftLink)
        add([
          emptyField(
            path,
            key,
            `it is a link to ${quoted(child.target)}, which the file lacks. Write it again`,
          ),
        ]);
    }
  }
  walk(root, "", 0);
  return contents;
}
