// Bias and coverage in random realistic analyses, with a nature from test/nature. These environment variables choose:
//   METHOD=po            the method (bias-aware)
//   PARTS=noise-free     any of noise-free, pulls and coverage (all; only bias-aware has pulls)
//   QUICK=1              40 analyses, and two stages of toys
//   ANALYSES=7,20-30     their seeds (1-240)
//   FEATURE=fixed        only those with this text in a feature
//   PAIRS=50             the mirrored pairs of toys that give each analysis's pulls (8)
//   TOYS=500 STAGES=1    the toys of the first stage of coverage (25), and how many stages (up to 3)
//   KEYS='{"clip":false}'  further keys of the analysis, as JSON
//   EACH=1               prints every bin of every analysis, as is done anyway for up to ten
//   LIBRARY=0.2.0        a release of widebin, or the path of a build's index.js
import { total } from "../../test/nature/world.js";
import { among, positive } from "../environment.js";
import { loadUnfold } from "../library.js";
import { printTable } from "../measure.js";
import { judgeCoverage, reportCoverage } from "./coverage.js";
import { planFor } from "./judge.js";
import { judgeNoiseFree, reportNoiseFree } from "./noise-free.js";
import { reportPulls } from "./pooling.js";
import { pullsOf } from "./pulls.js";
import { chosenAnalyses } from "./selection.js";

const withToys = (analyses) => analyses.filter(({ hasToys }) => hasToys);

/** Each part prints its findings, and gives lines for the verdict. */
const PARTS = {
  "noise-free": (study) => reportNoiseFree(study.noiseFree(), study),

  pulls(study) {
    const pairs = positive("PAIRS", 8);
    const outcomes = withToys(study.noiseFree());
    return reportPulls(
      outcomes.map((outcome) => ({ ...outcome, pulls: pullsOf(study.unfold, outcome, pairs) })),
      study,
    );
  },

  coverage(study) {
    const analyses = withToys(study.analyses);
    const plan = planFor({
      toys: positive("TOYS", 25),
      stages: positive("STAGES", process.env.QUICK ? 2 : 3),
      bins: total(analyses.map(({ experiment }) => experiment.truth.length)),
    });
    const outcomes = analyses.map((analysis) => judgeCoverage(study.unfold, analysis, study.method, plan));
    return reportCoverage(outcomes, plan, study);
  },
};

export async function realistic() {
  const { QUICK, EACH, METHOD: method = "bias-aware" } = process.env;
  const unfold = await loadUnfold();
  const analyses = chosenAnalyses(QUICK ? "1-40" : "1-240");
  let judged;
  const noiseFree = () => (judged ??= analyses.map((analysis) => judgeNoiseFree(unfold, analysis, method)));
  const study = { unfold, analyses, method, noiseFree, each: EACH || analyses.length <= 10 };

  const verdict = among("PARTS", Object.keys(PARTS))
    .filter((part) => part !== "pulls" || method === "bias-aware")
    .filter((part) => part === "noise-free" || withToys(analyses).length > 0)
    .flatMap((part) => {
      console.log(`\n### ${method}: ${part}\n`);
      return PARTS[part](study);
    });
  if (verdict.length === 0) throw new Error("None of PARTS applies to this method and these analyses.");
  console.log(`\n### ${method}: verdict\n`);
  printTable(
    verdict.map(({ Check, found, most }) => ({
      Check,
      Found: found,
      "At most": most,
      Verdict: found <= most ? "ok" : "fails",
    })),
  );
}
