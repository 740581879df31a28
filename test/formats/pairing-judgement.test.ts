import { describe, expect, it } from "vitest";
import { InputError } from "../../src/errors.js";
import { doubtsOf, keysOf } from "../../src/formats/pairing/choices.js";
import { pairFiles } from "../../src/formats/pairing/pair.js";

const edges = [0, 2, 6, 16];
const line = (...values) => ({ values, edges });
// Reco is on x, with the sums 70, 65, 25. Truth is on y, with 90, 50, 20.
const cells = [
  [65, 5, 0],
  [25, 38, 2],
  [0, 7, 18],
];
const matrix = (values = cells) => ({ values, xEdges: edges, yEdges: edges });
const [response, truth, data] = [matrix(), line(95.5, 55.5, 22.5), line(700, 640, 270)];

const fileOf = (name, objects, type = "TH") => ({
  name,
  file: {
    list: async () => Object.keys(objects).map((object) => ({ name: object, type })),
    async read(object) {
      if (objects[object] instanceof Error) throw objects[object];
      return objects[object];
    },
  },
});
async function pair(objects, wanted?) {
  const pairing = await pairFiles([fileOf("f", objects)], wanted);
  const keys = JSON.parse(JSON.stringify(keysOf(pairing)).replaceAll('"f:', '"'));
  return { keys, doubts: doubtsOf(pairing).join("\n") };
}

