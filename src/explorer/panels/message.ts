import { tag } from "../../report/markup.js";
import { namingControls } from "../control-names.js";
import { fill, make } from "../dom.js";
import { asksForWidths } from "../source-keys.js";
import { isComplete, type Store } from "../store.js";

const WIDTHS = " On this page, answer in the menu under that input.";

/** What went wrong, or what is still missing. */
export function messagePanel(store: Store): HTMLElement {
  const element = make("div", { id: "message", role: "alert" });
  store.watch(
    ({ refusal, failure, keys, files, shown }) => [refusal, failure, isComplete(keys), files, !shown],
    ({ refusal, failure, keys, files, shown }) => {
      const isWaiting = files.length > 0 && !isComplete(keys);
      const below = shown ? " The result that is shown is an earlier one." : "";
      fill(element, [
        refusal && tag("p", { class: "error" }, refusal),
        failure &&
          tag(
            "p",
            { class: "error" },
            namingControls(failure) + (asksForWidths(failure) ? WIDTHS : "") + below,
          ),
        isWaiting &&
          tag("p", {}, `Under Inputs, choose “Data” and “Response”, or the columns under “Events”.${below}`),
      ]);
    },
  );
  return element;
}
