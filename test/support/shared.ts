import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

const folder = fileURLToPath(new URL("../../../shared/data/", import.meta.url));

export const sharedPath = (name) => folder + name;

/** A suite that needs the outside reference data: skipped without them, except in CI, where it fails. */
export function describeWithShared(title, body) {
  if (existsSync(folder)) return describe(title, body);
  if (process.env.CI === "true")
    return it(title, () => {
      throw new Error(`The reference data are missing from ${folder}`);
    });
  console.warn(`Skipping "${title}": no reference data in ${folder}`);
  return it.skip(title, () => {});
}
