import { CORE_SCHEMA, loadAll, Type, types } from "js-yaml";
import { InputError, messageOf } from "../../errors.js";
import type { Json } from "./json/parse.js";
import { printable } from "./names.js";

// The yaml package, which reads analysis files, takes ten times the time and the memory on a large table.

/** With merge keys, and the tags that Python 2 put on plain text and numbers. Any other tag is refused. */
const SCHEMA = CORE_SCHEMA.extend({
  implicit: [types.merge],
  explicit: ["unicode", "str", "long"].map(
    (name) => new Type(`tag:yaml.org,2002:python/${name}`, { kind: "scalar" }),
  ),
});

/** An alias is the same object as its anchor, so whoever walks the documents must count what it visits. */
export function yamlDocuments(text: string, where: string): Json[] {
  try {
    return loadAll(text, null, { schema: SCHEMA }) as Json[];
  } catch (error) {
    const cause = messageOf(error)
      .split("\n")[0]
      .replace(/\((\d+):(\d+)\)$/, "at line $1, column $2");
    throw new InputError(`${where} is not valid YAML (${printable(cause)}). Mend it, or download it again.`);
  }
}
