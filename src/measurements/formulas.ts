import type { Bin } from "../analysis/inputs/bin-geometry.js";
import { quantityOf } from "../analysis/result/description.js";
import { InputError } from "../errors.js";
import { parseRational, type Rational } from "../expressions/rational.js";
import { ExpressionFault } from "../expressions/syntax.js";
import { counted } from "../wording.js";
import type { Measurement } from "./estimates.js";
import { usedBy } from "./fieller.js";
import type { DerivedSpectrum } from "./types.js";

/** Edges that were stored as floats agree to this. */
const SAME_EDGE = 1e-6;

export type Formula = DerivedSpectrum & Rational;

const refusal = ({ name, value }: DerivedSpectrum, fault: string): InputError =>
  new InputError(`derived ${name} is ${JSON.stringify(value)}, but ${fault}`);

export function formulasOf(derived: readonly DerivedSpectrum[] = [], names: readonly string[]): Formula[] {
  return derived.map((one) => {
    try {
      return { ...one, ...parseRational(one.value, names) };
    } catch (error) {
      throw error instanceof ExpressionFault ? refusal(one, error.message) : error;
    }
  });
}

/** Refuses measurements that cannot be combined bin by bin. */
export function checkAlike(formula: Formula, all: readonly Measurement[]): void {
  const [first, ...others] = usedBy(formula).map((m) => all[m]);
  for (const other of others) {
    const pair = `${first.name} and ${other.name}`;
    const [ours, theirs] = [first, other].map(({ analysis }) => analysis.inputs.wide.bins);
    const odd = ours.findIndex((bin, k) => !theirs[k] || !isSameBin(bin, theirs[k]));
    if (ours.length !== theirs.length || odd >= 0)
      throw refusal(
        formula,
        `the bins of ${pair} differ: ` +
          (ours.length === theirs.length
            ? `bin ${odd + 1} is ${ours[odd].label} and ${theirs[odd].label}.`
            : `they have ${ours.length} and ${counted(theirs.length, "bin")}.`) +
          " Give the same edges as bins, at the top.",
      );
    const [one, two] = [first, other].map(({ analysis }) => quantityOf(analysis.inputs));
    const key = (["normalize", "density", "along"] as const).find((name) => one[name] !== two[name]);
    if (key)
      throw refusal(
        formula,
        `${pair} differ in ${key === "along" ? "normalize" : key}. Give it at the top, for both.`,
      );
    if (one.luminosityUnit !== two.luminosityUnit && !one.normalize)
      throw refusal(formula, `${pair} differ in luminosityUnit. Give both luminosities in one unit.`);
  }
}

function isSameBin(one: Bin, other: Bin): boolean {
  const [ours, theirs] = [one, other].map(({ ranges, low, high }) =>
    ranges ? Object.values(ranges).flat() : low === undefined ? [] : [low, high!],
  );
  const [names, otherNames] = [one, other].map(({ categories = {} }) => Object.values(categories).join("\n"));
  const [axes, otherAxes] = [one, other].map(({ ranges = {} }) => Object.keys(ranges));
  // The same axes in another order are other bins, even where their edges agree.
  const isSwapped = axes.some((name, k) => otherAxes.includes(name) && otherAxes[k] !== name);
  const isNear = (edge: number, k: number): boolean =>
    edge === theirs[k] ||
    Math.abs(edge - theirs[k]) <=
      SAME_EDGE * Math.min(Math.abs(edge), Math.abs(theirs[k]), Number.MAX_VALUE) +
        1e-9 * Math.min(ours[k | 1] - ours[k & ~1], 1);
  return names === otherNames && !isSwapped && ours.length === theirs.length && ours.every(isNear);
}
