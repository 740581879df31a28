import { max } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { percent } from "../../wording.js";
import { binTable, type Table } from "./table.js";

/** Nature may be further from the simulation than any prediction is. */
const MARGIN = 2;
/** How much larger a bend can be within the wide bins than their sums show. */
const WITHIN_BINS = 2;

/** Before the data: each prediction's bend in each wide bin, and a `ratioBend` that allows for them all. */
export function bendsTable(result: UnfoldResult): Table | undefined {
  const predictions = (result.predictions ?? []).filter(({ bends }) => bends);
  if (!result.expected || predictions.length === 0) return undefined;
  const largest = result.bins.map((_, k) =>
    max(predictions, ({ bends, coarseBend }) => bends![k] && bends![k] * (coarseBend ? WITHIN_BINS : 1)),
  );
  const list = largest.map(
    (bend) => `${Math.max(Math.ceil(100 * MARGIN * (bend ?? max(largest as number[])!)), 1)}%`,
  );
  return binTable(result, {
    caption: "The bend of prediction / simulation in each bin",
    columns: predictions.map(({ name, bends, coarseBend }) => ({
      heading: ["", name],
      cells: bends!.map((bend) => (bend === null ? "–" : `${coarseBend ? "~" : ""}${percent(bend, 2)}`)),
      breaks: true,
    })),
    notes: [
      "To paste: twice the largest in each bin (four times a ~), or of all bins where it has none. It is only as safe as the predictions are varied",
      `ratioBend: [${list.join(", ")}]`,
    ],
  });
}
