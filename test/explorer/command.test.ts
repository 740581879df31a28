import { existsSync, readFileSync, realpathSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";
import { samplePath } from "../support/sample-analysis.js";

const folder = realpathSync(scratchFolder());
const widebin = commandIn(folder);
const page = join(folder, "widebin-explorer.html");

describe("widebin explore", () => {
  it("prints the page's path where there is no browser", () => {
    const { status, stdout, stderr } = widebin.run("explore", { env: { BROWSER: join(folder, "missing") } });
    expect([status, stdout]).toEqual([0, `${page}\n`]);
    expect(stderr).toMatch(/No browser/);
    expect(readFileSync(page, "utf8")).toMatch(/Licences.*jsroot/s);
  });

  it.skipIf(process.platform === "win32")("hands the page to the browser", async () => {
    const [browser, seen] = [join(folder, "browser"), join(folder, "seen")];
    writeFileSync(browser, `#!/bin/sh\nprintf %s "$1" > seen\n`, { mode: 0o755 });
    expect(widebin.run("explore", { env: { BROWSER: browser } }).stderr).toBe("");
    await expect
      .poll(() => existsSync(seen) && readFileSync(seen, "utf8"), { timeout: 30_000 })
      .toBe(pathToFileURL(page).href);
  });

  it("refuses an analysis with a missing input, and a name that is not a page's", () => {
    writeFileSync(join(folder, "lost.yaml"), "data: lost.csv");
    expect(widebin.refuse("explore lost.yaml --no-open")).toMatch(/lost\.csv does not exist/);
    expect(widebin.refuse("explore --no-open --out lost.yaml")).toMatch(/ends in \.html/);
  });

  it("leaves a very large input out of the page, and says to drop it", () => {
    writeFileSync(join(folder, "large.root"), readFileSync(samplePath("analysis.root")));
    truncateSync(join(folder, "large.root"), 101e6);
    writeFileSync(join(folder, "large.yaml"), "data: large.root:data");
    expect(widebin.run("explore large.yaml --no-open").stderr).toMatch(/no room for large\.root\. Drop/);
    expect(readFileSync(page).length).toBeLessThan(10e6);
  });
});
