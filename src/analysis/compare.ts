import * as z from "zod/mini";
import { InputError } from "../errors.js";
import { isArray, isBundle, isNodes } from "../histogram/kinds.js";
import { labelledAxes } from "../histogram/labels.js";
import type { Origin } from "../histogram/origin.js";
import type { Dataset, HistogramSource } from "../histogram/types.js";
import { Notes } from "../notes.js";
import { validated } from "../validation.js";
import { bySeverity, type WarningCode } from "../warnings.js";
import { reviewPredictions } from "./checks/predictions.js";
import { composed } from "./options/composed.js";
import { LIBRARY_KEYS } from "./options/schema.js";
import type { Prediction } from "./options/types.js";
import { placePredictions } from "./result/predictions/placing.js";
import { comparePredictions } from "./result/predictions/predictions.js";
import { provenanceOf } from "./result/provenance.js";
import type { Provenance, UnfoldResult } from "./result/types.js";

const PREDICTION_WARNINGS: readonly string[] = [
  "prediction-spread",
  "prediction-bends",
  "prediction-mismatch",
] satisfies WarningCode[];

/**
 * The result with these predictions in place of any that it had. It needs none of the analysis's inputs.
 *
 * @param result What `unfold` or `readResult` gave. It is not changed.
 * @param predictions Truth spectra in the result's units, each with a `name` and a `source`.
 * @example
 * import { compare, unfold } from "widebin";
 * const response = [[0.5, 0], [0, 0.5]];
 * const result = unfold({ data: [400, 100], response, truthAxis: "columns", bins: "all", method: "ls" });
 * compare(result, [{ name: "NLO", source: [800, 200] }]).predictions?.[0].pValue; // 1.00
 */
export function compare(
  result: UnfoldResult,
  predictions: readonly Prediction<HistogramSource>[],
): UnfoldResult {
  const { format } = (result ?? {}) as { format?: unknown };
  if (format === "widebin-measurements")
    throw new InputError(
      "These are several measurements. Compare with one of them, as --spectrum NAME does; or, for one test in all, unfold again with predictions.",
    );
  if (format !== "widebin-result")
    throw new InputError(
      "Predictions are compared with the result of an unfolding, and this is none. Give what unfold wrote.",
    );
  if (result.derived)
    throw new InputError(
      "A derived spectrum has no kernel to test a prediction with. Compare with its measurements.",
    );
  const schema = z.object({ predictions: LIBRARY_KEYS.predictions[0] });
  const given = validated(schema, { predictions }, "The comparison")
    .predictions as Prediction<HistogramSource>[];
  const checked = composed({ predictions: given }).predictions!;
  if (checked.length === 0) throw new InputError("There is no prediction to compare. Give at least one.");
  const notes = new Notes();
  const placed = placePredictions(result, checked);
  checked.forEach(({ source }, k) => reviewLabels(placed[k].name, source, notes));
  const compared = comparePredictions(result, placed, notes);
  reviewPredictions(result, compared, notes);
  const kept = result.warnings.filter(({ code }) => !PREDICTION_WARNINGS.includes(code));
  return {
    ...result,
    predictions: compared.map((one) => one.result),
    warnings: bySeverity([...kept, ...notes.warnings]),
    provenance: withPredictions(result.provenance, given),
  };
}

/** A result does not hold the labels of its truth bins. */
function reviewLabels(name: string, source: Dataset, notes: Notes): void {
  if (!isArray(source) && !isBundle(source) && !isNodes(source) && labelledAxes(source, name).some(Boolean))
    notes.warn(
      "prediction-mismatch",
      `The prediction ${name} has labelled bins, which were taken in their own order. Check that it is the result's, or give it to unfold, which matches labels.`,
    );
}

function withPredictions(
  stored: Provenance,
  predictions: readonly Prediction<HistogramSource>[],
): Provenance {
  const { analysis, inputs } = provenanceOf({ predictions });
  const isNew = (input: Origin): boolean =>
    !stored.inputs.some(({ source, sha256 }) => source === input.source && sha256 === input.sha256);
  return {
    ...stored,
    analysis: { ...stored.analysis, ...analysis },
    inputs: [...stored.inputs, ...inputs.filter(isNew)],
  };
}
