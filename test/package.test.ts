import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { beforeAll, expect, it } from "vitest";
import { parse } from "yaml";
import { scratchFolder } from "./support/cli.js";
import { checking, functionsIn } from "./support/examples.js";
import { samplePath } from "./support/sample-analysis.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = scratchFolder();
const installed = join(folder, "node_modules/widebin");
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const functions = functionsIn(join(root, "dist/types/all.d.ts"));
const node = (...words) => execFileSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
const widebin = (...words) => node(join(installed, "dist/cli.js"), ...words);

// Unpacked by hand and away from the checkout, so that nothing is downloaded and no devDependency is within reach.
beforeAll(() => {
  // Even with --ignore-scripts npm 10 runs prepare, which would replace dist/ under the other tests.
  const source = join(folder, "source");
  for (const name of manifest.files) cpSync(join(root, name), join(source, name), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const packed = execFileSync("npm", ["pack", "--json", "--pack-destination", folder], {
    cwd: source,
    encoding: "utf8",
  });
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", [
    "-xzf",
    join(folder, JSON.parse(packed)[0].filename),
    "-C",
    installed,
    "--strip-components=1",
  ]);
  for (const name of Object.keys(manifest.dependencies))
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name));
  widebin("example", "jets", "demo");
});

it("reports the package's version, unfolds an example and reads a ROOT file", () => {
  expect(widebin("--version").trim()).toBe(manifest.version);
  expect(parse(readFileSync(join(installed, "CITATION.cff"), "utf8")).version).toBe(manifest.version);
  expect(widebin("unfold", "demo/jets.yaml", "--jobs", "1", "--out", "jets.png")).toMatch(/930–1000/);
  expect(widebin("inspect", samplePath("analysis.root"))).toMatch(/migration +TH2D +20 × 40/);
});

it("explains the parameters of every function, with an example that is right", () => {
  const exported = `for (const entry of ["", "/formats", "/node"])
    console.log(Object.keys(await import("widebin" + entry)).join(" "));`;
  const names = node("--input-type=module", "-e", exported).match(/\b[a-z]\w+/g);
  expect(new Set(functions.map(({ name }) => name))).toEqual(new Set(names));
  functions.forEach(({ name, parameters, explained, example }, k) => {
    expect(explained, name).toEqual(parameters);
    expect(example).toContain(`${name}(`);
    expect(checking(example), `The example of ${name} shows a value`).not.toBe(example);
    writeFileSync(join(folder, `${k}.mjs`), checking(example));
  });
  node("--input-type=module", "-e", functions.map((_, k) => `await import("./${k}.mjs");`).join(""));
});

it("gives strict TypeScript programs their types, and ships no others", () => {
  const types = join(installed, "dist/types");
  expect(readdirSync(types)).toEqual(["all.d.ts", "formats.d.ts", "index.d.ts", "node.d.ts"]);
  expect(readFileSync(join(types, "all.d.ts"), "utf8")).not.toMatch(/class (Matrix|Binning|Notes)|import\(/);
  functions.forEach(({ example }, k) => writeFileSync(join(folder, `${k}.mts`), example));
  writeFileSync(
    join(folder, "program.mts"),
    `import { type Interval, unfold } from "widebin";
     import { openFile } from "widebin/formats";
     import { loadAnalysis } from "widebin/node";
     export const intervals: Interval[] | undefined = unfold(await loadAnalysis("a.yaml")).methods.po?.intervals;
     export const format: string = (await openFile("a", new Uint8Array())).format;
     export const inferred = await loadAnalysis("a.yaml");
     // @ts-expect-error There is no such method.
     unfold({ method: "best" });`,
  );
  expect(
    node(
      join(root, "node_modules/typescript/lib/tsc.js"),
      "--noEmit",
      "--declaration",
      "--strict",
      "--module",
      "nodenext",
      "program.mts",
      ...functions.map((_, k) => `${k}.mts`),
    ),
  ).toBe("");
});

it("has a root entry that a browser can take, with no reader and no plot in it", async () => {
  const stdin = { contents: 'export * from "widebin";', resolveDir: folder };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  expect(outputFiles[0].text).toMatch(/widebin-result/);
  expect(outputFiles[0].text).not.toMatch(/"node:|TStreamerInfo|www\.w3\.org\/2000\/svg/);
});
