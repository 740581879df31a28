import type { Result } from "../formats/result.js";
import { bendsTable } from "../formats/write/bends-table.js";
import { predictionsTable } from "../formats/write/predictions-table.js";
import { verdictOf, invalidAmong, milderAmong, SEVERITY_LABELS } from "../formats/write/severities.js";
import { splitColumns, type Table, type TableOptions } from "../formats/write/table.js";
import { mainTable, NEARLY_EMPTY, UNDERCOVERS } from "../formats/write/tables.js";
import { foldedToFit } from "../formats/write/table-text.js";
import { inline, type InlinePart, partsOf } from "../formats/write/tlatex.js";
import type { Warning } from "../warnings.js";
import { type Content, Markup, sourceOf, tag } from "./markup.js";
import { PAGE_STYLE } from "./page-style.js";
import { draw, type Figure } from "./plot/figure.js";

export interface Page {
  title: string;
  body: Content;
  /** Further CSS. It is not escaped. */
  style?: string;
  /** What the content security policy allows besides the page's own style. */
  allows?: string;
}

const [WIDE, NARROW] = [780, 380];

/** A whole HTML file. The browser is told to let it load nothing. */
export function pageOf({ title, body, style = "", allows = "" }: Page): string {
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'; ${allows}`;
  const head = [
    tag("meta", { charset: "utf-8" }),
    tag("meta", { "http-equiv": "Content-Security-Policy", content: policy.trim() }),
    tag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    tag("link", { rel: "icon", href: "data:," }),
    tag("title", {}, title),
    tag("style", {}, new Markup(PAGE_STYLE + style)),
  ];
  return `<!doctype html>\n${sourceOf(tag("html", { lang: "en" }, tag("head", {}, head), tag("body", {}, body)))}\n`;
}

/** Text with ROOT's sub- and superscripts and Greek. */
export function typeset(text: string): Content {
  const html = (part: InlinePart): Content =>
    typeof part === "string" ? part : tag(part.level > 0 ? "sup" : "sub", {}, part.body.map(html));
  return inline(partsOf(text)).map(html);
}

/** Drawn for a wide and for a narrow screen, since a picture that is only shrunk has illegible labels. */
export function figureHtml(figure: Figure): Markup {
  return tag(
    "figure",
    {},
    tag("div", { class: "wide" }, draw({ ...figure, width: figure.width ?? WIDE }).svg),
    tag("div", { class: "narrow" }, draw({ ...figure, width: NARROW, columns: 1 }).svg),
  );
}

/** As `tableHtml`, in several tables where one would be too wide for the page. */
export function foldedTableHtml(table: Table): Content {
  const blocks = foldedToFit(...splitColumns(table));
  return blocks.map((columns, k) =>
    tableHtml({
      ...table,
      columns,
      caption: k === 0 ? table.caption : "Continued",
      notes: k === blocks.length - 1 ? table.notes : [],
    }),
  );
}

export function tableHtml(table: Table): Content {
  const { caption, columns, notes, sliceStarts = [] } = table;
  const [names, others] = splitColumns(table);
  const headings = columns.map(({ heading: [owner, content], isName }, k) =>
    tag(
      "th",
      { scope: "col", class: k > 0 && isName && "name" },
      owner && [typeset(owner), tag("br")],
      typeset(content),
    ),
  );
  // Spaces as wide as a digit keep the ends of the intervals under each other.
  const cell = (text = ""): Markup =>
    tag(
      "td",
      { class: [UNDERCOVERS, NEARLY_EMPTY].some((mark) => text.endsWith(mark)) && "low" },
      text.replace(/(?<=\[ *|[,±] +) | $/g, "\u2007").replaceAll("-", "−"),
    );
  const rows = names[0].cells.map((_, row) =>
    tag(
      "tr",
      { class: sliceStarts.includes(row) && "slice" },
      names.map(({ cells }) => tag("th", { scope: "row" }, cells[row])),
      others.map(({ cells }) => cell(cells[row])),
    ),
  );
  return [
    tag("p", { class: "caption" }, typeset(caption)),
    tag(
      "div",
      { class: "scrolls", tabindex: 0, role: "region", "aria-label": caption },
      tag("table", {}, tag("thead", {}, tag("tr", {}, headings)), tag("tbody", {}, rows)),
    ),
    notes.map((note) => tag("p", { class: "note" }, typeset(note))),
  ];
}

/** The main table, and the tests of any predictions. */
export function tablesHtml(result: Result, options: TableOptions = {}): Content {
  const others = result.format === "widebin-result" ? [predictionsTable(result), bendsTable(result)] : [];
  return [mainTable(result, options), ...others].map((table) => table && tableHtml(table));
}

/** The verdict and the invalid warnings, to stand above every number. `after` gives what follows each. */
export function invalidHtml(warnings: readonly Warning[], after?: (warning: Warning) => Content): Content {
  const causes = invalidAmong(warnings).map((one) => tag("p", {}, one.message, after?.(one)));
  const verdict = verdictOf(warnings);
  return verdict !== "" && tag("div", { class: "invalid" }, tag("strong", {}, verdict), causes);
}

/** The cautions and the notes. */
export function warningsHtml(warnings: readonly Warning[], after?: (warning: Warning) => Content): Content {
  const items = milderAmong(warnings).map((one) =>
    tag(
      "li",
      { class: `is-${one.severity}` },
      tag("strong", {}, `${SEVERITY_LABELS[one.severity]}: `),
      one.message,
      after?.(one),
    ),
  );
  return items.length > 0 && tag("ul", { class: "warnings" }, items);
}

export function termsHtml(terms: readonly (readonly [term: Content, meaning: Content])[]): Markup {
  return tag(
    "dl",
    {},
    terms.map(([term, meaning]) => [tag("dt", {}, term), tag("dd", {}, meaning)]),
  );
}
