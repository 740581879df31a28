/** The parser recurses. */
const LONGEST = 500;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\*\*|\S/gi;

/** The value of numbers joined by + - * / and ^, with parentheses; or NaN for any other text. */
export function arithmeticValue(text: string): number {
  if (text.length > LONGEST) return NaN;
  const tokens: string[] = text.replaceAll("−", "-").replaceAll("×", "*").match(TOKEN) ?? [];
  let next = 0;
  const takes = (token: string): boolean => tokens[next] === token && ++next > 0;

  function sum(): number {
    let value = product();
    for (;;)
      if (takes("+")) value += product();
      else if (takes("-")) value -= product();
      else return value;
  }
  function product(): number {
    let value = signed();
    for (;;)
      if (takes("*")) value *= signed();
      else if (takes("/")) value /= signed();
      else return value;
  }
  function signed(): number {
    if (takes("-")) return -signed();
    if (takes("+")) return signed();
    const base = operand();
    // NaN ** 0 is 1.
    return (takes("^") || takes("**")) && !Number.isNaN(base) ? base ** signed() : base;
  }
  function operand(): number {
    if (!takes("(")) return Number(tokens[next++]);
    const value = sum();
    return takes(")") ? value : NaN;
  }

  const value = sum();
  return next === tokens.length ? value : NaN;
}
