import { ABSENT, Histograms } from "./histograms.js";

/** The value of a key that takes one for each axis. */
export const byAxis = (along, across) => ({ a: along, b: across });

const axesOf = (along, across) =>
  Object.entries(byAxis(along, across)).map(([name, edges]) => ({ name, bins: edges.length - 1, edges }));

/** What makes a list of values a histogram of the reco bins, on one axis or two. */
export function recoBinning({ recoEdges, across }) {
  return across ? { axes: axesOf(recoEdges, across.recoEdges) } : { edges: recoEdges };
}

/** The place of a cell among those of two axes, flow bins included. `edges` are those of the first. */
export function gridSlot(edges, slot, slotAcross) {
  return slot === ABSENT || slotAcross === ABSENT ? ABSENT : slot + (edges.length + 1) * slotAcross;
}

function keptSlots([along, across], flow) {
  const slotsOf = ({ bins }) => Array.from({ length: flow ? bins + 2 : bins }, (_, k) => (flow ? k : k + 1));
  return slotsOf(across).flatMap((row) => slotsOf(along).map((slot) => gridSlot(along.edges, slot, row)));
}

/** `Histograms` of two axes, filled by `gridSlot`. */
export class GridHistograms extends Histograms {
  constructor(axes) {
    const [truthAxes, recoAxes] = ["truthEdges", "recoEdges"].map((key) =>
      axesOf(axes[key], axes.across[key]),
    );
    super(axes, keptSlots(truthAxes, true).length, keptSlots(recoAxes, true).length);
    this.truthAxes = truthAxes;
    this.recoAxes = recoAxes;
  }

  keys({ flow = false } = {}) {
    const [truthSlots, recoSlots] = [this.truthAxes, this.recoAxes].map((axes) => keptSlots(axes, flow));
    const histogram = (axes, listOf) => ({
      values: listOf("values"),
      variances: listOf("variances"),
      axes,
      flow,
    });
    return {
      response: histogram([...this.recoAxes, ...this.truthAxes], (field) =>
        truthSlots.flatMap((j) => recoSlots.map((i) => this.rows[i][field][j])),
      ),
      generated: histogram(this.truthAxes, (field) => truthSlots.map((j) => this.generated[field][j])),
      reconstructed: histogram(this.recoAxes, (field) => recoSlots.map((i) => this.reconstructed[field][i])),
    };
  }
}
