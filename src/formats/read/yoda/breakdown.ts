import { InputError } from "../../../errors.js";
import { LIMITS } from "../../../limits.js";
import { numberIn } from "../json/arrays.js";
import { isObject } from "../json/parse.js";
import type { PublishedError } from "../published-errors.js";
import { checkTextSize } from "../whole-text.js";
import { yamlDocuments } from "../yaml.js";
import type { Block } from "./blocks.js";

/** The sources of each point's error, which YODA 1 keeps as YAML in an annotation: `{0: {stat: {dn: -3, up: 3}}}`. */
export function breakdownOf({ keys }: Block, where: string): (point: number) => PublishedError[] {
  const what = `The ErrorBreakdown of ${where}`;
  const text = keys.get("ErrorBreakdown") ?? "";
  checkTextSize(text.length, LIMITS.hepdataBytes, what);
  const [written] = yamlDocuments(text, what);
  // Some writers quote it whole.
  const [points] = typeof written === "string" ? yamlDocuments(written, what) : [written];
  const garbled = (): never => {
    throw new InputError(
      `${what} does not give each point its errors as {label: {dn, up}}. Mend it, or delete it.`,
    );
  };
  if (points === undefined || points === null) return () => [];
  if (typeof points !== "object") return garbled();
  return (point) => {
    const sources = (Array.isArray(points) ? points[point] : points[point]) ?? {};
    return Object.entries(isObject(sources) ? sources : garbled()).map(([label, sides]) => {
      const { dn, up } = isObject(sides) ? sides : garbled();
      return { label, down: numberIn(dn) ?? garbled(), up: numberIn(up) ?? garbled() };
    });
  };
}
