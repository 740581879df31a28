import { provenanceOf } from "../analysis/result/provenance.js";
import { Unfolding } from "../analysis/unfolding.js";
import { InputError } from "../errors.js";
import type { HistogramSource } from "../histogram/types.js";
import { Notes } from "../notes.js";
import { jointOf } from "./covariance.js";
import { estimatesOf } from "./estimates.js";
import { analysesOf, underName } from "./keys.js";
import { describeSharedSamples } from "./shared-events.js";
import { ownersOf } from "./shared-sources.js";
import { LINEAR_METHODS, type MeasurementsOptions, type MeasurementsResult } from "./types.js";

/** Unfolds several spectra, and gives the covariance of all their bins and the spectra that are derived from them. */
export function unfoldMeasurements(options: MeasurementsOptions<HistogramSource>): MeasurementsResult {
  const whole = analysesOf(options);
  if (whole.derived) throw new InputError("derived is not supported. Leave it out.");
  const notes = new Notes();
  const parts = Object.entries(whole.measurements).map(([name, own]) => {
    const unfolding = underName(name, () => new Unfolding(own));
    return { name, options: own, analysis: unfolding.analysis, unfolding };
  });
  const method = LINEAR_METHODS.find((name) =>
    parts.every(({ analysis }) => analysis.inputs.settings.method.includes(name)),
  );
  if (!method) throw new InputError("Measurements need a linear method. Give ratioBend at the top.");
  const results = parts.map(({ name, unfolding, analysis }) =>
    underName(name, () => unfolding.assemble(unfolding.run(0, analysis.quantities.length))),
  );
  const all = parts.map((part) => estimatesOf(part, part.unfolding.observation, method));
  const { covariance, statisticalCovariance, sources } = jointOf(all, whole.independent);
  describeSharedSamples(all, notes);
  const order = parts.map(({ name }) => name);
  return {
    format: "widebin-measurements",
    version: 1,
    level: results[0].level,
    method,
    order,
    measurements: Object.fromEntries(order.map((name, k) => [name, results[k]])),
    derived: {},
    covariance,
    statisticalCovariance,
    shared: sources
      .map((source) => ({ name: source.name, measurements: ownersOf(source).map((k) => order[k]) }))
      .filter(({ measurements }) => measurements.length > 1),
    reading: notes.reading,
    warnings: notes.warnings,
    provenance: provenanceOf(options),
  };
}
