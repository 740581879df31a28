import { jointTables } from "../formats/write/measurements.js";
import { levelPhrase } from "../formats/write/phrases.js";
import { spectraOf, titled } from "../measurements/spectra.js";
import type { MeasurementsResult } from "../measurements/types.js";
import { counted } from "../wording.js";
import type { FigureOptions } from "./figures/common.js";
import { measurementsFigure } from "./figures/measurements.js";
import { tag } from "./markup.js";
import { notebookOf } from "./notebook.js";
import {
  figureHtml,
  foldedTableHtml,
  invalidHtml,
  pageOf,
  tablesHtml,
  termsHtml,
  typeset,
  warningsHtml,
} from "./page.js";
import { footerHtml, provenanceHtml, section, spectrumHtml } from "./report.js";

/** One HTML file: the whole first, and then each spectrum's own report, folded away. */
export function measurementsReport(
  result: MeasurementsResult,
  { log }: Pick<FigureOptions, "log"> = {},
): string {
  const title = result.title ?? "Unfolded spectra";
  const spectra = spectraOf(result).map(titled);
  const body = tag(
    "article",
    {},
    tag("h1", {}, typeset(title)),
    tag("p", { class: "soft" }, `${counted(result.order.length, "measurement")}: ${levelPhrase(spectra[0])}`),
    invalidHtml(result.warnings),
    warningsHtml(result.warnings),
    figureHtml(measurementsFigure(result, undefined, { inPage: true, log })),
    section("All together", [
      termsHtml(result.reading.map(({ topic, text }) => [topic, text])),
      figureHtml(measurementsFigure(result, "covariance", { inPage: true })),
      jointTables(result).map(foldedTableHtml),
    ]),
    section(
      "Each spectrum",
      spectra.map((one) =>
        tag("details", {}, tag("summary", {}, typeset(one.title!)), spectrumHtml(one, log)),
      ),
    ),
    section("Inputs", provenanceHtml(result.provenance)),
    footerHtml(spectra[0]),
  );
  return pageOf({ title, body });
}

export function measurementsNotebookHtml(result: MeasurementsResult): string {
  return notebookOf(result.warnings, measurementsFigure(result), [
    spectraOf(result)
      .map(titled)
      .map((one) => [tag("h4", {}, typeset(one.title!)), tablesHtml(one)]),
    jointTables(result).map(foldedTableHtml),
  ]);
}
