import { describe, expect, it } from "vitest";
import { describeFile, descriptionText } from "../../src/formats/inspect.js";
import { openFile } from "../../src/formats/open-file.js";
import { commandIn } from "../support/cli.js";
import { refusal, sampleBytes } from "../support/reading.js";
import { th1, th2, tree } from "../support/root-objects.js";
import { writeRoot } from "../support/root-writer.js";
import { samplePath } from "../support/sample-analysis.js";

const contents = {
  h: th1({ values: [1, 5, 7, 2], variances: [1, 2, 3, 4], edges: [0, 1, 3], title: "\x1b[31mred" }),
  m: th2({
    values: [
      [0, 1, 0],
      [2, 5, 4],
      [0, 3, 0],
    ],
    xEdges: [0, 1],
    yEdges: [2, 3],
  }),
  t: tree({ x: { type: "double", entries: [1, NaN] } }),
};
const describeBytes = async (name, bytes, object) => describeFile(await openFile(name, bytes), name, object);
const inspect = (object) => describeBytes("a.root", writeRoot(contents), object);

describe("the description of a file", () => {
  it("has a line for each object, with the reason where it cannot be used", async () => {
    expect(descriptionText(await inspect()).split("\n")).toEqual([
      "a.root: ROOT, 4 objects",
      "  h    TH1D    2      0 to 3, sum 12, flow bins filled, weighted",
      "  m    TH2D    1 × 1  0 to 1 × 2 to 3, sum 5, flow bins filled",
      "  t    TTree          it is a tree. Name one of its branches",
      "  t/x  double  2      sum 1, 1 missing",
      "",
    ]);
  });

  it("gives the edges and flow bins of each axis", async () => {
    expect((await inspect("m")).objects[0].axes).toEqual([
      { bins: 1, edges: [0, 1], underflow: 1, overflow: 3 },
      { bins: 1, edges: [2, 3], underflow: 2, overflow: 4 },
    ]);
  });

  it("lists the branches of a tree that is named", async () => {
    expect((await inspect("t")).objects.map(({ name }) => name)).toEqual(["t/x"]);
  });

  it("spells out control characters", async () => {
    expect(descriptionText(await inspect("h"))).toMatch(/title +\\u001b\[31mred/);
  });

  it("names a large object without reading it", async () => {
    const bytes = writeRoot({ t: tree({ x: { type: "int", entries: [1], members: { fTotBytes: 1e8 } } }) });
    expect((await describeBytes("a.root", bytes)).objects[1]).toEqual({
      name: "t/x",
      type: "int32",
      shape: [1],
    });
  });

  it("says which axis of a response is which", async () => {
    const description = await describeBytes("a.root", sampleBytes("objects-zlib.root"), "unfolding/response");
    expect(descriptionText(description)).toMatch(
      /x \(reco\) edges[^]*y \(truth\) edges[^]*generated sum +200000/,
    );
  });

  it("lists the histograms beside a response in JSON", async () => {
    const { objects } = await describeBytes("a.json", sampleBytes("analysis.json"));
    expect(objects.map(({ name }) => name)).toEqual(["", "data", "migration", "generated", "reconstructed"]);
  });

  it("is refused for an object that is not there", async () => {
    expect(await refusal(inspect("nothing"))).toContain('has no object "nothing"');
  });
});

it("the inspect command prints JSON for one object of a file on disk", () => {
  const printed = commandIn(samplePath("")).json("inspect analysis.root:generated");
  const objects = [{ name: "generated", type: "TH1D", shape: [40], sum: 200_000 }];
  expect(printed).toMatchObject({ file: "analysis.root", format: "ROOT", objects });
});
