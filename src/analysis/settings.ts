import { InputError } from "../errors.js";
import type { MethodName } from "../intervals/types.js";
import { lazy } from "../memoised.js";
import { parseLevel } from "./level.js";
import type { CoverageOptions, ShapeName } from "./options.js";
import { LIBRARY_KEYS, schemaOf } from "./schema.js";
import { validated } from "./validation.js";

/** The options, checked, with one spelling for each. */
export interface Settings extends CoverageOptions {
  method: MethodName[];
  shape: ShapeName[];
  level: number;
}

const schema = lazy(() => schemaOf(LIBRARY_KEYS));

export function settle(options: CoverageOptions): Settings {
  const checked = validated(schema(), options, "The analysis") as CoverageOptions;
  refuseBoth(checked, "response", "events");
  refuseBoth(checked, "bins", "functionals");
  refuseBoth(checked, "variance", "covariance");
  const settings = {
    ...checked,
    method: distinct(checked.method ?? ["po", "osb"]),
    shape: distinct(checked.shape ?? "nonnegative"),
    level: parseLevel(checked.level),
  };
  if (settings.density && settings.functionals)
    throw new InputError(
      "density needs bins, since functionals have no width. Divide the weights by it instead.",
    );
  if (settings.normalize && settings.method.includes("minimax"))
    throw new InputError(
      "minimax bounds a linear quantity, and a fraction is not one. Leave out minimax or normalize.",
    );
  return settings;
}

export function refuseBoth<Options extends object>(
  options: Options,
  one: keyof Options & string,
  other: keyof Options & string,
): void {
  if (options[one] !== undefined && options[other] !== undefined)
    throw new InputError(`Both ${one} and ${other} are given. Leave one out.`);
}

export function distinct<Word extends string>(words: Word | readonly Word[]): Word[] {
  return typeof words === "string" ? [words] : [...new Set(words)];
}
