import { expect, it } from "vitest";
import { commandIn } from "../support/cli.js";
import { codes, estimates, expectClose } from "../support/results.js";
import { describeWithShared, sharedPath } from "../support/shared.js";

const { json } = commandIn(sharedPath("real"));
const unfolded = (prefix, objects, options) =>
  json([
    "unfold",
    ...Object.entries(objects).flatMap(([key, object]) => [`--${key}`, prefix + object]),
    ...options.split(" "),
  ]);

describeWithShared("published analyses", () => {
  it("takes TRExFitter's migration, efficiency and acceptance", () => {
    const objects = {
      data: "leadingTop_pt_data",
      background: "leadingTop_pt_bkg_Multijet",
      response: "leadingTop_pt_migration",
      efficiency: "efficiency_selection",
      acceptance: "acceptance",
    };
    const found = estimates(
      unfolded("trexfitter-top.root:nominal/", objects, "--truth-axis y --bins all --method ls"),
      "ls",
    );
    expectClose(
      [...found.slice(0, 4), found.reduce((a, b) => a + b)],
      [9275.29, 4525.75, 11158.24, -2461.75, 44255.17],
      1e-6,
    );
  });

  it("gives a Drell–Yan response in picobarns the noise of its 29 million events", () => {
    const objects = { response: "hden_corr", generated: "htrue_corr", reconstructed: "hmeas_corr" };
    const options =
      "--data drell-yan-8-data.root:inMeas --truth-axis x --bins all --ratio-bend 50% --level 1sigma";
    const result = unfolded("drell-yan-8-response.root:", objects, `${options} --simulated-events 28728933`);
    const exact = unfolded("drell-yan-8-response.root:", objects, `${options} --no-simulation-noise`);
    expect(codes(result)).not.toContain("missing-errors");
    // The simulation has three times the data's events, so it adds at most a third to a variance.
    result.methods["bias-aware"].intervals.forEach(({ lower, upper }, k) => {
      const { lower: low, upper: high } = exact.methods["bias-aware"].intervals[k];
      expect(((upper - lower) / (high - low)) ** 2).toBeLessThan(1.4);
    });
  });

  it("unfolds PbPb jets that are stored per GeV", () => {
    const perWidth = (object) => `{source: "jets-pbpb-pp.root:${object}", perWidth: true}`;
    const objects = {
      data: perWidth("PbPb_data_minbiasSub_cent0"),
      response: "jets-pbpb-pp.root:hpbpb_anaBin_matrix_HLT_R3_20_eta_20_cent0",
      generated: perWidth("hpbpb_anaBin_JetComb_gen_R3_20_eta_20_cent0"),
    };
    const result = unfolded("", objects, "--truth-axis x --bins all --density --ratio-bend 20%");
    const bin = result.bins.findIndex(({ low }) => low === 114);
    expect(estimates(result, "bias-aware")[bin] / 0.00316).toBeCloseTo(1, 1);
  });

  it("fits PROSPECT's spectrum with a reactor's flux times the cross section as the prior", () => {
    const edges = Array.from({ length: 201 }, (_, k) => (k / 20).toFixed(2)).join();
    const result = unfolded(
      "",
      {
        data: "prospect-data.txt:IBD Spectrum",
        covariance: "prospect-covariance.txt",
        response: "prospect-response.txt",
        prior: '{formula: "x > 1.8 ? (x - 1.3)^2 * exp(-0.16*x - 0.091*x^2) : 0"}',
      },
      `--truth-axis rows --truth-edges ${edges} --reco-edges ${edges} --bins 2,3,4,5,6,7 --ratio-bend 20%`,
    );
    const found = estimates(result, "bias-aware");
    expect(result.warnings.filter(({ severity }) => severity === "invalid")).toEqual([]);
    // The detected antineutrinos of a reactor peak between 3 and 4 MeV.
    expect(found.indexOf(Math.max(...found))).toBe(1);
  });

  it("gives edges to top spin histograms that number their bins", () => {
    const objects = {
      data: "Data",
      response: "RespMat",
      generated: "Gen",
      reconstructed: "Reco",
      background: "RecoBg",
    };
    const edges = (bins) => Array.from({ length: bins + 1 }, (_, k) => -1 + (2 * k) / bins).join();
    const options = "--truth-axis x --bins 6 --method ls";
    const numbered = unfolded("top-spin.root:c_kk", objects, options);
    const relabelled = unfolded(
      "top-spin.root:c_kk",
      objects,
      `${options} --truth-edges=${edges(24)} --reco-edges=${edges(48)}`,
    );
    expect(relabelled.bins[0].low).toBe(-1);
    expectClose(estimates(relabelled, "ls"), estimates(numbered, "ls"), 1e-6);
  });
});
