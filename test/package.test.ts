import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder } from "./support/cli.js";
import { samplePath } from "./support/sample-analysis.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = scratchFolder();
const installed = join(folder, "node_modules/widebin");
const node = (...words) => execFileSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
const widebin = (...words) => node(join(installed, "dist/cli.js"), ...words);

// Unpacked by hand and away from the checkout, so that nothing is downloaded and no devDependency is within reach.
beforeAll(() => {
  const packed = execFileSync("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", folder], {
    cwd: root,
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
});

it("reports the package's version, unfolds an example and reads a ROOT file", () => {
  expect(widebin("--version").trim()).toBe(
    JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version,
  );
  widebin("example", "jets", "demo");
  expect(widebin("unfold", "demo/jets.yaml", "--jobs", "1", "--out", "jets.png")).toMatch(/930–1000/);
  expect(widebin("inspect", samplePath("analysis.root"))).toMatch(/migration +TH2D +20 × 40/);
});

it("gives a strict TypeScript program its types", () => {
  writeFileSync(
    join(folder, "program.mts"),
    `import { type Interval, unfold } from "widebin";
     import { openFile } from "widebin/formats";
     import { loadAnalysis } from "widebin/node";
     export const intervals: Interval[] | undefined = unfold(await loadAnalysis("a.yaml")).methods.po?.intervals;
     export const format: string = (await openFile("a", new Uint8Array())).format;
     // @ts-expect-error There is no such method.
     unfold({ method: "best" });`,
  );
  expect(
    node(
      join(root, "node_modules/typescript/lib/tsc.js"),
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "program.mts",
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
