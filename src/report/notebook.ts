import type { Result } from "../formats/result.js";
import { figureOf } from "./figures/figures.js";
import { type Content, Markup, sourceOf, tag } from "./markup.js";
import { invalidHtml, tablesHtml, warningsHtml } from "./page.js";
import { type Figure, svgOf } from "./plot/figure.js";

const STYLE = `
.widebin { max-width: 48em }
.widebin .invalid { border: 2px solid #d32f2f; padding: 0.5em }
.widebin th, .widebin td { padding: 0.2em 0.7em; text-align: right }
.widebin .note { font-size: 85%; margin: 0.2em 0; opacity: 0.75 }`;

/** The warnings, the main figure and the tables, for a page that has a style of its own. */
export function notebookHtml(result: Result): string {
  return notebookOf(result.warnings, figureOf(result), tablesHtml(result));
}

export function notebookOf(warnings: Result["warnings"], figure: Figure, tables: Content): string {
  // A notebook strips inline SVG from output that it has not just run, but keeps an image.
  const src = `data:image/svg+xml,${encodeURIComponent(svgOf(figure))}`;
  return sourceOf(
    tag(
      "div",
      { class: "widebin" },
      tag("style", {}, new Markup(STYLE)),
      invalidHtml(warnings),
      warningsHtml(warnings),
      tag("img", { src, alt: "A plot of the table below" }),
      tables,
    ),
  );
}
