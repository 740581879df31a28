import * as z from "zod/mini";
import type { UnfoldResult } from "../analysis/result/types.js";
import { InputError } from "../errors.js";
import { placesOf, spectraOf } from "../measurements/spectra.js";
import { LINEAR_METHODS, type MeasurementsResult } from "../measurements/types.js";
import { storedWarnings, withSeverities } from "../stored-warnings.js";
import { checkFormat, validated } from "../validation.js";

const maybe = z.nullable(z.number());
const names = z.array(z.string());
const matrix = z.array(
  z.array(
    z.pipe(
      maybe,
      z.transform((value) => value ?? Infinity),
    ),
  ),
);
const parts = z.record(z.string(), z.unknown());

const schema = z.looseObject({
  title: z.optional(z.string()),
  expected: z.optional(z.literal(true)),
  level: z.number(),
  method: z.enum(LINEAR_METHODS),
  order: names.check(z.minLength(1)),
  measurements: parts,
  derived: parts,
  covariance: matrix,
  statisticalCovariance: matrix,
  shared: z.array(z.looseObject({ name: z.string(), measurements: names })),
  predictions: z.optional(
    z.array(
      z.looseObject({ name: z.string(), measurements: names, chi2: maybe, degrees: maybe, pValue: maybe }),
    ),
  ),
  reading: z.array(z.looseObject({ topic: z.string(), text: z.string() })),
  warnings: z.pipe(storedWarnings, z.transform(withSeverities)),
  provenance: z.looseObject({
    widebin: z.string(),
    analysis: z.looseObject({}),
    inputs: z.array(z.looseObject({ source: z.string(), sha256: z.string() })),
  }),
});

/** Stored measurements, from their parsed JSON. `readPart` reads each of their spectra. */
export function readMeasurements(
  stored: unknown,
  name: string,
  readPart: (part: unknown, name: string) => unknown,
): MeasurementsResult {
  checkFormat(stored, "widebin-measurements", name);
  const checked = validated(schema, stored, `${name} is damaged, so compute it again`);
  const read = (map: Record<string, unknown>): Record<string, UnfoldResult> =>
    Object.fromEntries(
      Object.entries(map).map(([key, part]) => {
        checkFormat(part, "widebin-result", `${key} of ${name}`);
        return [key, readPart(part, `${key} of ${name}`) as UnfoldResult];
      }),
    );
  const result = {
    ...(stored as object),
    ...checked,
    measurements: read(checked.measurements),
    derived: read(checked.derived),
  } as unknown as MeasurementsResult;
  const misfit = misfitIn(result);
  if (misfit) throw new InputError(`${name} is damaged: ${misfit}. Compute it again.`);
  return result;
}

function misfitIn(result: MeasurementsResult): string | undefined {
  const { order, measurements, covariance, statisticalCovariance, method } = result;
  if (JSON.stringify(order.toSorted()) !== JSON.stringify(Object.keys(measurements).sort()))
    return "its order does not list its measurements";
  if (spectraOf(result).some(([, { methods }]) => !methods[method])) return `a spectrum lacks ${method}`;
  const size = placesOf(result).flat().length;
  const lists = [covariance, statisticalCovariance].flatMap((rows) => [rows, ...rows]);
  return lists.some(({ length }) => length !== size)
    ? "a covariance has not one entry for each bin"
    : undefined;
}
