import { max, sum } from "d3-array";
import type { Content } from "../markup.js";
import type { Inset } from "./insets.js";
import { fitted, overhangOf, SIZES, textAt, widthOf } from "./text.js";

/** An experiment's label, such as "CMS Preliminary", its conditions, such as "13 TeV", and further lines. */
export interface Heading {
  experiment?: keyof typeof CONVENTIONS;
  label?: string;
  conditions?: string;
  text?: string | readonly string[];
}

export const HEADING_HEIGHT = 20;

/** The faces of the name and of what follows it, as ROOT's fonts, and whether they stand inside the frame. */
const CONVENTIONS = {
  ATLAS: { name: 72, rest: 42, nameSize: 1, isInside: true },
  CMS: { name: 62, rest: 52, nameSize: 1.3, isInside: false },
  ALICE: { name: 42, rest: 42, nameSize: 1, isInside: true },
  LHCb: { name: 42, rest: 42, nameSize: 1, isInside: true },
};

const GAP = 12;
const INSIDE_SIZE = 15.5;

/** The parts of a heading that stand above the frame, and inside it. `hasRoom` says whether any can be inside. */
export function splitHeading(heading: Heading, hasRoom: boolean): { above: Heading; inside: Heading } {
  const { text, ...rest } = heading;
  if (!hasRoom) return { above: heading, inside: {} };
  return CONVENTIONS[heading.experiment ?? "CMS"].isInside
    ? { above: {}, inside: heading }
    : { above: rest, inside: { text } };
}

export function linesIn({ text = [] }: Heading): string[] {
  return [text].flat().flatMap((one) => one.split("\n").filter((line) => line.trim() !== ""));
}

export function hasLabel({ experiment, label, conditions }: Heading): boolean {
  return [experiment, label, conditions].some((text) => text?.trim());
}

/** The label in its experiment's faces, at most so wide. Without one, its first word is taken for the name. */
function labelOf({ experiment, label = "" }: Heading, wanted: number, room = Infinity): Inset {
  const faces = CONVENTIONS[experiment ?? "CMS"];
  const words = label.trim().split(/\s+/);
  const whole = (experiment && words[0] !== experiment ? [experiment, ...words] : words).join(" ").trim();
  const [shown, size] = fitted(whole, wanted, room - 0.45 * widthOf(whole.split(" ")[0], wanted));
  const [, name, rest] = /^(\S*) ?(.*)$/s.exec(shown)!;
  const look = (font: number): Record<string, string | false> => ({
    "font-weight": font > 60 && "bold",
    "font-style": (font === 52 || font === 72) && "italic",
  });
  const indent = widthOf(`${name} `, faces.nameSize * size, faces.name > 60);
  return {
    width: name ? indent + widthOf(rest, size) : 0,
    height: name ? wanted + 4 : 0,
    draw: (left, top) => [
      name && textAt(left, top + wanted - 2, name, faces.nameSize * size, look(faces.name)),
      rest && textAt(left + indent, top + wanted - 2, rest, size, look(faces.rest)),
    ],
  };
}

/** On one line: the label on the left, and the conditions on the right. Both shrink to fit. */
export function headingAt(heading: Heading, left: number, right: number, y: number): Content {
  const conditions = heading.conditions?.trim() ?? "";
  const [forLabel, forConditions] = [
    1.15 * labelOf(heading, SIZES.label).width,
    widthOf(conditions, SIZES.label),
  ];
  const share = (right - left - GAP) / (forLabel + forConditions);
  return [
    labelOf(heading, SIZES.label, share * forLabel).draw(left, y + 2 - SIZES.label),
    conditions &&
      textAt(right, y, ...fitted(conditions, SIZES.label, share * forConditions), { "text-anchor": "end" }),
  ];
}

/** The label, the conditions and the lines, under each other. Undefined where there is none of them. */
export function headingInset(heading: Heading): Inset | undefined {
  const lines = [heading.conditions?.trim() ?? "", ...linesIn(heading)].filter(Boolean).map((text): Inset => {
    const [above, below] = overhangOf(text, SIZES.tick);
    return {
      width: widthOf(text, SIZES.tick),
      height: 17 + above + below,
      draw: (left, top) => textAt(left, top + above + SIZES.tick, text, SIZES.tick),
    };
  });
  const rows = [labelOf(heading, INSIDE_SIZE), ...lines];
  const heightOf = (some: Inset[]): number => sum(some, ({ height }) => height);
  if (heightOf(rows) === 0) return undefined;
  return {
    width: max(rows, ({ width }) => width)!,
    height: heightOf(rows),
    draw: (left, top) => rows.map((row, k) => row.draw(left, top + heightOf(rows.slice(0, k)))),
  };
}
