import { textField, typed, valueOf } from "../controls.js";
import { field, make } from "../dom.js";
import { columnIn, listIn, withColumn, withPart, withSelection } from "../event-keys.js";
import { sourceField } from "../source-field.js";
import type { Store } from "../store.js";

type ListKey = "events" | "data";

/** What goes with a response, and cannot stand beside events. */
const WITHOUT_RESPONSE = Object.fromEntries(
  ["response", "generated", "reconstructed", "truthAxis", "responseKind"].map((key) => [key, undefined]),
);

/** The simulation and the data as columns, with one value for each event. */
export function eventsPanel(store: Store): HTMLElement {
  const element = make(
    "details",
    { id: "events" },
    make("summary", {}, "Events"),
    columnField(store, "events", "truth", "Truth column", "choose…"),
    columnField(store, "events", "reco", "Reco column", "choose…"),
    columnField(store, "events", "weight", "Weight", "none"),
    partField(store, "events", "missing", "Missing value", "NaN, or such as -999"),
    partField(store, "events", "truthSelection", "Truth selection", "none"),
    partField(store, "events", "recoSelection", "Reco selection", "none"),
    columnField(store, "data", "values", "Data column", "choose…"),
    columnField(store, "data", "weight", "Data weight", "none"),
    partField(store, "data", "selection", "Data selection", "none"),
    make(
      "p",
      { class: "note" },
      "A selection is an expression in the columns, such as passed && abs(eta) < 2.5.",
    ),
    textField(store, "fineBins", "Fine bins", "edges or a count"),
    textField(store, "recoBins", "Reco bins", "edges or a count"),
  );
  store.watch(
    ({ keys }) => [keys.events !== undefined],
    ({ keys }) => (element.open ||= keys.events !== undefined),
  );
  return element;
}

function columnField(store: Store, list: ListKey, key: string, label: string, unset: string): HTMLElement {
  return sourceField(store, {
    key: `${list}.${key}`,
    label,
    unset,
    axes: 1,
    isColumn: true,
    get: (keys) => columnIn(listIn(keys[list]), key),
    set: (source, keys) => ({
      ...(list === "events" && keys.response !== undefined && WITHOUT_RESPONSE),
      [list]: withColumn(listIn(keys[list]), key, source),
    }),
  });
}

function partField(
  store: Store,
  list: ListKey,
  key: string,
  label: string,
  placeholder: string,
): HTMLElement {
  const input = make("input", { type: "text", placeholder, spellcheck: "false", autocomplete: "off" });
  input.dataset.key = `${list}.${key}`;
  input.addEventListener("change", () => {
    const [text, parts] = [input.value.trim(), listIn(store.state.keys[list])];
    const changed =
      key === "missing" ? withPart(parts, key, valueOf(text)) : withSelection(parts, key, text || undefined);
    store.setKeys({ [list]: changed });
  });
  store.watch(
    ({ keys }) => [keys[list]],
    ({ keys }) => {
      const parts = listIn(keys[list]);
      input.value = typed(parts[key]);
      input.disabled = Object.keys(parts).length === 0;
    },
  );
  return field(label, input);
}
