import { evenEdges } from "../../histogram/edges.js";
import type { Numbers } from "../../histogram/types.js";
import type { Spectrum } from "../../study/spectra.js";
import { line, type Mark, steps } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { INK, PALETTE, type Style } from "../plot/style.js";

export const TRUTH: Style = { label: "Truth", colour: INK };
export const ANSATZ: Style = { label: "Misspecified ansatz", colour: PALETTE[0], dash: "dashed" };
export const ADVERSARIAL: Style = { label: "Adversarial ansatz", colour: PALETTE[1], weight: 1 };

export function axisLabel({ variable, unit }: Spectrum, kind: "True" | "Reconstructed"): string {
  return `${kind} ${variable}${unit ? ` [${unit}]` : ""}`;
}

export function intensityPanel(spectrum: Spectrum, { log = false, under = [] as Mark[] } = {}): Panel {
  const x = Array.from(evenEdges(...spectrum.range, 280));
  return {
    title: "Intensity",
    x: { label: axisLabel(spectrum, "True"), domain: spectrum.range },
    y: { label: `Events per ${spectrum.unit ?? "unit"}`, log },
    marks: [
      ...under,
      line({ x, y: x.map(spectrum.truth), ...TRUTH }),
      line({ x, y: x.map(spectrum.ansatz), ...ANSATZ }),
    ],
    height: 200,
  };
}

export function histogramsPanel(
  title: string,
  label: string,
  edges: Numbers,
  histograms: [Numbers, Style][],
): Panel {
  return {
    title,
    x: { label, domain: [edges[0], edges[edges.length - 1]] },
    y: { label: "Events" },
    marks: histograms.map(([values, style]) =>
      steps({ edges: Array.from(edges), values: Array.from(values), ...style }),
    ),
    height: 200,
  };
}
