import { isDeepStrictEqual } from "node:util";
import { expect, it } from "vitest";
import { keysOf } from "../../src/formats/pairing/choices.js";
import { pairFiles } from "../../src/formats/pairing/pair.js";
import { openPath } from "../../src/node/open-path.js";
import { describeWithShared, sharedPath } from "../support/shared.js";

const background = (source) => [{ source }];
const perWidth = (source) => ({ source, perWidth: true });
const TOP = "nominal/leadingTop_pt";
const ST = "unfolding_ST_analyser_muon_channel_patType1CorrectedPFMet";
/** Stands for a value that is in no file, and that the user must give. */
const OWN = Symbol("own");
const JUDGED = [
  "response",
  "events",
  "truthAxis",
  "generated",
  "reconstructed",
  "efficiency",
  "acceptance",
  "simulatedEvents",
  "data",
  "backgrounds",
];

/** The files, the keys that their authors used, and those of them that init leaves to be edited. */
const ANALYSES: [string[], Record<string, unknown>, string[]][] = [
  [
    ["real/trexfitter-top.root"],
    {
      response: `${TOP}_migration`,
      truthAxis: "y",
      generated: `${TOP}_signal_truth`,
      acceptance: "nominal/acceptance",
      data: `${TOP}_data`,
      backgrounds: background(`${TOP}_bkg_Multijet`),
    },
    [],
  ],
  [
    ["real/jets-pbpb-pp.root"],
    {
      response: "hpbpb_anaBin_matrix_HLT_R3_20_eta_20_cent0",
      truthAxis: "x",
      generated: perWidth("hpbpb_anaBin_JetComb_gen_R3_20_eta_20_cent0"),
      data: perWidth("PbPb_data_minbiasSub_cent0"),
    },
    [],
  ],
  [
    ["real/top-spin.root"],
    {
      response: "c_kkRespMat",
      truthAxis: "x",
      generated: "c_kkGen",
      reconstructed: "c_kkReco",
      data: "c_kkData",
      backgrounds: background("c_kkRecoBg"),
    },
    [],
  ],
  [
    ["real/drell-yan-8-data.root", "real/drell-yan-8-response.root"],
    {
      response: "hden_corr",
      truthAxis: "x",
      generated: "htrue_corr",
      reconstructed: "hmeas_corr",
      simulatedEvents: OWN,
      data: "inMeas",
    },
    ["response", "simulatedEvents"],
  ],
  [
    ["real/drell-yan-13.root"],
    {
      response: "histMatrixInvMassDressed",
      truthAxis: "x",
      generated: "histInvMassDressed",
      reconstructed: "histInvMassReco",
      data: "histInvMassReco",
    },
    ["response"],
  ],
  [
    ["real/prospect-response.txt", "real/prospect-data.txt", "real/prospect-covariance.txt"],
    { response: "real/prospect-response.txt", truthAxis: OWN, data: OWN },
    ["truthAxis", "data"],
  ],
  [
    ["analyses/w-lepton-pt.root"],
    {
      response: "mig_hist",
      truthAxis: "y",
      generated: "truth_hist",
      reconstructed: "reco_hist",
      data: "data_hist",
      backgrounds: background("Background_Total"),
    },
    [],
  ],
  [
    ["analyses/ttbar.root"],
    {
      response: `${ST}/response_without_fakes`,
      truthAxis: "y",
      generated: `${ST}/truth`,
      reconstructed: `${ST}/measured`,
      data: `${ST}/measured`,
    },
    [],
  ],
  [
    ["analyses/tunfold-toy.root"],
    {
      response: "hist_migrationCoarseFine_MC",
      truthAxis: "x",
      generated: "hist_unfoldingGenCoarse_MC",
      reconstructed: "hist_unfoldingRecoFine_MC",
      data: "hist_unfoldingRecoFine_data",
      backgrounds: background("hist_unfoldingRecoFine_bgr"),
    },
    ["response"],
  ],
  [
    ["analyses/variations-toy.root"],
    {
      response: "responsenom",
      truthAxis: "y",
      generated: "truthnom",
      reconstructed: "reconom",
      data: "reconom_test",
      backgrounds: background("reco_bkgnom"),
    },
    [],
  ],
  [["analyses/lund-plane.root"], { response: "smeared_true", data: "smeared" }, []],
  // The file's true and reco weights are equal.
  [
    ["analyses/neutrino-events.root"],
    {
      events: {
        truth: "EventTree/BnBCCQE_True_Energy",
        reco: "EventTree/BnBCCQE_Reco_Energy",
        weight: "EventTree/BnBCCQE_True_Weights",
      },
      data: { values: "EventTree/DataEvents_Energy" },
    },
    [],
  ],
];

describeWithShared("init on public analyses", () => {
  it.each(ANALYSES)("makes no wrong choice without a CHECK in %s", async (names, right, edits) => {
    const files = await Promise.all(
      names.map(async (name) => ({ name, file: await openPath(sharedPath(name)) })),
    );
    const wrongKeys = async (wanted?) => {
      const pairing = await pairFiles(files, wanted);
      const keys = JSON.parse(JSON.stringify(keysOf(pairing)).replace(/"[^"]*\.root:/g, '"'));
      const wrong = JUDGED.filter((key) => !isDeepStrictEqual(keys[key], right[key]));
      // Another response brings its own histograms, and its CHECK says to start again from the right one.
      const own = wrong.includes("response") ? ["response"] : wrong;
      for (const key of own)
        expect(pairing.choices.find((choice) => choice.key === key)?.doubt, key).toBeTruthy();
      return own;
    };
    const wrong = await wrongKeys();
    if (wrong.includes("response")) wrong.push(...(await wrongKeys(`${names.at(-1)}:${right.response}`)));
    expect(wrong).toEqual(edits);
  });

  it("needs no edit on at least half", () =>
    expect(ANALYSES.filter(([, , edits]) => edits.length === 0).length).toBeGreaterThanOrEqual(
      ANALYSES.length / 2,
    ));
});
