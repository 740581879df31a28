import { CHANNEL_KEYS } from "../../analysis/options/channels.js";
import { FILE_KEYS } from "../../formats/analysis-file/keys.js";
import { textField } from "../controls.js";
import { field, make, select } from "../dom.js";
import type { Store } from "../store.js";

/** Lists of entries, which one line cannot hold. */
const NESTED = ["channels", "systematics", "predictions", "constraints"];

const controlOf = (key: string): HTMLElement | null =>
  document.querySelector(`[data-key="${key}"], [data-key^="${key}."]`);

/** A menu of every key, and under it a field for each that was asked for and has no control of its own. */
export function otherKeysPanel(store: Store): HTMLElement {
  const names = Object.keys(FILE_KEYS).sort();
  const menu = select([["", "choose…"], ...names.map((key) => [key, key] as const)]);
  menu.addEventListener("change", () => {
    const key = menu.value;
    menu.value = "";
    if (key) goToControl(store, key);
  });
  return make("div", { id: "other-keys" }, field("Any key", menu));
}

/** Puts the cursor where a key is set. That is in the analysis file where nothing else can set it, or no key is given. */
export function goToControl(store: Store, key?: string): void {
  const isOfChannels =
    store.state.keys.channels !== undefined && CHANNEL_KEYS.some((own) => own === key?.split(".")[0]);
  const own = key === undefined || isOfChannels || NESTED.includes(key) ? undefined : fieldFor(store, key);
  if (!own || !focus(own)) focus(document.querySelector<HTMLElement>("#analysis-file textarea")!);
}

function fieldFor(store: Store, key: string): HTMLElement | null {
  if (!controlOf(key) && Object.hasOwn(FILE_KEYS, key)) {
    const [, help] = FILE_KEYS[key as keyof typeof FILE_KEYS];
    document.getElementById("other-keys")!.append(textField(store, key, key, "not set", help));
  }
  return controlOf(key);
}

/** False where the control is hidden or disabled. */
function focus(control: HTMLElement): boolean {
  const fold = control.closest("details");
  if (fold) fold.open = true;
  control.focus();
  control.closest(".field, details")?.scrollIntoView({ block: "nearest" });
  return document.activeElement === control;
}
