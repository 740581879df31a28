import { InputError } from "../../errors.js";
import { isArray, isBareMatrix, isBundle, isNodes, isRows } from "../../histogram/kinds.js";
import type { BinningNodes, Dataset, Histogram, Numbers, ResponseBundle } from "../../histogram/types.js";
import type { DataFile, FileEntry, Purpose } from "../data-file.js";
import { sourceName } from "../read/names.js";
import { type Cells, cellsOf, project } from "./cells.js";
import { type Hint, hintOfPath } from "./hints.js";
import { asEvents, type WidthGuess } from "./width-guess.js";

export interface NamedFile {
  /** As sources are to name it. */
  name: string;
  file: DataFile;
}

export interface Item {
  source: string;
  /** The object's path in its file, or the file's name where it has none. */
  name: string;
  /** The source of its folder, tree or file. */
  place: string;
  hint?: Hint;
  /** What the name of its folder, tree or file says. */
  placeHint?: Hint;
}

/** Data and backgrounds are reconstructed too, so away from the simulation, reco is whichever of them its place says. */
export function seenFrom<One extends Item>(simulation: Item, one: One): One {
  const isSample = one.placeHint === "data" || one.placeHint === "background";
  return one.hint === "reco" && isSample && one.placeHint !== simulation.placeHint
    ? { ...one, hint: one.placeHint }
    : one;
}

export interface Binned extends Item {
  cells: Cells;
  /** Without flow bins. */
  contents: Float64Array;
  isBare: boolean;
  bundle?: ResponseBundle;
  guess?: WidthGuess;
}

export interface Column extends Item {
  /** Undefined where it is too large to look at, or cannot be read. */
  read(): Promise<Numbers | undefined>;
}

export interface Catalogue {
  histograms: Binned[];
  binnings: (Item & BinningNodes)[];
  columns: Column[];
  /** The sources that were too large to look at. */
  unread: string[];
}

const MOST_BYTES = 200e6;

/** A bare vector is taken for a histogram up to the second length, and for events from the first. */
const [FEWEST_EVENTS, MOST_BINS] = [100, 10_000];

/** Reads what could be an input. Results, covariances and the like are known by their names and left unread. */
export async function catalogueOf(files: readonly NamedFile[], wanted?: string): Promise<Catalogue> {
  const catalogue: Catalogue = { histograms: [], binnings: [], columns: [], unread: [] };
  for (const { name: path, file } of files) {
    const entries = await file.list();
    const trees = entries.filter(({ type }) => /Tree|Ntuple/i.test(type)).map(({ name }) => `${name}/`);
    let budget = MOST_BYTES;
    for (const entry of entries.filter(({ unusable }) => !unusable)) {
      const item = itemOf(path, entry);
      const { name, type, bytes = 0 } = entry;
      const asColumn: Column = {
        ...item,
        read: async () =>
          bytes > MOST_BYTES ? undefined : ((await tryRead(file, name, "events")) as Numbers),
      };
      if (type === "column" || trees.some((tree) => name.startsWith(tree))) catalogue.columns.push(asColumn);
      else if (item.hint === "derived" && item.source !== wanted) continue;
      else if (bytes > budget) catalogue.unread.push(item.source);
      else {
        budget -= bytes;
        const dataset = (await tryRead(file, name)) ?? (await tryRead(file, name, "events"));
        if (dataset) enter(catalogue, asColumn, dataset);
      }
    }
  }
  return catalogue;
}

function itemOf(file: string, { name }: FileEntry): Item {
  const folder = name.slice(0, Math.max(name.lastIndexOf("/"), 0));
  return {
    source: sourceName(file, name),
    name: name || file.replace(/^.*[\\/]|\.\w+$/g, ""),
    place: sourceName(file, folder),
    placeHint: hintOfPath(file, folder),
    hint: hintOfPath(file, name),
  };
}

async function tryRead(file: DataFile, object: string, purpose?: Purpose): Promise<Dataset | undefined> {
  try {
    return await file.read(object, purpose);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function enter({ histograms, binnings, columns }: Catalogue, item: Column, dataset: Dataset): void {
  if (isNodes(dataset)) return void binnings.push({ ...item, ...dataset });
  const length = isArray(dataset) && !isRows(dataset) ? dataset.length : 0;
  if (length >= FEWEST_EVENTS) columns.push(item);
  if (length > MOST_BINS) return;
  const { events, guess } = asEvents(isBundle(dataset) ? dataset.migration : dataset);
  const cells = cellsOf(events as Histogram);
  const bundle = isBundle(dataset) ? dataset : undefined;
  histograms.push({
    ...item,
    cells,
    contents: project(cells).inRange,
    isBare: isBareMatrix(dataset),
    bundle,
    guess,
  });
}
