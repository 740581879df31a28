import type { FileEntry } from "../formats/data-file.js";
import { sourceName } from "../formats/read/names.js";
import type { WrittenKeys } from "../formats/write/packed-analysis.js";
import { type Content, tag } from "../report/markup.js";
import { field, fill, make, select } from "./dom.js";
import { asksForWidths, perWidthIn, sourceIn, withPerWidth } from "./source-keys.js";
import type { ListedFile, Store } from "./store.js";

export interface Role {
  /** The key that it sets, such as data or events.truth. */
  key: string;
  label: string;
  axes: 1 | 2;
  /** What the menu says where nothing is chosen. */
  unset: string;
  /** Whether it takes one value for each event. */
  isColumn?: boolean;
  /** Whether it is events in bins, which a file may hold divided by the widths. */
  isContents?: boolean;
  /** What the menu says of a value that is no source. */
  otherwise?(value: unknown): string | undefined;
  get(keys: WrittenKeys): unknown;
  set(source: string | undefined, keys: WrittenKeys, perWidth?: boolean): WrittenKeys;
}

/** The role of one key. `rival` is a key that cannot stand beside it. */
export function roleOf(key: string, label: string, axes: 1 | 2, unset: string, rival?: string): Role {
  return {
    key,
    label,
    axes,
    unset,
    isContents: !key.endsWith("Edges"),
    otherwise: (value) =>
      ["truth", "values"].some((part) => part in Object(value)) ? "from events" : undefined,
    get: (keys) => keys[key] ?? (rival && keys[rival]),
    set: (source, _, perWidth) => ({
      [key]: withPerWidth(source, perWidth),
      ...(rival && { [rival]: undefined }),
    }),
  };
}

/** A menu of the objects, in all the files, that could play a role. */
export function sourceField(store: Store, role: Role): HTMLElement {
  const menu = make("select");
  const other = make("option", { disabled: true });
  menu.addEventListener("change", () => store.setKeys(role.set(menu.value || undefined, store.state.keys)));
  const whole = make("small", { class: "source" });
  store.watch(
    ({ files, search }) => [files, search],
    ({ files, search = "" }) =>
      fill(menu, [
        tag("option", { value: "" }, role.unset),
        files.map((file) => optionsIn(file, role, search)),
      ]),
  );
  store.watch(
    ({ files, search, keys }) => [files, search, role.get(keys)],
    ({ keys }) => {
      const value = sourceIn(role.get(keys)) ?? role.get(keys) ?? "";
      whole.textContent = typeof value === "string" ? value : "";
      other.remove();
      menu.selectedIndex = -1;
      if (typeof value === "string") menu.value = value;
      if (menu.selectedIndex >= 0) return;
      other.textContent =
        typeof value === "string"
          ? value.replace(/^.*[:/]/, "")
          : (role.otherwise?.(value) ?? "as in the analysis file");
      menu.append(other);
      other.selected = true;
    },
  );
  menu.dataset.key = role.key;
  const element = field(role.label, menu);
  element.append(whole);
  if (role.isContents) element.append(widthsMenu(store, role));
  return element;
}

/** Sets `perWidth`. It shows only where that is set, or where a message asks for it. */
function widthsMenu(store: Store, role: Role): HTMLElement {
  const menu = select([
    ["", "Is it divided by the bin width?"],
    ["true", "Divided by the bin width"],
    ["false", "Not divided by the bin width"],
  ]);
  Object.assign(menu, { className: "whole", ariaLabel: `${role.label} per bin width` });
  menu.addEventListener("change", () => {
    const { keys } = store.state;
    store.setKeys(role.set(sourceIn(role.get(keys)), keys, menu.value ? menu.value === "true" : undefined));
  });
  store.watch(
    ({ keys, failure, shown }) => [keys, failure, shown],
    ({ keys, failure, shown }) => {
      const value = role.get(keys);
      const warnings = shown?.result.warnings.map(({ message }) => message) ?? [];
      menu.value = String(perWidthIn(value) ?? "");
      menu.hidden = !sourceIn(value) || (!menu.value && ![failure, ...warnings].some(asksForWidths));
    },
  );
  return menu;
}

/** Whether a source has every word of the search in it. */
export function isFound(source: string, search: string): boolean {
  const words = search.toLowerCase().split(/\s+/);
  return words.every((word) => source.toLowerCase().includes(word));
}

/** A group for each folder or tree, so that a closed menu shows the part of the name that differs. */
function optionsIn({ name: file, entries }: ListedFile, { axes, isColumn }: Role, search: string): Content {
  const groups = new Map<string, Content[]>();
  for (const entry of entries) {
    const [value, count] = [sourceName(file, entry.name), axesOf(entry) ?? axes];
    const fits = isColumn
      ? count === 1 && !/^(TH|TVector|TEff)/.test(entry.type)
      : [axes, 2 * axes, 3 * axes].includes(count);
    if (entry.unusable || !fits || !isFound(value, search)) continue;
    const slash = entry.name.lastIndexOf("/");
    const label =
      sourceName(file, entry.name.slice(0, Math.max(slash, 0))) + (count === axes ? "" : ", in several axes");
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)!.push(tag("option", { value }, entry.name.slice(slash + 1) || file));
  }
  return Array.from(groups, ([label, options]) => tag("optgroup", { label }, options));
}

/** Undefined where only reading the object would tell. */
function axesOf({ type, shape }: FileEntry): number | undefined {
  if (/^(TH1|TVector|column)/.test(type)) return 1;
  if (/^(TH2|TMatrix|RooUnfold)/.test(type)) return 2;
  if (type.startsWith("TH3")) return 3;
  return shape?.filter((length) => length > 1).length || undefined;
}
