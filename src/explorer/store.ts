import type { FileEntry } from "../formats/data-file.js";
import type { Pairing } from "../formats/pairing/choices.js";
import type { ExampleName } from "../formats/write/example.js";
import type { WrittenKeys } from "../formats/write/packed-analysis.js";
import type { GivenFile, Job, Solution } from "./protocol.js";
import { axesOf } from "./rows.js";

export interface ListedFile extends GivenFile {
  entries: FileEntry[];
}

/** Each part is replaced and never changed, so that it can be compared by identity. */
export interface State extends Job {
  files: readonly ListedFile[];
  /** What downloads are named after. */
  name: string;
  example?: ExampleName;
  /** The last solution, with what it was computed from. */
  shown?: Solution & Job & { isDraft: boolean };
  /** Why the analysis as it stands has no result. */
  failure?: string;
  /** What was wrong with the last files or text that the user gave. */
  refusal?: string;
  /** What was last filled in from the files, and why. */
  pairing?: Pairing;
  /** Narrows the menus of the inputs. */
  search?: string;
  isDragging: boolean;
  /** The spectrum's axis. By default, the spectrum decides. */
  log?: boolean;
  /** With several axes, the one that was chosen to look along. */
  along?: string;
}

export class Store {
  state: State = { keys: {}, files: [], name: "analysis", isDragging: false };
  private readonly watchers: (() => void)[] = [];

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const watcher of this.watchers) watcher();
  }

  /** Changes keys of the analysis. Undefined removes one. */
  setKeys(change: WrittenKeys): void {
    const entries = Object.entries({ ...this.state.keys, ...change });
    const keys = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    this.set({ keys, refusal: undefined });
  }

  /** Calls `react` now, and again whenever one of the parts that it depends on is replaced. */
  watch(parts: (state: State) => unknown[], react: (state: State) => void): void {
    let last: unknown[] | undefined;
    const watcher = (): void => {
      const now = parts(this.state);
      if (last && now.every((part, k) => part === last![k])) return;
      last = now;
      react(this.state);
    };
    this.watchers.push(watcher);
    watcher();
  }
}

export function isSameJob(one: Job | undefined, other: Job): boolean {
  return one?.keys === other.keys && one.files === other.files;
}

/** Without the listings, which would be copied to the worker at every step of a drag. */
export function jobOf({ keys, files }: Job): Job {
  return { keys, files: files.map(({ id, name, blob }) => ({ id, name, blob })) };
}

/** The axis that the plot and the shapes are along, where the truth has several. */
export function axisShown({ shown, along }: State): string | undefined {
  const names = shown?.grid ? axesOf(shown.result, shown.grid) : [];
  return names.find((name) => name === along) ?? names[0];
}

export function isComplete({ data, response, events, channels }: WrittenKeys): boolean {
  return channels !== undefined || (data !== undefined && (response ?? events) !== undefined);
}

/** Whether what is shown is the full result of the analysis as it stands. */
export function isSettled(state: State): boolean {
  return isSameJob(state.shown, state) && !state.shown!.isDraft;
}
