export { coverage, unfold } from "./measurements/entry.js";
export { compare } from "./analysis/compare.js";
export { linearIntervals } from "./linear/intervals.js";
export { applyPoRule, poRule } from "./linear/po-rule.js";
export { adversarialAnsatz } from "./study/adversarial.js";
export { forwardModel, gaussianKernel, growingBins } from "./study/forward-model.js";
export { InputError, SolverError } from "./errors.js";

export type {
  AnalysisOptions,
  Background,
  ByAxis,
  Channel,
  CoverageOptions,
  EventList,
  Prediction,
  ShapeName,
  SimulatedEvents,
  Systematic,
  Variation,
} from "./analysis/options/types.js";
export type { FigureSettings } from "./analysis/options/types.js";
export type {
  Bin,
  CutFlow,
  Diagnostics,
  PredictionResult,
  Pull,
  UnfoldResult,
} from "./analysis/result/types.js";
export type { LinearIntervalsOptions, LinearResult } from "./linear/intervals.js";
export type { DerivedSpectrum, MeasurementsOptions, MeasurementsResult } from "./measurements/types.js";
export type { PoRule } from "./linear/po-rule.js";
export type {
  AxisSpec,
  BinningNodes,
  Dataset,
  Histogram,
  Histogram2D,
  HistogramSource,
  Numbers,
  ResponseBundle,
  Rows,
} from "./histogram/types.js";
export type { BiasAwareResult, Guarantee, Interval, MethodName, MinimaxWidth } from "./intervals/types.js";
export type { AdversarialAnsatz } from "./study/adversarial.js";
export type { ForwardModel, ForwardModelOptions, Kernel, Resolution } from "./study/forward-model.js";
export type { CoverageResult, MethodCoverage } from "./study/result.js";
export type { Level } from "./linear/level.js";
export type { LinearModelOptions } from "./linear/options.js";
export type { Severity, Warning } from "./warnings.js";
