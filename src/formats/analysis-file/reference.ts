import type { Purpose } from "../data-file.js";

/** A source that names a file, and is yet to be read. */
export class Reference {
  constructor(
    readonly source: string,
    readonly purpose: Purpose,
  ) {}
}
