import { File, ready } from "h5wasm";
import { InputError, messageOf } from "../../../errors.js";
import { checkHeaps } from "./heaps.js";

/** Runs `action` on the open file. */
export type WithFile = <T>(action: (file: File) => T) => T;

const PATH = "/input.h5";

/** The library reads only its own file system, which is in memory. A file is there for one action, so that none is left behind. */
export async function mounted(bytes: Uint8Array): Promise<WithFile> {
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
      throw error instanceof InputError ? error : new Error(causeOf(error), { cause: error });
    } finally {
      file?.close();
      FS.unlink(PATH);
    }
  };
}

/** The library's message is a trace of its calls, which ends with the cause. */
export function causeOf(error: unknown): string {
  const message = messageOf(error);
  return [...message.matchAll(/^ +#\d+: .*?\(\): (.*)$/gm)].at(-1)?.[1] ?? message;
}
