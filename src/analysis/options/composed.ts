import { InputError } from "../../errors.js";
import { sumOf, type Term, timesWidths } from "../../histogram/arithmetic.js";
import { isArray } from "../../histogram/kinds.js";
import { nameOf, originOf, recordOrigin } from "../../histogram/origin.js";
import type { Dataset, Histogram, HistogramSource, ScaledSource } from "../../histogram/types.js";
import { listed } from "../../wording.js";
import { divisorOf } from "./divisor.js";
import type { CoverageOptions } from "./types.js";

/** Lists whose entries have a `source` of their own, and are no sum. */
const NAMED_LISTS = ["backgrounds", "predictions"];

/** The keys of such an entry that its `scale` and `perWidth` are about. */
const SPECTRA = ["source", "up", "down"];

/** Keys that are not events in a bin, or that may be in the result's units. */
const NOT_CONTENTS = /\b(efficiency|acceptance|predictions|covariance|variance|functionals)\b/;

/** The options with every sum, scale and `perWidth` worked out, so that each source is one plain histogram. */
export function composed(options: CoverageOptions<HistogramSource>): CoverageOptions {
  return visit(options, "", false) as CoverageOptions;
}

function isScaled(value: unknown): value is ScaledSource {
  return typeof value === "object" && value !== null && "source" in value;
}

/** What has nothing to compose stays the same object, and so keeps its origin. */
function visit(value: unknown, path: string, isNamed: boolean): unknown {
  checkWidthsSettled(value, path);
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value) || originOf(value))
    return value;
  if (Array.isArray(value)) {
    if (typeof value[0] !== "object" || value[0] === null || "length" in value[0]) return value;
    const areNamed = NAMED_LISTS.some((key) => path.endsWith(key));
    return isScaled(value[0]) && !areNamed
      ? total(value as ScaledSource[], path)
      : value.map((part, k) => visit(part, `${path}[${k}]`, areNamed));
  }
  if ("sum" in value && Array.isArray(value.sum) && typeof value.sum[0] === "object")
    return total(value.sum as ScaledSource[], `${path}.sum`);
  if (isScaled(value) && isNamed && value.divideBy !== undefined)
    return visit({ ...value, scale: scaleOf(value, path), divideBy: undefined }, path, true);
  if (isScaled(value) && !isNamed) return total([value], path);
  const isSettled = (key: string, part: object): boolean =>
    isScaled(value) &&
    value.perWidth !== undefined &&
    SPECTRA.includes(key) &&
    "perWidthSign" in Object(part);
  if (isNamed && isScaled(value)) checkBandIsAlike(value, path);
  const entries = Object.entries(value).map(
    ([key, part]) =>
      [
        key,
        isSettled(key, part as object) ? part : visit(part, path ? `${path}.${key}` : key, false),
      ] as const,
  );
  const visited = entries.every(([key, part]) => part === value[key as keyof object])
    ? value
    : Object.fromEntries(entries);
  if (!isNamed || !isScaled(value) || !statesWidths(value)) return visited;
  const perBin = entries
    .filter(([key, part]) => value.perWidth && SPECTRA.includes(key) && part !== undefined)
    .map(
      ([key, part]) => [key, total([{ source: part as Dataset, perWidth: true }], `${path}.${key}`)] as const,
    );
  return {
    ...visited,
    ...Object.fromEntries(perBin),
    ...(value.perWidth && value.scale !== undefined && { scale: scaleBeside(value, path) }),
    perWidth: false,
  };
}

function scaleOf({ scale = 1, divideBy = 1 }: ScaledSource, path: string): number {
  return scale / divisorOf([divideBy], `${path}.divideBy`);
}

/** Whether it, or a term of it, says if it is per width. Once composed, it then is not. */
function statesWidths(value: unknown): boolean {
  if (isScaled(value)) return value.perWidth !== undefined || statesWidths(value.source);
  if ((value as Histogram | null)?.isPerBin) return true;
  const terms = (value as { sum?: unknown } | null)?.sum ?? value;
  return Array.isArray(terms) && terms.some(statesWidths);
}

/** A band is read in the units of its prediction, so one of them alone must not be converted. */
function checkBandIsAlike(entry: ScaledSource & { up?: unknown; down?: unknown }, path: string): void {
  const sides = [entry.up, entry.down].filter((side) => side !== undefined);
  if (entry.perWidth !== false && sides.some((side) => statesWidths(side) !== statesWidths(entry.source)))
    throw new InputError(
      `${path}: only some of source, up and down say whether they are per width. Give the three alike, with one perWidth beside them.`,
    );
}

/** Published tables are often per bin width, and taken as counts they would give wrong numbers. */
function checkWidthsSettled(value: unknown, path: string): void {
  const sign = (value as Histogram | null | undefined)?.perWidthSign;
  if (typeof sign !== "string" || NOT_CONTENTS.test(path)) return;
  throw new InputError(
    `${nameOf(path, value as Histogram)} seems to be divided by the bin width, as ${sign} suggests. ` +
      "In an analysis file, give it as {source: …, perWidth: true} if it is, and with perWidth: false if it is not.",
  );
}

/** `perWidth` takes the 10 of "Events / 10 GeV" itself. A scale may have been written to do that, and must not do it twice. */
function scaleBeside({ source, scale = 1, perWidth }: ScaledSource, path: string): number {
  const { widthUnit = 1 } = source as Histogram;
  if (!perWidth || widthUnit === 1 || scale === 1) return scale;
  if (Math.abs(scale * widthUnit - 1) < 1e-3) return scale * widthUnit;
  throw new InputError(
    `${nameOf(path, source)} is per a width of ${widthUnit} by its header, and it is not clear whether the scale ${scale} allows for that. ` +
      `Leave out the scale; or take the ${widthUnit} out of the header, and give a scale that includes 1/${widthUnit}.`,
  );
}

function total(parts: readonly (Dataset | ScaledSource)[], path: string): Dataset {
  const terms = parts.map((part, k): Term => {
    const term: ScaledSource = isScaled(part) ? part : { source: part };
    const { source, perWidth } = term;
    const place = parts.length > 1 ? `${path}[${k}]` : path;
    if (perWidth === undefined) checkWidthsSettled(source, path);
    const where = nameOf(place, source);
    if (!isArray(source) && "weight" in source)
      throw new InputError(
        `${where} is events, and only histograms are scaled and added. Use its weight, or from with a list of {source, scale}.`,
      );
    return {
      dataset: perWidth ? timesWidths(source, where) : source,
      scale: scaleOf({ ...term, scale: scaleBeside(term, path) }, place),
      where,
    };
  });
  // An efficiency in whole percent is no count.
  const result = sumOf(terms, !/\b(efficiency|acceptance)\b/.test(path));
  const sources = parts.flatMap((part) => originOf(isScaled(part) ? part.source : part)?.source ?? []);
  // Only messages ask for this origin. A result's provenance has those of the parts.
  if (sources.length > 0) recordOrigin(result, { source: listed(sources, 3), sha256: "" });
  return result;
}
