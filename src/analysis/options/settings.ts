import { InputError } from "../../errors.js";
import type { HistogramSource } from "../../histogram/types.js";
import type { MethodName } from "../../intervals/types.js";
import { parseLevel } from "../../linear/level.js";
import { schemaOf } from "../../linear/value-schemas.js";
import { lazy } from "../../memoised.js";
import { isNonNegative } from "../../solver/shapes.js";
import { checkDistinct, distinct, refuseBoth, validated } from "../../validation.js";
import { listed } from "../../wording.js";
import { blinded } from "./blinded.js";
import { isByAxis } from "./by-axis.js";
import { composed } from "./composed.js";
import { refuseForeignMethod } from "./foreign-methods.js";
import { LIBRARY_KEYS } from "./schema.js";
import type { ByAxis, CoverageOptions, FakeModel, Relative, ShapeName, Systematic } from "./types.js";
import { BEND_ADVICE } from "./usual-bend.js";

/** The options, checked, with one spelling for each. */
export interface Settings extends CoverageOptions {
  method: MethodName[];
  /** Of the only axis. With several, it says only whether the spectrum is non-negative. */
  shape: ShapeName[];
  shapeByAxis?: ByAxis<ShapeName[]>;
  level: number;
  ratioBend?: number | number[];
  fakes: FakeModel;
  fakesUncertainty?: number;
  /** The names of the bins of the only truth axis, where the inputs have any. */
  truthLabels?: readonly string[];
}

const schema = lazy(() => schemaOf(LIBRARY_KEYS));

export function checkKeys(options: CoverageOptions<HistogramSource>): CoverageOptions<HistogramSource> {
  refuseForeignMethod((options as Partial<CoverageOptions> | undefined)?.method);
  return validated(schema(), options, "The analysis") as CoverageOptions<HistogramSource>;
}

export function settle(options: CoverageOptions<HistogramSource>): Settings {
  const checked = composed(blinded(checkKeys(options)));
  refuseBoth(checked, "efficiency", "generated");
  refuseBoth(checked, "acceptance", "reconstructed");
  refuseBoth(checked, "simulatedEvents", "events");
  refuseBoth(checked, "response", "events");
  refuseBoth(checked, "bins", "functionals");
  refuseBoth(checked, "variance", "covariance");
  refuseBoth(checked, "truthEdges", "truthBinning");
  refuseBoth(checked, "recoEdges", "recoBinning");
  checkSystematics(checked.systematics ?? []);
  const settings = {
    ...checked,
    method: distinct(checked.method ?? (checked.ratioBend === undefined ? ["po", "osb"] : ["bias-aware"])),
    ...shapesOf(checked),
    level: parseLevel(checked.level),
    ratioBend: bendOf(checked),
    fakes: checked.fakes ?? "local",
    fakesUncertainty: shareOf(checked.fakesUncertainty),
  };
  if (settings.density && settings.functionals)
    throw new InputError(
      "density needs bins, since functionals have no width. Divide the weights by it instead.",
    );
  if (settings.luminosityUnit && !settings.luminosity && !settings.normalize)
    throw new InputError(
      `luminosityUnit is given without luminosity. Give the integrated luminosity in ${settings.luminosityUnit}, or leave the unit out.`,
    );
  if (settings.normalize && settings.method.includes("minimax"))
    throw new InputError("minimax works for counts, and not for fractions. Leave out minimax or normalize.");
  return settings;
}

export function shareOf(relative: Relative = 0): number {
  return typeof relative === "number" ? relative : Number(relative.trim().replace(/\s*%/, "e-2"));
}

function checkSystematics(systematics: readonly Systematic[]): void {
  checkDistinct("systematics", systematics);
  systematics.forEach((systematic, k) => {
    const { name, up, down, covariance, relative, mode, universes } = systematic;
    const refusal = (fault: string): InputError => new InputError(`systematics[${k}] (${name}) ${fault}`);
    const forms = (["up", "covariance", "universes", "normalization"] as const).filter(
      (key) => systematic[key] !== undefined,
    );
    if (down && !up) throw refusal("has down but no up. Give a single side as up.");
    if (forms.length === 0)
      throw refusal("says nothing of its effect. Give one of up, covariance, universes and normalization.");
    if (forms.length > 1)
      throw refusal(`has ${listed(forms)}. Give one of them, and make the others systematics of their own.`);
    if (mode && !up && !universes) throw refusal("has mode, which goes with up and down. Leave it out.");
    if (systematic.combine && !universes)
      throw refusal("has combine, which goes with universes. Leave it out.");
    if (relative !== undefined && !covariance)
      throw refusal("has relative, which goes with covariance. Leave it out.");
  });
}

function bendOf({ ratioBend, bendScale, method, truth }: CoverageOptions): number | number[] | undefined {
  if (ratioBend === undefined) {
    const needing = [method].flat().includes("bias-aware")
      ? "The method bias-aware"
      : bendScale !== undefined
        ? "bendScale"
        : truth === "worst"
          ? "truth: worst"
          : undefined;
    if (!needing) return undefined;
    throw new InputError(
      `${needing} needs ratioBend: how far truth / simulation may bend over a wide bin. ${BEND_ADVICE}`,
    );
  }
  const values = [ratioBend].flat().map(shareOf);
  if (values.length === 0 || values.some((value) => !(value >= 1e-12 && value <= 1e12)))
    throw new InputError(
      "ratioBend must be a positive share, such as 0.1 or 10%. For a ratio that is all but straight, give a tiny one.",
    );
  return values.length === 1 ? values[0] : values;
}

function shapesOf({ shape = "nonnegative" }: CoverageOptions): Pick<Settings, "shape" | "shapeByAxis"> {
  if (!isByAxis<ShapeName | readonly ShapeName[]>(shape)) return { shape: distinct(shape) };
  const shapeByAxis = Object.fromEntries(
    Object.entries(shape).map(([name, shapes]) => [name, distinct(shapes)]),
  );
  return { shape: [isNonNegative(Object.values(shapeByAxis).flat()) ? "nonnegative" : "none"], shapeByAxis };
}

/** That of the only axis. */
export function unitOf({ unit }: Settings): string | undefined {
  return typeof unit === "string" ? unit : undefined;
}
