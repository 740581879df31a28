import { dirname, resolve } from "node:path";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { checkedKeys } from "../formats/analysis-file/keys.js";
import { type Locate, type SharedWork, underKey } from "../formats/analysis-file/locate.js";
import {
  fillOrdered,
  resolveKeys,
  withoutOverridden,
  withoutStudy,
} from "../formats/analysis-file/resolve.js";
import type { Order } from "../formats/events/orders.js";
import { hasMeasurements } from "../measurements/keys.js";
import type { MeasurementsOptions } from "../measurements/types.js";
import { measurementKeysOf, readWritten } from "./analysis-keys.js";
import { OpenFiles } from "./open-files.js";
import { pathsNamedBy } from "./named-files.js";
import type { PieceStore } from "./piece-store.js";
import { targetOf } from "./write-files.js";

// For the command, which so loads one file fewer.
export { parseYaml } from "../formats/analysis-file/parse.js";

type Keys = Record<string, unknown>;

/**
 * Reads an analysis file and every source that it names, ready for `unfold` or `coverage`.
 * For a file of measurements, TypeScript takes `loadAnalysis<MeasurementsOptions>`.
 *
 * @param path The YAML or JSON file. Without one, `overrides` is the whole analysis.
 * @param overrides Keys that win over the file's. Their paths are relative to the working directory.
 * @param threads With `jobs`, up to that many threads read the files of events. No number depends on it.
 * @example
 * import { unfold } from "widebin";
 * import { loadAnalysis } from "widebin/node";
 * // "widebin example jets demo" writes this file.
 * unfold(await loadAnalysis("demo/jets-bend.yaml", { level: "90%" })).level; // 0.9
 */
export async function loadAnalysis<Options extends CoverageOptions = CoverageOptions>(
  path?: string,
  overrides: Record<string, unknown> = {},
  threads: { jobs?: number } = {},
): Promise<NoInfer<Options>> {
  const { jobs } = threads;
  return (await loadWithPaths(path, overrides, { use: "coverage", jobs })).options as Options;
}

export interface Loading {
  /** For `unfold`, what only a study needs is left unread. */
  use: "unfold" | "coverage";
  /** The files of sources that go by another name, in messages and in the provenance. */
  standIns?: Record<string, string>;
  /** The most threads that read events. */
  jobs?: number;
  /** Where the pieces of passes over events are kept. */
  store?: PieceStore;
}

interface Loaded<Options = CoverageOptions> {
  options: Options;
  /** Of the inputs. */
  paths: string[];
}

export async function loadWithPaths(
  path: string | undefined,
  overrides: Keys,
  loading: Loading,
): Promise<Loaded> {
  const { orders, ...loaded } = await loadUnfilled(path, overrides, loading);
  await fillOrdered(orders);
  return loaded;
}

/** The options are whole only once the `orders` are filled. */
export async function loadUnfilled(
  path: string | undefined,
  overrides: Keys,
  loading: Loading,
): Promise<Loaded & { orders: Order[] }> {
  const text = path === undefined ? {} : await readWritten(path);
  const context = { ...loading, files: new OpenFiles(), orders: [] };
  if (hasMeasurements(text) || hasMeasurements(overrides))
    return { ...(await loadMeasurements(path, text, overrides, context)), orders: context.orders };
  const given = checkedKeys(overrides, "The set of options");
  const written = checkedKeys(text, path ?? "The analysis");
  const { options, paths } = await loadKeys(written, dirname(path ?? "."), given, context);
  const all = new Set([...(path === undefined ? [] : [targetOf(path)]), ...paths]);
  return { options, paths: [...all], orders: context.orders };
}

/** What all the measurements of one file share while they are read. */
interface Context extends Loading {
  files: OpenFiles;
  orders: Order[];
}

/** Reads the sources of checked keys: those `written` from the folder `home`, and those `given` from the working one. */
async function loadKeys(written: Keys, home: string, given: Keys, context: Context): Promise<Loaded> {
  const { use, standIns = {}, jobs = 1, store, files, orders } = context;
  const keys = withoutOverridden(written, given);
  // What an option replaces, or only a study reads, must not be written over either.
  const paths = await pathsNamedBy(written, home);
  const locateFrom = (folder: string): Locate =>
    Object.assign(files.locateFrom(folder, standIns), {
      async *share<Part>(work: SharedWork<Part>) {
        const { sharedParts } = await import("./shared-work.js");
        yield* sharedParts(work, { folder: resolve(folder), standIns, jobs, store });
      },
    });
  const used = use === "unfold" ? withoutStudy({ ...keys, ...given }) : { ...keys, ...given };
  const elsewhere = Object.fromEntries(Object.keys(given).map((key) => [key, locateFrom(".")]));
  const options = await resolveKeys(used, locateFrom(home), { elsewhere, orders });
  return { options, paths: [...new Set([...paths, ...files.paths])] };
}

/** `written` is what the file at `path` holds. Without a file, `overrides` are the keys at the top. */
async function loadMeasurements(
  path: string | undefined,
  written: unknown,
  overrides: Keys,
  context: Context,
): Promise<Loaded<MeasurementsOptions>> {
  if (path !== undefined && hasMeasurements(overrides))
    throw new InputError(`Both ${path} and measurements are given. Give one, and list the other in it.`);
  const { independent, derived, title, ...others } = overrides;
  const ofWhole = Object.entries({ independent, derived, title }).filter(([, value]) => value !== undefined);
  const keys = path === undefined ? overrides : { ...(written as Keys), ...Object.fromEntries(ofWhole) };
  const { whole, paths } = await measurementKeysOf(path, keys);
  const given = path === undefined ? {} : checkedKeys(others, "The set of options");
  const loaded: Record<string, CoverageOptions> = {};
  for (const [name, own] of Object.entries(whole.measurements)) {
    const one = await underKey(`measurements.${name}`, () =>
      loadKeys(own, dirname(path ?? "."), given, context),
    );
    loaded[name] = one.options;
    paths.push(...one.paths);
  }
  context.orders.push(...(await import("../formats/events/sharing.js")).orderShared(loaded));
  return { options: { ...whole, measurements: loaded }, paths: [...new Set(paths)] };
}
