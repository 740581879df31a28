import type { Binned } from "../../histogram/binned.js";
import type { Binning } from "../../histogram/binning.js";
import type { Notes } from "../../notes.js";
import { columnSum } from "../../numerics/columns.js";
import { dot, sum, tabulate } from "../../numerics/vector.js";
import { brief } from "../../wording.js";
import { namedBins } from "../inputs/bin-names.js";
import type { NominalInputs } from "../inputs/types.js";
import { binningOfHistogram, type BinSizes, binSizesOf } from "./bin-sizes.js";

/** Neighbours whose widths differ by less than this factor tell too little. */
const WIDTH_STEP = 1.4;

/** Looks for histograms that were divided by their bin widths, or normalised, and so are not events. */
export function reviewUnits(inputs: NominalInputs, notes: Notes): void {
  const { data, table, backgrounds, axes } = inputs;
  const placed = backgrounds.map(({ name, values, variances }) => ({
    values,
    variances,
    edges: axes.reco.edges,
    where: name,
  }));
  for (const histogram of [table.reconstructed, ...placed])
    if (histogram) reviewErrors(histogram, axes.reco, notes);
  if (data && !reviewErrors(data, axes.reco, notes, true) && !reviewNormalised(data, inputs, notes))
    reviewDataShape(data, inputs, notes);
  if (table.generated && !reviewErrors(table.generated, axes.truth, notes) && table.kind === "counts")
    reviewGenerated(table.generated, inputs, notes);
}

function undoing({ plural }: BinSizes): string {
  return `Give events in each bin: multiply the contents and their errors by the ${plural}. For a histogram divided by all its widths, {source: …, perWidth: true} does that.`;
}

function spread(values: readonly number[]): number {
  return Math.max(...values) / Math.min(...values);
}

/** Division by the width makes each event weigh 1 / width, which the errors show. */
function reviewErrors(histogram: Binned, analysis: Binning, notes: Notes, isData = false): boolean {
  const { values, variances, where } = histogram;
  const binning = binningOfHistogram(histogram, analysis);
  if (!variances || !binning) return false;
  return binSizesOf(binning).some((divisor) => {
    const { sizes, noun } = divisor;
    const filled = Array.from(values.keys()).filter((i) => values[i] > 0 && variances[i] > 0 && sizes[i] > 0);
    const widths = filled.map((i) => sizes[i]);
    const weights = filled.map((i) => (variances[i] / values[i]) * sizes[i]);
    if (filled.length < 2 || spread(weights) > 1.05) return false;
    const isUneven = spread(widths) > 1.2;
    // With equal widths it is a mere scale, which stands out only in data, whose events weigh 1.
    const isOnePerWidth = Math.abs(weights[0] - 1) < 0.02 && Math.abs(widths[0] - 1) > 0.1;
    if (!isUneven && !(isData && isOnePerWidth)) return false;
    notes.warn(
      "units-disagree",
      `${where} looks divided by the bin ${noun}: by its errors, an event weighs less in proportion to its bin's ${noun}. ${undoing(divisor)}`,
      isUneven ? "invalid" : "caution",
    );
    return true;
  });
}

function reviewNormalised(data: Binned, { counts, noise, axes }: NominalInputs, notes: Notes): boolean {
  const { values, where } = data;
  if (noise || counts?.squaredWeights || values.every(Number.isInteger)) return false;
  const binning = binningOfHistogram(data, axes.reco);
  const area = binning && dot(binning.volumes(), values);
  const isOne = (total = NaN): boolean => Math.abs(total - 1) < 0.01;
  if (!isOne(sum(values)) && !isOne(area)) return false;
  notes.warn(
    "units-disagree",
    `${where} is normalised to 1, and has no errors, so it was taken for the counts of a single event. ` +
      "Give the counts, and set normalize to have fractions reported.",
  );
  return true;
}

