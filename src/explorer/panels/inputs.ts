import { wordField } from "../controls.js";
import { button, make, panel } from "../dom.js";
import type { Loader } from "../loading.js";
import { isLeftBehind } from "../paired-keys.js";
import { type Role, roleOf, sourceField } from "../source-field.js";
import { withPerWidth } from "../source-keys.js";
import type { Store } from "../store.js";
import { eventsPanel } from "./events.js";
import { filesPanel } from "./files.js";

type Backgrounds = { source: unknown; perWidth?: boolean }[] | undefined;

/** The menu is for one background. More are listed in the analysis file. */
const BACKGROUND: Role = {
  key: "backgrounds",
  label: "Background",
  axes: 1,
  unset: "none",
  isContents: true,
  get(keys) {
    const list = keys.backgrounds as Backgrounds;
    if (list && list.length > 1) return list;
    const { source, perWidth } = list?.[0] ?? {};
    return typeof source === "string" ? withPerWidth(source, perWidth) : source;
  },
  set(source, keys, perWidth) {
    const list = keys.backgrounds as Backgrounds;
    const entry = { ...(list?.length === 1 && list[0]), source, perWidth };
    if (perWidth === undefined) delete entry.perWidth;
    return { backgrounds: source && [entry] };
  },
};

export function inputsPanel(store: Store, loader: Loader): HTMLElement {
  const sources = (...roles: Role[]): HTMLElement[] => roles.map((role) => sourceField(store, role));
  const menus = [
    ...sources(
      roleOf("data", "Data", 1, "choose…"),
      roleOf("response", "Response", 2, "choose…", "events"),
      roleOf("generated", "Generated", 1, "the response's sums"),
      roleOf("reconstructed", "Reconstructed", 1, "no fakes"),
      BACKGROUND,
    ),
    wordField(store, "truthAxis", "Truth is on", ["x", "y", "rows", "columns"]),
    wordField(store, "responseKind", "Response holds", ["counts", "probabilities", "percent", "absolute"]),
    matchButton(store, loader),
    eventsPanel(store),
    make(
      "details",
      {},
      make("summary", {}, "Edges and prior"),
      ...sources(
        roleOf("truthEdges", "Truth edges", 1, "from the inputs"),
        roleOf("recoEdges", "Reco edges", 1, "from the inputs"),
        roleOf("prior", "Prior", 1, "the simulation's"),
      ),
    ),
  ];
  // A menu would set its key for every channel, and so could give a control region a response.
  const note = make("p", { class: "soft" }, "The inputs of channels are set in the analysis file.");
  const plain = make("div", {}, ...menus);
  store.watch(
    ({ keys }) => [keys.channels === undefined],
    ({ keys }) => {
      note.hidden = keys.channels === undefined;
      plain.style.display = note.hidden ? "contents" : "none";
    },
  );
  return panel("inputs", "Inputs", filesPanel(store), note, plain);
}

function matchButton(store: Store, loader: Loader): HTMLElement {
  const element = make(
    "div",
    { class: "buttons" },
    button("Match the rest to the response", () => loader.match()),
  );
  store.watch(
    ({ files, example }) => [files, example],
    ({ files, example }) => (element.hidden = files.length === 0 || example !== undefined),
  );
  store.watch(
    ({ keys }) => [keys.response],
    (state) => void (isLeftBehind(state) && loader.match()),
  );
  return element;
}
