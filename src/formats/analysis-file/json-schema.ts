import * as z from "zod/mini";
import { schemaOf } from "../../linear/value-schemas.js";
import { measurementKeys } from "../../measurements/keys.js";
import { OWN_KEYS } from "./keys.js";

/** For editors. It is made at build time, so that no start loads its writer. */
export function analysisJsonSchema(): object {
  return {
    title: "widebin analysis",
    ...z.toJSONSchema(
      schemaOf({ ...OWN_KEYS, ...measurementKeys(z.union([z.string(), schemaOf(OWN_KEYS)])) }),
      {
        io: "input",
        target: "draft-7",
        reused: "ref",
      },
    ),
  };
}
