import { barnOf } from "../../analysis/options/presentation.js";
import type { Description } from "../../analysis/result/types.js";

type Measured = Pick<Description, "quantity" | "axes" | "variable" | "unit">;

/** The axes whose widths each bin was divided by. */
function differentialAxes({
  quantity,
  axes = [],
  variable,
  unit,
}: Measured): { variable: string; unit?: string }[] {
  if (!quantity.density) return [];
  if (axes.length < 2) return [{ variable: variable ?? "x", unit }];
  return axes.filter(({ name }) => quantity.along === undefined || name === quantity.along);
}

/** In brackets, where it is more than one symbol. */
function asFactor(text: string): string {
  return /[\s/+−-]/.test(text.replace(/\{[^{}]*\}/g, "")) ? `(${text})` : text;
}

/** "dσ/dp_{T}", "1/σ d²σ/dp_{T} d|y|", or with N where the quantity is no cross section. */
function quantitySymbol(result: Measured): string {
  const { normalize, luminosity, luminosityUnit } = result.quantity;
  const content = luminosityUnit ? "σ" : "N";
  const steps = differentialAxes(result).map(({ variable }) => `d${asFactor(variable)}`);
  if (steps.length === 0 && normalize) return `${content}/${content}_{total}`;
  const order = ["", "", "²", "³"][steps.length] ?? `^{${steps.length}}`;
  const derivative = steps.length > 0 ? `d${order}${content}/${steps.join(" ")}` : content;
  if (normalize) return `1/${content} ${derivative}`;
  return luminosity && !luminosityUnit ? `1/L ${derivative}` : derivative;
}

/** "fb/GeV", "1/GeV" or "events/GeV". Undefined for a pure number, and where the luminosity has no unit. */
export function quantityUnit(result: Measured): string | undefined {
  const { normalize, luminosity, luminosityUnit } = result.quantity;
  if (luminosity && !luminosityUnit) return undefined;
  const content = normalize ? undefined : luminosityUnit ? barnOf(luminosityUnit) : "events";
  const units = differentialAxes(result).flatMap(({ unit }) => unit ?? []);
  if (units.length === 0) return content;
  const isSquare = units.length === 2 && units[0] === units[1];
  return `${content ?? 1}/${isSquare ? `${asFactor(units[0])}²` : asFactor(units.join(" "))}`;
}

/** "dσ/dp_{T} [fb/GeV]". */
export function quantityFormula(result: Measured): string {
  const unit = quantityUnit(result);
  return unit ? `${quantitySymbol(result)} [${unit}]` : quantitySymbol(result);
}
