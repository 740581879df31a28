import { InputError, messageOf } from "../errors.js";
import type { ByteSource, DataFile, EventChunk, EventTable } from "./data-file.js";
import { sourceOf } from "./read/bytes.js";
import { sourceName } from "./read/names.js";
import { fitToPurpose } from "./read/purpose.js";
import { decodeStart } from "./read/text.js";

type Reader = (name: string, source: ByteSource) => Promise<DataFile>;

interface Format {
  /** Tested on the first bytes, one character for each. */
  magic?: RegExp;
  /** Tested on the first characters of a text file. */
  content?: RegExp;
  extension?: RegExp;
  /** Loads the reader, or says what the file is and what to do about it. */
  reader: (() => Promise<Reader>) | string;
}

const CONVERT = "Save what you need as ROOT, npz, CSV or JSON.";

/** Enough for the comments above a header. */
const START_BYTES = 4096;

const yodaReader = async (): Promise<Reader> => (await import("./read/yoda/file.js")).openYoda;

const FORMATS: Format[] = [
  {
    magic: /^root\0/,
    extension: /\.root$/i,
    reader: async () => (await import("./read/root/file.js")).openRoot,
  },
  {
    magic: /^\x93NUMPY/,
    extension: /\.npy$/i,
    reader: async () => (await import("./read/numpy/npy.js")).openNpy,
  },
  {
    magic: /^PK[^ -~]{2}/,
    extension: /\.npz$/i,
    reader: async () => (await import("./read/numpy/npz.js")).openNpz,
  },
  {
    content: /^\s*(```\w*\s*|\/\/.*\n\s*)*(\{\s*["'}/]|\[\s*([-\d[\]{"]|null|NaN))/,
    extension: /\.jsonc?$/i,
    reader: async () => (await import("./read/json/file.js")).openJson,
  },
  {
    magic: /^\x89HDF/,
    extension: /\.(h5|hdf5?)$/i,
    reader: async () => (await import("./read/hdf5/file.js")).openHdf5,
  },
  {
    magic: /^PAR1[^ -~]/,
    extension: /\.(parquet|pq)$/i,
    reader: async () => (await import("./read/parquet/file.js")).openParquet,
  },
  { content: /^[# \t]*BEGIN[ \t]+YODA_/m, extension: /\.yoda$/i, reader: yodaReader },
  {
    content: /^(in)?dependent_variables *:/m,
    extension: /\.ya?ml$/i,
    reader: async () => (await import("./read/hepdata/yaml.js")).openHepdataYaml,
  },
  {
    // Its comments, or a header such as "PT,PT LOW,PT HIGH".
    content:
      /^"?#: (table_doi|name|data_file): |(?:^|[,;\t|])[ "]*([^\n\r,;\t|" ][^\n\r;\t"]{0,200}) LOW[ "]*[,;\t|][ "]*\2 HIGH/m,
    reader: async () => (await import("./read/hepdata/csv.js")).openHepdataCsv,
  },
  { magic: /^([^ -~]\x8b|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd)/, reader: "a compressed file. Unpack it first." },
  { magic: /^\xd0\xcf[^ -~]\xe0/, reader: "an Excel workbook. Save the sheet as CSV." },
  { magic: /^PARE[^ -~]/, reader: "an encrypted Parquet file. Save it without encryption." },
  { magic: /^ARROW1\0/, reader: "an Arrow or Feather file. Save it as Parquet." },
  { magic: /^%PDF-/, reader: `a PDF document. ${CONVERT}` },
  { extension: /\.(pkl|pickle|coffea)$/i, reader: `a Python pickle. ${CONVERT}` },
  { content: /^version https:\/\/git-lfs/, reader: 'a Git LFS pointer, not the data. Run "git lfs pull".' },
  { content: /^\s*<(!doctype|html|\?xml)/i, reader: "a web page or XML, not data. Download the raw file." },
];

const TABLE: Format = { reader: async () => (await import("./read/table/file.js")).openTable };

/**
 * Opens a file of any format that is read.
 *
 * @param name For messages, and for its extension.
 * @param bytes The whole file, or a way to read parts of a large one.
 * @example
 * import { openFile } from "widebin/formats";
 * const file = await openFile("counts.json", new TextEncoder().encode('{"data": [400, 100]}'));
 * const [{ name }] = await file.list();
 * const counts = await file.read(name);
 * name; // "data"
 */
export async function openFile(name: string, bytes: Uint8Array | ByteSource): Promise<DataFile> {
  const source = sourceOf(bytes);
  if (source.size === 0) throw new InputError(`${name} is empty (0 bytes). Write or copy it again.`);
  const { reader } = formatOf(name, await source.read(0, Math.min(source.size, START_BYTES)));
  if (typeof reader === "string") throw new InputError(`${name} is ${reader}`);
  const open = await reader();
  const file = await blamingFile(name, () => open(name, source));
  return {
    format: file.format,
    list: () => blamingFile(name, () => file.list()),
    read(object, purpose) {
      const where = sourceName(name, object);
      return blamingFile(where, async () =>
        fitToPurpose(await file.read(object === "" ? undefined : object, purpose), purpose, where),
      );
    },
    ...(file.events && {
      async events(object) {
        const where = sourceName(name, object);
        return blamingChunks(
          where,
          await blamingFile(where, () => file.events!(object === "" ? undefined : object)),
        );
      },
    }),
  };
}

function formatOf(name: string, start: Uint8Array): Format {
  if (/\.yoda\.gz$/i.test(name)) return { reader: yodaReader };
  const raw = String.fromCharCode(...start);
  const text = decodeStart(start);
  return (
    FORMATS.find(({ magic }) => magic?.test(raw)) ??
    FORMATS.find(({ content }) => content?.test(text)) ??
    FORMATS.find(({ extension }) => extension?.test(name)) ??
    TABLE
  );
}

function blamingChunks(where: string, table: EventTable): EventTable {
  async function* blaming(given: AsyncIterable<EventChunk>): AsyncGenerator<EventChunk> {
    const chunks = given[Symbol.asyncIterator]();
    for (;;) {
      const next = await blamingFile(where, () => chunks.next());
      if (next.done) return;
      yield next.value;
    }
  }
  return {
    ...table,
    chunks: (columns) => blaming(table.chunks(columns)),
    ...(table.stretches && { stretches: (columns, wanted) => blaming(table.stretches!(columns, wanted)) }),
  };
}

/** Decoders meet damage in too many ways to list, and throw what they like. */
export async function blamingFile<T>(where: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${where} is damaged or cut short (${messageOf(error)}). Write or copy it again.`, {
      cause: error,
    });
  }
}
