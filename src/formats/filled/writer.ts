import type { StreamedPairs } from "../../analysis/inputs/sample-pairs.js";
import type { ListSums, ResponseSums } from "../../analysis/inputs/sums.js";
import type { LevelCount } from "../../analysis/options/types.js";
import { Binning } from "../../histogram/binning.js";
import { type Layout, sizesOf } from "../../histogram/layout.js";
import { type Origin, originOf } from "../../histogram/origin.js";
import type { Numbers } from "../../histogram/types.js";
import type { SharedPlace } from "../../measurements/samples.js";
import { tabulate } from "../../numerics/vector.js";
import { VERSION } from "../../version.js";
import { FILLED_FORMAT } from "../data-file.js";
import { ArchiveWriter } from "./archive.js";
import { migrationGrid, pairColumns, shapeOf } from "./cells.js";
import type { FilledList } from "./lists.js";
import {
  type CutFlowRecord,
  type ListRecord,
  MANIFEST,
  type Manifest,
  sealOf,
  type WrittenEdges,
} from "./manifest.js";

type Level = "truth" | "reco";
type Content = Manifest["copies"][string]["content"];

const writtenEdges = (edges: Float64Array): WrittenEdges =>
  Array.from(edges, (edge) => (Number.isFinite(edge) ? edge : edge > 0 ? "Infinity" : "-Infinity"));

/** Gathers filled lists and copies of other inputs in one archive. */
export class HistogramsWriter {
  private readonly archive = new ArchiveWriter();
  private readonly shared = new Map<Float64Array, string>();
  /** The name of each grid and the place of each list of files, by their JSON. */
  private readonly known = { grids: new Map<string, string>(), files: new Map<string, number>() };
  private readonly manifest: Manifest = {
    format: FILLED_FORMAT,
    version: 1,
    checksum: "",
    widebin: VERSION,
    grids: {},
    files: [],
    lists: {},
    universes: {},
    copies: {},
  };

  /** `level` is that of a list which has only one. */
  addList(name: string, list: FilledList, level: Level): void {
    const { text, count, filled, counted, isVariant, numbering, tableCount, entries, stored } = list.read;
    const sums = filled!.sums as ListSums | ResponseSums;
    const levels: Level[] = "cells" in sums ? ["truth", "reco"] : [level];
    const pairs = entries?.pairs as StreamedPairs | undefined;
    if (pairs) this.addPairs(`${name}/pairs`, pairs.sums);
    const flows = counted?.levels.map((one, k) => [levels[k], this.cutFlow(name, levels[k], one)] as const);
    this.manifest.lists[name] = {
      description: text,
      events: count,
      files: this.files(originOf(list)!),
      ...("cells" in sums ? this.addResponse(name, sums) : { [level]: this.addHistogram(name, sums, level) }),
      isVariant: isVariant || undefined,
      axes: stored!.axes?.map(({ undivided, lacksDivision, wide, fineCount, isDiscrete }) => ({
        undivided: undivided && writtenEdges(undivided),
        lacksDivision,
        wide: wide && { count: wide.count, edges: writtenEdges(wide.edges) },
        fineCount,
        isDiscrete,
      })),
      undividedReco: stored!.undividedReco?.map(writtenEdges),
      cutFlow: flows && Object.fromEntries(flows),
      tables: numbering === undefined ? undefined : { count: tableCount!, mark: numbering },
      entriesPerEvent: entries && (entries.areSeveral ? "several" : "one"),
      pairs: pairs && this.grids(pairs),
      shared: list.read.shared && this.addShared(list.read.shared as SharedPlace),
      warnings: stored!.warnings,
    };
  }

  /** Each side gives the names of its lists by their keys. */
  addUniverses(name: string, sides: Record<string, string>[]): void {
    this.manifest.universes[name] = sides;
  }

  addCopy(name: string, dataset: object, origin: Origin): void {
    const content = this.copied(name, dataset);
    this.manifest.copies[name] = { source: origin.source, files: this.files(origin), content };
  }

  finish(): Uint8Array {
    const manifest = { ...this.manifest, checksum: sealOf(this.manifest, this.archive.members) };
    this.archive.add(MANIFEST, new TextEncoder().encode(JSON.stringify(manifest)));
    return this.archive.finish();
  }

