import { type Content, Markup, tag } from "./markup.js";

/** A shorter page is taken in at a glance. */
const FEWEST_LISTED = 4;

/** A part of a page that its list of contents names. */
export class Part extends Markup {
  constructor(
    readonly heading: Content,
    { source }: Markup,
  ) {
    super(source);
  }
}

export function section(heading: string, content: Content): Part {
  return new Part(heading, tag("section", {}, tag("h2", {}, heading), content));
}

/** The content, after a list of its parts where it has many. */
export function withContents(...content: Content[]): Content {
  const flat = (one: Content): Content[] => (Array.isArray(one) ? one.flatMap(flat) : [one]);
  const pieces = flat(content);
  const parts = pieces.filter((piece) => piece instanceof Part);
  if (parts.length < FEWEST_LISTED) return content;
  const idOf = (part: Part): string => `part-${parts.indexOf(part) + 1}`;
  const links = parts.map((part) => tag("li", {}, tag("a", { href: `#${idOf(part)}` }, part.heading)));
  return [
    tag("nav", { class: "contents", "aria-label": "Contents" }, tag("ul", {}, links)),
    pieces.map((piece) => (piece instanceof Part ? tag("div", { id: idOf(piece) }, piece) : piece)),
  ];
}
