import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import type { Result } from "../../formats/result.js";
import { intervalMethodsOf } from "../../formats/write/phrases.js";
import type { CoverageResult } from "../../study/result.js";
import { listed } from "../../wording.js";
import type { Figure } from "../plot/figure.js";
import { breakdownFigure } from "./breakdown.js";
import { type FigureOptions, finished, isForPublication, withSubscripts } from "./common.js";
import { covarianceFigure } from "./covariance.js";
import { coverageFigure } from "./coverage.js";
import { fitFigure } from "./fit.js";
import { kernelFigure } from "./kernel.js";
import type { CoverageFigureName, FigureName, UnfoldFigureName } from "./names.js";
import { pullsFigure } from "./pulls.js";
import { relativeWidthFigure } from "./relative-width.js";
import { responseFigure } from "./response.js";
import { sensitivityFigure } from "./sensitivity.js";
import { spectrumFigure } from "./spectrum.js";
import { uncertaintiesFigure } from "./uncertainties.js";
import { widthsFigure } from "./widths.js";

type Maker<Of> = (result: Of, options: FigureOptions) => Figure;

const OF_UNFOLDING: Record<UnfoldFigureName, Maker<UnfoldResult>> = {
  spectrum: spectrumFigure,
  uncertainties: uncertaintiesFigure,
  response: responseFigure,
  fit: fitFigure,
  widths: widthsFigure,
  "relative-width": relativeWidthFigure,
  breakdown: breakdownFigure,
  sensitivity: sensitivityFigure,
  covariance: covarianceFigure,
  kernel: kernelFigure,
  pulls: pullsFigure,
};

const OF_STUDY: Record<CoverageFigureName, Maker<CoverageResult>> = {
  coverage: coverageFigure,
  widths: widthsFigure,
};

/** A result's figure by its name, or its main one. */
export function figureOf(result: Result, name?: FigureName, options: FigureOptions = {}): Figure {
  const typeset = isForPublication(result, options) ? withSubscripts(result) : result;
  return finished(annotatedFigureOf(typeset, name, options), result, options);
}

function annotatedFigureOf(result: Result, name: FigureName | undefined, options: FigureOptions): Figure {
  if (result.format === "widebin-coverage")
    return chosen(OF_STUDY, name ?? "coverage", "A coverage study")(result, options);
  if (result.derived) {
    const { spectrum, uncertainties, covariance } = OF_UNFOLDING;
    const makers = { spectrum, uncertainties, covariance, "relative-width": relativeWidthFigure };
    return chosen(makers, name ?? "spectrum", "A derived spectrum")(result, options);
  }
  const main = intervalMethodsOf(result).length > 0 ? "spectrum" : "widths";
  return chosen(OF_UNFOLDING, name ?? main, "An unfolding")(result, options);
}

function chosen<Of>(makers: Record<string, Maker<Of>>, name: string, subject: string): Maker<Of> {
  if (Object.hasOwn(makers, name)) return makers[name];
  throw new InputError(`${subject} has no plot "${name}". Its plots are ${listed(Object.keys(makers))}.`);
}
