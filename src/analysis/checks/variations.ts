import { Findings } from "../../findings.js";
import type { Notes } from "../../notes.js";
import { addColumn, type Columns, columnSum } from "../../numerics/columns.js";
import { dot, norm, plus, sum, tabulate } from "../../numerics/vector.js";
import { brief, listed, named, percent } from "../../wording.js";
import { namedBins } from "../inputs/bin-names.js";
import { isAdded } from "../inputs/response/divided-truth.js";
import type { Side } from "../inputs/types.js";
import { expectedSpectrum } from "../model/data-size.js";
import type { Folding } from "../model/folding.js";
import { endFakesOf } from "../model/nuisances/end-fakes.js";
import type { VariationNuisance } from "../model/nuisances/variation.js";
import type { Problem } from "../model/problem.js";
import type { Simulation } from "../model/simulation.js";
import { recoShares } from "../model/wide-profiles.js";

const FEWEST_UNIVERSES = 10;
/** A universe that changes this many times as much as the median one is no draw of the same source. */
const OUTLIER = 10;
/** One standard deviation that changes the predicted signal by more than this share is no small variation. */
const IMPLAUSIBLE = 0.6;
/** Fakes from outside the axis that are this share of their reco bin move otherwise than its signal. */
const MANY_FAKES = 0.2;

export function reviewVariations(problem: Problem, notes: Notes): void {
  const spectrum = expectedSpectrum(problem);
  const centre = problem.folding.predict(spectrum);
  const findings = new Findings();
  const idle: string[] = [];
  for (const source of problem.variations) {
    const { varied, up, down } = source;
    const areUsable = [
      reviewSide(problem, varied.up, up, spectrum, findings),
      !varied.down || reviewSide(problem, varied.down, down!, spectrum, findings),
    ];
    const { shift, offset } = source.movesAt(spectrum);
    if (areUsable.every(Boolean) && isNothing(shift, centre) && isNothing(offset, centre))
      idle.push(source.name);
  }
  for (const { name, sides, foldings } of problem.universes) {
    const changes = foldings.map((varied) => changeOfSignal(problem.folding, varied, spectrum));
    const telling = tellingUniverse(changes);
    const isUsable = reviewSide(problem, sides[telling], foldings[telling], spectrum, findings);

    if (isUsable && foldings.every((varied) => isNothing(plus(varied.predict(spectrum), centre, -1), centre)))
      idle.push(name);
  }
  findings.report(notes);
  if (idle.length > 0)
    notes.warn(
      "unusable-variation",
      `The ${named("systematic", idle)} ${idle.length === 1 ? "changes nothing. Check that it names" : "change nothing. Check that they name"} the varied inputs.`,
      "note",
    );
  reviewNumbering(problem, notes);
  reviewShapes(problem, spectrum, notes);
  reviewUnvariedFakes(problem, notes);
}

function isNothing(change: Float64Array, whole: Float64Array): boolean {
  return norm(change) <= 1e-12 * norm(whole);
}

/** The share by which the predicted reco histogram changes, without the given backgrounds. */
function changeOfSignal(nominal: Folding, varied: Folding, spectrum: Float64Array): number {
  const [before, after] = [nominal, varied].map((one) =>
    plus(one.predict(spectrum), one.givenBackground, -1),
  );
  return sum(plus(after, before, -1).map(Math.abs)) / sum(before.map(Math.abs));
}

/** The one that stands out, as that of a failed job does; or else a typical one, since a draw may be far out by chance. */
function tellingUniverse(changes: readonly number[]): number {
  const order = Array.from(changes.keys()).sort((one, other) => changes[one] - changes[other]);
  const [typical, largest] = [order[(order.length - 1) >> 1], order.at(-1)!];
  return changes[largest] > OUTLIER * changes[typical] ? largest : typical;
}

/** Returns whether all is well with it. */
function reviewSide(
  { inputs, folding }: Problem,
  { where, migration }: Side,
  varied: Folding,
  spectrum: Float64Array,
  findings: Findings,
): boolean {
  if (!migration) return true;
  const nominal = folding.simulation;
  const fine = Array.from({ length: nominal.fineBins }, (_, j) => j).filter(
    (j) => nominal.spectrum[j] > 0 && !isAdded(inputs.axes.truth, j),
  );
  const labels = (bins: number[]): string =>
    namedBins(
      "fine bin",
      bins.map((j) => inputs.axes.truth.label(j)),
    );

  const change = changeOfSignal(folding, varied, spectrum);
  if (change > IMPLAUSIBLE)
    findings.add(
      { kind: "implausible", where },
      "implausible-variation",
      `${where} changes the predicted reco histogram by ${percent(change, 2)}. For a shift or a relative change of the response, set mode to shift or ` +
        "relative. If it comes from a sample of another size, give that sample's generated too.",
    );

  const isSeen = (j: number): boolean => columnSum(migration.cells.values, j) > 0;
  const lacking = fine.filter(
    (j) => varied.simulation.gaps.blind.includes(j) || (migration.generated.values[j] <= 0 && isSeen(j)),
  );
  if (lacking.length > 0)
    findings.add(
      { kind: "lacking", where },
      "unusable-variation",
      `${where} has no positive number of generated events in ${labels(lacking)}, so its effect there is not known, and is left out. ` +
        "Check its generated, or use coarser fineBins.",
    );
  const efficiency = ({ K }: Simulation, j: number): number => columnSum(K, j);
  const excess = fine.filter(
    (j) => efficiency(varied.simulation, j) > 1.5 * Math.max(efficiency(nominal, j), 1),
  );
  if (excess.length > 0)
    findings.add(
      { kind: "excess", where },
      "unusable-variation",
      `${where} reconstructs far more than it generates in ${labels(excess)}. Check its generated.`,
    );
  return lacking.length + excess.length === 0;
}

