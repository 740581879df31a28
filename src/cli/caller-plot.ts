import { sort } from "d3-array";
import type { UnfoldResult } from "../analysis/result/types.js";
import { InputError } from "../errors.js";
import { categoryOf, needsRanges, placeName } from "../formats/write/bin-axes.js";
import { quantityFormula } from "../formats/write/cross-section.js";
import { axisName, intervalMethodsOf, levelPercent, METHOD_LABELS } from "../formats/write/phrases.js";
import { alarmOf } from "../formats/write/severities.js";
import { runsOf } from "../formats/write/tlatex.js";
import { axisOver } from "../report/figures/edges-axis.js";
import { type Slice, slicesOf } from "../report/figures/slices.js";
import { listed } from "../wording.js";

/** The slices and the words of a plot that the caller draws with matplotlib. */
export function plotOutline(result: UnfoldResult, along?: string): object {
  const names = (result.axes ?? []).map(({ name }) => name);
  if (along !== undefined && !names.includes(along))
    throw new InputError(
      `There is no axis ${along}. ${names.length > 0 ? `The result has ${listed(names)}` : "Leave along out"}.`,
    );
  const methods = intervalMethodsOf(result).map(([name, { guarantee }]): [string, string] => [
    name,
    METHOD_LABELS[name] + (guarantee === "none" ? ", no guarantee" : ""),
  ]);
  const slices = slicesOf(result, along);
  return {
    slices: slices.map((slice) => sliceOutline(result, slice)),
    logXOverlaid: isLogByDefault(sort(new Set(slices.flatMap(({ edges }) => edges)))),
    level: `${levelPercent(result.level)} CL${result.simultaneous ? ", simultaneous" : ""}`,
    methods: Object.fromEntries(methods),
    predictions: (result.predictions ?? []).map(({ name }) => mathText(name)),
    alarm: alarmOf(result.warnings).at(0) ?? null,
  };
}

const isLogByDefault = (edges: number[]): boolean => edges.length > 0 && axisOver(edges, "").log === true;

function sliceOutline(whole: UnfoldResult, { axis, bins, edges, ranges }: Slice): object {
  const own = needsRanges(whole) ? { ...whole, axes: [], variable: axis?.variable, unit: axis?.unit } : whole;
  const members = bins.map((k) => whole.bins[k]);
  const isNamed = edges.length === 0 || categoryOf(members[0], axis?.name) !== undefined;
  const { quantity, derived, figure } = whole;
  const perWidth = quantity.density ? whole : { ...own, quantity: { ...quantity, density: true } };
  const yLabel = (of: UnfoldResult): string =>
    mathText(figure?.yLabel ?? (derived?.isRatio ? derived.name : quantityFormula(of)));
  return {
    bins,
    label: axis
      ? mathText(placeName(whole.axes ?? [], ranges, needsRanges(whole) ? members[0] : undefined))
      : "",
    edges: isNamed ? null : edges,
    logX: isLogByDefault(edges),
    names: isNamed ? members.map((bin) => mathText(categoryOf(bin, axis?.name) ?? bin.label)) : null,
    xLabel: edges.length === 0 ? "" : mathText(axisName({ ...own, variable: own.variable ?? "x" })),
    yLabel: yLabel(whole),
    // Only contents that grow with a bin's width are divided by it.
    yLabelPerWidth: isNamed || quantity.density || derived?.isRatio ? null : yLabel(perWidth),
  };
}

/** ROOT's TLatex as matplotlib writes it, in the font of the text around it. LaTeX proper is left as it is. */
function mathText(label: string): string {
  const upright = (text: string): string => `\\mathdefault{${text.replace(/[ %#{}_]/g, "\\$&")}}`;
  const covered = (_: string, root: string, letters: string): string =>
    `$\\${root ? "sqrt" : "overline"}{${upright(letters.replace(/\p{M}/gu, ""))}}$`;
  const pieces = runsOf(label).map(({ text, level }) =>
    level === 0
      ? text.replace(/(√?)((?:.[\u0304\u0305])+)/gu, covered)
      : `$${level > 0 ? "^" : "_"}{${upright(text)}}$`,
  );
  return pieces.join("").replaceAll("$$", "");
}
