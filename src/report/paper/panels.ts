import type { IntervalMethod } from "../../intervals/inference.js";
import type { Measurements } from "../../study/paper/measurements.js";
import type { ExampleName, StudyName } from "../../study/paper/plan.js";
import type { CoverageResult } from "../../study/result.js";
import { layoutOf, styleOf } from "../figures/common.js";
import { points, rule, steps } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { INK, type Style } from "../plot/style.js";

/** One method in one study, with its look where that is not the method's own. */
export type Series = [study: StudyName, method: IntervalMethod, style?: Style];

const HEIGHT = 200;

/** The kinds of panel that the paper's figures are made of. */
export class Panels {
  constructor(private readonly measurements: Measurements) {}

  /** The first toy's intervals, against the truth. */
  intervals(study: ExampleName, methods: IntervalMethod[], { title = "", log = false } = {}): Panel {
    const result = this.measurements.results[study];
    const layout = layoutOf(result);
    const truth = result.bins.map((bin) => bin.truth);
    const marks = methods.map((name, k) => {
      const { intervals } = this.measurements.plan.examples[study].methods[name]!;
      const [low, high] = (["lower", "upper"] as const).map((end) =>
        intervals.map((interval) => interval[end] ?? NaN),
      );
      return points({
        x: layout.slot(k, methods.length),
        y: low.map((end, bin) => (end + high[bin]) / 2),
        low,
        high,
        ...styleOf(name),
      });
    });
    const domain = log ? ([Math.min(...truth) / 8, Math.max(...truth) * 4] as const) : undefined;
    const reference = steps({ edges: layout.edges, values: truth, label: "Truth", colour: INK, weight: 1 });
    return {
      title,
      x: layout.axis,
      y: { label: "Events", log, domain },
      marks: [reference, ...marks],
      height: HEIGHT,
    };
  }

  coverage(series: Series[], { title = "", lowest = undefined as number | undefined } = {}): Panel {
    const panel = this.perBin(series, "Coverage", (study, method) => {
      const { coverage, coverageInterval } = this.measurements.of(study, method);
      return {
        y: coverage,
        low: coverageInterval.map(([low]) => low),
        high: coverageInterval.map(([, high]) => high),
      };
    });
    const least = Math.min(
      lowest ?? 0.92,
      ...series.flatMap(([study, method]) => this.measurements.of(study, method).coverageInterval.flat()),
    );
    const margin = 0.06 * (1 - least);
    return {
      ...panel,
      title,
      y: { ...panel.y, domain: [least - margin, 1 + margin] },
      marks: [...panel.marks, rule({ y: 0.95, label: "95% level" })],
    };
  }

  /** With bars of two standard errors. */
  widths(series: Series[], { title = "", log = false } = {}): Panel {
    const panel = this.perBin(series, "Mean width [events]", (study, method) => {
      const { meanWidth, meanWidthError } = this.measurements.of(study, method);
      const [low, high] = [-2, 2].map((errors) =>
        meanWidth.map((width, k) => width + errors * meanWidthError[k]),
      );
      return { y: meanWidth, low, high };
    });
    return { ...panel, title, y: { ...panel.y, log } };
  }

  perBin(
    series: Series[],
    label: string,
    values: (study: StudyName, method: IntervalMethod) => { y: number[]; low?: number[]; high?: number[] },
  ): Panel {
    const layout = layoutOf(this.resultOf(series));
    const marks = series.map(([study, method, style], k) =>
      points({ x: layout.slot(k, series.length), ...values(study, method), ...(style ?? styleOf(method)) }),
    );
    return { x: layout.axis, y: { label }, marks, height: HEIGHT };
  }

  private resultOf([[study]]: Series[]): CoverageResult {
    return this.measurements.results[study];
  }
}

export function inStudy(study: StudyName, ...methods: IntervalMethod[]): Series[] {
  return methods.map((method) => [study, method]);
}