describe("the simulation's histograms", () => {
  const other = { response_AuAu: response, gen_pp: line(900, 500, 200), data_AuAu: data };

  it("are read per bin width before another sample's is taken", async () => {
    const { keys, doubts } = await pair({ ...other, gen_AuAu: line(47.75, 13.875, 2.25) });
    expect(keys).toMatchObject({ generated: { source: "gen_AuAu", perWidth: true }, data: "data_AuAu" });
    expect(doubts).toMatch(/^generated: .*divided by the bin width/m);
  });

  it("pass that on to data and backgrounds that are no counts", async () => {
    const densities = { gen: line(45, 12.5, 2), data: line(3.5, 1.6, 0.27), bkg: line(0.1, 0.1, 0.01) };
    expect((await pair({ response, ...densities })).keys).toMatchObject({
      truthAxis: "y",
      data: { source: "data", perWidth: true },
      backgrounds: [{ source: "bkg", perWidth: true }],
    });
  });

  it("are not read per bin width for one bin that falls short", async () =>
    expect((await pair({ response, data, gen: line(95, 55, 15) })).keys).not.toHaveProperty("generated"));

  it("are not replaced by another sample's where they fit in no way", async () => {
    const { keys, doubts } = await pair({ ...other, gen_AuAu: line(0.9, 0.5, 0.2) });
    expect(keys).not.toHaveProperty("generated");
    expect(doubts).toMatch(/gen_AuAu has fewer events/);
  });

  it.each([
    [other, /gen_pp has words that the response's lacks/],
    [{ response, data, gen: truth, gen_fiducial: line(92, 52, 21) }, /gen_fiducial would fit too/],
    [{ response, data, gen: line(9e4, 5e4, 2e4) }, /efficiency 0.10%/],
    [{ response, data, gen: line(450, 125, 20.5) }, /also fits if it is divided by the bin width/],
  ])("get a doubt where they merely hold the response (%#)", async (objects, doubt) =>
    expect((await pair(objects)).doubts).toMatch(doubt),
  );
});

it("knows data per bin width by their errors", async () => {
  const density = { ...line(350, 160, 27), variances: [175, 40, 2.7] };
  expect((await pair({ response, truth, data: density })).keys.data).toEqual({
    source: "data",
    perWidth: true,
  });
});

describe("a matrix", () => {
  it.each(["corr_tau", "h2", "reco_vs_gen", "response_pt_miss", "resolution", "data_vs_mc", "unfolded_by"])(
    "named %s is taken by its sums",
    async (name) => {
      const { keys } = await pair({ [name]: response, gen: truth, reco: line(70, 65, 25) });
      expect(keys).toMatchObject({ response: name, truthAxis: "y", generated: "gen" });
    },
  );

  it("brings the histograms that share its misleading word", async () => {
    const objects = {
      mig_pt_miss: response,
      gen_pt_miss: truth,
      data_pt_miss: data,
      data_pt_corrected: data,
    };
    expect(await pair(objects)).toMatchObject({ keys: { generated: "gen_pt_miss", data: "data_pt_miss" } });
  });

  it("is named where it is passed over, or cannot be read", async () => {
    const cov = matrix(cells.map((row, i) => row.map((_, j) => (i === j ? 9 : 1))));
    await expect(pair({ cov, data })).rejects.toThrow(/Passed over.*f:cov.*--response/);
    expect((await pair({ cov, data }, "f:cov")).keys.response).toBe("cov");
    await expect(pair({ response: new InputError("Cell 3 is NaN."), data })).rejects.toThrow(
      /f:response. Cell 3/,
    );
  });
});

describe("variations", () => {
  it.each([
    ["_muRUp", "_muRDown", "muR"],
    ["_JESup", "_JESdown", "JES"],
    ["_JESUP", "_JESDN", "JES"],
    ["_jesup", "_jesdo", "jes"],
    ["_pileupUp", "_pileupDown", "pileup"],
    ["_pileup_up", "_pileup_down", "pileup"],
    ["_JER__1up", "_JER__1down", "JER__1"],
    ["_up_JES", "_down_JES", "JES"],
    ["_muon_eff_Up", "_muon_eff_Down", "muon_eff"],
    ["_bkgNormUp", "_bkgNormDown", "bkgNorm"],
    ["_genWeightUp", "_genWeightDown", "genWeight"],
    ["_scale_plus", "_scale_minus", "scale"],
    ["_radHi", "_radLo", "rad"],
  ])("pair %s with %s", async (up, down, name) => {
    const objects = { response, truth, data };
    for (const tag of [up, down])
      Object.assign(objects, { [`response${tag}`]: response, [`truth${tag}`]: truth });
    const side = (tag) => ({ response: `response${tag}`, generated: `truth${tag}` });
    expect((await pair(objects)).keys.systematics).toEqual([{ name, up: side(up), down: side(down) }]);
  });

  it("of another channel are not taken", async () => {
    const muons = { response_mu: response, response_mu_JESUp: response, response_mu_JESDown: response };
    expect((await pair({ response, truth, data, ...muons })).keys).not.toHaveProperty("systematics");
  });

  it("are not seen in the charges of a background", async () => {
    const { keys } = await pair({
      response,
      truth,
      data,
      bkg_Wplus: line(3, 2, 1),
      bkg_Wminus: line(2, 1, 1),
    });
    expect(keys.backgrounds).toEqual([{ source: "bkg_Wplus" }, { source: "bkg_Wminus" }]);
  });

  it("may each have a file", async () => {
    const files = ["mc", "mc_JESUp", "mc_JESDown"].map((name) => fileOf(`${name}.root`, { response }));
    const { systematics } = keysOf(await pairFiles(files));
    const side = (tag) => ({ response: `mc_JES${tag}.root:response` });
    expect(systematics).toEqual([{ name: "JES", up: side("Up"), down: side("Down") }]);
  });

  it("are not seen in pileup, and are told of where they are lopsided or unused", async () => {
    const varied = { response_pileup: response, response_PSUp: response, bkg: truth, bkg_xsec_up: truth };
    const { keys, doubts } = await pair({ response, truth, data, ...varied });
    expect(keys.systematics).toEqual([{ name: "PS", up: { response: "response_PSUp" } }]);
    expect(doubts).toMatch(/response_pileup would do[^]*one side was found of PS.*bkg_xsec_up/);
  });
});

it.each(["ttbar", "WJets", "Wt", "reco_diboson", "Fakes", "QCD/pt"])(
  "lists %s as a background",
  async (name) => {
    const { keys, doubts } = await pair({
      response,
      truth,
      reco: line(75, 70, 30),
      data,
      [name]: line(3.5, 2.5, 1.5),
    });
    expect(keys).toMatchObject({ reconstructed: "reco", data: "data" });
    expect(doubts).toContain(`backgrounds: Not subtracted: f:${name}.`);
  },
);

it("writes an efficiency and an acceptance beside a normalised migration", async () => {
  const migration = matrix(cells.map((row) => row.map((cell, j) => cell / [90, 50, 20][j])));
  const shares = { selection_eff: line(0.2, 0.3, 0.3), acceptance: line(0.7, 0.8, 0.8) };
  expect((await pair({ migration, truth, data, ...shares })).keys).toEqual({
    response: "migration",
    truthAxis: "y",
    responseKind: "probabilities",
    efficiency: "selection_eff",
    acceptance: "acceptance",
    data: "data",
  });
});

it("takes no purity of the diagonal for an acceptance", async () => {
  const { keys } = await pair({ response, truth, data, purity: line(65 / 70, 38 / 65, 18 / 25) });
  expect(keys).not.toHaveProperty("acceptance");
});

it("asks how many events a scaled response without errors had", async () => {
  const scaled = matrix(cells.map((row) => row.map((cell) => cell * 0.97)));
  expect((await pair({ response: scaled, truth, data })).doubts).toMatch(
    /^simulatedEvents: .* 155.2 events/m,
  );
  expect((await pair({ response: { ...scaled, variances: cells }, truth, data })).doubts).toBe("");
});

it.each([
  ["folders", (k) => ({ [`c${k}/response`]: response, [`c${k}/truth`]: truth, [`c${k}/bkg`]: data })],
  ["variations", (k) => ({ [`response_s${k}Up`]: response, [`truth_s${k}Up`]: truth, [`bkg_p${k}`]: data })],
])("takes linear time over many %s", async (_, objectsOf) => {
  const time = async (count) => {
    const objects = Object.assign(
      { response, truth, data },
      ...Array.from({ length: count }, (_, k) => objectsOf(k)),
    );
    const before = process.cpuUsage();
    await pair(objects);
    return process.cpuUsage(before).user;
  };
  const few = await time(150);
  expect(await time(1500)).toBeLessThan(25 * few);
});
