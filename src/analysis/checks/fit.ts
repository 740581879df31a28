import { fitQuality } from "../../intervals/inference.js";
import type { Notes } from "../../notes.js";
import { brief, counted, listed } from "../../wording.js";
import type { Observed } from "../inference/observer.js";
import { withoutNegatives } from "../inference/poisson-fit.js";
import { namedBins } from "../inputs/bin-names.js";
import type { Problem } from "../model/problem.js";
import { unitOf } from "../options/settings.js";
import type { DataFit } from "../result/fit.js";
import { isRejected, LEAST_STRAIN, strainsOn } from "./strain.js";

const POOR_FIT = 0.01;

export function reviewFit(problem: Problem, observation: Observed, fit: DataFit, notes: Notes): void {
  const { inputs, model } = problem;
  const reached = withoutNegatives(model.K).rowSums();
  const { data } = observation;
  const stray = Array.from(data.y.keys()).filter(
    (i) => data.y[i] !== 0 && reached[i] === 0 && data.background[i] === 0,
  );
  if (stray.length > 0)
    notes.warn(
      "unreachable-data",
      `The data have events in ${namedBins(
        "reco bin",
        stray.map((i) => inputs.axes.reco.label(i)),
      )}, which nothing in the simulation reaches. ` +
        "They are not in the result. Add the missing background, or merge those bins with recoBins.",
    );

  const { chi2, kind } = fit;
  if (kind === "failed")
    return notes.leaveOut(
      "The best fit to the data",
      "The χ² is that of a smooth fit, which is no less, and the assumptions were not tested with it.",
    );
  if (chi2 === Infinity)
    return notes.warn(
      "contradictory-constraints",
      "No spectrum meets all the constraints, whatever the data. Check constraints against shape.",
    );
  if (chi2 > LEAST_STRAIN) reviewChi2(problem, observation, fit, notes);
}

/** Lays a large χ² at the door of the assumptions that add it, or else of the inputs. */
function reviewChi2(problem: Problem, observation: Observed, { chi2, kind }: DataFit, notes: Notes): void {
  const recoBins = problem.model.K.rows;
  const isPoor = (chi2: number): boolean => fitQuality(chi2, recoBins).pValue < POOR_FIT;
  const { loose, strains } =
    kind === "best" ? strainsOn(problem, observation) : { loose: { chi2 }, strains: [] };
  // Where nothing fits, the errors are too small for what is wrong, and inflate the added χ² as well.
  const inflation = isPoor(loose.chi2) ? loose.chi2 / recoBins : 1;
  const blamed = strains.filter((strain) => inflation === 1 || isPoor(strain.chi2 / inflation));

  if (isPoor(loose.chi2) || (isPoor(chi2) && blamed.length === 0))
    notes.warn(
      "poor-fit",
      `No allowed spectrum describes the data (χ² = ${brief(chi2, 4)} for ${counted(recoBins, "reco bin")}), ` +
        "so the intervals should not be trusted. Check the response, the backgrounds and the errors.",
    );
  for (const strain of blamed) {
    const words = listed(strain.assumptions.map((one) => one.words(unitOf(problem.inputs.settings))));
    const keys = strain.assumptions.map(({ key }) => key).join(" or ");
    const [from, to] = [loose.chi2, loose.chi2 + strain.chi2].map((value) => value.toFixed(1));
    const finding = `the assumption that ${words}: it raises χ² from ${from} to ${to}, where chance would add about ${strain.degrees}.`;
    if (isRejected(strain) || isPoor(chi2))
      notes.warn(
        "assumption-rejected",
        `The data reject ${finding} Drop or loosen ${keys}, or check the response and the backgrounds.`,
      );
    else
      notes.warn(
        "assumption-strained",
        `The data disfavour ${finding} If it is false, the intervals are too short and in the wrong place. ` +
          `Keep ${keys} as it is only if you have grounds other than these data.`,
      );
  }
}
