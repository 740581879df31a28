import { messageOf } from "../../errors.js";
import { toJson } from "../../formats/write/json.js";
import { mainTable } from "../../formats/write/tables.js";
import { figureOf } from "../../report/figures/figures.js";
import { tag } from "../../report/markup.js";
import { invalidHtml, tableHtml, warningsHtml } from "../../report/page.js";
import { draw } from "../../report/plot/figure.js";
import { verdictsHtml } from "../../report/promise.js";
import { readingHtml, reportOf } from "../../report/report.js";
import type { CoverageResult } from "../../study/result.js";
import { namingControls } from "../control-names.js";
import { textField } from "../controls.js";
import { button, download, fill, make, onWidth, panel } from "../dom.js";
import { Engine, Stopped } from "../engine.js";
import type { Job } from "../protocol.js";
import { roleOf, sourceField } from "../source-field.js";
import { isSameJob, jobOf, type Store } from "../store.js";
import { remediesHtml } from "./warnings.js";

/** A coverage study, in a worker of its own, so that the edges can be dragged meanwhile. */
export function studyPanel(store: Store): HTMLElement {
  const engine = new Engine();
  let done: { job: Job; result: CoverageResult } | undefined;
  const start = button("Run study", run, { class: "primary" });
  const cancel = button("Cancel", () => engine.stop(), { hidden: true });
  const progress = make("progress", { hidden: true, "aria-label": "Toys done" });
  const [status, outcome] = [make("div", { role: "status" }), make("div")];
  const dated = make("p", { class: "notice" }, "The analysis has changed since this study. Run it again.");
  const saves = make(
    "div",
    { class: "buttons" },
    button("Study report", () => download(`${store.state.name}-coverage.html`, reportOf(done!.result))),
    button("Study JSON", () => download(`${store.state.name}-coverage.json`, toJson(done!.result))),
  );

  async function run(): Promise<void> {
    const job = { keys: store.state.keys, files: store.state.files };
    showRunning(true);
    fill(status, "");
    try {
      done = { job, result: await engine.run("study", jobOf(job), (share) => (progress.value = share)) };
    } catch (error) {
      fill(
        status,
        error instanceof Stopped
          ? tag("p", {}, "Cancelled.")
          : tag("p", { class: "error" }, namingControls(messageOf(error))),
      );
    }
    showRunning(false);
    redraw();
  }

  function showRunning(isRunning: boolean): void {
    start.disabled = isRunning;
    cancel.hidden = progress.hidden = !isRunning;
    progress.removeAttribute("value");
  }

  function showAge(): void {
    dated.hidden = !done || isSameJob(done.job, store.state);
    outcome.classList.toggle("dated", !dated.hidden);
  }

  function redraw(): void {
    showAge();
    saves.hidden = !done;
    if (!done || outcome.clientWidth === 0) return;
    const { result } = done;
    const { svg } = draw({ ...figureOf(result, "coverage", { inPage: true }), width: outcome.clientWidth });
    const details = tag("details", {}, tag("summary", {}, "How the toys were made"), readingHtml(result));
    fill(outcome, [
      invalidHtml(result.warnings, remediesHtml),
      verdictsHtml(result),
      svg,
      tableHtml(mainTable(result)),
      warningsHtml(result.warnings, remediesHtml),
      details,
    ]);
  }

  store.watch(({ keys, files }) => [keys, files], showAge);
  onWidth(outcome, redraw);
  const element = panel(
    "study",
    "Coverage",
    make("p", { class: "soft" }, "How often do these intervals hold a known truth, over pseudo-experiments?"),
    make(
      "div",
      { class: "buttons" },
      sourceField(store, roleOf("truth", "Truth", 1, "the prior")),
      textField(store, "toys", "Toys", "1000"),
      start,
      cancel,
      progress,
    ),
    status,
    dated,
    outcome,
    saves,
  );
  element.classList.add("of-result");
  return element;
}