  private addResponse(name: string, sums: ResponseSums): Partial<ListRecord> {
    const { cells, generated, reconstructed, weightProducts, misses, fakes } = sums;
    const [truth, reco] = [new Binning("truth", generated.layout), new Binning("reco", reconstructed.layout)];
    const shape = [...shapeOf(reco, true), ...shapeOf(truth, true)];
    for (const part of ["values", "variances"] as const)
      if (cells[part])
        this.archive.addArray(`${name}/migration/${part}`, migrationGrid(cells[part], truth, reco), shape);
    if (weightProducts) this.archive.addArray(`${name}/weightProducts`, weightProducts, shapeOf(truth));
    return {
      truth: this.addHistogram(`${name}/generated`, generated, "truth"),
      reco: this.addHistogram(`${name}/reconstructed`, reconstructed, "reco"),
      misses,
      fakes,
    };
  }

  /** Gives the name of its grid. */
  private addHistogram(name: string, sums: ListSums, level: Level): string {
    for (const part of ["values", "variances"] as const)
      if (sums[part]) this.archive.addArray(`${name}/${part}`, sums[part], sizesOf(sums.layout[0]));
    return this.grid(sums.layout, level);
  }

  private cutFlow(name: string, level: Level, { cuts, landed, unpicked }: LevelCount): CutFlowRecord {
    const { events, weights } = landed!;
    const columns = Float64Array.from([...events, ...weights]);
    this.archive.addArray(`${name}/passed/${level}`, columns, [events.length, 2]);
    const { read, failed, undefinedSelection, absent, removed } = cuts;
    return { read, failed, undefinedSelection, absent, failedWithValue: removed, unpicked };
  }

  private addPairs(name: string, sums: Float64Array): void {
    const columns = pairColumns(sums);
    this.archive.addArray(name, columns, [columns.length / 3, 3]);
  }

  private addShared(place: SharedPlace): ListRecord["shared"] {
    const { sums, size, offset, mark } = place;
    if (!this.shared.has(sums)) {
      this.shared.set(sums, `shared ${this.shared.size + 1}`);
      this.addPairs(this.shared.get(sums)!, sums);
    }
    const lists = mark.split(",").length;
    return { sums: this.shared.get(sums)!, slots: size, offset, lists, ...this.grids(place) };
  }

  private grids({ truth, reco }: StreamedPairs): Pick<ListRecord, Level> {
    return { truth: truth && this.grid(truth, "truth"), reco: this.grid(reco, "reco") };
  }

  private grid([{ axes }]: Layout, level: Level): string {
    const grid = axes.map(({ name, edges }) => ({ name, edges: writtenEdges(edges) }));
    const { grids } = this.manifest;
    const mark = level + JSON.stringify(grid);
    if (!this.known.grids.has(mark)) {
      const name = level in grids ? `${level} ${this.known.grids.size + 1}` : level;
      this.known.grids.set(mark, name);
      grids[name] = grid;
    }
    return this.known.grids.get(mark)!;
  }

  private files(origin: Origin): number {
    const files = (origin.parts ?? [origin]).map(({ source, sha256, hashed }) => ({
      source,
      sha256,
      hashed,
    }));
    const mark = JSON.stringify(files);
    if (!this.known.files.has(mark)) this.known.files.set(mark, this.manifest.files.push(files) - 1);
    return this.known.files.get(mark)!;
  }

  /** A dataset as the library takes it, with the name of an array in place of its numbers. */
  private copied(name: string, value: unknown): Content {
    if (typeof value !== "object" || value === null) return value as Content;
    if (!("length" in value)) {
      const parts = Object.entries(value).filter(([, part]) => part !== undefined);
      return Object.fromEntries(parts.map(([key, part]) => [key, this.copied(`${name}/${key}`, part)]));
    }
    const [first, rows] = [(value as unknown[])[0], value as Numbers[]];
    if (typeof first === "number")
      this.archive.addArray(name, Float64Array.from(value as Numbers), [rows.length]);
    else if (typeof first === "object" && first !== null && "length" in first) {
      const [height, width] = [rows.length, rows[0].length];
      const cells = tabulate(height * width, (k) => rows[k % height][Math.floor(k / height)]);
      this.archive.addArray(name, cells, [height, width]);
    } else return Array.from(value as unknown[], (part, k) => this.copied(`${name}/${k}`, part));
    return { array: name };
  }
}
