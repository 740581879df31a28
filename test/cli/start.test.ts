import { statSync } from "node:fs";
import { expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";

const widebin = commandIn(scratchFolder());

it("loads few files for a plain unfold, and prints nothing on stderr", () => {
  widebin.succeed("example jets");
  expect(widebin.run("unfold jets.yaml --jobs 1")).toMatchObject({ status: 0, stderr: "" });
  const { stderr } = widebin.run("unfold jets.yaml --jobs 1", { env: { ...process.env, NODE_DEBUG: "esm" } });
  const files = [...new Set(stderr.match(/file:\/\/\S+\/dist\/[\w-]+\.js/g))];
  expect(files.length).toBeGreaterThan(1);
  // Release 0.1.0 loads 43, and any one heavy reader would pass this size.
  expect(files.length).toBeLessThanOrEqual(43);
  expect(files.reduce((size, file) => size + statSync(new URL(file)).size, 0)).toBeLessThan(1.35e6);
});
