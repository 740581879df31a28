import { parse } from "yaml";
import { describe, expect, it } from "vitest";
import { doubtsOf, keysOf } from "../../src/formats/pairing/choices.js";
import { pairFiles } from "../../src/formats/pairing/pair.js";
import { pairingText } from "../../src/formats/pairing/text.js";
import { withWidths } from "../../src/formats/pairing/widths.js";
import { AWKWARD_TEXTS } from "../support/small-results.js";

const edges = [0, 1, 2, 3];
const line = (...values) => ({ values, edges });
// Its sums are 70, 65, 25 along x and 90, 50, 20 along y.
const cells = [
  [65, 5, 0],
  [25, 38, 2],
  [0, 7, 18],
];
const matrix = (rest = {}) => ({ values: cells, xEdges: edges, yEdges: edges, ...rest });
const turned = matrix({ values: cells.map((_, i) => cells.map((row) => row[i])) });
const [truth, reco, data] = [line(95.5, 55.5, 22.5), line(72.5, 66.5, 26.5), line(700, 640, 270)];

const fileOf = (name, objects, type = "TH") => ({
  name,
  file: {
    list: async () => Object.keys(objects).map((object) => ({ name: object, type })),
    read: async (object) => objects[object],
  },
});
const pair = (objects, wanted?) => pairFiles([fileOf("f", objects)], wanted);

describe("pairing histograms", () => {
  it.each([
    ["y", matrix()],
    ["x", turned],
  ])("finds the truth on %s by the sums", async (truthAxis, hMig) => {
    const pairing = await pair({ hMig, hGen: truth, hRec: reco, hObs: data, hEff: line(1, 1, 1) });
    expect(keysOf(pairing)).toEqual({
      response: "f:hMig",
      truthAxis,
      generated: "f:hGen",
      reconstructed: "f:hRec",
      data: "f:hObs",
    });
    expect(doubtsOf(pairing)).toEqual([]);
  });

  it("leaves the truth axis open where both ways fit, unless the axes' titles tell", async () => {
    const rest = { truth: line(200, 200, 200), data };
    const open = await pair({ response: matrix(), ...rest });
    expect(keysOf(open)).not.toHaveProperty("truthAxis");
    expect(doubtsOf(open).join()).toMatch(/truthAxis: Nothing shows/);
    expect(keysOf(await pair({ response: matrix({ xLabel: "p_{T}^{gen}" }), ...rest })).truthAxis).toBe("x");
  });

  it("keeps to one folder, and says that the other is as good", async () => {
    const folder = (name) => ({
      [`${name}/response`]: matrix(),
      [`${name}/truth`]: truth,
      [`${name}/data`]: data,
    });
    const objects = { ...folder("ee"), ...folder("mumu") };
    expect(doubtsOf(await pair(objects))).toEqual([
      expect.stringMatching(/^response: f:mumu\/response would do/),
    ]);
    const chosen = await pair(objects, "f:mumu/response");
    expect(keysOf(chosen)).toMatchObject({ generated: "f:mumu/truth", data: "f:mumu/data" });
    expect(doubtsOf(chosen)).toEqual([]);
  });

  it("tells of a second data set, and of data that are named for another quantity", async () => {
    const simulation = { response_pt: matrix(), truth_pt: truth };
    const doubts = async (objects) => doubtsOf(await pair({ ...simulation, ...objects })).join();
    expect(await doubts({ data_pt: data, data_pt_2018: data })).toMatch(/data_pt_2018 would do/);
    expect(await doubts({ data_eta: data })).toMatch(/share no word/);
    expect(await doubts({ data_eta: data, data_pt: data })).toBe("");
  });

  it("takes a file's name for the role of what is in it", async () => {
    const files = [
      fileOf("mc.root", { response: matrix(), truth, pt: reco }),
      fileOf("data.root", { pt: data }),
    ];
    expect(keysOf(await pairFiles(files))).toMatchObject({
      data: "data.root:pt",
      reconstructed: "mc.root:pt",
    });
  });

  it("does not take the data's reco histogram for the simulation's", async () => {
    const files = [
      fileOf("mc.root", { response: matrix(), truth }),
      fileOf("data.root", { reco: line(90, 80, 30) }),
    ];
    const keys = keysOf(await pairFiles(files));
    expect([keys.data, keys.reconstructed]).toEqual(["data.root:reco", undefined]);
  });

  it("does not subtract backgrounds beside their sum", async () => {
    const parts = { bkg_top: line(1, 2, 3), bkg_w: line(3, 2, 1), bkg: line(4, 4, 4) };
    const { backgrounds } = keysOf(await pair({ response: matrix(), truth, data, ...parts }));
    expect(backgrounds).toEqual([{ source: "f:bkg" }]);
  });

  it.each([
    [(what) => what, (what, tag) => `${what}_JES_${tag}`],
    [(what) => `nominal/${what}`, (what, tag) => `JES_${tag}/${what}`],
    [(what) => `${what}_nom_pt`, (what, tag) => `${what}_JES_${tag}_pt`],
  ])("gathers the sides of a variation (%#)", async (nominal, varied) => {
    const objects = { [nominal("response")]: matrix(), [nominal("truth")]: truth, data };
    for (const tag of ["up", "down"])
      Object.assign(objects, { [varied("response", tag)]: matrix(), [varied("truth", tag)]: truth });
    const side = (tag) => ({
      response: `f:${varied("response", tag)}`,
      generated: `f:${varied("truth", tag)}`,
    });
    expect(keysOf(await pair(objects))).toMatchObject({
      generated: `f:${nominal("truth")}`,
      systematics: [{ name: "JES", up: side("up"), down: side("down") }],
    });
  });

  it("says so where there is no response", async () => {
    await expect(pair({ data })).rejects.toThrow(/No response was found in f/);
  });
});

