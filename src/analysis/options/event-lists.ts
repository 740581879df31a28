type Keys = Record<string, unknown>;

/** The bins that a list of events goes into. Simulated events have both. */
export type ListLevel = "truth" | "reco" | "both";

const LEVELS: Record<string, ListLevel> = {
  events: "both",
  data: "reco",
  reconstructed: "reco",
  generated: "truth",
  prior: "truth",
};
const LIST_KEYS = ["values", "weight", "selection", "missing", "from", "read", "unselected"];

/** The key of the values at each level of a list, and that of their selection. */
export const SELECTIONS = { values: "selection", truth: "truthSelection", reco: "recoSelection" } as const;
export type LevelName = keyof typeof SELECTIONS;

/** What a side may replace in the nominal events, besides their weights. */
export const LEVEL_KEYS = ["truth", "reco", "truthSelection", "recoSelection"] as const;
export const WEIGHT_KEYS = ["weight", "recoWeight"] as const;

/** Whether something has the keys of a list of events at one level, and no others. */
export function hasListKeys(value: unknown): boolean {
  return (
    isKeyed(value) &&
    !("length" in value) &&
    "values" in value &&
    Object.keys(value).every((key) => LIST_KEYS.includes(key))
  );
}

function isKeyed(value: unknown): value is Keys {
  return typeof value === "object" && value !== null;
}

/** The keys of an analysis with each side of its systematics replaced. */
export function mapSides<Options extends object>(
  options: Options,
  change: (side: Keys, key: string) => Keys,
): Options {
  const { systematics } = options as { systematics?: Keys[] };
  if (!systematics) return options;
  const changed = systematics.map((systematic, k) => {
    const result = { ...systematic };
    for (const name of ["up", "down"])
      if (isKeyed(result[name])) result[name] = change(result[name], `systematics[${k}].${name}`);
    const { universes } = systematic;
    if (Array.isArray(universes) && isKeyed(universes[0]) && !("length" in universes[0]))
      result.universes = (universes as Keys[]).map((side, u) =>
        change(side, `systematics[${k}].universes[${u}]`),
      );
    return result;
  });
  return { ...options, systematics: changed };
}

export function sidesOf(options: object): Keys[] {
  const sides: Keys[] = [];
  mapSides(options, (side) => (sides.push(side), side));
  return sides;
}

/** The keys of an analysis with each list of events replaced. */
export function mapEventLists<Options extends object>(
  options: Options,
  change: (list: Keys, key: string, level: ListLevel) => object,
): Options {
  const within = (keys: Keys, prefix: string): Keys => {
    const result = { ...keys };
    for (const [name, level] of Object.entries(LEVELS))
      if (level === "both" ? isKeyed(keys[name]) && !("source" in keys[name]) : hasListKeys(keys[name]))
        result[name] = change(keys[name] as Keys, prefix + name, level);
    if (keys.backgrounds)
      result.backgrounds = (keys.backgrounds as Keys[]).map((one, k) =>
        hasListKeys(one.source)
          ? { ...one, source: change(one.source as Keys, `${prefix}backgrounds[${k}].source`, "reco") }
          : one,
      );
    return result;
  };
  return mapSides(within(options as Keys, ""), (side, key) => within(side, `${key}.`)) as Options;
}
