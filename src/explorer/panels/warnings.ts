import { type Content, tag } from "../../report/markup.js";
import { invalidHtml, warningsHtml } from "../../report/page.js";
import { SEVERITIES, type Warning } from "../../warnings.js";
import { counted, listed } from "../../wording.js";
import { keysAskedBy } from "../asked-keys.js";
import { labelOf } from "../control-names.js";
import { fill, make } from "../dom.js";
import type { Store } from "../store.js";
import { goToControl } from "./other-keys.js";

/** A button for each key that a warning asks for, and one for the analysis file, where all else can be changed. */
export function remediesHtml(warning: Warning): Content {
  const button = (label: string, key = ""): Content =>
    tag("button", { type: "button", "data-asks": key }, label);
  return tag(
    "span",
    { class: "remedies" },
    keysAskedBy(warning).map((key) => button(labelOf(key), key)),
    button("Edit the file"),
  );
}

/** Makes those buttons work, wherever they stand. */
export function followRemedies(store: Store): void {
  document.addEventListener("click", ({ target }) => {
    const key = (target as HTMLElement).dataset?.asks;
    if (key !== undefined) goToControl(store, key || undefined);
  });
}

/** Why the intervals must not be used. It stands above the plot and the table. */
export function invalidPanel(store: Store): HTMLElement {
  const element = make("div", { id: "invalid", class: "outcome", "aria-live": "polite" });
  store.watch(
    ({ shown, isDragging }) => [shown, isDragging],
    ({ shown, isDragging }) => {
      // The plot must not jump under a held edge.
      if (!isDragging) fill(element, shown && invalidHtml(shown.result.warnings, remediesHtml));
    },
  );
  return element;
}

/** The cautions and the notes, beside the plot. */
export function cautionsPanel(store: Store): HTMLElement {
  const element = make("div", { id: "cautions", class: "outcome", role: "region", "aria-label": "Cautions" });
  store.watch(
    ({ shown }) => [shown],
    ({ shown }) => {
      const warnings = shown?.result.warnings ?? [];
      // The column may have no room for them all, so it says how many there are.
      const counts = SEVERITIES.flatMap((severity) => {
        const count = warnings.filter((warning) => warning.severity === severity).length;
        return count > 0 ? counted(count, severity === "invalid" ? "invalid warning" : severity) : [];
      });
      fill(element, [
        tag("p", { class: "count" }, counts.length > 0 ? listed(counts) : "No warnings"),
        warningsHtml(warnings, remediesHtml),
      ]);
    },
  );
  return element;
}
