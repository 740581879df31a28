import { METHOD_LABELS } from "../../formats/write/phrases.js";
import type { Table } from "../../formats/write/tables.js";
import type { MethodName } from "../../intervals/types.js";
import { sum } from "../../numerics/vector.js";
import type { Measurements } from "../../study/paper/measurements.js";
import type { StudyName } from "../../study/paper/plan.js";

interface Row {
  peaks: StudyName;
  jets?: StudyName;
  /** Whether coverage is proved, whether it uses constraints, and whether it takes a rank-deficient response. */
  traits: [string, string, string];
}

const ROWS: [MethodName, Row][] = [
  ["tikhonov", { peaks: "peaks-regularised", jets: "jets-regularised", traits: ["no", "no", "yes"] }],
  ["dagostini", { peaks: "peaks-regularised", jets: "jets-regularised", traits: ["no", "no", "yes"] }],
  ["ls", { peaks: "peaks-40", jets: "jets-wide", traits: ["yes", "no", "no"] }],
  ["osb", { peaks: "peaks-40", jets: "jets-ndc", traits: ["disproved", "yes", "yes"] }],
  ["po", { peaks: "peaks-40", jets: "jets-ndc", traits: ["yes", "yes", "yes"] }],
  ["ssb", { peaks: "peaks-40", jets: "jets-ndc", traits: ["yes", "yes", "yes"] }],
  ["minimax", { peaks: "peaks-40", traits: ["yes", "yes", "no"] }],
];

/** The paper's closing table, with measured widths and coverage in place of its marks. */
export function comparisonTable(measurements: Measurements): Table {
  const lowest = (method: MethodName, study?: StudyName): string =>
    study && method !== "minimax" ? Math.min(...measurements.of(study, method).coverage).toFixed(3) : "–";
  const width = (method: MethodName, study: StudyName): string => {
    const average = (widths: number[]): string => (sum(widths) / widths.length).toFixed(0);
    if (method !== "minimax") return average(measurements.of(study, method).meanWidth);
    const { widths } = measurements.results[study].methods.minimax!;
    return `${average(widths.map(({ atLeast }) => atLeast))} to ${average(widths.map(({ atMost }) => atMost))}`;
  };
  const column = (
    heading: [string, string],
    cell: (method: MethodName, row: Row) => string,
  ): Table["columns"][number] => ({
    heading,
    cells: ROWS.map((row) => cell(...row)),
  });
  return {
    caption: "The methods compared, at the 95% level",
    columns: [
      column(["", "Method"], (method) => METHOD_LABELS[method]),
      column(["Level", "holds for"], (method) => (method === "ssb" ? "all bins" : "each bin")),
      column(["Mean width", "on peaks"], (method, { peaks }) => width(method, peaks)),
      column(["Coverage", "on peaks"], (method, { peaks }) => lowest(method, peaks)),
      column(["Coverage", "on jets"], (method, { jets }) => lowest(method, jets)),
      column(["", "Proof"], (_, { traits }) => traits[0]),
      column(["Takes", "constraints"], (_, { traits }) => traits[1]),
      column(["Takes", "any rank"], (_, { traits }) => traits[2]),
    ],
    notes: [
      "Coverage is that of the worst bin. Peaks have 40 fine bins. Jets have 60, decreasing and convex, but 10 for least squares, which needs full rank.",
    ],
  };
}
