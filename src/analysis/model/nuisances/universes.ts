import type { NoiseTerms } from "../../../intervals/noise.js";
import type { Random } from "../../../numerics/random.js";
import { plus, scaled } from "../../../numerics/vector.js";
import type { Joining } from "../../inputs/response/joining.js";
import type { Universes } from "../../inputs/variations.js";
import type { Folding } from "../folding.js";
import { normalSum, type Source } from "./nuisance.js";
import { foldingOf } from "./variation.js";

/** With fewer universes than this for each reco bin, weights could cancel those drawn and not the source behind them. */
const ENOUGH_FOR_EACH_BIN = 5;

/** Draws of one source, which add the mean of δδᵀ. */
export class UniverseSource implements Source {
  readonly name: string;
  readonly group?: string;
  readonly kind = "systematic";
  readonly isExact = false;
  readonly variesResponse = true;
  readonly shiftNames = [];
  readonly foldings: Folding[];

  constructor(
    readonly universes: Universes,
    private readonly nominal: Folding,
    joining: Joining,
  ) {
    [this.name, this.group] = [universes.name, universes.group];
    this.foldings = universes.sides.map((side) => foldingOf(side, nominal, joining));
  }

  at(spectrum: Float64Array): { shifts: Float64Array[] } {
    return { shifts: this.shiftsOf((folding) => folding.predict(spectrum)) };
  }

  signalShifts(spectrum: Float64Array): Float64Array[] {
    return this.shiftsOf((folding) => folding.signal(spectrum));
  }

  steering(spectrum: Float64Array): NoiseTerms {
    return this.foldings.length >= ENOUGH_FOR_EACH_BIN * this.nominal.K.rows ? this.at(spectrum) : {};
  }

  draw(spectrum: Float64Array): (random: Random) => Float64Array {
    return normalSum(this.at(spectrum).shifts);
  }

  private shiftsOf(predict: (folding: Folding) => Float64Array): Float64Array[] {
    const [centre, weight] = [predict(this.nominal), 1 / Math.sqrt(this.foldings.length)];
    return this.foldings.map((folding) => scaled(plus(predict(folding), centre, -1), weight));
  }
}
