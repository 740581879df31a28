import { button } from "../dom.js";
import { History } from "../history.js";
import type { Store } from "../store.js";

/** Undo and Redo, which Ctrl-Z, Ctrl-Shift-Z and Ctrl-Y press too. */
export function undoButtons(store: Store): HTMLElement[] {
  const history = new History(store);
  const undo = button("Undo", () => history.undo(), { title: "Ctrl-Z" });
  const redo = button("Redo", () => history.redo(), { title: "Ctrl-Shift-Z" });
  store.watch(
    ({ keys, files }) => [keys, files],
    () => {
      undo.disabled = history.past.length === 0;
      redo.disabled = history.future.length === 0;
    },
  );

  // Text that is still being typed has the browser's own undo.
  let typedIn: EventTarget | null = null;
  document.addEventListener("input", ({ target }) => {
    typedIn = (target as Element).matches("textarea, [type=text]") ? target : null;
  });
  for (const end of ["change", "focusout"]) document.addEventListener(end, () => (typedIn = null));
  document.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.target === typedIn) return;
    if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo).click();
  });
  return [undo, redo];
}
