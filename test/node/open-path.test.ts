import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { openPath, splitSource } from "../../src/node/open-path.js";
import { plain, refusal } from "../support/reading.js";

const folder = mkdtempSync(join(tmpdir(), "widebin-paths-"));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, "run 2"));

function write(name) {
  writeFileSync(join(folder, name), "count\n5\n7\n");
  return join(folder, name);
}

describe("a source", () => {
  it.each(["plain.csv", "run 2/my data.csv", "données µ.csv", "12:30.csv", "a.csv:b.csv", "no extension"])(
    "splits after the file %j",
    async (name) => {
      const path = write(name);
      expect(splitSource(name, folder)).toEqual({ path, name });
      expect(splitSource(`${name}:ns::h:1`, folder)).toMatchObject({ path, object: "ns::h:1" });
      expect(plain(await (await openPath(path)).read("count"))).toEqual([5, 7]);
    },
  );

  it("finds a file whose accents or slashes were typed on another system", async () => {
    write("run 2/été.csv".normalize("NFD"));
    const { path } = splitSource("run 2\\été.csv".normalize("NFC"), folder);
    expect(plain(await (await openPath(path)).read())).toEqual([5, 7]);
  });

  it("does not split at a drive letter", () => {
    expect(splitSource("C:\\runs\\a.root:jets/pt", folder)).toMatchObject({
      path: "C:\\runs\\a.root",
      object: "jets/pt",
    });
    expect(splitSource("d:/a.root", folder)).toEqual({ path: "d:/a.root", name: "d:/a.root" });
  });

  it("splits after the extension where the file is not there, and expands a tilde", () => {
    expect(splitSource("~/not there.root:h", folder)).toMatchObject({
      path: join(homedir(), "not there.root"),
      object: "h",
    });
  });

  it("is refused where it is an address", () => {
    expect(() => splitSource("root://server.invalid//a.root:h", folder)).toThrow("only local files are read");
  });
});

describe("a path", () => {
  it("that does not exist gets the nearest name in its folder", async () => {
    write("response.csv");
    const message = await refusal(openPath(join(folder, "respnse.csv"), "respnse.csv"));
    expect(message).toMatch(/^respnse.csv does not exist \(looked for .*\)\. Did you mean "response.csv"\?$/);
  });

  it("that is a folder is refused", async () => {
    expect(await refusal(openPath(folder))).toContain("is a folder");
  });

  it("whose file changes while it is open is refused", async () => {
    const path = write("growing.csv");
    const file = await openPath(path);
    writeFileSync(path, "9\n", { flag: "a" });
    expect(await refusal(file.read())).toContain("changed while it was being read");
  });
});
