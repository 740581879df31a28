import { isWide } from "../wide-integers.js";
import type { Separator } from "./lines.js";

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
const UPPER_E = 69;
const LOWER_E = 101;
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * Reads the wanted cells of a line of nothing but plain numbers, as most are, without cutting it into strings.
 * False for any other line, which is left to the full rules.
 */
export function readPlainRow(
  line: string,
  separator: Separator,
  takesPoint: boolean,
  isWanted: Uint8Array,
  row: Float64Array,
): boolean {
  const text = line + separator;
  const [divider, end] = [separator.charCodeAt(0), line.length];
  let at = 0;
  for (let column = 0; column < row.length; column++, at++) {
    while (at < end && text.charCodeAt(at) === SPACE) at++;
    if (at >= end) return false;
    const start = at;
    let code = text.charCodeAt(at);
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);

    let digits = 0;
    let whole = 0;
    let power = 0;
    for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at), digits++)
      whole = 10 * whole + (code - ZERO);
    if (code === POINT && takesPoint)
      for (
        code = text.charCodeAt(++at);
        code >= ZERO && code <= NINE;
        code = text.charCodeAt(++at), digits++, power--
      )
        whole = 10 * whole + (code - ZERO);
    if (digits === 0) return false;

    if (code === LOWER_E || code === UPPER_E) {
      code = text.charCodeAt(++at);
      const direction = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
      if (code < ZERO || code > NINE) return false;
      let exponent = 0;
      for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at))
        exponent = 10 * exponent + (code - ZERO);
      power += direction * exponent;
    }
    if (code !== divider) return false;
    if (!isWanted[column]) continue;

    // One product or quotient of two exact doubles is rounded as the decimal itself would be.
    if (isWide(whole) || Math.abs(power) >= POWERS.length) row[column] = Number(text.slice(start, at));
    else row[column] = sign * (power < 0 ? whole / POWERS[-power] : whole * POWERS[power]);
    if (isWide(row[column])) return false;
  }
  return at > end;
}
