import type { Kernels } from "../../numerics/kernels.js";
import { at, type Scratch, Workspace } from "../../numerics/workspace.js";
import { type Generators, padded } from "./generators.js";

/** The active set's arrays, as kernels/active-set/layout.ts divides them. They last until another workspace is claimed. */
export class Storage {
  readonly kernels: Kernels;
  /** One entry for each generator. */
  readonly costs: Float64Array;
  readonly coefficients: Float64Array;
  readonly multipliers: Float64Array;
  /** The dual point. */
  readonly w: Float64Array;
  /** All that it takes to return to a face. */
  readonly face: Scratch;

  private readonly workspace: Workspace<"B" | "panels" | "perGenerator" | "face" | "perBin">;
  private readonly capacity: number;

  constructor(
    private readonly generators: Generators,
    private readonly y: Float64Array,
  ) {
    const height = padded(y.length);
    const count = padded(generators.count);
    const capacity = (this.capacity = Math.min(height, count));
    this.workspace = new Workspace({
      B: generators.length,
      panels: generators.panels.length,
      perGenerator: 7 * count,
      face: height * (height + 7) + capacity * capacity,
      perBin: 7 * height,
    });
    const { perGenerator, face, perBin } = this.workspace.arrays;
    const vector = (k: number): Float64Array =>
      perGenerator.subarray(k * count, k * count + generators.count);
    this.kernels = this.workspace.kernels;
    this.costs = vector(1);
    this.coefficients = vector(2);
    this.multipliers = vector(3);
    this.w = perBin.subarray(0, y.length);
    this.face = face;
  }

  /** Makes the arrays this problem's again. */
  claim(): void {
    if (!this.workspace.claim()) return;
    const { kernels, generators } = this;
    const { B, panels, perGenerator, face, perBin } = this.workspace.arrays;
    perGenerator.fill(0);
    perBin.fill(0);
    generators.pack(B, perGenerator);
    panels.set(generators.panels);
    kernels.placeGenerators(padded(generators.count), at(B), at(panels), at(perGenerator));
    kernels.placeFace(this.y.length, this.capacity, at(face), at(perBin));
  }

  /** Starts a fit from the generators that have coefficients, in their order. */
  startFit(): void {
    this.costs.fill(0);
    this.face.fill(0);
    this.face.set(this.y, padded(this.y.length) ** 2);
    this.kernels.startFit();
  }
}
