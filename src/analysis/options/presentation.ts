import * as z from "zod/mini";
import { flagSchema, oneOf, textSchema } from "../../linear/value-schemas.js";
import { keyed, mustBe } from "../../validation.js";

export const EXPERIMENTS = ["ATLAS", "CMS", "ALICE", "LHCb"] as const;

const notARange = mustBe("two numbers of which the first is the smaller, such as [0.5, 1.5]");
const rangeSchema = z.array(z.number(notARange), notARange).check(
  z.length(2, notARange),
  z.refine(([low, high]) => low < high && high - low < 1e200, notARange),
);

const PIXELS_PER: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 96 / 72,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
};
const [LEAST_PIXELS, MOST_PIXELS] = [240, 4000];

/** Of a length such as 600 or "8.6cm". NaN where it is none. */
export function pixelsOf(length: number | string): number {
  const [, digits, unit = ""] = /^\s*([\d.]+)\s*(px|pt|mm|cm|in)?\s*$/.exec(String(length)) ?? [];
  return Math.round(Number(digits) * PIXELS_PER[unit]);
}

const notASize = mustBe(
  `a width and a height, each from ${LEAST_PIXELS} to ${MOST_PIXELS} pixels or with a unit, such as [600, 600] or [12cm, 10cm]`,
);
const sizeSchema = z.array(z.union([z.number(), z.string()], notASize), notASize).check(
  z.length(2, notASize),
  z.refine(
    (size) => size.map(pixelsOf).every((side) => side >= LEAST_PIXELS && side <= MOST_PIXELS),
    notASize,
  ),
);

export const figureSchema = keyed({
  style: z.optional(oneOf("annotated", "publication")),
  experiment: z.optional(oneOf(...EXPERIMENTS)),
  label: z.optional(textSchema),
  conditions: z.optional(textSchema),
  text: z.optional(z.union([textSchema, z.array(textSchema)], mustBe("text, or a list of lines"))),
  yLabel: z.optional(textSchema),
  logX: z.optional(flagSchema),
  yRange: z.optional(rangeSchema),
  ratioRange: z.optional(rangeSchema),
  size: z.optional(sizeSchema),
  slices: z.optional(oneOf("panels", "overlaid")),
});

const notAColor = mustBe("a colour in quotes, such as '#d55e00', or a plain name such as red");
const COLOR =
  /^(#([\da-fA-F]{3}){1,2}|black|gr[ae]y|red|orange|gold|green|teal|cyan|blue|navy|purple|violet|magenta|pink|brown)$/;
export const colorSchema = z.string(notAColor).check(z.regex(COLOR, notAColor));

const BARN = "((?:[afpnuµμm]|#mu)?b)";
const INVERSE_BARN = new RegExp(`^(?:${BARN} ?(?:\\^?[-−]1|\\^\\{[-−]1\\}|⁻¹)|1?/${BARN})$`);

const notAUnit = mustBe("an inverse cross section, such as fb^-1, pb^-1 or nb^-1");
export const luminosityUnitSchema = z.string(notAUnit).check(z.regex(INVERSE_BARN, notAUnit));

/** "fb", for a luminosity in fb^-1, fb^{-1} or 1/fb. */
export function barnOf(luminosityUnit: string): string | undefined {
  const [, power, fraction] = (INVERSE_BARN.exec(luminosityUnit) ?? []) as (string | undefined)[];
  return (power ?? fraction)?.replace(/^(u|µ|#mu)/, "μ");
}