/** Whether a ratio steps where the bin width does, by the same factor, and hardly elsewhere. */
function stepsWithWidth(ratios: Float64Array, { sizes }: BinSizes, binning: Binning): boolean {
  const steps = binning.names
    .flatMap((name) => binning.lines(name))
    .flatMap(({ bins }) =>
      bins.slice(1).map((bin, k) => ({
        ofRatio: Math.log(ratios[bin] / ratios[bins[k]]),
        ofWidth: Math.log(sizes[bin] / sizes[bins[k]]),
      })),
    )
    .filter(({ ofRatio, ofWidth }) => Number.isFinite(ofRatio + ofWidth));
  const changes = steps.filter(({ ofWidth }) => Math.abs(ofWidth) > Math.log(WIDTH_STEP));
  const meanSquare = (some: typeof steps, slope: number): number =>
    some.reduce((total, { ofRatio, ofWidth }) => total + (ofRatio - slope * ofWidth) ** 2, 0) / some.length;
  const unexplained = Math.max(meanSquare(changes, 1), meanSquare(steps, 1));
  return changes.length > 0 && unexplained < 0.04 * meanSquare(changes, 0);
}

function reviewDataShape(
  { where }: Binned,
  { counts, backgrounds, migration, axes }: NominalInputs,
  notes: Notes,
): void {
  if (!counts || !migration.hasEvents || backgrounds.length > 0) return;
  const { values } = migration.cells;
  const simulated = values.times(new Float64Array(values.columns).fill(1));
  const ratios = counts.values.map((value, i) => (simulated[i] + migration.fakes.values[i]) / value);
  const areCounts = !counts.squaredWeights && counts.values.every(Number.isInteger);
  // Whole numbers speak against it, and nature may differ from the simulation by a power.
  if (areCounts) return;
  const divisor = binSizesOf(axes.reco).find((sizes) => stepsWithWidth(ratios, sizes, axes.reco));
  if (!divisor) return;
  notes.warn(
    "units-disagree",
    `${where} may be divided by the bin ${divisor.noun}: it falls behind the simulation just as the bins widen. ${undoing(divisor)}`,
    "caution",
  );
}

function reviewGenerated({ where }: Binned, { table, axes, migration }: NominalInputs, notes: Notes): void {
  const { truth } = axes;
  const columnSums = (cells = table.cells): Float64Array =>
    truth.place({
      values: tabulate(cells.columns - 2, (j) => columnSum(cells, j + 1)),
      edges: table.truthEdges,
      layout: table.truthLayout,
      where: table.where,
    }).values;
  const [sums, variances] = [columnSums(), columnSums(table.variances)];
  const generated = migration.generated.values;
  const ratios = sums.map((total, j) => total / generated[j]);
  const filled = Array.from(ratios.keys()).filter((j) => generated[j] > 0 && sums[j] > 0);
  const divisors = binSizesOf(truth);
  const exact = divisors.find(({ sizes }) => {
    const closed = filled.filter((j) => sizes[j] > 0);
    return (
      closed.length > 1 &&
      closed.every((j) => Math.abs(ratios[j] / sizes[j] - 1) < 0.01) &&
      spread(closed.map((j) => sizes[j])) > 1.2
    );
  });
  const divisor = exact ?? divisors.find((sizes) => stepsWithWidth(ratios, sizes, truth));
  const short = filled.filter((j) => sums[j] - generated[j] > 0.05 * sums[j] + 2 * Math.sqrt(variances[j]));
  if (short.length > 0) {
    const [first] = short;
    const bins = namedBins(
      "fine bin",
      short.map((j) => truth.label(j)),
    );
    notes.warn(
      "units-disagree",
      `${where} is less than the response's own sums, flow bins included, in ${bins}: ` +
        `${brief(generated[first], 4)} for ${brief(sums[first], 4)} in the first. ` +
        (divisor
          ? `It looks divided by the bin ${divisor.noun}. ${undoing(divisor)}`
          : `Check that it is not divided by the bin ${divisors[0].noun}, and that both come from one sample with the same weights.`),
      divisor || short.some((j) => ratios[j] > 1.5) ? "invalid" : "caution",
    );
  } else if (divisor)
    notes.warn(
      "units-disagree",
      `${where} may be divided by the bin ${divisor.noun}: the efficiency changes just as the bins' ${divisor.plural} do. ${undoing(divisor)}`,
      exact ? "invalid" : "caution",
    );
}
