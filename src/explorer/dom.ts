import { type Attributes, type Content, sourceOf, tag } from "../report/markup.js";

/** An element around others, or around text. */
export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined && value !== false)
      element.setAttribute(key, value === true ? "" : String(value));
  element.append(...children);
  return element;
}

/** The one door from markup to the page. Every text in it has been escaped. */
export function fill(element: Element, content: Content): void {
  element.innerHTML = sourceOf(content);
}

export function button(
  label: string,
  onClick: () => unknown,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = make("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", () => void onClick());
  return element;
}

let lastId = 0;

export function field(label: string, control: HTMLElement, hint?: string): HTMLElement {
  control.id = `field-${++lastId}`;
  const hints = hint ? [make("small", {}, hint)] : [];
  return make("div", { class: "field" }, make("label", { for: control.id }, label), control, ...hints);
}

export function checkbox(label: string, onChange: (isOn: boolean) => void): [HTMLElement, HTMLInputElement] {
  const box = make("input", { type: "checkbox" });
  box.addEventListener("change", () => onChange(box.checked));
  return [make("label", { class: "check" }, box, label), box];
}

export function select(choices: readonly (readonly [value: string, label: string])[]): HTMLSelectElement {
  const element = make("select");
  fill(
    element,
    choices.map(([value, label]) => tag("option", { value }, label)),
  );
  return element;
}

export function panel(id: string, heading: string, ...children: Node[]): HTMLElement {
  return make("section", { id }, make("h2", {}, heading), ...children);
}

export function download(name: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Calls `redraw` whenever the element's width changes, so that a figure is drawn at its true size. */
export function onWidth(element: HTMLElement, redraw: () => void): void {
  let width = 0;
  new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(element);
}
