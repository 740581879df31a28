import { spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { cliPath, commandIn, scratchFolder } from "../support/cli.js";

const folder = scratchFolder();
const { run, succeed, start, refuse } = commandIn(folder);
const at = (name) => join(folder, name);

beforeAll(() => void succeed("example jets ."));

it("never writes over an input, by any of its names", () => {
  const before = readFileSync(at("jets-data.csv"));
  symlinkSync("jets-data.csv", at("alias.json"));
  for (const path of ["alias.json", "./jets-data.csv", "jets-truth.csv"])
    expect(refuse(`unfold jets.yaml --out ${path}`)).toMatch(/is an input/);
  expect(readFileSync(at("jets-data.csv"))).toEqual(before);
});

it("ends quietly at a closed pipe, with its files written", async () => {
  const child = start("unfold jets.yaml --out piped.json");
  child.stdout.destroy();
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  expect([(await once(child, "close"))[0], errors]).toEqual([0, ""]);
  expect(JSON.parse(readFileSync(at("piped.json"), "utf8")).format).toBe("widebin-result");
});

it.runIf(existsSync("/dev/full"))("says so when standard output is full", () => {
  const { status, stderr } = run("unfold jets.yaml", {
    stdio: ["ignore", openSync("/dev/full", "w"), "pipe"],
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: Standard output .* disk is full.*\n$/),
  ]);
});

it("keeps the old file, and leaves no other, when there is no room for the new one", () => {
  mkdirSync(at("tight"));
  writeFileSync(at("tight/result.json"), "old");
  const words = [process.execPath, cliPath, "unfold", "jets.yaml", "--out", "tight/result.json"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 2; exec "$@"', "sh", ...words], {
    cwd: folder,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: tight\/result\.json cannot be written.*\n$/),
  ]);
  expect([readdirSync(at("tight")), readFileSync(at("tight/result.json"), "utf8")]).toEqual([
    ["result.json"],
    "old",
  ]);
});

it("refuses a place that cannot be written before it does the work", () => {
  expect(refuse("coverage jets.yaml --toys 100000000 --out jets.yaml/result.json")).toMatch(
    /a part of its path is a file/,
  );
});

// Nothing is unwritable for root.
it.skipIf(process.getuid?.() === 0)("refuses an unwritable folder", () => {
  mkdirSync(at("locked"));
  chmodSync(at("locked"), 0o555);
  expect(refuse("unfold jets.yaml --out locked/result.json")).toMatch(/permission denied/);
});
