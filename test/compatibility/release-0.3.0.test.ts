import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { applyPoRule } from "../../dist/index.js";
import { commandIn, scratchFolder } from "../support/cli.js";
import { expectClose, Z95 } from "../support/results.js";

// What release 0.3.0 promised. Python's tests hold python.txt.
const folder = fileURLToPath(new URL("samples/0.3.0/", import.meta.url));
const { json, succeed } = commandIn(folder);
const scratch = scratchFolder();
const read = (name) => readFileSync(join(folder, name), "utf8");
const stored = (name) => JSON.parse(read(name));
const listed = (name) =>
  Array.from(read(name).matchAll(/^(.+):(.*)/gm), ([, key, words]) => [key, words.match(/\S+/g) ?? []]);

/** Every path through an object, with the indices of lists left out. */
const fieldsOf = (value, path = "") =>
  typeof value !== "object" || value === null
    ? [path]
    : Object.entries(value).flatMap(([key, part]) =>
        fieldsOf(part, Array.isArray(value) ? path : `${path}.${key}`),
      );
const lost = (then, now) => [...new Set(then)].filter((one) => !now.includes(one));

it.each(listed("exports.txt"))("the entry point %s keeps its functions and types", (entry, names) => {
  const declared = readFileSync(new URL(`../../src/${entry}`, import.meta.url), "utf8");
  expect(lost(names, declared.match(/\w+/g))).toEqual([]);
});

it.each(listed("options.txt"))("the command %s keeps its options", (command, options) => {
  expect(lost([command, ...options], succeed(`${command} --help`).split(/[\s,]+/))).toEqual([]);
});

it.each(listed("runs.txt"))("the analysis of %s still gives every field", (name, words) => {
  expect(lost(fieldsOf(stored(name)), fieldsOf(json(words)))).toEqual([]);
});

it.each(listed("runs.txt"))("%s opens whole, and makes a report", (name) => {
  const report = join(scratch, `${name}.html`);
  expect(json(["show", name, "--out", report])).toMatchObject(stored(name));
  expect(readFileSync(report, "utf8")).toContain("Stored analysis");
});

it("a result opens whole from its ROOT file", () => {
  expect(json("show events.root")).toMatchObject(stored("events.json"));
});

it("shards merge into the study that was run whole", () => {
  expect(json("merge shard-0.json shard-1.json")).toMatchObject(stored("coverage.json"));
});

it("a PO rule, for λ₁ + λ₂ with y = (2λ₁ ± 4, λ₂ ± 3), applies", () => {
  const [{ lower, upper }] = applyPoRule(stored("po-rule.json"), [200, 50]);
  expectClose([lower, upper], [150 - Z95 * Math.sqrt(13), 150 + Z95 * Math.sqrt(13)]);
});
