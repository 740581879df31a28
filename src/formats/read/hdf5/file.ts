import { group } from "d3-array";
import type { Group } from "h5wasm";
import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import { checkLimit, LIMITS } from "../../../limits.js";
import { cellCount, strideOf } from "../../../numerics/grid.js";
import type { ByteSource, DataFile, EventColumn, EventTable, FileEntry } from "../../data-file.js";
import { checkCells, checkEntry, checkEvents, checkMatrix, forEachInCOrder, rowsOf } from "../datasets.js";
import { readScalars } from "../event-columns.js";
import { fromUhiApart, uhiEntry } from "../json/uhi-apart.js";
import { notFound, onlyName, someOf, sourceName, unusable, usableNames } from "../names.js";
import { contentsOf } from "./contents.js";
import type { Field } from "./fields.js";
import { mounted } from "./library.js";
import { RowReader, rowsAtOnce } from "./numbers.js";
import { describedUhi } from "./uhi.js";

export async function openHdf5(name: string, source: ByteSource): Promise<DataFile> {
  checkLimit(
    source.size,
    LIMITS.hdf5Bytes,
    (size) => `${name} has ${size} bytes`,
    "Split it, or use ROOT or Parquet.",
  );
  const withFile = await mounted(await source.read(0, source.size), name);
  const { fields, histograms: groups } = withFile((file) => contentsOf(file, name));
  const histograms = withFile(
    (file) => new Map(groups.map((path) => [path, describedUhi(path ? (file.get(path) as Group) : file)])),
  );
  const byName = new Map(fields.map((field) => [field.name, field]));
  const byTable = group(fields, ({ table }) => table);
  const tables = group(
    fields.filter(({ unusable, shape }) => !unusable && shape.length <= 2),
    ({ table }) => table,
  );
  const isInHistogram = ({ table }: Field): boolean =>
    histograms.has(table) || histograms.has(table.replace(/(^|\/)(storage|ref_axes\/[^/]+)$/, ""));
  const entries = [
    ...Array.from(histograms, ([path, histogram]) => uhiEntry(path, histogram)),
    ...fields.filter((field) => !isInHistogram(field)).map(entryOf),
  ];

  function usable(field: Field): Field {
    if (field.unusable) throw unusable(sourceName(name, field.name), entryOf(field));
    return field;
  }

  /** A name that is not found may lie under a link, or in a table none of whose columns can be read. */
  function absence(noun: string, path: string, names: string[]): InputError {
    const isAbove = (own: string): boolean => `${path}/`.startsWith(`${own}/`);
    const cause = fields.find(
      ({ name, table, unusable }) => unusable && (isAbove(name) || (isAbove(table) && !tables.has(table))),
    );
    return cause ? unusable(sourceName(name, cause.name), entryOf(cause)) : notFound(name, noun, path, names);
  }

  function eventsOf(path: string): EventTable {
    const columns = tables.get(path);
    if (!columns) throw absence("table", path, [...tables.keys()]);
    const lengths = group(columns, ({ shape }) => shape[0]);
    // A group may also hold a few numbers that are not about single events.
    const entries = Math.max(...lengths.keys());
    // Numbers that cannot be read are columns all the same, so that whoever names one is told why.
    const unread = byTable
      .get(path)!
      .filter(({ unusable, code, shape }) => unusable && code !== "other" && shape.length > 0);
    const own = new Map([...lengths.get(entries)!, ...unread].map((field) => [field.column, field]));
    const where = sourceName(name, path);
    return {
      entries,
      columns: [...own.keys()],
      // eslint-disable-next-line @typescript-eslint/require-await -- The file is in memory already.
      async *chunks(names) {
        const wanted = names.map((column) => {
          const field = own.get(column);
          if (!field) throw notFound(where, "column", column, [...own.keys()]);
          checkEntry(field.shape[1] ?? 1, sourceName(name, field.name));
          return usable(field);
        });
        const reader = new RowReader(withFile, where);
        const step = rowsAtOnce(wanted);
        for (let start = 0; start < entries; start += step) {
          const count = Math.min(step, entries - start);
          const columnOf = (field: Field): EventColumn => ({
            ...reader.numbers(field, start, count),
            ...(field.shape.length > 1 && { counts: new Uint32Array(count).fill(field.shape[1]) }),
          });
          yield { entries: count, columns: new Map(wanted.map((field) => [field.column, columnOf(field)])) };
        }
      },
    };
  }

  function arrayOf(field: Field, where: string): Dataset {
    const { shape } = usable(field);
    if (shape.length === 1) checkEvents(shape[0], where);
    else if (shape.length === 2) checkMatrix(shape[0], shape[1], where);
    else checkCells(cellCount(shape), where);
    const flat = new Float64Array(cellCount(shape));
    const reader = new RowReader(withFile, where);
    const step = rowsAtOnce([field]);
    for (let start = 0; start < shape[0] && flat.length > 0; start += step) {
      const { values } = reader.numbers(field, start, Math.min(step, shape[0] - start));
      flat.set(values, start * cellCount(shape.slice(1)));
    }
    if (shape.length <= 2) return shape.length === 1 ? flat : rowsOf(flat, shape[1]);
    const values = new Float64Array(flat.length);
    const strides = shape.map((_, axis) => strideOf(shape, axis));
    forEachInCOrder(shape, strides, (item, cell) => (values[cell] = flat[item]));
    return { axes: shape.map((bins) => ({ bins })), values };
  }

  const trimmed = (object: string): string => object.replace(/^\/|\/$/g, "");

  return {
    format: "HDF5",
    list: () => Promise.resolve(entries),
    async read(object, purpose) {
      const path = object === undefined ? onlyName(name, entries) : trimmed(object);
      const where = sourceName(name, path);
      const histogram = histograms.get(path);
      if (histogram)
        return fromUhiApart(histogram, (array) => arrayOf(byName.get(trimmed(array))!, where), where);
      const field = byName.get(path);
      if (field) return arrayOf(field, where);
      const scalars = tables.get(path)?.filter(({ shape }) => shape.length === 1) ?? [];
      if (scalars.length === 0 || scalars.some(({ shape }) => shape[0] !== scalars[0].shape[0]))
        throw absence("dataset", path, usableNames(entries));
      return readScalars(
        eventsOf(path),
        scalars.map(({ column }) => column),
        { where, purpose },
      );
    },
    events(object) {
      const paths = [...(tables.size > 0 ? tables : byTable).keys()];
      if (object === undefined && paths.length > 1 && !tables.has(""))
        throw new InputError(`${name} holds the tables ${someOf(paths)}. Name one after a colon.`);
      return Promise.resolve(
        eventsOf(object === undefined ? (paths.length === 1 ? paths[0] : "") : trimmed(object)),
      );
    },
  };
}

const TYPE_WORDS: Record<string, string | undefined> = { f: "float", i: "int", u: "uint" };

function entryOf({ name, code, shape, rowBytes, unusable }: Field): FileEntry {
  const word = TYPE_WORDS[code[0]];
  const type = word ? `${word}${8 * Number(code.slice(1))}` : "dataset";
  return unusable ? { name, type, unusable } : { name, type, shape, bytes: rowBytes * shape[0] };
}
