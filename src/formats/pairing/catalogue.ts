import { InputError } from "../../errors.js";
import { isArray, isBareMatrix, isBundle, isNodes, isRows } from "../../histogram/kinds.js";
import type { BinningNodes, Dataset, Histogram, Numbers, ResponseBundle } from "../../histogram/types.js";
import { sum } from "../../numerics/vector.js";
import type { DataFile, FileEntry, Purpose } from "../data-file.js";
import { sourceName, unusable } from "../read/names.js";
import { type Cells, cellsOf, project } from "./cells.js";
import { type Direction, directionsAmong } from "./directions.js";
import { derivedWordsOf, type Hint, hintOfPath, roleOf, says, saysBothLevels, stemOf } from "./hints.js";
import { type Topic, topicOf } from "./nearness.js";
import { asEvents, timesWidthOf, type WidthGuess } from "./width-guess.js";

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
  /** Its name, after that of its file where there are several. */
  path: string;
  hint?: Hint;
  /** Its hint, were it nothing derived. */
  role?: Hint;
  /** What the name of its folder, tree or file says. */
  placeHint?: Hint;
}

export const leafOf = ({ name }: Item): string => name.slice(name.lastIndexOf("/") + 1);

export interface Binned extends Item {
  cells: Cells;
  /** Without flow bins. */
  contents: Float64Array;
  total: number;
  /** The contents times the widths of the bins, where those are known. */
  timesWidth?: Float64Array;
  isBare: boolean;
  topic: Topic;
  direction?: Direction;
  bundle?: ResponseBundle;
  guess?: WidthGuess;
}

export const isMatrix = ({ cells }: Binned): boolean => cells.axes.length % 2 === 0;

export function isNamedResponse(one: Binned): boolean {
  if (one.bundle) return true;
  return isMatrix(one) && (one.hint === "response" || (one.hint === "truth" && saysBothLevels(one.name)));
}

/** What a name says depends on the response that it is seen from. */
export function seenFrom(response: Binned, one: Binned): Binned {
  // Beside response_corr, truth_corr is no correlation.
  const isShared = (word: string): boolean => response.topic.has(word);
  const hint = one.hint === "derived" && derivedWordsOf(one.name).every(isShared) ? one.role : one.hint;
  // Data and backgrounds are reconstructed too, so away from the simulation, reco is whichever its place says.
  const isSample = one.placeHint === "data" || one.placeHint === "background";
  const seen = hint === "reco" && isSample && one.placeHint !== response.placeHint ? one.placeHint : hint;
  return seen === one.hint ? one : { ...one, hint: seen };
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
  /** By source, why an object cannot be used. */
  faults: Map<string, string>;
}

const MOST_BYTES = 200e6;

/** A bare vector is taken for a histogram up to the second length, and for events from the first. */
const [FEWEST_EVENTS, MOST_BINS] = [100, 10_000];

/** Reads what could be an input. Results and covariances come in thousands, and are read only for want of a response. */
export async function catalogueOf(files: readonly NamedFile[], wanted?: string): Promise<Catalogue> {
  const catalogue: Catalogue = { histograms: [], binnings: [], columns: [], unread: [], faults: new Map() };
  const deferred: (() => Promise<void>)[] = [];
  for (const { name: path, file } of files) {
    const entries = await file.list();
    const trees = new Set(entries.filter(({ type }) => /Tree|Ntuple/i.test(type)).map(({ name }) => name));
    const folders = new Set(entries.flatMap(({ name }) => foldersOf(name)));
    let budget = MOST_BYTES;
    for (const entry of entries) {
      const { name, type, bytes = 0 } = entry;
      const item = columnOf(itemOf(path, entry, files.length > 1), file, entry);
      const isColumn = type === "column" || foldersOf(name).some((folder) => trees.has(folder));
      const isResult = says(leafOf(item), /\bh?(unfolded|cov)/) && item.role !== "response";
      const read = async (): Promise<void> => {
        if (bytes > budget) return void catalogue.unread.push(item.source);
        budget -= bytes;
        const first = await tryRead(file, name);
        const dataset = first instanceof InputError ? await tryRead(file, name, "events") : first;
        if (dataset instanceof InputError) catalogue.faults.set(item.source, (first as InputError).message);
        else enter(catalogue, item, dataset);
      };
      if (entry.unusable) {
        if (!isColumn && !folders.has(name))
          catalogue.faults.set(item.source, unusable(item.source, entry).message);
      } else if (isColumn) catalogue.columns.push(item);
      else if (isResult && item.source !== wanted) deferred.push(read);
      else await read();
    }
  }
  if (!catalogue.histograms.some(isNamedResponse)) for (const read of deferred) await read();
  const directionOf = directionsAmong(catalogue.histograms.map(({ path }) => path));
  for (const one of catalogue.histograms) one.direction = directionOf(one.path);
  // Unless a response is varied so, Wplus and Wminus are two processes.
  const isLoose = ({ direction }: Binned): boolean => direction?.isPlain === false;
  const loose = catalogue.histograms.filter(isLoose);
  if (!loose.some(isMatrix)) for (const one of loose) one.direction = undefined;
  return catalogue;
}

function columnOf(item: Item, file: DataFile, { name, bytes = 0 }: FileEntry): Column {
  const read = async (): Promise<Numbers | undefined> => {
    const values = bytes > MOST_BYTES ? undefined : await tryRead(file, name, "events");
    return values instanceof InputError ? undefined : (values as Numbers);
  };
  return { ...item, read };
}

const foldersOf = (name: string): string[] =>
  Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index));

function itemOf(file: string, { name }: FileEntry, isOneOfSeveral: boolean): Item {
  const folder = foldersOf(name).at(-1) ?? "";
  return {
    source: sourceName(file, name),
    name: name || stemOf(file),
    path: [...(isOneOfSeveral || !name ? [stemOf(file)] : []), ...(name ? [name] : [])].join("/"),
    place: sourceName(file, folder),
    placeHint: hintOfPath(file, folder),
    hint: hintOfPath(file, name),
    role: hintOfPath(file, name, roleOf),
  };
}

async function tryRead(file: DataFile, object: string, purpose?: Purpose): Promise<Dataset | InputError> {
  try {
    return await file.read(object, purpose);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function enter({ histograms, binnings, columns }: Catalogue, item: Column, dataset: Dataset): void {
  if (isNodes(dataset)) return void binnings.push({ ...item, ...dataset });
  const length = isArray(dataset) && !isRows(dataset) ? dataset.length : 0;
  if (length >= FEWEST_EVENTS) columns.push(item);
  if (length > MOST_BINS) return;
  const { events, guess } = isBundle(dataset)
    ? { events: dataset.migration, guess: undefined }
    : asEvents(dataset);
  const cells = cellsOf(events as Histogram);
  const bundle = isBundle(dataset) ? dataset : undefined;
  const contents = project(cells).inRange;
  histograms.push({
    ...item,
    cells,
    contents,
    total: sum(contents),
    timesWidth: timesWidthOf(cells, contents),
    topic: topicOf(item.name),
    isBare: isBareMatrix(dataset),
    bundle,
    guess,
  });
}
