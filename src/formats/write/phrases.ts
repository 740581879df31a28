import type { BendResult, Description, UnfoldResult } from "../../analysis/result/types.js";
import type { Guarantee, Interval, IntervalsResult, MethodName } from "../../intervals/types.js";
import { brief, counted, listed, percent } from "../../wording.js";
import { quantityFormula, quantityUnit } from "./cross-section.js";

export const DOI = "10.1088/1748-0221/17/10/P10013";
export const PAPER = `Stanley, Patil and Kuusela (2022), doi:${DOI}`;
export const BIAS_AWARE_DOI = "10.1214/aos/1176325367";

export const METHOD_LABELS: Record<MethodName, string> = {
  po: "PO",
  osb: "OSB",
  ssb: "SSB",
  ls: "Least squares",
  "po-poisson": "PO-Poisson",
  minimax: "Minimax",
  tikhonov: "Tikhonov",
  dagostini: "D'Agostini",
  "bias-aware": "Bias-aware",
};

/** What the initials stand for. */
const FULL_NAMES: Partial<Record<MethodName, string>> = {
  po: "prior-optimised",
  osb: "one-at-a-time strict bounds",
  ssb: "simultaneous strict bounds",
  "po-poisson": "prior-optimised, for few events",
};

/** "PO (prior-optimised)", for where a method is first named. */
export function spelledOut(name: MethodName): string {
  return FULL_NAMES[name] ? `${METHOD_LABELS[name]} (${FULL_NAMES[name]})` : METHOD_LABELS[name];
}

/** Spells out those of the methods that go by their initials. It is empty if none does. */
export function initialsPhrase(names: readonly MethodName[]): string {
  return names
    .filter((name) => FULL_NAMES[name])
    .map(spelledOut)
    .join(", ");
}

export const GUARANTEE_MEANINGS: Record<Guarantee, string> = {
  exact: "coverage is proved for the stated noise and assumptions",
  asymptotic: "covers if the bins have enough events for normal errors, about ten or more each",
  empirical: "covers in most studies, but has no proof, and is known to fall short in some",
  none: "regularisation biases it, and nothing guarantees coverage",
};

/** "68.3%", with more decimals only where the share that is left out needs them: "99.73%". */
export function levelPercent(level: number): string {
  const missed = Number((100 * (1 - level)).toPrecision(6));
  const decimals = Math.max(1, 1 - Math.floor(Math.log10(missed)));
  return `${Number((100 * level).toFixed(decimals))}%`;
}

/** "95% intervals, one bin at a time". */
export function levelPhrase({ level, simultaneous }: Description): string {
  return `${levelPercent(level)} intervals, ${simultaneous ? "for all bins at once" : "one bin at a time"}`;
}

export function assumptionsPhrase({ assumptions }: Description): string {
  return assumptions.join("; ") || "nothing about the spectrum";
}

/** "pT [GeV]". */
export function axisName({ variable = "Bin", unit }: Pick<Description, "variable" | "unit">): string {
  return unit ? `${variable} [${unit}]` : variable;
}

/** What the numbers are: "Events", "Fraction per GeV", "Events per (GeV × unit of y)", "Cross section σ [fb]". */
export function quantityName(result: Description): string {
  if (result.derived?.isRatio) return "Ratio";
  if ("bins" in result && (result.bins as object[]).some((bin) => "spectrum" in bin))
    return "Each spectrum's own unit";
  const { normalize, density, luminosity, luminosityUnit, along } = result.quantity;
  if (luminosityUnit) {
    const kind = along
      ? "Cross section, normalised in its slice,"
      : normalize
        ? "Normalised cross section"
        : "Cross section";
    return `${kind} ${quantityFormula(result)}`;
  }
  const divisors = [...(density ? [binSizeUnit(result)] : []), ...(luminosity ? ["unit of luminosity"] : [])];
  const content = along ? "Fraction of its slice" : normalize ? "Fraction" : "Events";
  return `${content}${divisors.length > 0 ? ` per ${listed(divisors)}` : ""}`;
}

/** For the brackets after an axis's name: "events per GeV", "fb/GeV". */
export function quantityAsUnit(result: Description): string {
  const unit = result.quantity.luminosityUnit && quantityUnit(result);
  return unit ?? quantityName(result).replace(/^./, (letter) => letter.toLowerCase());
}

function binSizeUnit({ axes = [], unit, quantity: { along } }: Description): string {
  if (axes.length < 2) return unit ?? "unit";
  if (!along && axes.every((axis) => !axis.unit)) return axes.length > 2 ? "unit volume" : "unit area";
  const units = axes
    .filter(({ name }) => along === undefined || name === along)
    .map((axis) => axis.unit ?? `unit of ${axis.variable}`);
  return units.length > 1 ? `(${units.join(" × ")})` : units[0];
}

export const UNSIMULATED_MEANING = "nothing is simulated in that bin, so the analysis says nothing of it";

export function fitPhrase({ fit, view }: UnfoldResult): string {
  if (!Number.isFinite(fit.chi2)) return "none: the constraints contradict each other";
  const p = fit.pValue < 1e-6 ? "< 1e-6" : `= ${brief(fit.pValue, 2)}`;
  return `χ² = ${fit.chi2.toFixed(1)} for ${counted(view.reco.data.length, "reco bin")}, p ${p}`;
}

/** The bend that was assumed, and what the data say of it. */
export function bendPhrase({ assumed, atLeast }: BendResult): string {
  const [least, most] = [Math.min, Math.max].map((extreme) => percent(extreme(...[assumed].flat())));
  const limit = least === most ? most : `${least} to ${most}, by bin`;
  const evidence =
    atLeast > 0
      ? `the data show at least ${percent(atLeast, 2)} (95% lower bound)`
      : "the data show none (95% lower bound: 0)";
  return `assumed at most ${limit}; ${evidence}, and cannot show that the assumed bend is large enough`;
}

export const NEARLY_EMPTY_MEANING =
  "nearly empty: it is short because the data barely fit, not because they are precise";

export function isNearlyEmpty(interval: Interval): boolean {
  return "nearlyEmpty" in interval && interval.nearlyEmpty === true;
}

/** A result's methods, in the order in which they were asked for. */
export function methodsOf<Methods extends object>({
  methods,
}: {
  methods: Methods;
}): [MethodName, NonNullable<Methods[keyof Methods]>][] {
  return Object.entries(methods) as [MethodName, NonNullable<Methods[keyof Methods]>][];
}

/** The methods that give intervals. The first is the headline. */
export function intervalMethodsOf(result: UnfoldResult): [MethodName, IntervalsResult][] {
  return methodsOf(result).filter((entry): entry is [MethodName, IntervalsResult] => "intervals" in entry[1]);
}
