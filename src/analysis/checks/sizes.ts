import { Findings } from "../../findings.js";
import type { Binned } from "../../histogram/binned.js";
import type { Notes } from "../../notes.js";
import { columnSum } from "../../numerics/columns.js";
import { sum, tabulate } from "../../numerics/vector.js";
import { brief, counted, percent } from "../../wording.js";
import type { NominalInputs } from "../inputs/types.js";
import { shareOf } from "../options/settings.js";

/** Looks for totals, scales and numbers of bins that cannot all be right. */
export function reviewSizes(inputs: NominalInputs, notes: Notes): void {
  reviewBackgroundTotal(inputs, notes);
  reviewScale(inputs, notes);
  reviewMargins(inputs, notes);
  reviewLostColumn(inputs, notes);
  const findings = new Findings();
  for (const { name, uncertainty } of inputs.backgrounds)
    reviewRelative(`The uncertainty of ${name}`, uncertainty, findings);
  for (const { name, normalization } of inputs.settings.systematics ?? [])
    reviewRelative(`The normalization of ${name}`, shareOf(normalization), findings);
  reviewRelative("fakesUncertainty", inputs.settings.fakesUncertainty ?? 0, findings);
  findings.report(notes);
}

/** For a relative uncertainty, which is easily written in percent. `subject` starts the sentence. */
function reviewRelative(subject: string, relative: number, findings: Findings): void {
  if (relative > 1)
    findings.add(
      { kind: "percent", where: subject.replace(/^The/, "the") },
      "large-uncertainty",
      `${subject} is ${brief(relative)}, which means ${percent(relative)}. ` +
        `If you meant ${brief(relative)}%, write ${brief(relative / 100)}.`,
    );
}

function reviewBackgroundTotal({ counts, backgrounds, noise, settings }: NominalInputs, notes: Notes): void {
  if (!counts) return;
  const observed = sum(counts.values);
  let [expected, variance] = [0, 0];
  for (const { values, variances, uncertainty } of backgrounds) {
    expected += sum(values);
    variance += (uncertainty * sum(values)) ** 2 + (variances ? sum(variances) : 0);
  }
  const weight = counts.squaredWeights && observed > 0 ? sum(counts.squaredWeights) / observed : 1;
  if (!(expected > 0) || expected - observed <= 4 * Math.sqrt(variance + weight * expected)) return;
  const hasOtherErrors = noise !== undefined || (settings.systematics ?? []).length > 0;
  if (hasOtherErrors && expected < 1.5 * observed) return;
  notes.warn(
    "sizes-disagree",
    `The backgrounds hold ${brief(expected)} events, and the data only ${brief(observed)}. ` +
      "Check that they are scaled to the data's luminosity, and were not subtracted from the data already.",
  );
}

/** A histogram that was scaled without the response has events of another weight, by one factor in every bin. */
function reviewScale({ table, axes, migration }: NominalInputs, notes: Notes): void {
  if (table.weightProducts) return;
  const { values, variances } = migration.cells;
  if (table.kind !== "counts" || !(table.variances || table.cells.entries.every(Number.isInteger))) return;
  const compare = (whole: Binned, part: Float64Array, partVariances: Float64Array): void => {
    const factors = Array.from(part.keys())
      .filter((i) => part[i] > 5 * Math.sqrt(partVariances[i]) && whole.values[i] > 0)
      .map((i) => whole.variances![i] / whole.values[i] / (partVariances[i] / part[i]))
      .sort((a, b) => a - b);
    const factor = factors[factors.length >> 1];
    const isUniform = factors.length > 1 && factors[factors.length - 1] < 1.5 * factors[0];
    if (isUniform && (factor > 1.5 || factor < 1 / 1.5))
      notes.warn(
        "sizes-disagree",
        `By its errors, an event of ${whole.where} weighs ${brief(factor, 3)} times as much as one of ${table.where}. ` +
          "Unless they come from different samples, one was scaled without the other: scale both alike.",
        "caution",
      );
  };
  const hasWeights = (histogram?: Binned): histogram is Binned =>
    // Errors of √N on scaled contents say nothing of the weights.
    histogram?.variances !== undefined &&
    histogram.variances.some((variance, i) => Number.isInteger(variance) || variance !== histogram.values[i]);
  if (hasWeights(table.generated)) {
    const [part, partVariances] = [values, variances].map((cells) =>
      tabulate(axes.truth.bins, (j) => columnSum(cells, j)),
    );
    compare(axes.truth.place(table.generated), part, partVariances);
  }
  if (hasWeights(table.reconstructed)) {
    const ones = new Float64Array(values.columns).fill(1);
    compare(axes.reco.place(table.reconstructed), values.times(ones), variances.times(ones));
  }
}

