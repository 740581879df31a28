import type { UnfoldResult } from "../../../analysis/result/types.js";
import type { BiasAwareResult, Interval, IntervalsResult, MethodName } from "../../../intervals/types.js";
import { budgetOf, dataLabel, isBiasAware, listedPredictions, listedSources } from "../budget.js";
import {
  assumptionsPhrase,
  intervalMethodsOf,
  isNearlyEmpty,
  levelPercent,
  levelPhrase,
  METHOD_LABELS,
  quantityName,
} from "../phrases.js";
import { roundedInterval } from "../rounding.js";
import {
  binVariables,
  dependentVariable,
  type HepTable,
  MISSING,
  plainValue,
  type Qualifiers,
  type Variable,
} from "./table.js";

type Method = [MethodName, IntervalsResult];

const OF_INTERVALS =
  "errors lead from the estimate to the ends of the confidence interval, rounded outward. They are not standard deviations.";
const ofBudget = (result: UnfoldResult): string =>
  `errors "${dataLabel(result)}" and "sys" are each one standard deviation, whatever the level of the intervals. ` +
  "An asymmetric one is a shift that is fully correlated between bins: plus is what raising its source does. " +
  'The "bias bound" is no standard deviation, but the most that the assumed bend can move the estimate. ' +
  'The confidence interval is not their sum in quadrature: it is in the table "Interval ends".';

/** Values with errors, as HEPData plots them. */
export function spectrumTable(result: UnfoldResult): HepTable {
  const methods = intervalMethodsOf(result);
  const hasBudget = methods.some(([, method]) => isBiasAware(method));
  const hasOthers = methods.some(([, method]) => !isBiasAware(method));
  const description = [
    ...(hasBudget ? [`The bias-aware ${ofBudget(result)}`] : []),
    ...(hasOthers ? [`The ${hasBudget ? "other methods' " : ""}${OF_INTERVALS}`] : []),
    `A bin whose interval is unbounded or empty has the value "${MISSING}".`,
    ...(result.bins.some(({ unsimulated }) => unsimulated)
      ? ["So has one in which nothing is simulated."]
      : []),
  ];
  return {
    name: "Unfolded spectrum",
    file: "spectrum.yaml",
    description: [
      `${quantityName(result)}${hasOthers ? `: ${levelPhrase(result)}` : ""}.`,
      ...description,
    ].join(" "),
    independent: binVariables(result),
    dependent: methods.map(([name, method]) =>
      isBiasAware(method) ? budgetVariable(result, method) : intervalVariable(result, [name, method]),
    ),
  };
}

export function endsTable(result: UnfoldResult): HepTable {
  const dependent = intervalMethodsOf(result).flatMap((method) =>
    (["lower", "upper"] as const).map((end) =>
      dependentVariable(
        result,
        `${quantityName(result)}, ${end} end`,
        qualifiersOf(result, method),
        method[1].intervals.map((one, k) => ({
          value: result.bins[k].unsimulated ? MISSING : Number.isFinite(one[end]) ? one[end] : one.status,
        })),
      ),
    ),
  );
  return {
    name: "Interval ends",
    file: "interval-ends.yaml",
    description: `${quantityName(result)}: ${levelPhrase(result)}. The lower and upper ends of each confidence interval, with every digit.`,
    independent: binVariables(result),
    dependent,
  };
}

export function predictionTables(result: UnfoldResult): HepTable[] {
  const dependent = listedPredictions(result).map(({ name, values }) =>
    dependentVariable(result, quantityName(result), { Prediction: name }, values.map(plainValue)),
  );
  if (dependent.length === 0) return [];
  const description = `${quantityName(result)}: the predictions that the result was compared with.`;
  return [
    {
      name: "Predictions",
      file: "predictions.yaml",
      description,
      independent: binVariables(result),
      dependent,
    },
  ];
}

/** `meaning` says what the numbers are, where they are no confidence interval. */
function qualifiersOf(
  result: UnfoldResult,
  [name, { guarantee, intervals }]: Method,
  meaning?: Qualifiers,
): Qualifiers {
  const nearlyEmpty = result.bins.filter((_, k) => isNearlyEmpty(intervals[k])).map(({ label }) => label);
  const level = `${levelPercent(result.level)}, ${result.simultaneous ? "all bins at once" : "each bin"}`;
  return {
    Method: METHOD_LABELS[name],
    ...(meaning ?? { "Confidence level": level }),
    Guarantee: guarantee,
    Assumed: assumptionsPhrase(result),
    ...(nearlyEmpty.length > 0 && { "Nearly empty, and so not precise": nearlyEmpty.join(", ") }),
  };
}

/** With every digit, so that the errors agree with the covariance. */
function budgetVariable(result: UnfoldResult, method: BiasAwareResult): Variable {
  const sources = listedSources(method);
  const values = result.bins.map((_, k) => {
    const budget = budgetOf(method, k);
    if (!budget || result.bins[k].unsimulated) return { value: MISSING };
    const { estimate: value, statistical, systematic, bias } = budget;
    // HEPData refuses a bin whose errors are all zero.
    if (statistical + systematic + bias === 0) return { value };
    const systematics = sources.map(({ name, values, isSigned }) => ({
      ...(isSigned ? { asymerror: { minus: 0 - values[k], plus: values[k] } } : { symerror: values[k] }),
      label: `sys,${name}`,
    }));
    return {
      value,
      errors: [
        { symerror: statistical, label: dataLabel(result) },
        ...systematics,
        { symerror: bias, label: "bias bound" },
      ],
    };
  });
  const scaling = method.shifts.flatMap(({ multiplicative }, k) =>
    multiplicative ? `sys,${sources[k].name}` : [],
  );
  const meaning = {
    Errors: "one standard deviation each, and a bound on the bias; not a confidence interval",
    ...(scaling.length > 0 && { "Shifts that scale with the signal": scaling.join("; ") }),
  };
  return dependentVariable(
    result,
    quantityName(result),
    qualifiersOf(result, ["bias-aware", method], meaning),
    values,
  );
}

function intervalVariable(result: UnfoldResult, method: Method): Variable {
  const label = `${levelPercent(result.level)} CL, ${METHOD_LABELS[method[0]]}`;
  const values = method[1].intervals.map((interval, k) =>
    result.bins[k].unsimulated ? { value: MISSING } : valueOf(interval, label),
  );
  return dependentVariable(result, quantityName(result), qualifiersOf(result, method), values);
}

function valueOf(interval: Interval, label: string): object {
  if (interval.status !== "ok") return { value: MISSING };
  const rounded = roundedInterval({
    ...interval,
    estimate: interval.estimate ?? (interval.lower! + interval.upper!) / 2,
  });
  const value = Number(rounded.estimate);
  const offset = (end?: string): number => withoutNoise(Number(end) - value, value);
  const [minus, plus] = [offset(rounded.lower), offset(rounded.upper)];
  // HEPData refuses a bin whose errors are all zero.
  return minus === 0 && plus === 0 ? { value } : { value, errors: [{ asymerror: { minus, plus }, label }] };
}

/** The difference of two decimals is right to about 15 digits of the larger. */
function withoutNoise(difference: number, value: number): number {
  const lost = Math.max(0, Math.ceil(Math.log10(Math.abs(value / difference))));
  return difference && Number(difference.toPrecision(Math.max(14 - lost, 3)));
}
