import { addPair, emptyPairSums } from "../../analysis/inputs/pairs.js";
import type { StreamedPairs } from "../../analysis/inputs/sample-pairs.js";
import { slotCount } from "../../analysis/inputs/sample-slots.js";
import type { ListSums, ResponseSums } from "../../analysis/inputs/sums.js";
import type { LevelCount } from "../../analysis/options/types.js";
import { Binning } from "../../histogram/binning.js";
import { type SharedPlace, STORED_MARK } from "../../measurements/samples.js";
import { tabulate } from "../../numerics/vector.js";
import type { ByteSource } from "../data-file.js";
import type { ZipMember } from "../read/numpy/zip.js";
import { readNumbers, type StoredNumbers } from "./archive.js";
import { cellsOfGrid, shapeOf } from "./cells.js";
import { type FilledList, filledList } from "./lists.js";
import type { ListRecord, Manifest, WrittenEdges } from "./manifest.js";

type Level = "truth" | "reco";
type Sums = Omit<ListSums, "layout">;

const edgesOf = (written: WrittenEdges): Float64Array => Float64Array.from(written, Number);

export const levelsOf = (record: ListRecord): Level[] =>
  (["truth", "reco"] as const).filter((level) => record[level] !== undefined);

/** Reads what a manifest describes. What does not fit it is a plain error, which is reported as damage. */
export class Contents {
  private readonly members: Map<string, ZipMember>;
  /** Measurements know that they share events by having one array of sums. */
  private readonly shared = new Map<string, Float64Array>();

  constructor(
    readonly manifest: Manifest,
    private readonly source: ByteSource,
    members: readonly ZipMember[],
  ) {
    this.members = new Map(members.map((member) => [member.name, member]));
  }

  binning(level: Level, grids: Pick<ListRecord, Level>): Binning {
    const axes = this.manifest.grids[grids[level]!].map(({ name, edges }) => ({
      name,
      edges: edgesOf(edges),
    }));
    return new Binning(level, [{ axes }]);
  }

  async list(name: string, where: string): Promise<FilledList> {
    const record = this.manifest.lists[name];
    const { description, events, isVariant, axes, cutFlow, tables, entriesPerEvent, pairs, shared } = record;
    const levels = levelsOf(record);
    const sums =
      levels.length > 1
        ? await this.response(name, record)
        : await this.histogram(name, this.binning(levels[0], record));
    const counts: LevelCount[] = [];
    for (const level of cutFlow ? levels : []) counts.push(await this.counted(name, record, level));
    return filledList(sums, cutFlow && counts, {
      text: `${where}, filled once: ${description}`,
      count: events,
      isVariant,
      numbering: tables?.mark,
      tableCount: tables?.count ?? 0,
      entries: entriesPerEvent && {
        areSeveral: entriesPerEvent === "several",
        pairs: pairs && (await this.pairs(`${name}/pairs`, pairs)),
      },
      shared: shared && (await this.sharedPlace(shared)),
      stored: {
        warnings: record.warnings,
        undividedReco: record.undividedReco?.map(edgesOf),
        axes: axes?.map(({ undivided, wide, ...rest }) => ({
          ...rest,
          undivided: undivided && edgesOf(undivided),
          wide: wide && { count: wide.count, edges: edgesOf(wide.edges) },
        })),
      },
    });
  }

  async sums(name: string, shape: number[]): Promise<Sums> {
    const values = await this.shaped(`${name}/values`, shape);
    const isWeighted = this.members.has(`${name}/variances.npy`);
    return { values, variances: isWeighted ? await this.shaped(`${name}/variances`, shape) : undefined };
  }

