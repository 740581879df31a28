/** What the plans have worked out from some entries, so that none does it again. It is known by what it is made of. */
export class Worked {
  private readonly known = new Map<string, unknown>();
  private readonly numbers = new Map<unknown, number>();

  once<Value>(ingredients: readonly unknown[], work: () => Value): Value {
    const numberOf = (one: unknown): number =>
      this.numbers.get(one) ?? this.numbers.set(one, this.numbers.size).size - 1;
    const key = ingredients.map(numberOf).join();
    if (!this.known.has(key)) this.known.set(key, work());
    return this.known.get(key) as Value;
  }
}
