import { AXIS_NAMES } from "../../histogram/layout.js";
import type { Histogram, HistogramSource } from "../../histogram/types.js";
import type { Notes } from "../../notes.js";
import type { Inputs } from "../inputs/types.js";
import { fakeAssumptions } from "../model/nuisances/fakes.js";
import type { Problem } from "../model/problem.js";
import { normalisedAxis } from "../model/quantities.js";
import { perAxis } from "../options/by-axis.js";
import type { ByAxis, CoverageOptions } from "../options/types.js";
import { describeCutFlow } from "./cut-flow.js";
import { provenanceOf } from "./provenance.js";
import type { Description } from "./types.js";

const TOPICS = [
  "Channels",
  "Events",
  "Cut flow",
  "Data",
  "Toys",
  "Response",
  "Truth axis",
  "Efficiency",
  "Background",
  "Noise",
  "Prior",
  "Bins",
];

export function quantityOf(inputs: Inputs): Description["quantity"] {
  const { normalize = false, density = false, luminosity, luminosityUnit } = inputs.settings;
  const along = normalisedAxis(inputs);
  return {
    normalize: normalize !== false,
    density,
    ...(luminosity && !normalize && { luminosity }),
    ...(luminosityUnit && { luminosityUnit }),
    ...(along && { along }),
  };
}

/** "pT [GeV]" is the variable pT in the unit GeV. */
function titleParts(title: string): { variable: string; unit?: string } {
  const [, variable = title.trim(), unit] = /^(.*?)\s*\[([^[\]]+)\]$/.exec(title.trim()) ?? [];
  return { variable, ...(unit && { unit }) };
}

/** The axes that the wide bins have ranges along. */
function reportedAxes({ settings, axes: { truth }, wide }: Inputs): NonNullable<Description["axes"]> {
  const names = truth.names.filter((name) => wide.bins.some(({ ranges }) => ranges && name in ranges));
  const givenFor = (name: string, key: "variable" | "unit"): string | undefined => {
    const given = settings[key];
    if (typeof given !== "string") return given && perAxis<string>(given, truth, key).get(name);
    return name === names[0] ? given : undefined;
  };
  return names.map((name) => {
    const { label } = truth.layout.flatMap(({ axes }) => axes).find((axis) => axis.name === name)!;
    const own = titleParts(label ?? name);
    const unit = givenFor(name, "unit") ?? own.unit;
    return { name, variable: givenFor(name, "variable") ?? own.variable, ...(unit && { unit }) };
  });
}

export function describe(
  problem: Problem,
  options: CoverageOptions<HistogramSource>,
  notes: Notes,
): Description {
  const { settings, table } = problem.inputs;
  const { level, simultaneous = false } = settings;
  const [data, generated] = [settings.data, settings.generated] as (Histogram | undefined)[];
  const { truth } = problem.inputs.axes;
  const axes = reportedAxes(problem.inputs);
  const [line] = truth.isLine ? truth.layout[0].axes : [];
  const title = line?.label ?? generated?.label ?? table.truthLabel ?? data?.label;
  const own = line && titleParts(title ?? (line.name === AXIS_NAMES[0] ? "" : line.name));
  const bare = (given?: string | ByAxis<string>): string | undefined =>
    typeof given === "object" ? Object.values(given)[0] : given;
  const only = axes.length === 1 ? axes[0] : undefined;
  const labels = {
    title: settings.title ?? data?.title?.trim(),
    variable: axes.length > 0 ? only?.variable : (bare(settings.variable) ?? own?.variable),
    unit: axes.length > 0 ? only?.unit : (bare(settings.unit) ?? own?.unit),
  };
  const cutFlow = describeCutFlow(problem.inputs, notes);
  return {
    level,
    simultaneous,
    ...Object.fromEntries(Object.entries(labels).filter(([, text]) => text)),
    ...(axes.length > 0 && { axes }),
    quantity: quantityOf(problem.inputs),
    ...(settings.figure && { figure: settings.figure }),
    reading: notes.reading.toSorted((one, other) => TOPICS.indexOf(one.topic) - TOPICS.indexOf(other.topic)),
    ...(cutFlow.length > 0 && { cutFlow }),
    assumptions: [
      ...problem.assumptions.map((assumption) => assumption.words(labels.unit)).filter(Boolean),
      ...fakeAssumptions(problem.folding),
    ],
    warnings: notes.warnings,
    provenance: provenanceOf(options),
  };
}
