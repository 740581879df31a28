import { InputError } from "../../errors.js";
import { type Content, type Markup, sourceOf, tag } from "../markup.js";
import {
  hasLabel,
  type Heading,
  HEADING_HEIGHT,
  headingAt,
  headingInset,
  linesIn,
  splitHeading,
} from "./heading.js";
import { withInsets } from "./insets.js";
import { type Layout, placePanels } from "./layout.js";
import { KEY_WIDTH, labelsOf, legendEntry, legendInset, ROW_HEIGHT } from "./legend.js";
import type { Frame } from "./marks.js";
import { drawPanel, marksOf } from "./panel.js";
import { RED } from "./style.js";
import { FONT, linesOf, overhangOf, shortened, SIZES, textAt, widthOf } from "./text.js";

export interface Figure extends Layout {
  title?: string;
  /** Paragraphs on a red band above all else. The first is bold. */
  alarm?: readonly string[];
  heading?: Heading;
  /** The labels of the legend. By default, those of all the marks. */
  legend?: readonly string[];
  /** Puts the legend into the first panel, where that can be done without hiding data. Otherwise it stands above. */
  isLegendInside?: boolean;
  /** A word across the first panel, which stays when the picture is cropped. */
  stamp?: string;
  /** Paragraphs under the title, and under the panels. */
  subtitles?: readonly string[];
  notes?: readonly string[];
  /** What the figure shows, for those who cannot see it. By default, its title. */
  description?: string;
  width?: number;
  /** The panels are stretched to make it so. */
  height?: number;
}

export interface Drawing {
  svg: Markup;
  width: number;
  height: number;
  /** Where each panel is in it. */
  frames: Frame[];
}

const WIDTH = 680;
const PADDING = 10;
const ALARM_INSET = 10;
const LEAST_PANEL_HEIGHT = 45;

/** As an SVG file. */
export function svgOf(figure: Figure): string {
  return `${sourceOf(draw(figure).svg)}\n`;
}

export function draw(figure: Figure): Drawing {
  const { description = figure.title, width = WIDTH } = figure;
  const { sheet, places, over } =
    figure.height === undefined ? arranged(figure) : stretchedTo(figure.height, figure);
  const frames = places.map(({ frame }) => frame);
  const panels = places.map(({ panel, frame, cell, carries }) => drawPanel(panel, frame, cell, carries));
  sheet.parts.splice(over, 0, panels, figure.stamp && stampOn(frames[0], figure.stamp));
  const height = figure.height ?? Math.ceil(sheet.y + PADDING);
  const svg = tag(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      class: "plot",
      role: "img",
      "aria-label": description,
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      color: "#16181d",
      "font-family": FONT,
    },
    tag("rect", { class: "paper", width, height, fill: "#fff" }),
    sheet.parts,
  );
  return { svg, width, height, frames };
}

/** All but the panels is drawn. They belong after the first `over` of its parts. */
type Page = { sheet: Sheet; over: number } & ReturnType<typeof placePanels>;

/** The texts keep their size, and may take other lines or places as the panels change, so it takes a few rounds. */
function stretchedTo(height: number, figure: Figure): Page {
  let [page, stretch] = [arranged(figure), 1];
  for (let round = 0; round < 8; round++) {
    const spare = height - PADDING - page.sheet.y;
    if (spare > -PADDING / 2 && (spare < 2 || round > 2)) {
      if (page.places.some(({ frame }) => frame.bottom - frame.top < LEAST_PANEL_HEIGHT)) break;
      return page;
    }
    stretch *= 1 + spare / page.framed;
    if (!(stretch > 0.1)) break;
    page = arranged({ ...figure, stretch });
  }
  throw new InputError(
    `A height of ${height} pixels leaves no room for this figure's panels. Give a larger size.`,
  );
}

/** With as much inside the first panel as fits there: the label and the legend, or the label, or nothing. */
function arranged(figure: Figure): Page {
  const { panels, heading = {}, columns = 1 } = figure;
  const marks = panels.flatMap(marksOf);
  const labels = figure.legend ?? labelsOf(marks);
  // A title says that the panel is one of several, and a map has no free corner.
  const hasRoom = columns === 1 && !panels[0].title && !marks.some(({ colours }) => colours);
  const { above, inside } = splitHeading(heading, hasRoom);
  const label = headingInset(inside);
  const legends = hasRoom && figure.isLegendInside && labels.length > 0 ? [1, 2, 3] : [];
  for (const counts of [...(legends.length > 0 ? [legends] : []), ...(label ? [[]] : [])]) {
    const outside = { ...figure, heading: above, legend: counts.length > 0 ? [] : labels };
    const insets = counts.map((count) => legendInset(marks, labels, count));
    const first = withInsets(panels[0], pageOf(outside).places[0].frame, label, insets);
    if (first) return pageOf({ ...outside, panels: [first, ...panels.slice(1)] });
  }
  return pageOf(figure);
}

