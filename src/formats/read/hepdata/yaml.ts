import { InputError } from "../../../errors.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import type { ByteSource, DataFile } from "../../data-file.js";
import { checkNesting } from "../datasets.js";
import { isObject, type Json } from "../json/parse.js";
import { someOf } from "../names.js";
import { wholeText } from "../whole-text.js";
import { yamlDocuments } from "../yaml.js";
import { seriesOf } from "./document.js";
import { fileOfSeries } from "./tables.js";

export async function openHepdataYaml(name: string, source: ByteSource): Promise<DataFile> {
  const documents = yamlDocuments(await wholeText(source, LIMITS.hepdataBytes, name), name).filter(isObject);
  const tables = documents.filter((document) => "dependent_variables" in document);
  if (tables.length === 0) {
    const files = documents.flatMap(({ data_file: file }) => (typeof file === "string" ? [file] : []));
    throw new InputError(
      files.length > 0
        ? `${name} only describes a HEPData submission. Give one of its tables: ${someOf(files)}.`
        : `${name} is not read as data: it is YAML, but has not the dependent_variables of a HEPData table. Save what you need as ROOT, npz, CSV or JSON.`,
    );
  }
  checkExpanded(tables, name);
  const series = tables.flatMap((table, k) => {
    const prefix = tables.length > 1 ? `${typeof table.name === "string" ? table.name : k + 1}/` : "";
    return seriesOf(table, name).map((one) => ({ ...one, name: prefix + one.name }));
  });
  return fileOfSeries(name, "HEPData YAML", series);
}

/** PyYAML writes an alias wherever a table repeats an object, so a small file can stand for a huge one. */
function checkExpanded(tables: Json, name: string): void {
  let count = 0;
  const what = (size: string): string =>
    `${name} has at least ${size} values, with those that its aliases repeat`;
  const visit = (value: Json | undefined, depth: number): void => {
    if (++count > LIMITS.jsonValues) checkLimit(count, LIMITS.jsonValues, what, "Split the table.");
    if (typeof value !== "object" || value === null) return;
    checkNesting(depth, name);
    for (const part of Object.values(value)) visit(part, depth + 1);
  };
  visit(tables, 0);
}