  /** A copied input, with its numbers in place of the names of their arrays. */
  async copy(content: unknown): Promise<unknown> {
    if (typeof content !== "object" || content === null) return content;
    if ("array" in content) {
      const { values, shape } = await this.array(content.array as string);
      const [height, width] = shape;
      const row = (_: unknown, i: number): Float64Array => tabulate(width, (j) => values[i + j * height]);
      return shape.length === 1 ? values : Array.from({ length: height }, row);
    }
    const parts: [string, unknown][] = [];
    for (const [key, part] of Object.entries(content)) parts.push([key, await this.copy(part)]);
    return Array.isArray(content) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
  }

  private async histogram(name: string, binning: Binning): Promise<ListSums> {
    return { layout: binning.layout, ...(await this.sums(name, shapeOf(binning))) };
  }

  private async response(name: string, record: ListRecord): Promise<ResponseSums> {
    const [truth, reco] = [this.binning("truth", record), this.binning("reco", record)];
    const shape = [...shapeOf(reco, true), ...shapeOf(truth, true)];
    const { values, variances } = await this.sums(`${name}/migration`, shape);
    const products = `${name}/weightProducts`;
    return {
      cells: {
        values: cellsOfGrid(values, truth, reco),
        variances: variances && cellsOfGrid(variances, truth, reco),
      },
      generated: await this.histogram(`${name}/generated`, truth),
      reconstructed: await this.histogram(`${name}/reconstructed`, reco),
      weightProducts: this.members.has(`${products}.npy`)
        ? await this.shaped(products, shapeOf(truth))
        : undefined,
      misses: record.misses ?? 0,
      fakes: record.fakes ?? 0,
    };
  }

  private async counted(name: string, record: ListRecord, level: Level): Promise<LevelCount> {
    const { failedWithValue, unpicked, ...steps } = record.cutFlow![level]!;
    const { layout, bins } = this.binning(level, record);
    const columns = await this.shaped(`${name}/passed/${level}`, [bins + 1, 2]);
    const [events, weights] = [columns.slice(0, bins + 1), columns.slice(bins + 1)];
    // Only the comparison of lists needs the squares, and it was made before they were stored.
    const landed = { layout, events, weights, squares: new Float64Array(bins + 1) };
    return { cuts: { ...steps, removed: failedWithValue }, landed, unpicked };
  }

  private async pairs(name: string, grids: Pick<ListRecord, Level>, slots?: number): Promise<StreamedPairs> {
    const reco = this.binning("reco", grids);
    const truth = grids.truth === undefined ? undefined : this.binning("truth", grids);
    const sums = this.shared.get(name) ?? (await this.triangle(name, slots ?? slotCount({ reco, truth })));
    return { sums, reco: reco.layout, truth: truth?.layout };
  }

  private async sharedPlace(record: NonNullable<ListRecord["shared"]>): Promise<SharedPlace> {
    const { sums: name, slots, offset, lists } = record;
    const pairs = await this.pairs(name, record, slots);
    this.shared.set(name, pairs.sums);
    return { ...pairs, size: slots, offset, mark: Array(lists).fill(STORED_MARK).join() };
  }

  private async triangle(name: string, slots: number): Promise<Float64Array> {
    const { values, shape } = await this.array(name);
    const [sums, count] = [emptyPairSums(slots, name), shape[0]];
    const isSlot = (slot: number): boolean => Number.isInteger(slot) && slot >= 0 && slot < slots;
    if (shape[1] !== 3 || !values.subarray(0, 2 * count).every(isSlot))
      throw new Error(`${name} does not fit its bins`);
    for (let k = 0; k < count; k++) addPair(sums, values[k], values[count + k], values[2 * count + k]);
    return sums;
  }

  private async shaped(name: string, wanted: number[]): Promise<Float64Array> {
    const { values, shape } = await this.array(name);
    if (shape.join() !== wanted.join() || !values.every(Number.isFinite))
      throw new Error(`${name} does not fit its bins`);
    return values;
  }

  private array(name: string): Promise<StoredNumbers> {
    const member = this.members.get(`${name}.npy`);
    if (!member) throw new Error(`it lacks ${name}`);
    return readNumbers(this.source, member);
  }
}
