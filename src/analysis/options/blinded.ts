import { InputError } from "../../errors.js";
import { mapSides } from "./event-lists.js";

type Keys = Record<string, unknown>;

const OF_THE_DATA = ["data", "variance", "covariance", "replicas"];

/** With `expected`, the keys without all that tells of the data, so that none of it is read or shown. */
export function blinded<Options extends object>(options: Options): Options {
  const { expected, measurements } = options as { expected?: unknown; measurements?: Record<string, Keys> };
  const own = expected === true ? withoutData(options as Keys) : options;
  if (!measurements) return own as Options;
  const each = Object.entries(measurements).map(([name, keys]) => {
    return [name, expected === true ? withoutData(keys) : blinded(keys)];
  });
  return { ...own, measurements: Object.fromEntries(each) as Keys } as Options;
}

function withoutData(keys: Keys): Keys {
  mapSides(keys, (side, key) => {
    if (side.data === undefined) return side;
    throw new InputError(
      `${key} varies the data, which expected does not read. Vary the simulation in its place, or leave that systematic out.`,
    );
  });
  const kept = Object.fromEntries(Object.entries(keys).filter(([key]) => !OF_THE_DATA.includes(key)));
  return Array.isArray(keys.channels) ? { ...kept, channels: keys.channels.map(withoutData) } : kept;
}
