import { max, min, range } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { cellsOf } from "../../formats/write/cells.js";
import { fitPhrase } from "../../formats/write/phrases.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { points, rule, steps } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { GREY, PALETTE } from "../plot/style.js";
import { type FigureOptions, framing, spansDecades } from "./common.js";
import { placesIn } from "./edges-axis.js";
import { columnsAmong } from "./grid.js";
import { levelAxis } from "./level-axis.js";
import { conditionOf } from "./slice-condition.js";

type Reco = UnfoldResult["view"]["reco"];

/** In pixels, for many bins side by side. */
const WIDE = 680;
const MOST_ROWS = 8;
const BACKGROUND = { label: "Background and fakes", colour: GREY, solid: true };

/** The data against the best fit, folded with the response, over their pulls. */
export function fitFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const { reco } = result.view;
  const { channels } = reco;
  const columns = columnsAmong(channels?.length ?? 1, options.inPage ? 2 : 3);
  const fitted = result.pulls?.length ? " The fit includes the nuisances' pulls." : "";
  return {
    ...framing(result, options, `Fit: ${fitPhrase(result)}`, [
      `A pull is the data less the fit, in units of the error bar. The bars are the noise that the fit assumed.${fitted}`,
    ]),
    ...(channels && { columns, stack: 2 }),
    ...((channels ?? reco.layout) && !options.inPage && { width: Math.max(WIDE, 300 * columns) }),
    panels:
      channels?.flatMap((channel) => channelPanels(result, channel, options)) ??
      rowPanels(result, reco, options),
  };
}

/** A control region's variable need not be the spectrum's. */
function channelPanels(
  result: UnfoldResult,
  { name, from, to, edges, control }: NonNullable<Reco["channels"]>[number],
  options: FigureOptions,
): Panel[] {
  const { layout = [] } = result.view.reco;
  let end = 0;
  const blocks = layout.filter(({ axes }) => {
    end += axes.reduce((bins, axis) => bins * (axis.edges.length - 1), 1);
    return end > from && end <= to;
  });
  const own: Reco = {
    layout: edges ? undefined : blocks.map((block) => (blocks.length > 1 ? block : { axes: block.axes })),
    edges: edges ?? [],
    ...countsIn(result.view.reco, from, to),
  };
  const described = control ? { ...result, variable: undefined, unit: undefined } : result;
  const [spectrum, pulls] = panelsOf(described, own, options);
  return [
    { ...spectrum, title: control ? `${name} (control region)` : name, height: 180 },
    { ...pulls, height: 80 },
  ];
}

function countsIn(
  { data, error, background, fitted }: Reco,
  from: number,
  to: number,
): Pick<Reco, "data" | "error" | "background" | "fitted"> {
  const cut = (values: number[]): number[] => values.slice(from, to);
  return { data: cut(data), error: cut(error), background: cut(background), fitted: fitted && cut(fitted) };
}

/** Three axes are too many bins for one row, so each range of the slowest gets its own. */
function rowPanels(result: UnfoldResult, reco: Reco, options: FigureOptions): Panel[] {
  const { axes = [] } = reco.layout?.length === 1 ? reco.layout[0] : {};
  const rows = (axes.at(-1)?.edges.length ?? 1) - 1;
  if (axes.length < 3 || rows > MOST_ROWS) return panelsOf(result, reco, options);
  const cells = cellsOf(reco.layout!, result);
  const [{ name }, length] = [cells.axes.at(-1)!, reco.data.length / rows];
  return range(rows).flatMap((row) => {
    const own = {
      edges: [],
      layout: [{ axes: axes.slice(0, -1) }],
      ...countsIn(reco, row * length, (row + 1) * length),
    };
    const [spectrum, pulls] = panelsOf(result, own, options);
    const x = row < rows - 1 ? { ...pulls.x, label: undefined } : pulls.x;
    const first = cells.bins[row * length];
    return [
      {
        ...spectrum,
        title: conditionOf(cells, {
          label: "",
          bins: [row * length],
          ranges: { [name]: first.ranges![name] },
        }),
        height: 140,
      },
      { ...pulls, x, height: 60 },
    ];
  });
}

function panelsOf(result: UnfoldResult, reco: Reco, options: FigureOptions): Panel[] {
  const { layout, data, error, background, fitted } = reco;
  const { axis: x, edges } = levelAxis(result, "Reconstructed", reco.edges, layout);
  const { from, to } = overBins(edges);
  const zeros = data.map(() => 0);
  const density = (counts: number[]): number[] => counts.map((count, i) => count / (to[i] - from[i]));
  const [y, low, high] = [0, -1, 1].map((sign) => density(data.map((count, i) => count + sign * error[i])));
  const measured = y.filter((_, i) => data[i] > 5 * error[i]);
  const lowest = min(y, (value) => (value > 0 ? value : undefined));
  const log = lowest !== undefined && (options.log ?? spansDecades(y, measured));
  const pulls = data.map((count, i) => (fitted && error[i] > 0 ? (count - fitted[i]) / error[i] : NaN));
  const reach = Math.max(3, 1.15 * (max(pulls, Math.abs) ?? 0));
  return [
    {
      x,
      y: {
        label: `Events per ${layout ? "bin" : (result.unit ?? "unit")}`,
        log,
        domain: [log ? lowest / 3 : y.some((value) => value < 0) ? undefined : 0, undefined],
      },
      marks: [
        background.some((count) => count !== 0) &&
          boxes({ from, to, low: zeros, high: density(background), ...BACKGROUND }),
        !!fitted && steps({ edges, values: density(fitted), label: "Best fit, folded", colour: PALETTE[0] }),
        points({
          x: placesIn(x, edges, 0.5),
          y,
          low,
          high,
          label: "Data",
          weight: 1,
          arrows: false,
        }),
      ],
    },
    {
      x,
      y: { label: "Pull", domain: [-reach, reach] },
      marks: [
        boxes({ from, to, low: zeros, high: pulls, solid: true, colour: PALETTE[0] }),
        rule({ y: 0, dash: "solid" }),
        ...[-2, 2].map((y) => rule({ y, dash: "dotted", colour: GREY })),
      ],
      height: 120,
      joined: true,
    },
  ];
}
