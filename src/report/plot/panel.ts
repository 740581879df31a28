import { sum } from "d3-array";
import { type Attributes, type Content, pixels, tag } from "../markup.js";
import { type Axis, type Scale, scaleOf } from "./axis.js";
import { colourBar, colourBarWidth } from "./heat-map.js";
import type { Frame, Mark } from "./marks.js";
import { type Box, outline, segment, stroked } from "./shapes.js";
import { GREY } from "./style.js";
import { labelLines, overhangOf, shortened, SIZES, textAt, widthOf } from "./text.js";

export interface Panel {
  title?: string;
  x: Axis;
  y: Axis;
  /** Drawn in this order. What is false or undefined is left out. */
  marks: readonly (Mark | false | undefined)[];
  /** Of the frame, in pixels. */
  height?: number;
  /** Hangs from the panel above and shares its x axis, as a ratio panel does. Give both the same `x`. */
  joined?: boolean;
}

const LONGEST_TICK_LABEL = 130;
/** From one line of a label to the next. */
const LINE_STEP = 16;
/** Of the names of slices, and the room of their line. */
const [INNER_SIZE, INNER_STEP] = [10, 13];

export function marksOf({ marks }: Panel): Mark[] {
  return marks.flatMap((mark) => mark || []);
}

export function frameOf(panel: Panel, box: Box): Frame {
  const marks = marksOf(panel);
  const [xs, ys] = [marks.flatMap(({ xs }) => xs), marks.flatMap(({ ys }) => ys)];
  return {
    ...box,
    x: scaleOf(panel.x, xs, [box.left, box.right], 80),
    y: scaleOf(panel.y, ys, [box.bottom, box.top], 48),
  };
}

/** The room that a panel of this height needs on its left and on its right. */
export function marginsOf(panel: Panel, height: number): [left: number, right: number] {
  const { y } = frameOf(panel, { left: 0, right: 1, top: 0, bottom: height });
  const widest = panel.y.isShared
    ? 0
    : Math.max(
        0,
        ...y.ticks.map(({ label = "" }) => (panel.y.isTurned ? SIZES.tick + 4 : widthOf(label, SIZES.tick))),
      );
  const colours = marksOf(panel).find((mark) => mark.colours)?.colours;
  return [
    Math.min(widest, LONGEST_TICK_LABEL) +
      innerWidth(panel.y) +
      (panel.y.label ? 32 + furtherLines(panel.y.label, height) : 8),
    colours ? colourBarWidth(colours, height) : 10,
  ];
}

/** What a panel needs above its frame, where its title has so many pixels across. */
export function roomAbove({ title, joined }: Panel, across: number): number {
  if (title) return 26 + furtherLines(title, across);
  return joined ? 14 : 9;
}

export function roomBelow({ x }: Panel, width: number): number {
  return (x.label ? 46 + furtherLines(x.label, width) : 24) + (x.inner ? INNER_STEP : 0);
}

function innerWidth({ inner }: Axis): number {
  return inner
    ? 5 + Math.min(LONGEST_TICK_LABEL, Math.max(...inner.map(({ label }) => widthOf(label, INNER_SIZE))))
    : 0;
}

/** The pixels that a label takes beyond one plain line. */
function furtherLines(text: string, room: number): number {
  const { lines, size } = labelLines(text, room);
  return LINE_STEP * Math.max(0, lines.length - 1) + sum(lines.flatMap((line) => overhangOf(line, size)));
}

/** (x, y) is on the baseline of the first line. */
function labelAt(x: number, y: number, text: string, room: number, more?: Attributes): Content {
  const { lines, size } = labelLines(text, room);
  const overhangs = lines.flatMap((line) => overhangOf(line, size));
  return lines.map((line, k) =>
    textAt(x, y + LINE_STEP * k + sum(overhangs.slice(0, 2 * k + 1)), line, size, more),
  );
}

/** `cell` is the room that the panel has for its labels. `carries` says that another hangs from it. */
export function drawPanel(
  panel: Panel,
  frame: Frame,
  cell: Pick<Box, "left" | "right">,
  carries: boolean,
): Content {
  const { left, right, top, bottom } = frame;
  const [width, height] = [right - left, bottom - top];
  const marks = marksOf(panel);
  const colours = marks.find((mark) => mark.colours)?.colours;
  const [labelX, titleRoom] = [Math.round(cell.left + 14), cell.right - left];
  const under = bottom + (panel.x.inner ? INNER_STEP : 0);
  return [
    panel.title && labelAt(left, top - 8 - furtherLines(panel.title, titleRoom), panel.title, titleRoom),
    // A nested picture clips without an id, so that any number of figures can share a page.
    tag(
      "svg",
      { x: left, y: top, width, height, viewBox: [left, top, width, height].map(pixels).join(" ") },
      marks.map((mark) => mark.draw(frame)),
    ),
    dividers(panel, frame),
    stroked(outline(frame) + tickMarks(panel, frame), { weight: 1 }),
    marks.map((mark) => mark.drawOver?.(frame)),
    !panel.y.isShared &&
      (panel.y.isTurned ? turnedLabels : yLabels)({ ...frame, left: left - innerWidth(panel.y) }),
    innerLabels(panel, frame, carries),
    panel.y.label &&
      labelAt(labelX, top, panel.y.label, height, {
        "text-anchor": "end",
        transform: `rotate(-90 ${labelX} ${top})`,
      }),
    !carries && xLabels({ ...frame, bottom: under }, cell.right),
    !carries && panel.x.label && labelAt(right, under + 38, panel.x.label, width, { "text-anchor": "end" }),
    colours && colourBar(colours, frame),
  ];
}

