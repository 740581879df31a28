import { setFlagsFromString } from "node:v8";

/** About fifteen times Node 20's own. It counts the bytecode that a function runs before it is optimised. */
const BUDGET = 1_000_000;

/** Most commands end before optimised code repays its compiling, which takes a sixth of their CPU time. */
export function optimiseLater(): void {
  // Other versions of V8 have other flags, and complain of one that they lack.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(`--interrupt-budget=${BUDGET}`);
}
