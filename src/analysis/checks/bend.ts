import type { LeastBend } from "../../intervals/methods/bias-aware.js";
import type { Notes } from "../../notes.js";
import { columnSum } from "../../numerics/columns.js";
import { largestMagnitude } from "../../numerics/vector.js";
import { brief, listed, percent } from "../../wording.js";
import { namedBins } from "../inputs/bin-names.js";
import { alongAxis } from "../inputs/partner-axis.js";
import type { BendAssumption } from "../model/assumptions/bend.js";
import { usesConstraints } from "../model/assumptions/list.js";
import type { Problem } from "../model/problem.js";

export function reviewBend(problem: Problem, notes: Notes): void {
  const { inputs, prior, simulation, bend } = problem;
  if (!bend) return;
  const { settings, axes } = inputs;
  const others = [
    ...((settings.shapeByAxis ?? settings.shape.some((name) => name !== "nonnegative" && name !== "none"))
      ? ["shape"]
      : []),
    ...(settings.ratioSlope === undefined ? [] : ["ratioSlope"]),
    ...(settings.constraints ? ["constraints"] : []),
  ];
  if (others.length > 0 && settings.method.includes("bias-aware"))
    notes.warn(
      "assumption-unused",
      `bias-aware rests on ratioBend alone, and does not use ${listed(others)}. The method po (prior-optimised) uses them all.`,
    );
  if (others.length > 0 && usesConstraints(settings) && bend.bend.isNoisy && isRough(problem))
    notes.warn(
      "noisy-prior",
      `ratioBend makes the truth follow the simulation, fluctuations included, and those may contradict ${listed(others)}. Leave out one of them, or give a smooth prior.`,
    );
  if (typeof bend.assumed === "number" && bend.assumed >= 5 && bend.assumed <= 50)
    notes.warn(
      "large-uncertainty",
      `ratioBend is ${bend.assumed}, which is ${percent(bend.assumed)}. If you meant ${bend.assumed}%, write the % sign.`,
      "note",
    );

  if (prior.source === "simulation") return;
  const without = Array.from({ length: axes.truth.bins }, (_, j) => j).filter(
    (j) => !(prior.spectrum[j] > 0) && columnSum(simulation.K, j) > 0,
  );
  if (without.length > 0)
    notes.warn(
      "slope-gap",
      `The prior is zero in ${namedBins(
        "fine bin",
        without.map((j) => axes.truth.label(j)),
      )}. There ratioBend says nothing, and bias-aware takes the truth to be zero too. Give a prior that is positive there.`,
      settings.method.includes("bias-aware") ? "caution" : "note",
    );
  if (prior.source !== "flat") reviewGivenPrior(problem, notes);
}

/** Whether the simulation's noise in a fine bin is more than the bend allows there. */
function isRough({ bend, inputs }: Problem): boolean {
  const { values, variances } = inputs.migration.generated;
  const { D, centres, limits } = bend!.bend;
  return D.toRows().some(
    (row, i) =>
      largestMagnitude(row.map(([, entry]) => entry)) * Math.sqrt(variances[centres[i]]) >
      limits[i] * values[centres[i]],
  );
}

/** A given prior is taken as exact, so the truth must follow each of its fluctuations. */
function reviewGivenPrior({ bend, inputs }: Problem, notes: Notes): void {
  const { D, centres, limits, reference } = bend!.bend;
  const { truth } = inputs.axes;
  const widths = truth.volumes();
  const bends = D.times(
    reference.map((count, j) => (count > 0 && j < widths.length ? Math.log(count / widths[j]) : NaN)),
  );
  const rows = D.toRows();
  const rough = truth.names.filter((name) => {
    const { index } = truth.placesAlong(name);
    const own = Array.from(rows.keys()).filter((i) =>
      rows[i].some(([j]) => j < truth.bins && centres[i] < truth.bins && index[j] !== index[centres[i]]),
    );
    const byPlace = new Map(own.map((i) => [centres[i], bends[i] / limits[i]]));
    // Noise makes neighbouring second differences alternate, and a real feature does not.
    const zigzags = truth
      .lines(name)
      .flatMap(({ bins }) =>
        bins
          .map((j) => byPlace.get(j) ?? 0)
          .filter((value, k, line) => Math.abs(value) > 1 && value * line[k + 1] < -1),
      );
    return zigzags.length > 0.25 * own.length && zigzags.length > 3;
  });
  if (rough.length > 0)
    notes.warn(
      "noisy-prior",
      `The prior fluctuates from one fine bin to the next${alongAxis(truth, listed(rough))} by more than ratioBend allows, so a smooth truth breaks the assumption. ` +
        "Give a smooth prior, or none: the noise of the simulation's own truth is allowed for.",
    );
}

export function reviewLeastBend({ assumed }: BendAssumption, least: LeastBend, notes: Notes): void {
  if (least.multiple <= 1) return;
  const finding =
    typeof assumed === "number"
      ? `The data show a bend of at least ${percent(least.atLeast, 2)}, and ratioBend assumes at most ${percent(assumed)}.`
      : `The data show a bend of at least ${brief(least.multiple, 2)} times what ratioBend assumes.`;
  notes.warn(
    "bend-rejected",
    `${finding} The true bend can be much larger than this bound. Check the response and the backgrounds. Then improve the simulation, or assume a bend that you can defend without these data.`,
  );
}
