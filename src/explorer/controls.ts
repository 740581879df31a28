import { parse, stringify } from "yaml";
import type { WrittenKeys } from "../formats/write/packed-analysis.js";
import { checkbox, field, make, select } from "./dom.js";
import type { Store } from "./store.js";

// Controls that each show and set one key of the analysis. Their data-key lets a warning lead to them.

export function onKeys(store: Store, show: (keys: WrittenKeys) => void): void {
  store.watch(
    ({ keys }) => [keys],
    ({ keys }) => show(keys),
  );
}

/** A key's value as it would be typed. */
export function typed(value: unknown): string {
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return value.join(", ");
  if (typeof value === "object")
    return stringify(value, { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 }).trim();
  return typeof value === "string" ? value : (JSON.stringify(value) ?? "");
}

/** The text is read as an option of the command is, so a fault in it gets the same message. */
export function textField(
  store: Store,
  key: string,
  label: string,
  placeholder: string,
  hint?: string,
): HTMLElement {
  const input = make("input", {
    type: "text",
    placeholder,
    spellcheck: "false",
    autocomplete: "off",
    "data-key": key,
  });
  input.addEventListener("change", () => store.setKeys({ [key]: valueOf(input.value.trim()) }));
  store.watch(
    ({ keys }) => [keys[key]],
    ({ keys }) => (input.value = typed(keys[key])),
  );
  return field(label, input, hint);
}

export function valueOf(text: string): unknown {
  if (text === "") return undefined;
  if (/^[[{]|^(true|false)$/.test(text)) return nested(text);
  const numbers = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (!numbers.every(Number.isFinite)) return text;
  return numbers.length === 1 ? numbers[0] : numbers;
}

/** What is not YAML stays text, and is refused with the key's own message. */
function nested(text: string): unknown {
  try {
    return parse(text, { logLevel: "error" });
  } catch {
    return text;
  }
}

export function wordField(store: Store, key: string, label: string, words: readonly string[]): HTMLElement {
  const menu = select([["", "from the inputs"], ...words.map((word) => [word, word] as const)]);
  menu.dataset.key = key;
  menu.addEventListener("change", () => store.setKeys({ [key]: menu.value || undefined }));
  onKeys(store, (keys) => (menu.value = typed(keys[key])));
  return field(label, menu);
}

export function flagField(store: Store, key: string, label: string): HTMLElement {
  const [element, box] = checkbox(label, (isOn) => store.setKeys({ [key]: isOn || undefined }));
  box.dataset.key = key;
  onKeys(store, (keys) => {
    box.checked = keys[key] === true;
    // Such as normalize along an axis, which is neither on nor off.
    box.indeterminate = typeof keys[key] === "string";
  });
  return element;
}