function pageOf(figure: Figure): Page {
  const { title, subtitles = [], notes = [], width = WIDTH, heading = {}, columns = 1 } = figure;
  const sheet = new Sheet(width);
  addAlarm(sheet, figure.alarm ?? []);
  if (title) sheet.write(title, SIZES.title, 3);
  for (const text of subtitles) sheet.write(text, SIZES.tick);
  const lines = linesIn(heading);
  const span = { left: PADDING, right: width - PADDING };
  const frames = placePanels(figure, span, 0).places.map(({ frame }) => frame);
  const left = title || subtitles.length > 0 ? PADDING : frames[0].left;
  // A single panel carries its heading, and a grid has it above the legend.
  const isOnPanel = columns === 1 && !figure.panels[0].title && lines.length === 0;
  if (isOnPanel) addLegend(sheet, figure, left);
  if (hasLabel(heading)) {
    sheet.y += HEADING_HEIGHT - (isOnPanel ? 6 : 0);
    const right = Math.max(...frames.map((frame) => frame.right));
    sheet.parts.push(
      headingAt(heading, isOnPanel ? frames[0].left : left, right, sheet.y + (isOnPanel ? 3 : -5)),
    );
  }
  if (lines.length > 0) sheet.write(lines.join(", "), SIZES.tick, undefined, left);
  if (!isOnPanel) addLegend(sheet, figure, left);
  const placed = placePanels(figure, span, sheet.y);
  sheet.y = placed.bottom;
  const over = sheet.parts.length;
  for (const text of notes) sheet.write(text, SIZES.note);
  return { sheet, over, ...placed };
}

/** A picture that is filled from the top down. */
class Sheet {
  readonly parts: Content[] = [];
  readonly room: number;
  y = PADDING;

  constructor(width: number) {
    this.room = width - 2 * PADDING;
  }

  write(text: string, size: number, mostLines?: number, left = PADDING): void {
    for (const line of linesOf(text, size, this.room + PADDING - left, mostLines)) {
      const [above, below] = overhangOf(line, size);
      this.parts.push(textAt(left, this.y + above + size, line, size));
      this.y += Math.round(1.4 * size + above + below);
    }
  }
}

function addAlarm(sheet: Sheet, paragraphs: readonly string[]): void {
  if (paragraphs.length === 0) return;
  const top = sheet.y;
  sheet.y += ALARM_INSET / 2;
  const lines = paragraphs.flatMap((text, k) => {
    const size = k === 0 ? SIZES.title : SIZES.tick;
    return linesOf(text, size, sheet.room - 2 * ALARM_INSET).map((line) => {
      const baseline = sheet.y + size;
      sheet.y += Math.round(1.4 * size);
      return textAt(PADDING + ALARM_INSET, baseline, line, size, {
        fill: "#fff",
        "font-weight": k === 0 && "bold",
      });
    });
  });
  const height = sheet.y + ALARM_INSET / 2 - top;
  sheet.parts.push(tag("rect", { x: PADDING, y: top, width: sheet.room, height, fill: RED }), lines);
  sheet.y = top + height + PADDING;
}

function stampOn({ left, right, top, bottom }: Frame, word: string): Markup {
  const size = Math.min((bottom - top) / 3, (0.6 * (right - left)) / widthOf(word, 1));
  const look = { fill: "#e0243c", opacity: 0.3, "text-anchor": "middle", "font-weight": "bold" };
  return textAt((left + right) / 2, (top + bottom) / 2 + 0.35 * size, word, size, look);
}

function addLegend(sheet: Sheet, { panels, legend }: Figure, left: number): void {
  const marks = panels.flatMap(marksOf);
  const labels = legend ?? labelsOf(marks);
  if (labels.length === 0) return;
  const room = sheet.room + PADDING - left;
  let x = 0;
  sheet.y += 4;
  for (const label of labels) {
    const text = shortened(label, SIZES.tick, room - KEY_WIDTH);
    const width = KEY_WIDTH + widthOf(text, SIZES.tick);
    if (x > 0 && x + width > room) [x, sheet.y] = [0, sheet.y + ROW_HEIGHT];
    sheet.parts.push(legendEntry(marks, label, [left + x, sheet.y + ROW_HEIGHT / 2], text));
    x += width + 14;
  }
  sheet.y += ROW_HEIGHT;
}
