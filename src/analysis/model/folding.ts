import type { Columns } from "../../numerics/columns.js";
import { keptIfLasting } from "../../numerics/lasting.js";
import { timesEach } from "../../numerics/products.js";
import { addAt, dot, plus, sum, times } from "../../numerics/vector.js";
import type { Simulation } from "./simulation.js";
import type { FakeModel } from "../options/types.js";

/** What turns a spectrum into expected reco counts: a simulation with its fakes, and a background. */
export class Folding {
  /** The response, with the fakes that follow the local signal. */
  readonly K: Columns;
  /** Reconstructed over matched events, in the reco bins whose fakes follow the local signal. Elsewhere 1. */
  readonly rowFactors: Float64Array;
  /** The fakes that follow the total: those of each reco bin, for each event of Kλ in all of them. */
  readonly fakeShares: Float64Array;
  /** With the fakes that are fixed. */
  readonly background: Float64Array;
  /** The simulated events of each reco bin that are not fakes. */
  readonly matched: Float64Array;
  private readonly folded = keptIfLasting((spectra) => timesEach(this.K, spectra));

  constructor(
    readonly simulation: Simulation,
    readonly fakeModel: FakeModel,
    readonly givenBackground: Float64Array,
  ) {
    const fakes = simulation.migration.fakes.values;
    const matched = (this.matched = simulation.migration.cells.values.rowSums());
    this.rowFactors = fakes.map((count, i) => (this.isLocal(i) ? 1 + count / matched[i] : 1));
    this.K = this.rowFactors.every((factor) => factor === 1)
      ? simulation.K
      : simulation.K.withRowsScaled(this.rowFactors);
    const total = dot(matched, this.rowFactors);
    this.fakeShares = fakes.map((count, i) => (fakeModel === "fixed" || this.isLocal(i) ? 0 : count / total));
    this.background = fakeModel === "fixed" ? plus(givenBackground, fakes) : givenBackground;
  }

  /** Where a reco bin has no signal to follow, its fakes follow the total. */
  isLocal(bin: number): boolean {
    const matched = this.matched[bin];
    return (
      this.fakeModel === "local" && matched > 0 && matched + this.simulation.migration.fakes.values[bin] > 0
    );
  }

  get hasFakes(): boolean {
    return this.simulation.migration.fakes.values.some((count) => count !== 0);
  }

  predict(spectrum: Float64Array): Float64Array {
    const [signal] = this.folded([spectrum]);
    const counts = plus(signal, this.background);
    addAt(counts, 0, this.fakeShares, 0, counts.length, sum(signal));
    return counts;
  }

  /** The same without the background. */
  signal(spectrum: Float64Array): Float64Array {
    const signal = this.K.times(spectrum);
    return plus(signal, this.fakeShares, sum(signal));
  }

  /** What a simulated fake of each reco bin stands for, where this is the spectrum. */
  fakeScales(spectrum: Float64Array): Float64Array {
    return this.scalesFor(this.simulation.K.times(spectrum));
  }

  /** The same, where this is the reco histogram without fakes. */
  scalesFor(signal: Float64Array): Float64Array {
    if (this.fakeModel === "fixed") return new Float64Array(signal.length).fill(1);
    const overall = dot(signal, this.rowFactors) / dot(this.matched, this.rowFactors);
    return signal.map((count, i) => (this.isLocal(i) ? count / this.matched[i] : overall));
  }

  fakesAt(spectrum: Float64Array): Float64Array {
    return times(this.simulation.migration.fakes.values, this.fakeScales(spectrum));
  }
}
