import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { parseAllDocuments } from "yaml";
import { hepdataFiles } from "../../../src/formats/write/hepdata.js";
import { nodeResult, openResult } from "../../support/axes-results.js";
import { bentResult, budgetResult } from "../../support/bias-aware-results.js";
import { findPython } from "../../../scripts/find-python.js";
import { commandIn, scratchFolder } from "../../support/cli.js";
import { describeWithShared, sharedPath } from "../../support/shared.js";
import { AWKWARD_TEXTS, blindResult, PLAIN, plainResult, plainStudy } from "../../support/small-results.js";

const PYTHON = "import json, sys, yaml; print(json.dumps(list(yaml.safe_load_all(sys.stdin.buffer))))";
const python = findPython(["yaml"]);

const asYaml12 = (text) => parseAllDocuments(text).map((document) => document.toJS());

/** PyYAML is what HEPData itself reads with. */
function asYaml11(text) {
  const { stdout, stderr } = spawnSync(python, ["-c", PYTHON], { input: text, encoding: "utf8" });
  expect(stderr).toBe("");
  return JSON.parse(stdout.replace(/(?<=": -?)Infinity/g, "1e999"));
}

function exported(result, read = asYaml12) {
  const [submission, [spectrum], [ends]] = hepdataFiles(result)
    .slice(0, 3)
    .map(({ content }) => read(content));
  return { submission, spectrum, ends };
}

describe("the HEPData export", () => {
  it("gives signed offsets to ends that are rounded outward, and says what they are", () => {
    const { spectrum } = exported(plainResult({ variable: "m", unit: "GeV" }));
    const [bins] = spectrum.independent_variables;
    expect(bins.header).toEqual({ name: "m", units: "GeV" });
    expect(bins.values[2]).toEqual({ low: 3, high: 7 });
    const [{ values, qualifiers }] = spectrum.dependent_variables;
    expect(values[1]).toEqual({
      value: 400,
      errors: [{ asymerror: { minus: -40, plus: 40 }, label: "95% CL, PO" }],
    });
    expect(qualifiers).toContainEqual({ name: "Confidence level", value: "95%, each bin" });
    expect(qualifiers).toContainEqual({ name: "Method", value: "PO" });
  });

  it("gives no value for an unbounded bin, and keeps its finite end", () => {
    const { spectrum, ends } = exported(blindResult());
    expect(spectrum.dependent_variables[0].values[2]).toEqual({ value: "-" });
    expect(ends.dependent_variables.map(({ values }) => values[2].value)).toEqual([0, "unbounded"]);
    expect(ends.dependent_variables[1].values[0].value).toBeCloseTo(119.59964, 4);
  });

  it("gives no errors where all would be zero, which HEPData refuses", () => {
    const { spectrum } = exported(
      plainResult({ data: [0, 400, 900], constraints: { A: [[1, 0, 0]], b: [0] } }),
    );
    expect(spectrum.dependent_variables[0].values[0]).toEqual({ value: 0 });
  });

  it("refuses a result without intervals", () => {
    expect(() => hepdataFiles(plainResult({ method: "minimax" }))).toThrow(/Add a method/);
  });
});

describe("the HEPData export of estimates with a covariance", () => {
  const tablesOf = (result) =>
    Object.fromEntries(hepdataFiles(result).map(({ name, content }) => [name, asYaml12(content)[0]]));
  const valuesOf = ({ dependent_variables }) => dependent_variables[0].values.map(({ value }) => value);

  it("labels each error, and does not give them the intervals' level", () => {
    const { spectrum, ends } = exported(budgetResult());
    const [{ values, qualifiers }] = spectrum.dependent_variables;
    expect(values[0]).toEqual({
      value: 100,
      errors: [
        { symerror: 10, label: "stat" },
        { asymerror: { minus: -3, plus: 3 }, label: "sys,scale" },
        { asymerror: { minus: 4, plus: -4 }, label: "sys,scale (2)" },
        { symerror: 12, label: "sys,simulation" },
        { symerror: 2, label: "bias bound" },
      ],
    });
    expect(values[2]).toEqual({ value: "-" });
    expect(JSON.stringify(qualifiers)).not.toContain("95%");
    expect(valuesOf(ends)).toEqual([65, 355, "unbounded"]);
  });

  it("has the matrices cell by cell, and the predictions", () => {
    const tables = tablesOf(budgetResult());
    expect(valuesOf(tables["covariance.yaml"])).toEqual([269, 18, "-", 18, 436, "-", "-", "-", "-"]);
    expect(valuesOf(tables["statistical-covariance.yaml"])[4]).toBe(400);
    const cell = tables["kernel.yaml"].independent_variables.map(({ values }) => values[3]);
    expect(cell).toEqual([
      { low: 1, high: 3 },
      { low: 0, high: 1 },
    ]);
    expect(valuesOf(tables["kernel.yaml"])[3]).toBe(0.2);
    expect(valuesOf(tables["predictions.yaml"])).toEqual([90, 410, 880]);
  });

  it("has the denominator's kernel for fractions, with which the prior gives its own shares", () => {
    const tables = tablesOf(bentResult({ normalize: true }));
    const applied = (row) => 200 * row[0] + 400 * row[1] + 450 * row[2];
    const share = applied(valuesOf(tables["kernel.yaml"])) / applied(valuesOf(tables["total-kernel.yaml"]));
    expect(share).toBeCloseTo(200 / 1050, 6);
  });

  it("has the covariance of least squares where that is the headline", () => {
    expect(valuesOf(tablesOf(plainResult({ method: "ls" }))["covariance.yaml"])[4]).toBeCloseTo(400, 6);
    expect(tablesOf(plainResult({ method: ["po", "ls"] }))["covariance.yaml"]).toBeUndefined();
  });
});

describe.skipIf(!python && !process.env.CI)("the HEPData export, read as YAML 1.1", () => {
  it("has numbers near 1e-38 that stay numbers", () => {
    const { spectrum } = exported(plainResult({ luminosity: 1e40 }), asYaml11);
    expect(spectrum.dependent_variables[0].values[0]).toMatchObject({
      value: 1e-38,
      errors: [{ asymerror: { minus: -2e-39, plus: 2e-39 } }],
    });
  });

  it.each(AWKWARD_TEXTS)("keeps %s as text", (text) => {
    const { submission, spectrum } = exported(
      plainResult({ title: text, variable: text, unit: text }),
      asYaml11,
    );
    expect(spectrum.independent_variables[0].header).toEqual({ name: text, units: text });
    expect(submission[1].description.startsWith(`${text}. `)).toBe(true);
  });

  it("can hold a title with line breaks and control characters", () => {
    const { submission } = exported(plainResult({ title: "a\n---\nb\x85\x00\uffff" }), asYaml11);
    expect(submission).toHaveLength(3);
  });
});

describeWithShared("the HEPData export, against HEPData's schemas", () => {
  const schema = (name) =>
    JSON.parse(readFileSync(sharedPath(`formats/hepdata/${name}_schema.json`), "utf8"));
  const cases = {
    "tiny values and an unbounded bin": () =>
      blindResult({ luminosity: 1e40, method: ["po", "osb", "minimax"] }),
    "labelled errors, matrices and predictions": budgetResult,
    "two covariances": () => bentResult({ method: ["ls", "bias-aware"], luminosity: 1e40 }),
    "two axes and an open bin": openResult,
    "a bin without an axis": nodeResult,
    fractions: () => bentResult({ normalize: true }),
    "empty intervals": () => plainResult({ shape: "decreasing", data: [1, 400, 9000] }),
    "functionals and a long title": () =>
      plainResult({ bins: undefined, functionals: [[1, -1, 0]], title: "x".repeat(300) }),
  };
  it.each(Object.keys(cases))("is valid with %s", (name) => {
    const ajv = new Ajv({ strict: false, schemas: [schema("additional_resources")] });
    const [info, entry, table] = ["additional_info", "submission", "data"].map((kind) =>
      ajv.compile(schema(kind)),
    );
    const result = cases[name]();
    const { submission, spectrum, ends } = exported(result);
    const tables = hepdataFiles(result).slice(1);
    expect(submission.slice(1).map(({ data_file }) => data_file)).toEqual(tables.map(({ name }) => name));
    const checks = [
      [info, submission[0]],
      ...submission.slice(1).map((document) => [entry, document]),
      ...tables.map(({ content }) => [table, asYaml12(content)[0]]),
    ];
    for (const [validate, document] of checks)
      expect(validate(document), ajv.errorsText(validate.errors)).toBe(true);
    if (python) expect(exported(result, asYaml11)).toEqual({ submission, spectrum, ends });
  });
});

describe("--hepdata", () => {
  const folder = scratchFolder();
  const widebin = commandIn(folder);

  it("writes every file that the submission names", () => {
    writeFileSync(join(folder, "plain.json"), JSON.stringify(PLAIN));
    widebin.succeed("unfold plain.json --hepdata record");
    const [, ...tables] = asYaml12(readFileSync(join(folder, "record/submission.yaml"), "utf8"));
    expect(tables.map(({ data_file }) => existsSync(join(folder, "record", data_file)))).toEqual([
      true,
      true,
    ]);
  });

  it("refuses a coverage study, and then writes nothing", () => {
    writeFileSync(join(folder, "study.json"), JSON.stringify(plainStudy()));
    expect(widebin.refuse("show study.json --hepdata none --out none.csv")).toMatch(
      /coverage study.*widebin unfold/,
    );
    expect(["none", "none.csv"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  });
});
