import { tablesHtml } from "../../report/page.js";
import { fill, make } from "../dom.js";
import type { Store } from "../store.js";

export function tablePanel(store: Store): HTMLElement {
  const element = make("section", { id: "table", class: "of-result outcome" });
  store.watch(
    ({ shown }) => [shown],
    ({ shown }) => fill(element, shown && tablesHtml(shown.result)),
  );
  return element;
}
