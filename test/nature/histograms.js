import { slotOf } from "./world.js";

/** The truth slot of a fake, and the reco slot of a miss. */
export const ABSENT = -1;

function emptyHistogram(slots) {
  return { values: Array(slots).fill(0), variances: Array(slots).fill(0) };
}

/** The three histograms that an analyst fills, with flow bins. Reco is on the response's x axis. */
export class Histograms {
  constructor(
    { truthEdges, recoEdges },
    truthSlots = truthEdges.length + 1,
    recoSlots = recoEdges.length + 1,
  ) {
    this.truthEdges = truthEdges;
    this.recoEdges = recoEdges;
    this.generated = emptyHistogram(truthSlots);
    this.reconstructed = emptyHistogram(recoSlots);
    this.rows = this.reconstructed.values.map(() => emptyHistogram(truthSlots));
  }

  addEvent(truth, reco, weight) {
    const truthSlot = Number.isNaN(truth) ? ABSENT : slotOf(this.truthEdges, truth);
    const recoSlot = Number.isNaN(reco) ? ABSENT : slotOf(this.recoEdges, reco);
    this.add(truthSlot, recoSlot, weight, weight * weight);
  }

  add(truthSlot, recoSlot, weights, squares) {
    if (truthSlot !== ABSENT) fill(this.generated, truthSlot, weights, squares);
    if (recoSlot === ABSENT) return;
    fill(this.reconstructed, recoSlot, weights, squares);
    if (truthSlot !== ABSENT) fill(this.rows[recoSlot], truthSlot, weights, squares);
  }

  /** As keys of an analysis. Without `flow`, events from outside the axis show in `reconstructed` alone. */
  keys({ flow = false } = {}) {
    const kept = (slots) => (flow ? slots : slots.slice(1, -1));
    const cells = (field) => kept(this.rows).map((row) => kept(row[field]));
    const oneAxis = ({ values, variances }, edges) => ({
      values: kept(values),
      variances: kept(variances),
      edges,
      flow,
    });
    return {
      response: {
        values: cells("values"),
        variances: cells("variances"),
        xEdges: this.recoEdges,
        yEdges: this.truthEdges,
        flow,
      },
      generated: oneAxis(this.generated, this.truthEdges),
      reconstructed: oneAxis(this.reconstructed, this.recoEdges),
    };
  }
}

function fill(histogram, slot, weights, squares) {
  histogram.values[slot] += weights;
  histogram.variances[slot] += squares;
}
