import { isLeftBehind } from "./paired-keys.js";
import { isSameJob, type State, type Store } from "./store.js";

type Step = Pick<State, "keys" | "files" | "name" | "example" | "pairing">;

const MOST_STEPS = 200;

function stepOf({ keys, files, name, example, pairing }: State): Step {
  return { keys, files, name, example, pairing };
}

function isBlank({ keys, files }: Step): boolean {
  return files.length === 0 && Object.keys(keys).length === 0;
}

/** The analyses that the page has held. A whole drag is one step, and so is a response with the inputs that follow it. */
export class History {
  readonly past: Step[] = [];
  readonly future: Step[] = [];
  private present: Step;
  /** Whether the next change takes the present one's place. */
  private isPassing = false;

  constructor(private readonly store: Store) {
    this.present = stepOf(store.state);
    store.watch(
      ({ keys, files, isDragging }) => [keys, files, isDragging],
      (state) => this.record(state),
    );
  }

  undo(): void {
    this.move(this.past, this.future);
  }

  redo(): void {
    this.move(this.future, this.past);
  }

  private record(state: State): void {
    const isChanged = !isSameJob(this.present, state);
    if (isChanged) {
      if (!this.isPassing && !isBlank(this.present)) this.past.push(this.present);
      if (this.past.length > MOST_STEPS) this.past.shift();
      this.future.length = 0;
      this.present = stepOf(state);
    }
    this.isPassing = (isChanged && state.isDragging) || isLeftBehind(state);
  }

  private move(from: Step[], to: Step[]): void {
    if (from.length === 0 || this.store.state.isDragging) return;
    to.push(this.present);
    this.present = from.pop()!;
    this.store.set({
      ...this.present,
      refusal: undefined,
      ...(isBlank(this.present) && { shown: undefined }),
    });
  }
}
