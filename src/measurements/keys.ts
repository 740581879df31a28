import * as z from "zod/mini";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { flagSchema, type Schema, textSchema } from "../linear/value-schemas.js";
import { checkDistinct, keyed, mustBe, validated } from "../validation.js";
import type { DerivedSpectrum, MeasurementsOptions } from "./types.js";

type Keys = Record<string, unknown>;

/** Lists whose entries at the top are added to each measurement's own. */
const ADDED = ["systematics", "backgrounds", "predictions"];
/** All the spectra are reported alike, so here the top wins. */
const COMMON = ["level", "simultaneous", "expected"];

export const isKeyed = (value: unknown): value is Keys =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const MEASUREMENT_HELP = {
  measurements: "several analyses by name, each a file or its keys, to unfold with their correlations",
  independent: "no event is in the data of two measurements",
  derived: "a list of {name, value}: sums of measurements, or ratios of sums, bin by bin",
};

/** The keys that only a set of measurements has. `analysis` is the form of one of them. */
export function measurementKeys(analysis: Schema): Record<string, [Schema, string]> {
  return {
    measurements: [
      z.record(z.string(), analysis, mustBe("a map from names to analyses, such as {pp: pp.yaml}")),
      MEASUREMENT_HELP.measurements,
    ],
    independent: [flagSchema, MEASUREMENT_HELP.independent],
    derived: [
      z.array(keyed({ name: textSchema, value: textSchema }), mustBe("a list of {name, value}")),
      MEASUREMENT_HELP.derived,
    ],
  };
}

export function hasMeasurements<Source>(options: unknown): options is MeasurementsOptions<Source> {
  return isKeyed(options) && options.measurements !== undefined;
}

export interface Whole<Analysis> {
  measurements: Record<string, Analysis>;
  independent?: boolean;
  derived?: DerivedSpectrum[];
  title?: string;
}

/** Checks the keys of the whole, and sets apart those that hold for each measurement. */
export function splitKeys<Analysis>(
  given: object,
  analysis: Schema,
  subject: string,
): { whole: Whole<Analysis>; common: Keys } {
  const { measurements, independent, derived, title, ...common } = given as Keys;
  const keys = measurementKeys(analysis);
  const schema = z.object({
    measurements: keys.measurements[0],
    independent: z.optional(keys.independent[0]),
    derived: z.optional(keys.derived[0]),
    title: z.optional(textSchema),
  });
  const whole = validated(schema, { measurements, independent, derived, title }, subject) as Whole<Analysis>;
  const names = Object.keys(measurements as Keys);
  if (names.length === 0) throw new InputError(`${subject}: measurements is empty. Give at least one.`);
  const all = [...names, ...(whole.derived ?? []).map(({ name }) => name)];
  const unusable = all.find((name) => name.trim() === "" || name in Object.prototype || /\p{C}/u.test(name));
  if (unusable !== undefined)
    throw new InputError(`${subject}: ${JSON.stringify(unusable)} cannot name a spectrum. Choose another.`);
  checkDistinct(
    "measurements, with derived,",
    all.map((name) => ({ name })),
  );
  return { whole, common };
}

/** A measurement's keys with those of the top. Its own win, and lists add up. */
export function withCommon(common: Keys, own: Keys): Keys {
  const merged = { ...common, ...Object.fromEntries(Object.entries(own).filter(([, v]) => v !== undefined)) };
  for (const key of COMMON) if (common[key] !== undefined) merged[key] = common[key];
  for (const key of ADDED)
    if (common[key] !== undefined && own[key] !== undefined) merged[key] = [common[key], own[key]].flat();
  return merged;
}

/** The analysis of each measurement, whole. */
export function analysesOf<Source>(options: MeasurementsOptions<Source>): Whole<CoverageOptions<Source>> {
  const analysis = z.custom(isKeyed, mustBe("the keys of an analysis (loadAnalysis reads files)"));
  const { whole, common } = splitKeys<Keys>(options, analysis, "The analysis");
  const entries = Object.entries(whole.measurements).map(([name, own]) => [name, withCommon(common, own)]);
  return { ...whole, measurements: Object.fromEntries(entries) as Record<string, CoverageOptions<Source>> };
}

/** Puts the measurement's name before the message of an input error. */
export function underName<Value>(name: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`measurements.${name}: ${error.message}`, { cause: error });
  }
}