/** Edges or centres beside or above a matrix rise all the way, which the first bin's response never does. */
function reviewMargins({ table: { cells, truthAxis, where } }: NominalInputs, notes: Notes): void {
  if (truthAxis !== "rows" && truthAxis !== "columns") return;
  const ofTruth = (j: number): Float64Array => cells.column(j).slice(1, -1);
  const ofReco = (i: number): Float64Array => tabulate(cells.columns - 2, (j) => cells.at(i, j + 1));
  const [column, row] = truthAxis === "columns" ? [ofTruth, ofReco] : [ofReco, ofTruth];
  const stepsOf = (line: Float64Array): Float64Array => line.subarray(1).map((value, k) => value - line[k]);
  const rises = (line: Float64Array): boolean => stepsOf(line).every((step) => step > 0);
  const isEven = (line: Float64Array): boolean =>
    stepsOf(line).every((step, _, [first]) => Math.abs(step - first) < 1e-3 * first);
  for (const [name, line] of Object.entries({ column, row })) {
    const [first, second] = [line(1), line(2)];
    const isLongEnough = first.length >= (isEven(first) ? 4 : 6);
    if (isLongEnough && rises(first) && second.some(Boolean) && !rises(second))
      notes.warn(
        "sizes-disagree",
        `The first ${name} of ${where} rises steadily from ${brief(first[0])} to ${brief(first[first.length - 1])}, ` +
          `as edges or labels do, but was read as a bin. If it is not one, delete that ${name}.`,
      );
  }
}

/** A square response that lost a column: each truth bin has its reco bin, and one reco bin has data but no source. */
function reviewLostColumn(
  { table, counts, backgrounds, migration, axes }: NominalInputs,
  notes: Notes,
): void {
  const [m, n] = [axes.reco.bins, axes.truth.bins];
  if (!counts || n !== m - 1 || n < 2 || table.truthEdges || table.generated) return;
  const { values } = migration.cells;
  const peaks = Array.from({ length: n }, (_, j) => values.column(j).indexOf(Math.max(...values.column(j))));
  if (peaks.some((peak, j) => j > 0 && peak <= peaks[j - 1])) return;
  const orphan = Array.from(counts.values.keys()).find((i) => !peaks.includes(i))!;
  const signal = (i: number): number =>
    backgrounds.reduce((rest, background) => rest - background.values[i], counts.values[i]);
  // No truth bin can hold more than would fill its own reco bin.
  const most = sum(tabulate(n, (j) => (signal(peaks[j]) * values.at(orphan, j)) / values.at(peaks[j], j)));
  const error = Math.sqrt(Math.abs((counts.squaredWeights ?? counts.values)[orphan]));
  if (!table.reconstructed && signal(orphan) > 1.5 * most + 5 * error)
    notes.warn(
      "sizes-disagree",
      `${table.where} has ${counted(n, "truth bin")} for ${counted(m, "reco bin")}, and none of them can give the data in reco bin ` +
        `${axes.reco.label(orphan)}. It may have lost a column: widebin inspect shows how its file is read.`,
    );
}
