import type { ExampleName } from "../../formats/write/example.js";
import { button, make } from "../dom.js";
import { BLANK, type Loader } from "../loading.js";
import type { Store } from "../store.js";
import { undoButtons } from "./undo.js";

const EXAMPLES: Record<Exclude<ExampleName, "joint">, string> = {
  jets: "Jets example",
  peaks: "Peaks example",
  "double-differential": "Double-differential example",
};

/** The ways in: files, dropped anywhere or chosen, and the examples. */
export function header(store: Store, loader: Loader): HTMLElement {
  const chooser = make("input", { type: "file", multiple: true, hidden: true });
  chooser.addEventListener("change", () => {
    void loader.add(Array.from(chooser.files ?? []));
    chooser.value = "";
  });
  acceptDrops(loader);
  return make(
    "header",
    {},
    make("h1", {}, "widebin ", make("span", { class: "soft" }, "explorer")),
    make(
      "nav",
      { class: "buttons" },
      button("Open files…", () => chooser.click(), { class: "primary" }),
      ...Object.entries(EXAMPLES).map(([name, label]) =>
        button(label, () => loader.example(name as ExampleName)),
      ),
      button("Clear", () => store.set({ ...BLANK, shown: undefined })),
      ...undoButtons(store),
      chooser,
    ),
  );
}

function acceptDrops(loader: Loader): void {
  const { classList } = document.body;
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("receiving");
  });
  document.addEventListener("dragleave", () => classList.remove("receiving"));
  document.addEventListener("drop", (event) => {
    classList.remove("receiving");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void loader.add(Array.from(event.dataTransfer.files));
  });
}
