import { jointTables } from "../formats/write/measurements.js";
import { levelPhrase } from "../formats/write/phrases.js";
import { spectraOf, titled } from "../measurements/spectra.js";
import type { MeasurementsResult } from "../measurements/types.js";
import { counted } from "../wording.js";
import { measurementsFigure } from "./figures/measurements.js";
import { tag } from "./markup.js";
import { notebookOf } from "./notebook.js";
import { Part, section, withContents } from "./page-contents.js";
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
import { footerHtml, provenanceHtml, type ReportOptions, spectrumHtml } from "./report.js";

/** One HTML file: the whole first, and then each spectrum's own report, folded away. */
export function measurementsReport(result: MeasurementsResult, options: ReportOptions = {}): string {
  const title = result.title ?? "Unfolded spectra";
  const spectra = spectraOf(result).map(titled);
  const body = tag(
    "article",
    {},
    tag("h1", {}, typeset(title)),
    tag("p", { class: "soft" }, `${counted(result.order.length, "measurement")}: ${levelPhrase(spectra[0])}`),
    invalidHtml(result.warnings),
    warningsHtml(result.warnings),
    withContents(
      figureHtml(measurementsFigure(result, undefined, { inPage: true, log: options.log })),
      section("All together", [
        termsHtml(result.reading.map(({ topic, text }) => [topic, text])),
        figureHtml(measurementsFigure(result, "covariance", { inPage: true })),
        jointTables(result).map(foldedTableHtml),
      ]),
      tag("h2", {}, "Each spectrum"),
      spectra.map((one) => {
        const name = typeset(one.title!);
        return new Part(name, tag("details", {}, tag("summary", {}, name), spectrumHtml(one, options)));
      }),
      section("Inputs", provenanceHtml(result.provenance)),
    ),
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
