import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import type { Origin } from "../../histogram/origin.js";
import type { Dataset, Histogram, Histogram2D } from "../../histogram/types.js";
import { checkLimit, LIMITS } from "../../limits.js";
import { type ByteSource, type DataFile, type FileEntry, FILLED_FORMAT } from "../data-file.js";
import { rowsOfColumns } from "../read/datasets.js";
import { notFound, onlyName, sourceName } from "../read/names.js";
import { readZipMember, type ZipMember } from "../read/numpy/zip.js";
import { shapeOf } from "./cells.js";
import { Contents, levelsOf } from "./contents.js";
import { checkedManifest, type ListRecord, MANIFEST } from "./manifest.js";

/** What such a file gives for the purpose `filled`. */
export interface StoredObject {
  /** For a list of events at one level, that level. */
  kind: "truth" | "reco" | "events" | "universes" | "histogram";
  /** A list of events, or the sides of universes. */
  lists?: object;
  /** The files that it was made from. */
  files: Origin[];
  /** What a copied input was called. */
  source?: string;
}

/** A histogram of a list: its own, or one of the three of simulated events. */
interface Part {
  record: ListRecord;
  levels: ("truth" | "reco")[];
}

/** The archive that `widebin fill` writes. */
export async function openFilled(name: string, source: ByteSource, members: ZipMember[]): Promise<DataFile> {
  const member = members.find((one) => one.name === MANIFEST)!;
  checkLimit(
    member.size,
    LIMITS.jsonBytes,
    (size) => `${name} has ${size} bytes of JSON`,
    "Use fewer files.",
  );
  const text = new TextDecoder().decode(await readZipMember(source, member, member.size));
  const manifest = checkedManifest(JSON.parse(text), members, name);
  const contents = new Contents(manifest, source, members);
  const [lists, universes, copies] = [
    new Map(Object.entries(manifest.lists)),
    new Map(Object.entries(manifest.universes)),
    new Map(Object.entries(manifest.copies)),
  ];
  const parts = new Map([...lists].flatMap(([own, record]) => partsOf(own, record)));
  const entries: FileEntry[] = [
    ...Array.from(parts.keys(), (own) => ({ name: own, type: "filled histogram" })),
    ...Array.from(copies.keys(), (own) => ({ name: own, type: "copy" })),
  ];
  const missing = (object: string): InputError =>
    notFound(name, "object", object, [...lists.keys(), ...universes.keys(), ...copies.keys()]);

  async function stored(object: string): Promise<StoredObject> {
    const [record, sides] = [lists.get(object), universes.get(object)];
    const listAt = (own: string): Promise<object> => contents.list(own, sourceName(name, own));
    if (record) {
      const [level, other] = levelsOf(record);
      return {
        kind: other ? "events" : level,
        lists: await listAt(object),
        files: manifest.files[record.files],
      };
    }
    if (sides) {
      const read: Record<string, object>[] = sides.map(() => ({}));
      for (const [u, side] of sides.entries())
        for (const [key, own] of Object.entries(side)) read[u][key] = await listAt(own);
      const places = new Set(sides.flatMap(Object.values<string>).map((own) => lists.get(own)!.files));
      return { kind: "universes", lists: read, files: [...places].flatMap((k) => manifest.files[k]) };
    }
    const { files } = copies.get(object) ?? parts.get(object)?.record ?? {};
    if (files === undefined) throw missing(object);
    return { kind: "histogram", files: manifest.files[files], source: copies.get(object)?.source };
  }

  return {
    format: FILLED_FORMAT,
    list: () => Promise.resolve(entries),
    async read(object = onlyName(name, entries), purpose) {
      if (purpose === "filled") return (await stored(object)) as unknown as Dataset;
      if (copies.has(object)) return (await contents.copy(copies.get(object)!.content)) as Dataset;
      if (parts.has(object)) return histogramOf(object, parts.get(object)!, contents);
      if (!lists.has(object) && !universes.has(object)) throw missing(object);
      throw new InputError(
        lists.has(object)
          ? `${sourceName(name, object)} is simulated events. Give it as events, or name its migration, generated or reconstructed, as in ${object}/generated.`
          : `${sourceName(name, object)} is the universes of a systematic. Give it as universes.`,
      );
    },
  };
}

function partsOf(name: string, record: ListRecord): [string, Part][] {
  const levels = levelsOf(record);
  if (levels.length === 1) return [[name, { record, levels }]];
  return [
    [`${name}/migration`, { record, levels: ["reco", "truth"] }],
    [`${name}/generated`, { record, levels: ["truth"] }],
    [`${name}/reconstructed`, { record, levels: ["reco"] }],
  ];
}

async function histogramOf(
  name: string,
  { record, levels }: Part,
  contents: Contents,
): Promise<Histogram | Histogram2D> {
  const binnings = levels.map((level) => contents.binning(level, record));
  const flow = levels.length > 1;
  const shape = binnings.flatMap((binning) => shapeOf(binning, flow));
  const { values, variances } = await contents.sums(name, shape);
  const axesOf = ({ layout, level }: Binning): NonNullable<Histogram["axes"]> =>
    layout[0].axes.map(({ name: own, edges }) => ({
      name: flow ? `${own}_${level}` : own,
      edges,
      bins: edges.length - 1,
    }));
  const axes = binnings.flatMap(axesOf);
  const [x, y] = axes;
  const marks = { isPerBin: true, ...(flow && { flow }) };
  if (axes.length !== 2)
    return { values, ...(variances && { variances }), ...(y ? { axes } : { edges: x.edges }), ...marks };
  return {
    values: rowsOfColumns(values, shape[0]),
    ...(variances && { variances: rowsOfColumns(variances, shape[0]) }),
    ...{ xEdges: x.edges, yEdges: y.edges, xName: x.name, yName: y.name },
    ...marks,
  };
}
