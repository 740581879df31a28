import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { LIBRARY_KEYS } from "../src/analysis/options/schema.js";
import { USUAL_SEVERITY } from "../src/warnings.js";
import { cliPath, scratchFolder } from "./support/cli.js";
import { blocksOf, pages, read, root, withBlocks } from "./support/pages.js";

// CONTRIBUTING.md says what each kind of block means, and how to refresh the outputs.

const isRefreshing = process.env.REFRESH_DOCS === "1";
const scratch = scratchFolder();
mkdirSync(join(scratch, "node_modules"));
symlinkSync(root, join(scratch, "node_modules/widebin"));
symlinkSync(cliPath, join(scratch, "widebin"));

// The pages submit to no real cluster and open no browser. The Slurm tests have a cluster of their own.
for (const [name, code] of Object.entries({ sbatch: "echo 1", squeue: "true" }))
  writeFileSync(join(scratch, name), `#!/bin/sh\n${code}\n`, { mode: 0o755 });
const env = {
  ...process.env,
  PATH: [scratch, process.env.PATH].join(delimiter),
  CLONE: root,
  BROWSER: "true",
  NO_COLOR: "1",
};

const RUNNERS = {
  sh: (code) => ["sh", "-ec", code],
  js: (code) => [process.execPath, "--input-type=module", "-e", code],
};

function run({ language, code }, cwd) {
  const [command, ...words] = RUNNERS[language](code);
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, env, encoding: "utf8" });
  expect(status, `${code}\n${stderr}`).toBe(0);
  return `${stdout}\n${stderr}`;
}

/** The paragraphs that match a pattern, which are all where it is empty. */
function excerpt(printed, pattern) {
  const paragraphs = printed.replace(/ +$/gm, "").split(/\n{2,}/);
  const shown = paragraphs.filter((paragraph) => paragraph.trim() && new RegExp(pattern).test(paragraph));
  expect(shown, `Nothing matches ${pattern} in\n${printed}`).not.toEqual([]);
  return `${shown.map((paragraph) => paragraph.replace(/^\n|\n$/g, "")).join("\n\n")}\n`;
}

// The Python package's own tests run its page.
const hasCommands = (page) => blocksOf(page).some(({ language }) => language in RUNNERS);

it.each(pages.filter(hasCommands))(
  "the commands and programs of %s run, and print what it shows",
  (page) => {
    const cwd = join(scratch, page);
    mkdirSync(cwd, { recursive: true });
    const blocks = blocksOf(page);
    let printed = "";
    for (const block of blocks) {
      const fileName = /^# (\S+\.yaml)\n/.exec(block.code)?.[1];
      if (block.language === "yaml" && fileName) writeFileSync(join(cwd, fileName), block.code);
      if (block.language in RUNNERS) printed = run(block, cwd);
      if (block.language !== "output") continue;
      if (isRefreshing) block.code = excerpt(printed, block.note);
      expect(block.code, "REFRESH_DOCS=1 rewrites the outputs").toBe(excerpt(printed, block.note));
    }
    if (isRefreshing) writeFileSync(join(root, page), withBlocks(page, blocks));
  },
  300_000,
);

it("hides no command of widebin in a block that is not run", () => {
  const notRun = pages.flatMap(blocksOf).filter(({ language }) => ["", "text", "bash"].includes(language));
  expect(notRun.filter(({ code }) => /(^|&& |npx )widebin /m.test(code))).toEqual([]);
});

it("shows only YAML that the schema of an analysis allows", () => {
  const ajv = new Ajv({ strict: false });
  const schema = JSON.parse(read("dist/analysis.schema.json"));
  const isAllowed = ajv.compile(schema);
  const snippets = pages.flatMap(blocksOf).filter(({ language }) => language === "yaml");
  expect(snippets.length).toBeGreaterThan(5);
  expect(snippets.filter(({ code }) => !isAllowed(parse(code)))).toEqual([]);
});

it("has the pictures of the idea that today's numbers give", () => {
  const folder = join(scratch, "pictures");
  mkdirSync(folder);
  run({ language: "sh", code: 'node "$CLONE/scripts/idea-pictures.js" .' }, folder);
  expect(readdirSync(folder)).toHaveLength(3);
  for (const name of readdirSync(folder)) {
    if (isRefreshing) copyFileSync(join(folder, name), join(root, "docs", name));
    expect(read(`docs/${name}`)).toBe(readFileSync(join(folder, name), "utf8"));
  }
});

it("spells out each method's letters on every page that uses them", () => {
  const names = {
    PO: /prior-optimised/i,
    OSB: /one-at-a-time strict bounds/i,
    SSB: /simultaneous strict bounds/i,
  };
  const unexplained = pages.flatMap((page) => {
    const text = read(page).replace(/\s+/g, " ");
    return Object.entries(names)
      .filter(([letters, name]) => new RegExp(`\\b${letters}\\b`).test(text) && !name.test(text))
      .map(([letters]) => `${page}: ${letters}`);
  });
  expect(unexplained).toEqual([]);
});

it("has no link to a page or heading that is not there", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, text]) =>
      text
        .toLowerCase()
        .replace(/[^\p{L}\p{Nd}_ -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

it("describes every key and every warning", () => {
  const reference = read("docs/reference.md");
  expect(Object.keys(LIBRARY_KEYS).filter((key) => !reference.includes(`\`${key}\``))).toEqual([]);
  const codes = Object.keys(USUAL_SEVERITY);
  expect(codes.length).toBeGreaterThan(20);
  expect(codes.filter((code) => !reference.includes(`\`${code}\``))).toEqual([]);
});

it("names in the code only pages that are there", () => {
  const files = ["src", "bench", "scripts", "python/widebin"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /(?<!\.min)\.(ts|js|py)$/.test(name))
      .map((name) => join(folder, name)),
  );
  const named = files.flatMap((file) => read(file).match(/\bdocs\/[\w-]+\.md/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((page) => !pages.includes(page))).toEqual([]);
});
