import type { Dataset } from "../../../histogram/types.js";
import { givenConstraints } from "../../../linear/given-constraints.js";
import { withRows } from "../../../solver/shapes.js";
import { counted } from "../../../wording.js";
import type { Assumption } from "./assumption.js";

export function givenAssumption(constraints: { A: Dataset; b: Dataset }, fineBins: number): Assumption {
  const { rows, limits } = givenConstraints(constraints, fineBins);
  return {
    key: "constraints",
    words: () => `the fine bins meet ${counted(rows.length, "given constraint")}`,
    impose: (allowed) => withRows(allowed, rows, limits),
  };
}
