import { logFactorial, randomStream } from "./random.js";

/** The chance of so many misses or more, if the intervals cover at exactly the level. */
export function chanceOfMisses(misses, toys, level) {
  let chance = 0;
  for (let k = misses; k <= toys; k++) {
    const ways = logFactorial(toys) - logFactorial(k) - logFactorial(toys - k);
    chance += Math.exp(ways + k * Math.log(1 - level) + (toys - k) * Math.log(level));
  }
  return Math.min(1, chance);
}

/** The codes of a result's warnings that disown its intervals. */
export function cautionsOf({ warnings }) {
  return [...new Set(warnings.filter(({ severity }) => severity !== "note").map(({ code }) => code))];
}

/** Counts how one method does on repeats of an experiment. A toy depends on the seed and its number alone. */
export class Tally {
  toys = 0;
  /** Toys with a `caution` or an `invalid` warning, or with an error in place of a result. */
  warned = 0;
  /** How many toys had each such warning, and each error. */
  warnings = new Map();
  errors = new Map();

  constructor(unfold, { truth, draw }, { seed, method, ...keys }) {
    this.truth = truth;
    this.method = method;
    this.analyse = (toy) => unfold({ ...draw(randomStream(seed, toy)), diagnostics: false, method, ...keys });
    this.misses = truth.map(() => 0);
    this.unwarnedMisses = truth.map(() => 0);
    this.relativeHalfWidths = truth.map(() => []);
  }

  runTo(toys) {
    while (this.toys < toys) {
      const { intervals, warned } = this.#outcome(this.toys++);
      if (warned) this.warned++;
      this.truth.forEach((value, bin) => {
        const { lower, upper, status } = intervals[bin];
        const exists = status !== "empty";
        this.relativeHalfWidths[bin].push(exists ? (upper - lower) / (2 * value) : 0);
        if (exists && lower <= value && value <= upper) return;
        this.misses[bin]++;
        if (!warned) this.unwarnedMisses[bin]++;
      });
    }
    return this;
  }

  get coverage() {
    return this.misses.map((misses) => 1 - misses / this.toys);
  }

  /** The median of each bin's half-width over its truth. */
  get halfWidths() {
    return this.relativeHalfWidths.map((widths) => widths.toSorted((a, b) => a - b)[widths.length >> 1]);
  }

  #outcome(toy) {
    const count = (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1);
    try {
      const result = this.analyse(toy);
      const codes = cautionsOf(result);
      for (const code of codes) count(this.warnings, code);
      return { intervals: result.methods[this.method].intervals, warned: codes.length > 0 };
    } catch (error) {
      count(this.errors, `${error.name}: ${error.message}`);
      return { intervals: this.truth.map(() => ({ status: "empty" })), warned: true };
    }
  }
}
