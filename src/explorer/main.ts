import type { PackedAnalysis } from "../formats/write/packed-analysis.js";
import { make } from "./dom.js";
import { Loader } from "./loading.js";
import { analysisFilePanel } from "./panels/analysis-file.js";
import { checksPanel } from "./panels/checks.js";
import { doubtsPanel } from "./panels/doubts.js";
import { downloadsPanel } from "./panels/downloads.js";
import { header } from "./panels/header.js";
import { inputsPanel } from "./panels/inputs.js";
import { messagePanel } from "./panels/message.js";
import { otherKeysPanel } from "./panels/other-keys.js";
import { settingsPanel } from "./panels/settings.js";
import { spectrumPanel } from "./panels/spectrum.js";
import { studyPanel } from "./panels/study.js";
import { tablePanel } from "./panels/table.js";
import { followRemedies, invalidPanel } from "./panels/warnings.js";
import { keepSolving } from "./solving.js";
import { isComplete, isSameJob, isSettled, type State, Store } from "./store.js";

/** The page's style follows this, and so can a program that drives the page. */
function phaseOf(state: State): string {
  if (!isComplete(state.keys)) return "waiting";
  if (isSettled(state)) return "done";
  if (state.failure) return "failed";
  return isSameJob(state.shown, state) ? "draft" : "solving";
}

const store = new Store();
const loader = new Loader(store);
const { body } = document;

store.watch(
  (state) => [phaseOf(state), !state.shown],
  (state) => {
    body.dataset.phase = phaseOf(state);
    body.classList.toggle("has-result", state.shown !== undefined);
  },
);
const welcome = make(
  "section",
  { id: "welcome" },
  make(
    "p",
    {},
    make("strong", {}, "Drop ROOT, CSV, NumPy, Parquet, YODA, HEPData or JSON files here"),
    ", or load an example.",
  ),
  make("p", { class: "soft" }, "An analysis file may come with them. No data leave this machine."),
);
body.prepend(
  header(store, loader),
  make(
    "div",
    { class: "columns" },
    make("aside", {}, inputsPanel(store, loader), settingsPanel(store), otherKeysPanel(store)),
    make(
      "main",
      {},
      messagePanel(store),
      welcome,
      doubtsPanel(store),
      ...[
        invalidPanel,
        spectrumPanel,
        tablePanel,
        downloadsPanel,
        checksPanel,
        studyPanel,
        analysisFilePanel,
      ].map((of) => of(store)),
    ),
  ),
);
followRemedies(store);
keepSolving(store);

const packed = JSON.parse(document.getElementById("analysis")!.textContent) as PackedAnalysis | null;
if (packed) void loader.unpack(packed);
