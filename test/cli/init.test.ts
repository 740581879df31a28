import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";
import { PUBLISHED } from "../support/published-tables.js";
import { samplePath } from "../support/sample-analysis.js";
import { describeWithShared, sharedPath } from "../support/shared.js";

const folder = scratchFolder();
const widebin = commandIn(folder);
const textOf = (name) => readFileSync(join(folder, name), "utf8");

it("writes an analysis that runs from another folder, and never over a file", () => {
  copyFileSync(samplePath("analysis.root"), join(folder, "a.root"));
  expect(widebin.succeed("init a.root --out sub/a.yaml")).toContain("widebin unfold sub/a.yaml");
  const text = textOf("sub/a.yaml");
  expect(text).toMatch(/^# bins: \[0, 2.5, 5, 7.5, 10\]$[^]*^level: 1sigma$[^]*^# CHECK: [^]*^ratioBend: /m);
  const { reading } = widebin.json("unfold sub/a.yaml --method ls --bins 2");
  expect(reading.find(({ topic }) => topic === "Sources").text).toBe(
    "all in ../a.root; data: data; response: migration; generated: generated; reconstructed: reconstructed",
  );
  expect(widebin.refuse("init a.root --out sub/a.yaml")).toMatch(/exists, and is not written over/);
  expect(textOf("sub/a.yaml")).toBe(text);
});

it("says of a YODA estimate that it is per bin width", () => {
  const [edges, values] = [
    [0, 1, 3],
    [
      [900, 0],
      [0, 900],
    ],
  ];
  const axes = { xEdges: edges, yEdges: edges, xLabel: "reco", yLabel: "truth" };
  writeFileSync(join(folder, "response.json"), JSON.stringify({ values, ...axes }));
  writeFileSync(join(folder, "data.yoda"), PUBLISHED["estimate.yoda"]);
  expect(widebin.succeed("init response.json data.yoda --out yoda.yaml")).toContain("data.perWidth: true");
  const { intervals } = widebin.json("unfold yoda.yaml --method ls --bins all").methods.ls;
  expect(intervals.map(({ estimate }) => Math.round(estimate))).toEqual([10, 80]);
});

describeWithShared("init on real files", () => {
  const started = (name) => {
    copyFileSync(sharedPath(`analyses/${name}.root`), join(folder, name));
    const printed = widebin.succeed(`init ${name} --out ${name}.yaml`);
    expect(printed).not.toContain("does not run");
    return parse(textOf(`${name}.yaml`).replaceAll(`${name}:`, ""));
  };

  it.each([
    [
      "w-lepton-pt",
      {
        data: "data_hist",
        response: "mig_hist",
        generated: "truth_hist",
        reconstructed: "reco_hist",
        truthAxis: "y",
        backgrounds: [{ source: "Background_Total" }],
      },
    ],
    ["ttbar", { response: expect.stringMatching(/response_without_fakes$/), truthAxis: "y" }],
    ["tunfold-toy", { data: "hist_unfoldingRecoFine_data", truthAxis: "x", recoBinning: "FineReco" }],
    [
      "variations-toy",
      {
        data: "reconom_test",
        response: "responsenom",
        generated: "truthnom",
        systematics: expect.objectContaining({ length: 5 }),
      },
    ],
    ["lund-plane", { response: "smeared_true", data: "smeared" }],
    ["neutrino-events", { data: { values: "EventTree/DataEvents_Energy" } }],
  ])("pairs %s as its authors did", (name, keys) => expect(started(name)).toMatchObject(keys));

  it("says that an empty response is empty", () => {
    expect(widebin.refuse(["init", sharedPath("analyses/lund-plane-empty.root")])).toMatch(
      /smeared_true.* is empty/,
    );
    expect(existsSync(join(folder, "analysis.yaml"))).toBe(false);
  });
});
