import { File, Module, ready } from "h5wasm";
import { InputError, messageOf } from "../../../errors.js";
import { checkHeaps } from "./heaps.js";

/** Runs `action` on the open file. */
export type WithFile = <T>(action: (file: File) => T) => T;

const PATH = "/input.h5";

/** The library reads only its own file system, which is in memory. A file is there for one action, so that none is left behind. */
export async function mounted(bytes: Uint8Array, name: string): Promise<WithFile> {
  checkHeaps(bytes);
  const library = await ready;
  library.activate_throwing_error_handler();
  const { FS } = library;
  return (action) => {
    const stream = FS.open(PATH, "w");
    FS.write(stream, bytes, 0, bytes.length, 0, true);
    FS.close(stream);
    let file: File | undefined;
    try {
      file = new File(PATH, "r");
      return action(file);
    } catch (error) {
      // The library does not tell which datasets are external until it fails to read one.
      if (/external (raw data )?file/.test(messageOf(error)))
        throw new InputError(
          `${name} keeps the values in an external file, which is not followed. Save a copy that holds them.`,
        );
      throw error instanceof InputError ? error : new Error(causeOf(error), { cause: error });
    } finally {
      file?.close();
      FS.unlink(PATH);
    }
  };
}

/** What `fill` has the library write to its own memory. */
export function filledBytes(length: number, fill: (pointer: bigint) => unknown): Uint8Array {
  const pointer = Module._malloc(Math.max(1, length));
  if (!pointer) throw new RangeError(`there is no room for ${length} bytes`);
  try {
    // A dataset may be set never to fill what was not written, and h5py then gives zeros.
    Module.HEAPU8.fill(0, pointer, pointer + length);
    fill(BigInt(pointer));
    return Module.HEAPU8.slice(pointer, pointer + length);
  } finally {
    Module._free(pointer);
  }
}

/** The library's message is a trace of its calls, which ends with the cause. */
export function causeOf(error: unknown): string {
  const message = messageOf(error);
  return [...message.matchAll(/^ +#\d+: .*?\(\): (.*)$/gm)].at(-1)?.[1] ?? message;
}