it("pairs columns of events, with their weight and their missing value", async () => {
  const simulation = {
    gen_pt: [5, 6, 7, 8],
    pt: [5.5, -999, 7.5, -999],
    eta: [0, 1, 0, 1],
    weight: [1, 2, 1, 2],
  };
  const files = [
    fileOf("mc.csv", simulation, "column"),
    fileOf("data.csv", { pt: [5, 6], eta: [0, 1] }, "column"),
  ];
  expect(keysOf(await pairFiles(files))).toEqual({
    events: { truth: "mc.csv:gen_pt", reco: "mc.csv:pt", weight: "mc.csv:weight", missing: -999 },
    data: { values: "data.csv:pt" },
  });
});

it.each([...AWKWARD_TEXTS, "a\nlevel: 0.5", "a #b: [c"])("keeps the name %j as text", async (text) => {
  const pairing = await pair({
    response: matrix(),
    truth,
    [`data ${text} 1`]: data,
    [`data ${text} 2`]: data,
  });
  expect(parse(pairingText(pairing))).toEqual({ ...keysOf(pairing), level: "1sigma", ratioBend: "10%" });
});

describe("tables that look divided by the bin width", () => {
  const uneven = [0, 2, 4, 8];
  const published = (...values) => ({ values, edges: uneven, perWidthSign: "its header" });
  const hMig = matrix({ xEdges: uneven, yEdges: uneven });

  it("are paired by their events, and written with perWidth and a doubt", async () => {
    const pairing = withWidths(
      await pair({
        hMig,
        hGen: published(47.75, 27.75, 5.625),
        hObs: published(350, 320, 67.5),
        hBkg: published(1.1, 1.1, 1.1),
      }),
    );
    expect(parse(pairingText(pairing))).toEqual({
      level: "1sigma",
      ratioBend: "10%",
      response: "f:hMig",
      truthAxis: "y",
      generated: { source: "f:hGen", perWidth: true },
      data: { source: "f:hObs", perWidth: true },
      backgrounds: [{ source: "f:hBkg", perWidth: true }],
    });
    expect(doubtsOf(pairing)).toContain(
      "data: f:hObs is taken as divided by the bin width, as its header suggests. If that is wrong, set perWidth: false.",
    );
  });

  it.each([
    [{ edges: [0, 0.25, 0.5, 1] }, "whole numbers"],
    [{ edges: undefined }, "has a width"],
  ])("are taken as events where they cannot be otherwise", async (axis, reason) => {
    const objects = {
      hMig: matrix({ xEdges: axis.edges, yEdges: axis.edges }),
      hObs: { ...published(701, 641, 271), ...axis },
    };
    const pairing = withWidths(await pair(objects));
    expect(keysOf(pairing).data).toEqual({ source: "f:hObs", perWidth: false });
    expect(doubtsOf(pairing).join()).toContain(reason);
  });
});
