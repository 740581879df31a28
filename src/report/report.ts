import type { Provenance, UnfoldResult } from "../analysis/result/types.js";
import type { Result } from "../formats/result.js";
import { sourcesTable } from "../formats/write/budget-tables.js";
import { toJson } from "../formats/write/json.js";
import { BIAS_AWARE_DOI, initialsPhrase, levelPhrase, methodsOf, PAPER } from "../formats/write/phrases.js";
import { pullsTable } from "../formats/write/pulls-table.js";
import { summaryOf } from "../formats/write/summary.js";
import type { TableOptions } from "../formats/write/table.js";
import { diagnosticsTable } from "../formats/write/tables.js";
import { counted } from "../wording.js";
import { hasBreakdown } from "./figures/breakdown.js";
import type { FigureOptions } from "./figures/common.js";
import { hasCovariance } from "./figures/covariance.js";
import { figureOf } from "./figures/figures.js";
import { hasKernel } from "./figures/kernel.js";
import type { FigureName } from "./figures/names.js";
import { hasRelativeWidth } from "./figures/relative-width.js";
import { hasSensitivity } from "./figures/sensitivity.js";
import { hasUncertainties } from "./figures/uncertainties.js";
import { type Content, tag } from "./markup.js";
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
import { promiseHtml, verdictsHtml } from "./promise.js";

/** `log` is for the main figure. */
export type ReportOptions = Pick<FigureOptions, "log"> & TableOptions;

/** More are folded away. */
const MOST_CHECKSUMS = 12;

/** One HTML file that needs no network and no script. */
export function reportOf(result: Result, options: ReportOptions = {}): string {
  const isStudy = result.format === "widebin-coverage";
  const kind = isStudy ? "Coverage study" : "Unfolded spectrum";
  const title = result.title ?? kind;
  const initials = initialsPhrase(methodsOf<Result["methods"]>(result).map(([name]) => name));
  const body = tag(
    "article",
    {},
    tag("h1", {}, typeset(title)),
    tag("p", { class: "soft" }, `${kind}: ${levelPhrase(result)}`),
    initials && tag("p", { class: "soft" }, initials),
    invalidHtml(result.warnings),
    warningsHtml(result.warnings),
    isStudy && verdictsHtml(result),
    withContents(spectrumHtml(result, options), section("Inputs", provenanceHtml(result.provenance))),
    footerHtml(result),
  );
  return pageOf({ title, body });
}

/** The figures, tables and checks of one result. */
export function spectrumHtml(result: Result, options: ReportOptions): Content {
  const isStudy = result.format === "widebin-coverage";
  return [
    figure(result, undefined, options.log),
    !isStudy && hasRelativeWidth(result) && figure(result, "relative-width"),
    new Part(isStudy ? "Coverage" : "Intervals", tag("div", {}, tablesHtml(result, options))),
    section("What the intervals promise", promiseHtml(result)),
    !isStudy && uncertaintiesHtml(result, options),
    !isStudy && !result.derived && checksHtml(result),
    section("How the inputs were read", readingHtml(result)),
  ];
}

export function footerHtml(result: Result): Content {
  const papers = result.methods["bias-aware"] ? `${PAPER}, and Donoho (1994), doi:${BIAS_AWARE_DOI}` : PAPER;
  return tag("footer", {}, `Made by widebin ${result.provenance.widebin}. The methods are from ${papers}.`);
}

export function readingHtml(result: Result): Content {
  return termsHtml(
    summaryOf(result).map(({ topic, channel, text }) => [
      topic,
      channel === undefined
        ? typeset(text)
        : [
            channel && tag("strong", { class: "channel" }, typeset(channel)),
            tag("div", { class: "of-channel" }, typeset(text)),
          ],
    ]),
  );
}

function uncertaintiesHtml(result: UnfoldResult, options: TableOptions): Content {
  const sources = sourcesTable(result, options);
  return [
    hasUncertainties(result) && section("Uncertainties", figure(result, "uncertainties")),
    hasSensitivity(result) && section("If the bend were different", figure(result, "sensitivity")),
    sources && section("Systematics", foldedTableHtml(sources)),
    hasCovariance(result) && section("Covariance", figure(result, "covariance")),
    hasKernel(result) && section("Kernel", figure(result, "kernel")),
  ];
}

function checksHtml(result: UnfoldResult): Content {
  const [diagnostics, pulls] = [diagnosticsTable(result), pullsTable(result, Infinity)];
  return [
    section("Fit to the data", figure(result, "fit")),
    pulls && section("Pulls", [figure(result, "pulls"), foldedTableHtml(pulls)]),
    section("Response", figure(result, "response")),
    section("Widths", [
      figure(result, "widths"),
      hasBreakdown(result) && figure(result, "breakdown"),
      diagnostics && foldedTableHtml(diagnostics),
    ]),
  ];
}

export function provenanceHtml({ inputs, analysis }: Provenance): Content {
  const checksums = inputs.map(({ source, sha256, hashed }): [Content, Content] => [
    source,
    [tag("code", {}, sha256), hashed && " (of the values read)"],
  ]);
  return [
    tag(
      "p",
      {},
      inputs.length > 0 ? "The SHA-256 checksum of each input's file:" : "No input came from a file.",
    ),
    inputs.length > MOST_CHECKSUMS
      ? tag("details", {}, tag("summary", {}, counted(inputs.length, "input")), termsHtml(checksums))
      : termsHtml(checksums),
    tag("details", {}, tag("summary", {}, "The analysis as it was given"), tag("pre", {}, toJson(analysis))),
  ];
}

function figure(result: Result, name?: FigureName, log?: boolean): Content {
  return figureHtml(figureOf(result, name, { inPage: true, log }));
}
