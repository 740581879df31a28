export { openFile } from "./open-file.js";
export { readResult } from "./result.js";

export type { ByteSource, DataFile, FileEntry, Purpose } from "./data-file.js";
