import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { exampleFiles } from "../../src/formats/write/example.js";
import { InputError, unfold } from "../../src/index.js";
import { loadAnalysis } from "../../src/node/index.js";
import { scratchFolder } from "../support/cli.js";
import { refusal } from "../support/reading.js";
import { seeded } from "../support/seeded.js";

const folder = scratchFolder();
const load = (content, name = "analysis.yaml", overrides = {}) => {
  writeFileSync(join(folder, name), content);
  return loadAnalysis(join(folder, name), overrides);
};
const YAML = "title: µ\ndata: [1, 2]\nbins: [0, 1.5]\nmethod: [po, osb]\nclip: false\ntoys: 1000\n";
const KEYS = { title: "µ", data: [1, 2], bins: [0, 1.5], method: ["po", "osb"], clip: false, toys: 1000 };

describe("an analysis file", () => {
  it.each([
    ["a byte-order mark and CRLF", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
    ["no-break spaces", YAML.replaceAll(": ", ":\u00a0")],
    ["numbers in quotes", YAML.replace("[0, 1.5]", '["0", "1.5"]')],
    ["UTF-16", Buffer.from(`\ufeff${YAML}`, "utf16le")],
    ["a legacy code page", Buffer.from(YAML, "latin1")],
    ["document markers and comments", `%YAML 1.2\n---\n# note\n${YAML}...\n`],
    ["loose spelling", 'title: µ\ndata: 1, 2\nbins: 0 1.5\nmethod: PO, OSB\nclip: no\ntoys: "1e3"\nunit:\n'],
    ["JSON with a schema", JSON.stringify({ $schema: "analysis.schema.json", ...KEYS }, null, "\t")],
  ])("is read with %s", async (_, content) => expect(await load(content)).toEqual(KEYS));

  it("gives way to an option that says the same in another way", async () => {
    expect(await load("bins: 3\nvariance: [1]", "a.yaml", { functionals: [[1]] })).toEqual({
      functionals: [[1]],
      variance: [1],
    });
  });

  it("follows anchors and merge keys", async () => {
    const { backgrounds } = await load("backgrounds:\n- &a {name: a, source: [1]}\n- {<<: *a, name: b}");
    expect(backgrounds[1]).toEqual({ name: "b", source: [1] });
  });

  const bomb = [..."abcdefghi"]
    .map((name, k, names) => `${name}: &${name} [${Array(9).fill(k ? `*${names[k - 1]}` : 1)}]`)
    .join("\n");
  it.each([
    ["an unknown key", "truth_axis: x", /unknown key "truth_axis".*truthAxis/],
    ["an unknown nested key", "backgrounds: [{source: [1], uncertanty: 1}]", /backgrounds\[0\].*uncertainty/],
    ["a key given twice", "bins: 1\nbins: 2", /line 2.*once/],
    ["a tab", "events:\n\ttruth: a", /line 2.*spaces/],
    ["a Windows path in double quotes", 'data: "C:\\data\\x.csv"', /single quotes/],
    ["a key with no value", "data:", /data is missing/],
    ["a gap in a list", "data: [1, null, 2]", /data is \[1,null,2\]/],
    ["a file that is not there", "generated: gen.csv", /^generated: gen\.csv does not exist/],
    ["Shift JIS in JSON", Buffer.from('{"title": "\x95\\"}', "latin1"), /save it as UTF-8/],
    ["no keys", "# nothing", /no keys/],
    ["a list", "- data", /must be a set of keys/],
    ["aliases that multiply", bomb, /aliases/],
    ["an alias of itself", "data: &a [*a]", /aliases/],
    ["deep nesting", `data: ${"[".repeat(1e5)}`, /limit is 64/],
    ["too many bytes", "#".repeat(5e6), /limit is 4,000,000/],
  ])("is refused for %s", async (_, content, message) =>
    expect(await refusal(load(content))).toMatch(message),
  );

  const files = exampleFiles("jets");

  it("gives a result or an input error when it is damaged", async () => {
    for (const { name, content } of files) writeFileSync(join(folder, name), content);
    const random = seeded(11);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const outcomes = new Set();
    for (let round = 0; round < 250; round++) {
      const characters = [...files[0].content.replace(/ *#.*/g, "")];
      for (let k = 0; k <= round % 3; k++)
        characters.splice(
          Math.floor(random() * characters.length),
          pick([0, 1, 5]),
          pick([..."[]{}:,-&*!|>'\"%\t\n 09e.", ""]),
        );
      const outcome = await load(characters.join(""))
        .then((options) => unfold({ ...options, diagnostics: false }).format)
        .catch((error) => (error instanceof InputError ? "refused" : error));
      outcomes.add(outcome);
    }
    expect(outcomes).toEqual(new Set(["widebin-result", "refused"]));
  });

  it("has a JSON Schema that takes the example and refuses an unknown key", () => {
    const validate = new Ajv({ strict: false }).compile(
      JSON.parse(readFileSync(new URL("../../dist/analysis.schema.json", import.meta.url), "utf8")),
    );
    const example = parse(files[0].content);
    expect([
      validate(example),
      validate({ ...example, binz: 3 }),
      validate({ ...example, method: "best" }),
    ]).toEqual([true, false, false]);
  });
});
