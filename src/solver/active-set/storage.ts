import type { Kernels } from "../../numerics/kernels.js";
import { at, type Scratch, Workspace } from "../../numerics/workspace.js";
import { type Generators, padded, PANEL_WIDTH, type Window } from "./generators.js";

/** The active set's arrays, as kernels/active-set/layout.ts divides them. They last until another workspace is claimed. */
export class Storage {
  readonly kernels: Kernels;
  /** One entry for each generator of the window. */
  readonly costs: Float64Array;
  readonly coefficients: Float64Array;
  readonly multipliers: Float64Array;
  /** The dual point. */
  readonly w: Float64Array;
  /** All that it takes to return to a face. */
  readonly face: Scratch;
  /** More steps than any walk takes that does not cycle. */
  readonly stepLimit: number;

  private readonly workspace: Workspace<"B" | "panels" | "perGenerator" | "face" | "perBin">;
  private readonly capacity: number;

  /** `y` has the window's rows alone. */
  constructor(
    private readonly generators: Generators,
    private readonly window: Window,
    private readonly y: Float64Array,
  ) {
    const n = window.columns.to - window.columns.from;
    const height = padded(y.length);
    const count = padded(n);
    const capacity = (this.capacity = Math.min(height, count));
    this.workspace = new Workspace({
      B: generators.lengthOf(window.columns),
      panels: (3 * count) / PANEL_WIDTH,
      perGenerator: 7 * count,
      face: height * (height + 7) + capacity * capacity,
      perBin: 7 * height,
    });
    const { perGenerator, face, perBin } = this.workspace.arrays;
    const vector = (k: number): Float64Array => perGenerator.subarray(k * count, k * count + n);
    this.kernels = this.workspace.kernels;
    this.costs = vector(1);
    this.coefficients = vector(2);
    this.multipliers = vector(3);
    this.w = perBin.subarray(0, y.length);
    this.face = face;
    this.stepLimit = 200 + 20 * (y.length + n);
  }

  /** Makes the arrays this problem's again. */
  claim(): void {
    if (!this.workspace.claim()) return;
    const { kernels } = this;
    const { B, panels, perGenerator, face, perBin } = this.workspace.arrays;
    perGenerator.fill(0);
    perBin.fill(0);
    this.generators.pack(this.window, B, panels, perGenerator);
    kernels.placeGenerators(padded(this.costs.length), at(B), at(panels), at(perGenerator));
    kernels.placeFace(this.y.length, this.capacity, at(face), at(perBin));
  }

  /** Factorises the face of the generators that have coefficients, in their order, and returns its size. */
  buildFace(): number {
    this.costs.fill(0);
    this.face.fill(0);
    this.face.set(this.y, padded(this.y.length) ** 2);
    return this.kernels.buildFace();
  }
}
