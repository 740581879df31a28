import { groups } from "d3-array";
import type { Bin, Description, Provenance, UnfoldResult } from "../analysis/result/types.js";
import { intervalOf } from "../intervals/inference.js";
import type { BiasAwareDetails, Guarantee, SourceEffect, SourceShift } from "../intervals/types.js";
import { Matrix } from "../numerics/matrix.js";
import { sum } from "../numerics/vector.js";
import { bySeverity, USUAL_SEVERITY, type Warning } from "../warnings.js";
import { listed, named } from "../wording.js";
import type { Joint } from "./covariance.js";
import { type DerivedBin, derivedBin, usedBy } from "./fieller.js";
import type { Formula } from "./formulas.js";
import type { LinearMethod } from "./types.js";

/** What is said of the whole, and so of each derived spectrum too. */
export interface Context {
  method: LinearMethod;
  reading: UnfoldResult["reading"];
  warnings: Warning[];
  provenance: Provenance;
}

/** Each warning of some spectra once, after the names of those that have it. */
export function warningsUnder(
  names: readonly string[],
  parts: readonly Pick<Description, "warnings">[],
): Warning[] {
  const all = parts.flatMap(({ warnings }, k) => warnings.map((warning) => ({ warning, name: names[k] })));
  return groups(all, ({ warning }) => `${warning.severity} ${warning.message}`).map(([, alike]) => ({
    ...alike[0].warning,
    message: `${alike.map(({ name }) => name).join(", ")}: ${alike[0].warning.message}`,
  }));
}

/** A ratio's error is that of large counts, whatever the measurements' is. */
export function weakestOf(guarantees: readonly Guarantee[]): Guarantee {
  return (["none", "empirical"] as const).find((word) => guarantees.includes(word)) ?? "asymptotic";
}

/** Each assumption once, with the measurements that make it unless all do. */
export function assumptionsOf(
  names: readonly string[],
  parts: readonly Pick<Description, "assumptions">[],
): string[] {
  return [...new Set(parts.flatMap(({ assumptions }) => assumptions))].map((words) => {
    const owners = names.filter((_, k) => parts[k].assumptions.includes(words));
    return owners.length < names.length ? `${words} (${listed(owners)})` : words;
  });
}

/** A derived spectrum, as an ordinary result. It has no data of its own, and so no fit, response or kernel to show. */
export function derivedResult(
  formula: Formula,
  joint: Joint,
  results: readonly UnfoldResult[],
  { method, reading, warnings, provenance }: Context,
): UnfoldResult {
  const used = usedBy(formula);
  const [names, parts] = [used.map((m) => joint.all[m].name), used.map((m) => results[m])];
  const { level, simultaneous, variable, unit, axes, quantity, figure } = parts[0];
  const isRatio = formula.denominator !== undefined;
  const found = parts[0].bins.map((_, k) => derivedBin(joint, formula, k));
  const bins = parts[0].bins.map((given, k): Bin => {
    const bin = { ...given };
    delete bin.prior;
    return parts.some((part) => part.bins[k].unsimulated) ? { ...bin, unsimulated: true } : bin;
  });
  const details = detailsOf(joint, used, found);
  const open = bins.filter((bin, k) => !found[k].slopes && !bin.unsimulated).map(({ label }) => label);
  const unbounded = {
    code: "unbounded",
    severity: USUAL_SEVERITY.unbounded,
    message: `${formula.name} is unbounded in ${named("bin", open)}, where a measurement is${isRatio ? ", or the denominator may be zero" : ""}. Use wider bins.`,
  };
  return {
    format: "widebin-result",
    version: 1,
    ...(parts[0].expected && { expected: true }),
    level,
    simultaneous,
    title: `${formula.name} = ${formula.value}`,
    derived: { name: formula.name, value: formula.value, isRatio },
    bins,
    methods: {
      [method]: {
        guarantee: weakestOf(parts.map(({ methods }) => methods[method]!.guarantee)),
        intervals: found.map(({ lower, upper, estimate }) => intervalOf(lower, upper, estimate)),
        ...(method === "bias-aware" ? details : { covariance: details.covariance }),
      },
    },
    fit: parts.map(({ fit }) => fit).reduce((worst, fit) => (fit.pValue < worst.pValue ? fit : worst)),
    warnings: bySeverity([
      ...(open.length > 0 ? [unbounded] : []),
      ...warnings,
      ...warningsUnder(names, parts),
    ]),
    ...(variable && { variable }),
    ...(unit && { unit }),
    ...(axes && { axes }),
    quantity: isRatio ? { normalize: false, density: false } : quantity,
    ...(figure && { figure: { ...figure, ...(isRatio && { yLabel: undefined, yRange: undefined }) } }),
    reading: [
      {
        topic: "Derived",
        text: `bin by bin from ${listed(names)}${isRatio ? ", with Fieller's intervals" : ""}`,
      },
      ...reading,
    ],
    assumptions: assumptionsOf(names, parts),
    view: {
      reco: { edges: [], data: [], error: [], background: [], fitted: null },
      response: { truthEdges: [], recoEdges: [], values: [] },
    },
    provenance,
  };
}

