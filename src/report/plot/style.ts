import { scaleLinear } from "d3-scale";

/** Black on paper, and the colour of the text in a dark page. */
export const INK = "currentColor";
export const RED = "#b3001b";
export const GREY = "#8a8f98";

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#b8a800", GREY];

/** For the ninth method, which the palette has no colour left for. */
export const VIOLET = "#7656c9";

export const WINE = "#882255";

/** Series differ in shape as well, for a print in grey. */
export const SYMBOLS = ["circle", "square", "diamond", "triangle"] as const;
export type SymbolName = (typeof SYMBOLS)[number];

export const DASHES = {
  solid: undefined,
  dashed: "6 3.5",
  dotted: "1.5 3",
  "dash-dot": "7 2.5 1.5 2.5",
  long: "12 3",
  short: "3 2",
  "dash-dot-dot": "7 2 1.5 2 1.5 2",
  "long-short": "10 2 4 2",
};

/** Eight lines that differ in both colour and dash. The colours are Okabe and Ito's, a violet, and Tol's wine. */
export const LINE_COLOURS = [...[1, 0, 2, 3, 4].map((k) => PALETTE[k]), VIOLET, PALETTE[5], WINE];
export const LINE_DASHES = Object.keys(DASHES) as (keyof typeof DASHES)[];

export interface Style {
  /** Its name in the legend. Marks with one label share an entry. */
  label?: string;
  colour?: string;
  dash?: keyof typeof DASHES;
  symbol?: SymbolName;
  /** Only the symbol's outline. */
  isOpen?: boolean;
  /** Of the line, in pixels. */
  weight?: number;
}

/** The colour and symbol of the k-th series. */
export function series(k: number): { colour: string; symbol: SymbolName } {
  return { colour: PALETTE[k % PALETTE.length], symbol: SYMBOLS[k % SYMBOLS.length] };
}

/** Viridis, from 0 to 1. Its lightness rises evenly. */
export const shade: (share: number) => string = scaleLinear(
  [0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1],
  ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"],
).clamp(true);

/** From blue at 0 through near white to red at 1, for values of either sign. */
export const signedShade: (share: number) => string = scaleLinear(
  [0, 0.25, 0.5, 0.75, 1],
  ["#2166ac", "#92c5de", "#f4f4f4", "#f4a582", "#b2182b"],
).clamp(true);
