import { type Content, type Markup, sourceOf, tag } from "../markup.js";
import { type Heading, HEADING_HEIGHT, headingAt } from "./heading.js";
import { drawPanels, type Layout } from "./layout.js";
import { KEY_WIDTH, labelsOf, legendEntry, ROW_HEIGHT } from "./legend.js";
import type { Frame } from "./marks.js";
import { marksOf } from "./panel.js";
import { RED } from "./style.js";
import { FONT, linesOf, shortened, SIZES, textAt, widthOf } from "./text.js";

export interface Figure extends Layout {
  title?: string;
  /** Paragraphs on a red band above all else. The first is bold. */
  alarm?: readonly string[];
  heading?: Heading;
  /** The labels of the legend, which stands above the panels and so hides no data. By default, those of all the marks. */
  legend?: readonly string[];
  /** A word across the first panel, which stays when the picture is cropped. */
  stamp?: string;
  /** Paragraphs under the title, and under the panels. */
  subtitles?: readonly string[];
  notes?: readonly string[];
  /** What the figure shows, for those who cannot see it. By default, its title. */
  description?: string;
  width?: number;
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

/** As an SVG file. */
export function svgOf(figure: Figure): string {
  return `${sourceOf(draw(figure).svg)}\n`;
}

export function draw(figure: Figure): Drawing {
  const { title, subtitles = [], notes = [], description = title, width = WIDTH } = figure;
  const sheet = new Sheet(width);
  addAlarm(sheet, figure.alarm ?? []);
  if (title) sheet.write(title, SIZES.title, 3);
  for (const text of subtitles) sheet.write(text, SIZES.tick);
  const { heading = {}, columns = 1 } = figure;
  // A single panel carries its heading, and a grid has it above the legend.
  const isOnPanel = columns === 1 && !figure.panels[0]?.title;
  if (isOnPanel) addLegend(sheet, figure);
  if (heading.label || heading.conditions) sheet.y += HEADING_HEIGHT - (isOnPanel ? 4 : 0);
  const baseline = sheet.y + (isOnPanel ? 2 : -4);
  if (!isOnPanel) addLegend(sheet, figure);
  const { parts, frames, bottom } = drawPanels(figure, { left: PADDING, right: width - PADDING }, sheet.y);
  sheet.parts.push(parts);
  sheet.y = bottom;
  if (heading.label || heading.conditions) {
    const [left, right] = isOnPanel ? [frames[0].left, frames[0].right] : [PADDING, width - 2 * PADDING];
    sheet.parts.push(headingAt(heading, left, right, baseline));
  }
  if (figure.stamp) sheet.parts.push(stampOn(frames[0], figure.stamp));
  for (const text of notes) sheet.write(text, SIZES.note);
  const height = Math.ceil(sheet.y + PADDING);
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

/** A picture that is filled from the top down. */
class Sheet {
  readonly parts: Content[] = [];
  readonly room: number;
  y = PADDING;

  constructor(width: number) {
    this.room = width - 2 * PADDING;
  }

  write(text: string, size: number, mostLines?: number): void {
    for (const line of linesOf(text, size, this.room, mostLines)) {
      this.parts.push(textAt(PADDING, this.y + size, line, size));
      this.y += Math.round(1.4 * size);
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

function addLegend(sheet: Sheet, { panels, legend }: Figure): void {
  const marks = panels.flatMap(marksOf);
  const labels = legend ?? labelsOf(marks);
  if (labels.length === 0) return;
  let x = 0;
  sheet.y += 4;
  for (const label of labels) {
    const text = shortened(label, SIZES.tick, sheet.room - KEY_WIDTH);
    const width = KEY_WIDTH + widthOf(text, SIZES.tick);
    if (x > 0 && x + width > sheet.room) [x, sheet.y] = [0, sheet.y + ROW_HEIGHT];
    sheet.parts.push(legendEntry(marks, label, [PADDING + x, sheet.y + ROW_HEIGHT / 2], text));
    x += width + 14;
  }
  sheet.y += ROW_HEIGHT;
}
