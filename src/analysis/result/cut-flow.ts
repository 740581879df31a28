import { Notes } from "../../notes.js";
import { brief, grouped } from "../../wording.js";
import { stackOf } from "../inputs/channels/rows.js";
import { countedLevels, type CutFlow, cutFlowOf } from "../inputs/cut-flow.js";
import { CUT_STEPS } from "../inputs/cuts.js";
import type { Inputs } from "../inputs/types.js";

const WORDS = { undefinedSelection: "undefined" } as Partial<Record<keyof CutFlow, string>>;

/** The cut flows, with a clause for each nominal list. Steps that take no event are left unsaid. */
export function describeCutFlow(inputs: Inputs, notes: Notes): CutFlow[] {
  const flows = stackOf(inputs)?.flatMap(({ name, inputs: own }, c) => {
    const heard = new Notes();
    const found = describeCutFlow(own, heard);
    notes.adopt(heard, name);
    return found.map((flow) => ({ ...flow, list: `channels[${c}].${flow.list}` }));
  });
  if (flows) return flows;
  return countedLevels(inputs).map((counted) => {
    const { key, name } = counted;
    const flow = cutFlowOf(counted);
    const isWeighted = CUT_STEPS.some((step) => flow[step].weight !== flow[step].events);
    const steps = CUT_STEPS.filter((step) => flow[step].events > 0 || step === "used").map((step) => {
      const { events, weight } = flow[step];
      return `${grouped(events)} ${WORDS[step] ?? step}${isWeighted ? ` (Σw ${brief(weight, 5)})` : ""}`;
    });
    if (!key.startsWith("systematics"))
      notes.read("Cut flow", `${name === "values" ? key : `${key}.${name}`}: ${steps.join(", ")}`);
    return flow;
  });
}
