/** Apart from the figures themselves, so that the command can list them without loading them. */
export const UNFOLD_FIGURES = [
  "spectrum",
  "response",
  "fit",
  "widths",
  "relative-width",
  "uncertainties",
  "breakdown",
  "sensitivity",
  "covariance",
  "kernel",
  "pulls",
] as const;
export const COVERAGE_FIGURES = ["coverage", "widths"] as const;

export type UnfoldFigureName = (typeof UNFOLD_FIGURES)[number];
export type CoverageFigureName = (typeof COVERAGE_FIGURES)[number];
/** Only measurements together have `derived`. */
export type FigureName = UnfoldFigureName | CoverageFigureName | "derived";
