import type { ShapeName } from "../../analysis/options/types.js";
import { initialsPhrase, METHOD_LABELS } from "../../formats/write/phrases.js";
import { METHOD_NAMES } from "../../intervals/types.js";
import { methodsIn } from "../bend-keys.js";
import { flagField, onKeys, textField } from "../controls.js";
import { checkbox, field, make, panel, select } from "../dom.js";
import { shapeChange, shapesAlong, SIGNS } from "../shape-keys.js";
import { axisShown, type Store } from "../store.js";

const OPPOSITES: Partial<Record<ShapeName, ShapeName>> = {
  decreasing: "increasing",
  increasing: "decreasing",
  convex: "concave",
  concave: "convex",
};

export function settingsPanel(store: Store): HTMLElement {
  return panel(
    "settings",
    "Assumptions and methods",
    shapeGroup(store),
    textField(
      store,
      "ratioSlope",
      "Slope limit",
      "none",
      "the most that ln(truth / prior) may change per unit of the axis",
    ),
    headlineField(store),
    group("Methods", methodBoxes(store)),
    make("p", { class: "note" }, `${initialsPhrase(METHOD_NAMES)}.`),
    textField(store, "level", "Level", "95%", "such as 90% or 1sigma"),
    flagField(store, "simultaneous", "For all bins at once"),
    flagField(store, "normalize", "As fractions of the total"),
  );
}

function group(legend: string, boxes: HTMLElement[]): HTMLElement {
  return make("fieldset", {}, make("legend", {}, legend), ...boxes);
}

/** With several axes, the shapes are those along the axis that is shown. */
function shapeGroup(store: Store): HTMLElement {
  const change = (remove: (ShapeName | undefined)[], add?: ShapeName): void =>
    store.setKeys({ shape: shapeChange(store.state.keys.shape, axisShown(store.state), remove, add) });
  const [nonNegative, signBox] = checkbox("non-negative", (isOn) => change(SIGNS, isOn ? undefined : "none"));
  signBox.dataset.key = "shape";
  nonNegative.classList.add("whole");
  const others = (Object.keys(OPPOSITES) as ShapeName[]).map((name) => {
    const [element, box] = checkbox(name, (isOn) =>
      isOn ? change([OPPOSITES[name]], name) : change([name]),
    );
    return { name, element, box };
  });
  const fieldset = group("", [nonNegative, ...others.map(({ element }) => element)]);
  store.watch(
    ({ keys, shown, along }) => [keys, shown, along],
    (state) => {
      const axis = axisShown(state);
      const shapes = shapesAlong(state.keys.shape, axis);
      fieldset.firstChild!.textContent = axis ? `Along ${axis}, the spectrum is` : "The spectrum is";
      signBox.checked = shapes.includes("nonnegative") || !shapes.includes("none");
      for (const { name, box } of others) box.checked = shapes.includes(name);
    },
  );
  return fieldset;
}

function headlineField(store: Store): HTMLElement {
  const menu = select(METHOD_NAMES.map((name) => [name, METHOD_LABELS[name]]));
  menu.dataset.key = "method";
  menu.addEventListener("change", () =>
    store.setKeys({ method: [...new Set([menu.value, ...methodsIn(store.state.keys)])] }),
  );
  onKeys(store, (keys) => (menu.value = methodsIn(keys)[0]));
  return field("Headline", menu);
}

function methodBoxes(store: Store): HTMLElement[] {
  return METHOD_NAMES.map((name) => {
    const [element, box] = checkbox(METHOD_LABELS[name], (isOn) => {
      const others = methodsIn(store.state.keys).filter((other) => other !== name);
      store.setKeys({ method: isOn ? [...others, name] : others });
    });
    onKeys(store, (keys) => {
      box.checked = methodsIn(keys).includes(name);
      box.disabled = box.checked && methodsIn(keys).length === 1;
    });
    return element;
  });
}
