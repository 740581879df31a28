import * as z from "zod/mini";
import { InputError } from "../../errors.js";
import { isKeyed, splitKeys, type Whole, withCommon } from "../../measurements/keys.js";
import { mustBe } from "../../validation.js";
import { checkedKeys } from "./keys.js";
import { Reference } from "./reference.js";
import { withoutOverridden } from "./resolve.js";

type Keys = Record<string, unknown>;

/**
 * The checked keys of each measurement, with those of the top. All their sources start from the top's folder.
 * `parse` reads a measurement's own file.
 */
export async function checkedMeasurements(
  written: object,
  subject: string,
  parse: (path: string) => Promise<unknown>,
): Promise<Whole<Keys>> {
  const analysis = z.custom(
    (value) => isKeyed(value) || (typeof value === "string" && value !== ""),
    mustBe("an analysis: the path of its file, or its keys"),
  );
  const { whole, common } = splitKeys<Keys | string>(written, analysis, subject);
  checkedKeys(common, subject);
  const measurements: Record<string, Keys> = {};
  for (const [name, given] of Object.entries(whole.measurements)) {
    const where = typeof given === "string" ? given : `${subject}: measurements.${name}`;
    const own = typeof given === "string" ? await parse(given) : given;
    if (isKeyed(own) && "measurements" in own)
      throw new InputError(`${where} has measurements of its own. List them all in one file.`);
    checkedKeys(own, where);
    // Whether an entry is an expression depends on the events, which may be given at the other level.
    const withEvents = (keys: Keys): Keys => {
      const events = (own as Keys).events ?? ((own as Keys).response ? undefined : common.events);
      if (keys.events || !events) return checkedKeys(keys, where);
      const checked = checkedKeys({ ...keys, events }, where);
      delete checked.events;
      return checked;
    };
    const folder = typeof given === "string" ? given.replace(/[^\\/]*$/, "") : "";
    const keys = movedTo(folder, withEvents(own as Keys)) as Keys;
    const inherited = withEvents(common);
    const lists = Object.fromEntries(Object.entries(inherited).filter(([key]) => key in keys));
    measurements[name] = withCommon({ ...withoutOverridden(inherited, keys), ...lists }, keys);
  }
  return { ...whole, measurements };
}

/** Checked keys whose relative sources start with the folder. */
export function movedTo(folder: string, value: unknown): unknown {
  if (value instanceof Reference)
    return /^([a-z]:)?[\\/]|^~|^[a-z]+:\/\//i.test(value.source)
      ? value
      : new Reference(folder + value.source, value.purpose);
  if (folder === "" || typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((part) => movedTo(folder, part));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, movedTo(folder, part)]));
}