function dividers(panel: Panel, { x, y, left, right, top, bottom }: Frame): Content {
  return [true, false].map((isMajor) => {
    const places = ({ dividers = [] }: Axis, scale: Scale): number[] =>
      dividers.filter((one) => one.isMajor === isMajor).map(({ value }) => scale.at(value));
    const path = [
      ...places(panel.x, x).map((at) => segment(at, top, at, bottom)),
      ...places(panel.y, y).map((at) => segment(left, at, right, at)),
    ].join("");
    return path && stroked(path, { colour: GREY, weight: 0.7, dash: isMajor ? "solid" : "dotted" });
  });
}

function tickMarks(panel: Panel, { x, y, left, right, top, bottom }: Frame): string {
  const lengths = (scale: Scale, { categories }: Axis): [at: number, length: number][] =>
    scale.ticks.map(({ value, label }) => [scale.at(value), label && !categories ? 7 : 3.5]);
  return [
    ...lengths(x, panel.x).map(
      ([at, n]) => segment(at, bottom, at, bottom - n) + segment(at, top, at, top + n),
    ),
    ...lengths(y, panel.y).map(
      ([at, n]) => segment(left, at, left + n, at) + segment(right, at, right - n, at),
    ),
    ...x.breaks
      .flatMap((at) => [at - 2, at + 2])
      .map((at) => segment(at - 2, bottom + 5, at + 2, bottom - 5)),
    ...y.breaks.flatMap((at) => [at - 2, at + 2]).map((at) => segment(left - 5, at + 2, left + 5, at - 2)),
  ].join("");
}

function innerLabels(panel: Panel, { x, y, left, bottom }: Frame, carries: boolean): Content {
  const name = (label: string): string => shortened(label, INNER_SIZE, LONGEST_TICK_LABEL);
  const across = spaced(
    { ...x, ticks: [...(panel.x.inner ?? [])] },
    (label) => widthOf(name(label), INNER_SIZE) + 3,
  );
  return [
    !carries &&
      across.map(({ at, label }) =>
        textAt(at, bottom + INNER_STEP, name(label), INNER_SIZE, { "text-anchor": "middle" }),
      ),
    spaced({ ...y, ticks: [...(panel.y.inner ?? [])] }, () => INNER_SIZE + 2).map(({ at, label }) =>
      textAt(left - 5, at + 3.5, name(label), INNER_SIZE, { "text-anchor": "end" }),
    ),
  ];
}

function turnedLabels({ y, left }: Frame): Content {
  const name = (label: string): string => shortened(label, SIZES.tick, LONGEST_TICK_LABEL);
  return spaced(y, (label) => widthOf(name(label), SIZES.tick) + 8).map(({ at, label }) =>
    textAt(left - 9, at, name(label), SIZES.tick, {
      "text-anchor": "middle",
      transform: `rotate(-90 ${pixels(left - 9)} ${pixels(at)})`,
    }),
  );
}

function yLabels({ y, left }: Frame): Content {
  return spaced(y, () => SIZES.tick + 2).map(({ at, label }) =>
    textAt(left - 6, at + 4.5, shortened(label, SIZES.tick, LONGEST_TICK_LABEL), SIZES.tick, {
      "text-anchor": "end",
    }),
  );
}

function xLabels({ x, bottom }: Frame, limit: number): Content {
  const size = (label: string): number => Math.min(widthOf(label, SIZES.tick), LONGEST_TICK_LABEL);
  return spaced(x, (label) => size(label) + 8).map(({ at, label }) =>
    textAt(
      Math.min(at, limit + 6 - size(label) / 2),
      bottom + 18,
      shortened(label, SIZES.tick, LONGEST_TICK_LABEL),
      SIZES.tick,
      { "text-anchor": "middle" },
    ),
  );
}

/** The labels that have room, going along the axis. */
function spaced(scale: Scale, room: (label: string) => number): { at: number; label: string }[] {
  const kept: { at: number; label: string }[] = [];
  for (const { value, label } of scale.ticks) {
    if (!label) continue;
    const [at, last] = [scale.at(value), kept.at(-1)];
    const hasRoom = !last || Math.abs(at - last.at) >= (room(label) + room(last.label)) / 2;
    // Without its label, an open bin would look closed.
    if (!hasRoom && label === "∞") kept.pop();
    if (hasRoom || label === "∞") kept.push({ at, label });
  }
  return kept;
}
