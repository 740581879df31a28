import type { Mixture } from "../../intervals/model.js";

/** Designs on a fixed grid of the data's size, so that data sets of about one size share all that is solved for it. */
export class DesignGrid<Design> {
  private kept: { step: number; weights: Float64Array; design: Design }[] = [];

  /** A design depends on the factor that takes the prior to the data's total, and on the weight of an event in each reco bin. */
  constructor(
    /** A factor that is on the grid. */
    private readonly unit: number,
    private readonly stepsToDouble: number,
    private readonly mostKept: number,
    private readonly make: (scale: number, weights: Float64Array) => Design,
  ) {}

  /** The weights are rounded to the grid too. */
  nearest(scale: number, weights: Float64Array): Design {
    const rounded = weights.every((weight) => weight === 1)
      ? weights
      : weights.map((weight) => this.scaleAt(Math.round(this.placeOf(weight))));
    return this.at(Math.round(this.placeOf(scale / this.unit)), rounded);
  }

  /** The designs on either side, each with its share in a straight line between them. */
  around(scale: number, weights: Float64Array): Mixture<Design> {
    const place = this.placeOf(scale / this.unit);
    const step = Math.floor(place);
    const share = place - step;
    const below = { design: this.at(step, weights), share: 1 - share };
    return share > 0 ? [below, { design: this.at(step + 1, weights), share }] : [below];
  }

  private at(step: number, weights: Float64Array): Design {
    let found = this.kept.find(
      (one) => one.step === step && one.weights.every((weight, i) => weight === weights[i]),
    );
    if (!found) {
      found = { step, weights, design: this.make(this.unit * this.scaleAt(step), weights) };
      this.kept = [found, ...this.kept.slice(0, this.mostKept - 1)];
    }
    return found.design;
  }

  private placeOf(scale: number): number {
    return this.stepsToDouble * Math.log2(scale);
  }

  private scaleAt(step: number): number {
    return 2 ** (step / this.stepsToDouble);
  }
}
