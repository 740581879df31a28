import { expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";

const { run } = commandIn(scratchFolder());
const narrow = (line) => run(line, { env: { ...process.env, COLUMNS: "80" } });

it.each([
  "example joint a-folder-with-a-name-that-is-long",
  "unfold a-folder-with-a-name-that-is-long/joint.yaml --percent --details --ratio-bend 10",
  "inspect a-folder-with-a-name-that-is-long/joint-signal-ee.csv",
  "unfold --help",
  "unfold --toys 5",
  "show result.json --out result.unknown",
])("fits 80 columns: widebin %s", (line) => {
  const { stdout, stderr } = narrow(line);
  const lines = `${stdout}${stderr}`.split("\n");
  expect(lines.length).toBeGreaterThan(2);
  expect(lines.filter(({ length }) => length > 80)).toEqual([]);
});

it("leaves JSON as it is", () => {
  const title = "many words ".repeat(20).trim();
  const line = ["unfold", "--data=100,200", "--response=[[1,0],[0,1]]", `--title=${title}`, "--json"];
  expect(JSON.parse(narrow(line).stdout).title).toBe(title);
});
