import { printable } from "../../read/names.js";
import { SYMBOLS } from "../tlatex-symbols.js";
import { ALIVE, type RootObject } from "./streaming.js";

export interface Axis {
  title: string;
  /** All are finite. */
  edges: readonly number[];
  labels?: readonly string[];
}

/** Some axes, and the cell of each of a list of bins: the first axis runs fastest, and each has both flow bins. */
export interface Grid {
  axes: Axis[];
  cells: number[];
}

export interface Point {
  x: number;
  y: number;
  /** The distances to each side. */
  left: number;
  right: number;
  down: number;
  up: number;
}

const UNSET = -1111;
const NO_STATISTICS_BOX = 1 << 9;
const CLIPPED = 1 << 10;
const HELVETICA = 42;
const STYLE = {
  fLineColor: 1,
  fLineStyle: 1,
  fLineWidth: 1,
  fFillStyle: 1001,
  fMarkerColor: 1,
  fMarkerStyle: 20,
  fMarkerSize: 1,
};
const AXIS_STYLE = {
  ...{ fNdivisions: 510, fAxisColor: 1, fTickLength: 0.03 },
  ...{ fLabelColor: 1, fLabelFont: HELVETICA, fLabelOffset: 0.005, fLabelSize: 0.035 },
  ...{ fTitleColor: 1, fTitleFont: HELVETICA, fTitleOffset: 1, fTitleSize: 0.035 },
};

const COMMANDS = new Map([
  ...Array.from(SYMBOLS, ([name, symbol]) => [symbol, `#${name}`] as const),
  ...Object.entries({ "²": "^{2}", "³": "^{3}", "–": "-", "−": "-" }),
]);

/** ROOT draws only ASCII, and has commands for the rest. */
export function rootText(text: string): string {
  return printable(text).replace(/\P{ASCII}/gu, (symbol) => COMMANDS.get(symbol) ?? symbol);
}

export function cellsIn(axes: readonly Axis[]): number {
  return axes.reduce((count, { edges }) => count * (edges.length + 1), 1);
}

/** Errors are always stored, or a reader would take the root of each value for one. `quantity` names the axis after the last. */
export function histogram(
  { axes, cells }: Grid,
  quantity: string,
  values: readonly number[],
  variances?: readonly number[],
): RootObject {
  const [fArray, fSumw2] = [values, variances].map((numbers) => {
    const all = new Float64Array(cellsIn(axes));
    numbers?.forEach((number, k) => (all[cells[k]] = number));
    return all;
  });
  const [fXaxis, fYaxis, fZaxis] = ["xaxis", "yaxis", "zaxis"].map((name, a) =>
    axisOf(name, axes.at(a) ?? { title: a === axes.length ? quantity : "", edges: [0, 1] }),
  );
  return {
    className: `TH${axes.length}D`,
    members: {
      ...STYLE,
      ...{ fXaxis, fYaxis, fZaxis, fArray, fSumw2, fNcells: fArray.length },
      ...{ fMinimum: UNSET, fMaximum: UNSET, fBarWidth: 1000, fScalefactor: 1, fStatOverflows: 2 },
      fBits: ALIVE | NO_STATISTICS_BOX,
      // With entries but no sums, ROOT works out the sums from the bins.
      fEntries: cells.length,
      fOption: [variances ? "E" : "HIST", "COLZ", "BOX2"][axes.length - 1],
    },
  };
}

function axisOf(fName: string, { title, edges, labels }: Axis): RootObject {
  return {
    className: "TAxis",
    members: {
      ...AXIS_STYLE,
      ...{ fName, fTitle: rootText(title), fNbins: edges.length - 1, fXmin: edges[0], fXmax: edges.at(-1) },
      fXbins: edges.every((edge, k) => edge === edges[0] + k) ? [] : edges,
      fLabels: labels?.map((label, k) => textObject(rootText(label), k + 1)),
    },
  };
}

/** A bin's label has the number of its bin as its `fUniqueID`. */
export function textObject(fString: string, fUniqueID = 0): RootObject {
  return { className: "TObjString", members: { fString, fUniqueID } };
}

export function graph(points: readonly Point[]): RootObject {
  const [fX, fY, fEXlow, fEXhigh, fEYlow, fEYhigh] = (["x", "y", "left", "right", "down", "up"] as const).map(
    (part) => points.map((point) => point[part]),
  );
  // ROOT cannot choose a range for what is not finite.
  const ends = points.flatMap(({ y, down, up }) => [y - down, y, y + up]);
  const finite = ends.filter(Number.isFinite).sort((one, other) => one - other);
  const [least = 0, most = 0] = [finite.at(0), finite.at(-1)];
  const margin = (most - least || Math.abs(most) || 1) / 10;
  const [fMinimum, fMaximum] = finite.length < ends.length ? [least - margin, most + margin] : [UNSET, UNSET];
  return {
    className: "TGraphAsymmErrors",
    members: {
      ...STYLE,
      ...{ fX, fY, fEXlow, fEXhigh, fEYlow, fEYhigh, fMinimum, fMaximum },
      ...{ fBits: ALIVE | CLIPPED, fNpoints: points.length, fFunctions: [] },
    },
  };
}
