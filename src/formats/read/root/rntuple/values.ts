import type { ByteSource, EventColumn } from "../../../data-file.js";
import { checkEvents } from "../../datasets.js";
import { type ColumnReader, RunReader, totalOf } from "../../event-chunks.js";
import { type Cluster, type Description, type Page, readBlob } from "./description.js";
import { decodePage, isIndex, pageBytes } from "./pages.js";

/** Where the numbers of a field are. Each list has the columns among which a cluster chooses one. */
export interface FieldLayout {
  values: number[];
  /** The ends of the collection that the field is in. */
  ends?: number[];
  /** The numbers in each entry, or in each element of the collection. */
  repeats: number;
}

const ZEROS_AT_ONCE = 1 << 16;

function storedIn({ columns }: Cluster, choices: number[]): { id: number; pages: Page[] } {
  const id = choices.find((choice) => columns[choice]?.isSuppressed === false);
  return id === undefined ? { id: choices[0], pages: [] } : { id, pages: columns[id]!.pages };
}

const elementsOf = (pages: Page[]): number =>
  pages.reduce((total, page) => total + Number(page.numElements), 0);

export function countValues(
  { clusters, entries }: Description,
  { values, ends, repeats }: FieldLayout,
): number {
  if (!ends) return entries * repeats;
  return clusters.reduce((total, cluster) => total + elementsOf(storedIn(cluster, values).pages), 0);
}

export function fieldReader(
  source: ByteSource,
  description: Description,
  { values, ends, repeats }: FieldLayout,
  where: string,
): ColumnReader {
  /** A column page by page, with ends turned into lengths. `perEntry` is given where each entry has as many. */
  async function* runs(choices: number[], perEntry?: number): AsyncGenerator<EventColumn> {
    let entriesBefore = 0;
    for (const cluster of description.clusters) {
      const { id, pages } = storedIn(cluster, choices);
      const column = description.columns[id];
      // A field that was added late is zero in the entries before.
      const missing = perEntry === undefined ? 0 : perEntry * cluster.entries - elementsOf(pages);
      const firstStored = Math.abs(Number(column.firstElementIndex ?? 0));
      if (missing < 0 || (missing > 0 && perEntry! * entriesBefore + missing > firstStored))
        throw new Error("the pages of a field do not fit its entries");
      entriesBefore += cluster.entries;
      for (let left = missing; left > 0; left -= ZEROS_AT_ONCE)
        yield { values: new Float64Array(Math.min(left, ZEROS_AT_ONCE)) };
      let lastEnd = 0;
      for (const { numElements, locator } of pages) {
        const count = Number(numElements);
        checkEvents(count, where);
        const page = decodePage(
          await readBlob(source, locator, pageBytes(column, count), where),
          column,
          count,
        );
        if (isIndex(column)) lastEnd = endsToLengths(page.values, lastEnd);
        yield page;
      }
    }
  }

  const numbers = new RunReader(runs(values, ends ? undefined : repeats));
  if (!ends && repeats === 1) return numbers;
  const lengths = ends && new RunReader(runs(ends, 1));
  let [entriesLeft, valuesLeft] = [description.entries, countValues(description, { values, ends, repeats })];
  return {
    async take(entries) {
      const counts = new Uint32Array(entries).fill(repeats);
      (await lengths?.take(entries))?.values.forEach((length, entry) => (counts[entry] *= length));
      const total = totalOf(counts);
      entriesLeft -= entries;
      valuesLeft -= total;
      if (valuesLeft < 0 || (entriesLeft === 0 && valuesLeft > 0))
        throw new Error("the elements of a collection do not fit its lengths");
      return { ...(await numbers.take(total)), counts };
    },
  };
}

/** Works in place, and returns the last end. */
function endsToLengths(page: Float64Array, start: number): number {
  for (let i = 0; i < page.length; i++) {
    const end = page[i];
    if (end < start) throw new Error("a collection ends before it starts");
    page[i] = end - start;
    start = end;
  }
  return start;
}
