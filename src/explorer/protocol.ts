import type { UnfoldResult } from "../analysis/result/types.js";
import type { FileEntry } from "../formats/data-file.js";
import type { Pairing } from "../formats/pairing/choices.js";
import type { ExampleName } from "../formats/write/example.js";
import type { WrittenKeys } from "../formats/write/packed-analysis.js";
import type { CoverageResult } from "../study/result.js";
import type { Grid } from "./rows.js";

/** A file that the user gave. A new one of the same name has a new id. */
export interface GivenFile {
  id: number;
  name: string;
  blob: Blob;
}

/** All that a computation needs, so that a worker can be ended and replaced at any time. */
export interface Job {
  keys: WrittenKeys;
  files: readonly GivenFile[];
}

export interface Solution {
  result: UnfoldResult;
  fineEdges: number[];
  /** The indices of the wide edges among the fine ones. Undefined for functionals. */
  cuts?: number[];
  /** In place of `cuts`, where the truth is more than one plain axis. */
  grid?: Grid;
}

/** What the worker does. `report` takes the share that is done. */
export interface Tasks {
  list(file: GivenFile): Promise<FileEntry[]>;
  /** The inputs that go with a response, or with the one that the files suggest. */
  pair(input: { files: readonly GivenFile[]; response?: string }): Promise<Pairing>;
  example(name: ExampleName): Promise<{ name: string; content: string }[]>;
  /** A draft leaves out the diagnostics, which take further solves. */
  solve(job: Job & { isDraft: boolean }): Promise<Solution>;
  study(job: Job, report: (share: number) => void): Promise<CoverageResult>;
}

export interface Request {
  id: number;
  task: keyof Tasks;
  input: unknown;
}

export type Reply = { id: number } & ({ value: unknown } | { error: string } | { progress: number });