/** To first order about the estimates. */
function detailsOf(joint: Joint, used: readonly number[], found: readonly DerivedBin[]): BiasAwareDetails {
  const { all, starts, sources } = joint;
  const carried = (matrix: number[][]): number[][] =>
    Matrix.symmetric(found.length, (k, l) => {
      const [one, other] = [found[k].slopes, found[l].slopes];
      if (!one || !other) return k === l ? Infinity : 0;
      const entry = sum(
        used.flatMap((a) => used.map((b) => one[a] * other[b] * matrix[starts[a] + k][starts[b] + l])),
      );
      return k === l ? Math.max(entry, 0) : entry;
    }).toRows();
  const [covariance, statisticalCovariance] = [joint.covariance, joint.statisticalCovariance].map(carried);
  const [shifts, errors]: [SourceShift[], SourceEffect[]] = [[], []];
  for (const { name, members: everywhere } of sources) {
    const members = everywhere.filter(({ measurement }) => used.includes(measurement));
    if (members.length === 0) continue;
    const { group, isSigned, multiplicative } = members[0].moves.nuisance;
    const source = { name, ...(group !== undefined && { group }) };
    const moved = (lists: (number[] | undefined)[]): number[] =>
      found.map(({ slopes }, k) =>
        slopes ? sum(members.map(({ measurement }, i) => slopes[measurement] * (lists[i]?.[k] ?? 0))) : 0,
      );
    const parts = members[0].moves.shifts.map((_, part) =>
      moved(members.map(({ moves }) => moves.shifts[part])),
    );
    if (isSigned) shifts.push({ ...source, multiplicative, values: parts[0] });
    else
      errors.push({
        ...source,
        values: found.map((_, k) => Math.sqrt(sum(parts.map((part) => part[k] ** 2)))),
      });
    const offsets = members.map(({ moves }) => moves.asymmetry);
    if (offsets.some(Boolean))
      shifts.push({ ...source, name: `${name}, asymmetry`, multiplicative, values: moved(offsets) });
  }
  const ofSamples = found.map(({ slopes }, k) => {
    const listedSoFar = sum([...shifts, ...errors].map(({ values }) => values[k] ** 2));
    const rest = covariance[k][k] - statisticalCovariance[k][k] - listedSoFar;
    return slopes && rest > 1e-9 * covariance[k][k] ? Math.sqrt(rest) : 0;
  });
  if (ofSamples.some(Boolean)) errors.unshift({ name: "size of the samples", values: ofSamples });
  return {
    covariance,
    statisticalCovariance,
    bias: found.map(({ slopes }, k) =>
      slopes ? sum(used.map((m) => Math.abs(slopes[m]) * all[m].bias[k])) : Infinity,
    ),
    shifts,
    errors,
    kernel: found.map(() => []),
  };
}
