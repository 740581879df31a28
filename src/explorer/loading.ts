import { InputError, messageOf } from "../errors.js";
import { checkedKeys } from "../formats/analysis-file/keys.js";
import { checkAnalysisSize, parseAnalysisFile } from "../formats/analysis-file/parse.js";
import { hasMeasurements } from "../measurements/keys.js";
import type { Pairing } from "../formats/pairing/choices.js";
import type { ExampleName } from "../formats/write/example.js";
import { type PackedAnalysis, type WrittenKeys, writtenKeys } from "../formats/write/packed-analysis.js";
import { Engine } from "./engine.js";
import { isUntouched, withPairing } from "./paired-keys.js";
import { sourceIn } from "./source-keys.js";
import { jobOf, type ListedFile, type State, type Store } from "./store.js";

interface Batch {
  files: ListedFile[];
  analysis?: Pick<State, "keys" | "name">;
  refusal?: string;
}

export const BLANK = {
  keys: {},
  files: [],
  name: "analysis",
  example: undefined,
  log: undefined,
  along: undefined,
  refusal: undefined,
  pairing: undefined,
  search: undefined,
};

export async function readKeys(blob: Blob, name: string): Promise<WrittenKeys> {
  checkAnalysisSize(blob.size, name);
  const written = await parseAnalysisFile(new Uint8Array(await blob.arrayBuffer()), name);
  if (hasMeasurements(written))
    throw new InputError(
      `${name} lists measurements, and the page holds one at a time. Drop that one's own analysis, or run widebin explore ${name} --spectrum NAME.`,
    );
  return writtenKeys(checkedKeys(written, name));
}

/** Brings files into the page. A bad one is refused, and changes nothing else. */
export class Loader {
  private readonly engine = new Engine();
  private lastId = 0;

  constructor(private readonly store: Store) {}

  async add(given: readonly File[]): Promise<void> {
    const { files, analysis, refusal } = await this.read(given);
    if (files.length === 0 && !analysis) return this.store.set({ refusal });
    // Nothing of an example, such as its truth or its shape, may stay in the user's own analysis.
    const base = (): Partial<State> & Pick<State, "keys" | "files"> =>
      this.store.state.example ? BLANK : this.store.state;
    const joined = (): ListedFile[] => [
      ...base().files.filter((old) => !files.some(({ name }) => name === old.name)),
      ...files,
    ];
    // Files with no response in them may be followed by others, so that is no error yet.
    const pairing =
      !analysis && isUntouched(base()) ? await this.pair(joined()).catch(() => undefined) : undefined;
    const filled = analysis
      ? { ...analysis, pairing: undefined }
      : pairing && isUntouched(base()) && withPairing(base().keys, pairing);
    this.store.set({ ...base(), files: joined(), ...filled, refusal });
  }

  /** Fills in the inputs that go with the chosen response, or finds one where none is chosen. */
  async match(): Promise<void> {
    const { files, keys } = this.store.state;
    try {
      const pairing = await this.pair(files, sourceIn(keys.response));
      if (this.store.state.files === files && this.store.state.keys.response === keys.response)
        this.store.set({ ...withPairing(this.store.state.keys, pairing), refusal: undefined });
    } catch (error) {
      this.store.set({ refusal: messageOf(error) });
    }
  }

  private pair(files: readonly ListedFile[], response?: string): Promise<Pairing> {
    return this.engine.run("pair", { files: jobOf({ keys: {}, files }).files, response });
  }

  async example(example: ExampleName): Promise<void> {
    const texts = await this.engine.run("example", example);
    const { files, analysis, refusal } = await this.read(
      texts.map(({ name, content }) => new File([content], name)),
    );
    this.store.set({ ...BLANK, files, ...analysis, example, refusal });
  }

  async unpack({ name, keys, files: packed }: PackedAnalysis): Promise<void> {
    const given = packed.map(({ name, base64 }) => new File([decoded(base64)], name));
    const { files, refusal } = await this.read(given);
    this.store.set({ files, keys, name: stem(name), refusal });
  }

  private async read(given: readonly File[]): Promise<Batch> {
    const batch: Batch = { files: [] };
    const faults: string[] = [];
    for (const blob of given)
      try {
        const keys = await analysisIn(blob);
        const file = { id: ++this.lastId, name: blob.name, blob };
        if (!keys) batch.files.push({ ...file, entries: await this.engine.run("list", file) });
        else if (batch.analysis) faults.push(`${blob.name} is a second analysis file, and was not read.`);
        else batch.analysis = { keys, name: stem(blob.name) };
      } catch (error) {
        faults.push(messageOf(error));
      }
    return { ...batch, refusal: faults.join("\n") || undefined };
  }
}

/** The top-level keys of HEPData's tables and of its submission.yaml, which no analysis has. */
const HEPDATA_KEY = /^["']?(?:(?:in)?dependent_variables|data_file)["']?:/m;
const HEAD_BYTES = 1 << 16;

/** YAML is an analysis unless it is HEPData's. JSON is one where it names its simulation's file, and is data otherwise. */
async function analysisIn(file: File): Promise<WrittenKeys | undefined> {
  if (/\.ya?ml$/i.test(file.name))
    return HEPDATA_KEY.test(await file.slice(0, HEAD_BYTES).text()) ? undefined : readKeys(file, file.name);
  if (!/\.jsonc?$/i.test(file.name)) return undefined;
  const keys = await readKeys(file, file.name).catch(() => undefined);
  const simulation = keys?.response ?? (keys?.events as WrittenKeys | undefined)?.truth;
  return (keys?.channels ?? namesFile(simulation)) ? keys : undefined;
}

/** By itself, by axis, scaled or in a sum. */
function namesFile(value: unknown): boolean {
  if (typeof value === "string") return true;
  const parts = Object(value) as WrittenKeys;
  const isWrittenOut = "values" in parts && !Array.isArray(value);
  return !isWrittenOut && Object.values(parts).some(namesFile);
}

function decoded(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function stem(name: string): string {
  return name.replace(/\.\w+$/, "");
}
