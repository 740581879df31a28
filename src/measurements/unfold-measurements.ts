import { provenanceOf } from "../analysis/result/provenance.js";
import { Unfolding } from "../analysis/unfolding.js";
import type { HistogramSource } from "../histogram/types.js";
import { Notes } from "../notes.js";
import { bySeverity } from "../warnings.js";
import { jointOf } from "./covariance.js";
import { derivedResult, warningsUnder } from "./derived.js";
import { estimatesOf } from "./estimates.js";
import { formulasOf } from "./formulas.js";
import { jointTests } from "./joint-test.js";
import { analysesOf, underName } from "./keys.js";
import { reviewSamples } from "./review.js";
import { checkTogether } from "./setting.js";
import { describeSharedSamples } from "./shared-events.js";
import { ownersOf } from "./shared-sources.js";
import type { MeasurementsOptions, MeasurementsResult } from "./types.js";

/** Unfolds several spectra, and gives the covariance of all their bins and the spectra that are derived from them. */
export function unfoldMeasurements(options: MeasurementsOptions<HistogramSource>): MeasurementsResult {
  const { measurements, independent, title, ...whole } = analysesOf(options);
  const order = Object.keys(measurements);
  const formulas = formulasOf(whole.derived, order);
  const notes = new Notes();
  const parts = order.map((name) => {
    const unfolding = underName(name, () => new Unfolding(measurements[name]));
    return { name, options: measurements[name], analysis: unfolding.analysis, unfolding };
  });
  const method = checkTogether(parts, formulas, independent, notes);
  const results = parts.map(({ name, unfolding, analysis }) =>
    underName(name, () => unfolding.assemble(unfolding.run(0, analysis.quantities.length))),
  );
  const all = parts.map((part) => estimatesOf(part, part.unfolding.observation, method));
  const joint = jointOf(all, independent);
  describeSharedSamples(all, notes);
  reviewSamples(all, independent, notes);
  const provenance = provenanceOf(options);
  const context = { method, reading: notes.reading, warnings: notes.warnings, provenance };
  const derived = formulas.map((formula) => derivedResult(formula, joint, results, context));
  const predictions = jointTests(all, results, method, notes);
  const ofDerived = derived.flatMap(({ warnings, derived: own }) =>
    warnings.filter(({ code, message }) => code === "unbounded" && message.startsWith(`${own!.name} is `)),
  );
  return {
    format: "widebin-measurements",
    version: 1,
    ...(results[0].expected && { expected: true }),
    ...(title && { title }),
    level: results[0].level,
    method,
    order,
    measurements: Object.fromEntries(order.map((name, k) => [name, results[k]])),
    derived: Object.fromEntries(formulas.map(({ name }, k) => [name, derived[k]])),
    covariance: joint.covariance,
    statisticalCovariance: joint.statisticalCovariance,
    shared: joint.sources
      .map((source) => ({ name: source.name, measurements: ownersOf(source).map((k) => order[k]) }))
      .filter((source) => source.measurements.length > 1),
    ...(predictions.length > 0 && { predictions }),
    reading: notes.reading,
    warnings: bySeverity([...notes.warnings, ...warningsUnder(order, results), ...ofDerived]),
    provenance,
  };
}
