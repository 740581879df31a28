import type { UnfoldResult } from "../../analysis/result/types.js";
import { sourcesTable } from "../../formats/write/budget-tables.js";
import { diagnosticsTable } from "../../formats/write/tables.js";
import { hasBreakdown } from "../../report/figures/breakdown.js";
import { hasCovariance } from "../../report/figures/covariance.js";
import { figureOf } from "../../report/figures/figures.js";
import { hasKernel } from "../../report/figures/kernel.js";
import type { FigureName } from "../../report/figures/names.js";
import { hasSensitivity } from "../../report/figures/sensitivity.js";
import type { Content } from "../../report/markup.js";
import { tableHtml } from "../../report/page.js";
import { draw } from "../../report/plot/figure.js";
import { promiseHtml } from "../../report/promise.js";
import { readingHtml } from "../../report/report.js";
import { button, fill, make, onWidth, panel } from "../dom.js";
import type { Store } from "../store.js";

type View = (result: UnfoldResult, plot: (name: FigureName) => Content) => Content;

const VIEWS: Record<string, View> = {
  "How it was read": readingHtml,
  Fit: (_, plot) => plot("fit"),
  Response: (_, plot) => plot("response"),
  Widths: (result, plot) => {
    const table = diagnosticsTable(result);
    return [plot("widths"), hasBreakdown(result) && plot("breakdown"), table && tableHtml(table)];
  },
  Uncertainties: (result) => {
    const table = sourcesTable(result);
    return table && tableHtml(table);
  },
  Sensitivity: (result, plot) => hasSensitivity(result) && plot("sensitivity"),
  Correlations: (_, plot) => plot("covariance"),
  Kernel: (_, plot) => plot("kernel"),
  Guarantee: promiseHtml,
};

/** The views that only some results have. */
const APPLIES: Record<string, ((result: UnfoldResult) => boolean) | undefined> = {
  Uncertainties: (result) => sourcesTable(result) !== undefined,
  Sensitivity: ({ bend }) => bend !== undefined,
  Correlations: hasCovariance,
  Kernel: hasKernel,
};

export function checksPanel(store: Store): HTMLElement {
  const body = make("div", { class: "outcome" });
  const names = Object.keys(VIEWS);
  let chosen = names[0];
  const tabs = names.map((name) =>
    button(name, () => {
      chosen = name;
      redraw();
    }),
  );

  function redraw(): void {
    const { shown, isDragging } = store.state;
    const applies = (name: string): boolean => !shown || (APPLIES[name]?.(shown.result) ?? true);
    if (!applies(chosen)) chosen = names[0];
    tabs.forEach((tab, k) => {
      tab.ariaPressed = String(names[k] === chosen);
      tab.hidden = !applies(names[k]);
    });
    if (!shown || isDragging || body.clientWidth === 0) return;
    const plot = (name: FigureName): Content =>
      draw({ ...figureOf(shown.result, name, { inPage: true }), width: body.clientWidth }).svg;
    fill(body, VIEWS[chosen](shown.result, plot));
  }

  store.watch(({ shown, isDragging }) => [shown, isDragging], redraw);
  onWidth(body, redraw);
  const element = panel("checks", "Checks", make("div", { class: "buttons" }, ...tabs), body);
  element.classList.add("of-result");
  return element;
}
