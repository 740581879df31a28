import { printable } from "../formats/read/names.js";

/** HTML or SVG that is safe as it stands. A plain string is always text, and is escaped where it is used. */
export class Markup {
  constructor(readonly source: string) {}
}

/** What is false or undefined is left out, so that a part can be conditional. */
export type Content = Markup | string | false | undefined | readonly Content[];

/** A number is a length in pixels, and is rounded. */
export type Attributes = Record<string, string | number | boolean | undefined>;

const WITHOUT_END = new Set(["meta", "link", "br", "input"]);
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function tag(name: string, attributes: Attributes = {}, ...content: Content[]): Markup {
  let start = name;
  for (const [key, value] of Object.entries(attributes))
    if (typeof value === "number") start += ` ${key}="${pixels(value)}"`;
    else if (typeof value === "string") start += ` ${key}="${escaped(value)}"`;
    else if (value) start += ` ${key}=""`;
  return new Markup(WITHOUT_END.has(name) ? `<${start}>` : `<${start}>${sourceOf(content)}</${name}>`);
}

export function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === "string") return escaped(content);
  return content ? content.map(sourceOf).join("") : "";
}

export function pixels(length: number): string {
  return String(Math.round(100 * length) / 100);
}

/** XML has no way to hold a control character, so those are spelled out. */
function escaped(text: string): string {
  return text
    .replace(/[^\n]+/g, printable)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