function reviewShapes(problem: Problem, spectrum: Float64Array, notes: Notes): void {
  const { variations, inputs, model } = problem;
  const names = (sources: VariationNuisance[]): string => listed(sources.map(({ name }) => name));
  const signal = model.K.times(spectrum);
  const lopsided = variations.filter((source) => {
    const { shift, offset } = source.movesAt(spectrum);
    const isFarOff = (shares: Float64Array): boolean =>
      Math.abs(dot(shares, offset)) >
      Math.max(0.5 * Math.abs(dot(shares, shift)), 0.01 * dot(shares, signal));
    return source.at(spectrum).asymmetry && recoShares(problem, spectrum).some(isFarOff);
  });
  if (lopsided.length > 0)
    notes.warn(
      "asymmetric-systematic",
      `Up and down are far from symmetric for ${names(lopsided)}, in some bins at least. Both ends of the intervals allow for the larger side.`,
    );

  // Strict bounds fit the systematics along with the spectrum, and so cannot keep a noisy one at arm's length.
  const isFitted = inputs.settings.method[0] === "osb";
  const noisy = variations.filter((source) => source.noiseChi2(spectrum) > (isFitted ? 1 : model.K.rows));
  if (noisy.length > 0)
    notes.warn(
      "noisy-variation",
      `The varied samples of ${names(noisy)} are so small that their own noise matters. It lengthens the intervals, and can make those of osb too short. ` +
        "Vary the nominal events, or simulate more.",
      isFitted ? "caution" : "note",
    );
}

function reviewUnvariedFakes({ variations, folding }: Problem, notes: Notes): void {
  const carried = variations.filter(({ varied: { up, down } }) =>
    [up, down].some((side) => side && !side.hasOwnFakes && !side.migration?.outsideFakes?.some(Boolean)),
  );
  if (carried.length === 0) return;
  const isOutside = endFakesOf(folding).some(({ excess }) =>
    excess.some(
      (count, i) =>
        count > MANY_FAKES * (count + folding.matched[i]) &&
        count > (1e-2 * sum(folding.matched)) / excess.length,
    ),
  );
  // A change of efficiency moves the events from outside as it moves the rest. A change of scale or resolution does not.
  const moving = carried.filter(({ up, nominal }) => changesMigration(up.simulation.K, nominal.simulation.K));
  if (isOutside && moving.length > 0)
    notes.warn(
      "unvaried-fakes",
      `Many fakes come from outside the truth axis, and ${listed(moving.map(({ name }) => name))} may change them differently from the signal. ` +
        "Give the varied reconstructed too, or fill the response's flow bins.",
    );
}

/** Whether the columns differ in shape, and not only in size. */
function changesMigration(varied: Columns, nominal: Columns): boolean {
  const change = new Float64Array(nominal.rows);
  const changes = tabulate(nominal.columns, (j) => {
    addColumn(change.fill(0), varied, j, 1 / (columnSum(varied, j) || 1));
    addColumn(change, nominal, j, -1 / (columnSum(nominal, j) || 1));
    return norm(change);
  });
  return sum(changes) > 1e-2 * changes.length;
}

/** Draws of one source are numbered and have one side. So may eigenvectors be, which are right as they are. */
function reviewNumbering({ variations }: Problem, notes: Notes): void {
  const stems = variations
    .filter(({ varied }) => varied.up.migration && !varied.down)
    .flatMap(({ name }) => /^(.*\D)\d+$/.exec(name)?.[1] ?? []);
  for (const stem of new Set(stems)) {
    const count = stems.filter((other) => other === stem).length;
    if (count >= FEWEST_UNIVERSES)
      notes.warn(
        "maybe-universes",
        `${count} numbered systematics (${stem}…) are added as independent sources. If they are draws of one source, give them as the universes of one systematic, which is ${brief(Math.sqrt(count), 2)} times smaller. If they are a Hessian set, do so with combine: hessian.`,
      );
  }
}
