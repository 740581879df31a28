import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";

const root = scratchFolder();
const ANALYSIS = {
  data: "data.csv",
  response: [
    [0.8, 0.1],
    [0.1, 0.8],
  ],
  responseKind: "probabilities",
  truthAxis: "columns",
  truth: { source: "truth.csv", scale: 2 },
  method: "ls",
  bins: "all",
};
let [count, stored] = [0, ""];

/** A folder with an analysis in work/, and its result in results/. */
function project() {
  const folder = join(root, String(count++));
  const at = (name) => join(folder, name);
  const write = (name, text) => fs.writeFileSync(at(name), text);
  for (const name of ["work", "results"]) fs.mkdirSync(at(name), { recursive: true });
  write("work/data.csv", "900\n400\n");
  write("work/truth.csv", "500\n200\n");
  for (const name of ["spectrum.yaml", "a.json"]) write(`work/${name}`, JSON.stringify(ANALYSIS));
  const widebin = commandIn(folder);
  stored ||= widebin.succeed("unfold work/a.json --json");
  write("results/r.json", stored);
  const read = (name) => fs.readFileSync(at(name), "utf8");
  const contents = () =>
    fs
      .readdirSync(folder, { recursive: true })
      .map((name) => [name, fs.statSync(at(name)).isFile() && read(name)]);
  /** The message of a refusal that has left every file as it was, and added none. */
  const refusal = (line) => {
    const before = contents();
    const message = widebin.refuse(line);
    expect(contents()).toEqual(before);
    return message;
  };
  return { at, read, write, widebin, refusal };
}

describe("a file that an analysis or its result names", () => {
  it.each([
    ["show results/r.json --out new.tex --out work/data.csv", /is an input of results\/r.json/],
    ["show results/r.json --out work/truth.csv", /is an input of .*work/],
    ["show results/r.json --out work/a.json", /is an analysis file/],
    ["show results/r.json --hepdata work", /spectrum.yaml is an analysis file/],
    ["compare results/r.json --prediction 1000,400 --out work/data.csv", /is an input/],
    ["unfold work/a.json --out work/truth.csv", /is an input/],
    ["unfold work/a.json --data 800,300 --out work/data.csv", /is an input/],
    ["unfold work/a.json --out work/new/../data.csv", /is an input/],
    ["coverage work/a.json --toys 2 --checkpoint new/../work/a.json", /is an input/],
    ["init work/data.csv --out new/../work/spectrum.yaml", /exists/],
  ])("is kept by %s", (line, cause) => expect(project().refusal(line)).toMatch(cause));

  it("is kept through links, and after it has changed", () => {
    const { at, write, refusal } = project();
    fs.linkSync(at("work/data.csv"), at("hard.csv"));
    expect(refusal("show results/r.json --out hard.csv")).toMatch(/is an input/);
    write("work/data.csv", "901\n400\n");
    for (const name of ["spectrum.yaml", "a.json"]) fs.rmSync(at(`work/${name}`));
    fs.symlinkSync(at("work/data.csv"), at("soft.svg"));
    expect(refusal("show results/r.json --out soft.svg")).toMatch(/may be the input data.csv/);
  });

  it.each([
    ["0.1.0", "response.csv"],
    ["0.2.0", "simulation.csv"],
  ])("is kept for what release %s stored", (release, input) => {
    const { at, refusal } = project();
    const samples = fileURLToPath(new URL(`../compatibility/samples/${release}`, import.meta.url));
    fs.cpSync(samples, at("old"), { recursive: true });
    for (const command of ["show old/result.json", "merge old/shard-0.json old/shard-1.json"])
      expect(refusal(`${command} --out old/${input}`)).toMatch(/is an input/);
  });

  it("is not mistaken for an earlier output of the same name, or for any other file", () => {
    const { read, write, widebin } = project();
    write("other.csv", "old");
    for (let run = 0; run < 2; run++)
      widebin.succeed("show results/r.json --out results/data.csv --out other.csv");
    expect(read("other.csv")).toMatch(/^method,/);
  });
});

it("refuses a checkpoint that is the result under another name", () => {
  const { at, widebin } = project();
  fs.symlinkSync(at("results"), at("link"));
  const line = "coverage work/a.json --toys 2 --out results/c.json --checkpoint link/c.json";
  expect(widebin.refuse(line)).toMatch(/both the checkpoint and the result/);
});

describe("a HEPData folder", () => {
  const SHOW = "show results/r.json --hepdata hep";

  it.each(["submission.yaml", "spectrum.yaml"])("is written again until its %s is edited", (name) => {
    const { read, write, widebin, refusal } = project();
    widebin.succeed("unfold work/a.json --level 90% --hepdata hep");
    const first = read("hep/spectrum.yaml");
    widebin.succeed(SHOW);
    expect(read("hep/spectrum.yaml")).not.toBe(first);
    write(`hep/${name}`, `${read(`hep/${name}`)}# Checked\n`);
    expect(refusal(`${SHOW} --out new.csv`)).toMatch(`${name} was edited after`);
  });

  it("of an earlier release is written again only where nothing is lost", () => {
    const { read, write, widebin, refusal } = project();
    widebin.succeed(SHOW);
    const unsealed = read("hep/submission.yaml").replace(/^#.*\n/, "");
    write("hep/submission.yaml", unsealed.replace(/widebin [\d.]+/, "widebin 0.1.0"));
    widebin.succeed(SHOW);
    write("hep/submission.yaml", unsealed.replace("Unfolding", "Jets"));
    expect(refusal(SHOW)).toMatch(/edited by hand.*another folder/s);
  });
});
