import { max } from "d3-array";
import type { Pull, UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { boxes } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { points, rule } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { GREY, PALETTE } from "../plot/style.js";
import { type FigureOptions, framing } from "./common.js";

/** More names than this do not fit under one panel. */
const IN_A_PANEL = 8;

/** What the data say of each profiled nuisance, beside what was known of it before. */
export function pullsFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!result.pulls?.length)
    throw new InputError(
      "This result has no pulls. They are of the systematics and backgrounds that are profiled: give channels, or profile: true.",
    );
  const [bound, free] = [undefined, true].map((kind) => result.pulls!.filter((pull) => pull.free === kind));
  const reach = Math.max(2.5, 1.1 * (max(bound, ({ value, error }) => Math.abs(value) + error) ?? 0));
  return {
    ...framing(result, options, "Pulls of the profiled nuisances", [
      "The bars are one standard deviation after the fit. One that is shorter than the band is constrained by the data.",
    ]),
    panels: [
      ...inPanels(bound).map((pulls): Panel => {
        const band = { from: [-0.5], to: [pulls.length - 0.5], low: [-1], high: [1] };
        return {
          ...panelOf(pulls, [
            boxes({ ...band, label: "Before the fit", colour: PALETTE[0] }),
            rule({ y: 0 }),
          ]),
          y: { label: "Pull [σ]", domain: [-reach, reach] },
        };
      }),
      ...inPanels(free).map((pulls): Panel => {
        const largest = Math.max(1, ...pulls.map(({ value, error }) => value + error));
        const least = Math.min(1, ...pulls.map(({ value, error }) => value - error));
        const margin = Math.max(0.2 * (largest - least), 0.02);
        return {
          ...panelOf(pulls, [rule({ y: 1, colour: GREY })]),
          y: { label: "Free factor", domain: [least - margin, largest + margin] },
        };
      }),
    ],
  };
}

function inPanels(pulls: readonly Pull[]): Pull[][] {
  const count = Math.ceil(pulls.length / IN_A_PANEL);
  const size = Math.ceil(pulls.length / count);
  return Array.from({ length: count }, (_, k) => pulls.slice(k * size, (k + 1) * size));
}

function panelOf(pulls: readonly Pull[], behind: Panel["marks"]): Omit<Panel, "y"> {
  const [y, low, high] = [0, -1, 1].map((sign) => pulls.map(({ value, error }) => value + sign * error));
  return {
    x: { categories: pulls.map(({ name }) => name), domain: [-0.5, pulls.length - 0.5] },
    marks: [...behind, points({ x: pulls.map((_, k) => k), y, low, high, label: "After the fit" })],
    height: 170,
  };
}
