import { Findings } from "../../findings.js";
import type { Notes } from "../../notes.js";
import { counted, grouped } from "../../wording.js";
import { countedLevels } from "../inputs/cut-flow.js";
import type { Problem } from "../model/problem.js";
import { SELECTIONS } from "../options/event-lists.js";

/** Events that nobody chose to leave out. */
export function reviewLostEvents({ inputs }: Pick<Problem, "inputs">, notes: Notes): void {
  const { generated, efficiency, reconstructed, acceptance } = inputs.settings;
  const findings = new Findings();
  for (const { key, name, cuts, unpicked } of countedLevels(inputs)) {
    const where = `${key}.${SELECTIONS[name]}`;
    const { events } = cuts.undefinedSelection;
    if (events > 0)
      findings.add(
        { kind: "undefined", where },
        "undefined-selection",
        `${where} is neither true nor false for ${counted(events, "event")} of ${grouped(cuts.read.events)}, as it uses a NaN or an element that is absent. ` +
          "They were taken to fail. Say what is meant for them, as in Alt$(x[1], 0) > 30 or !isnan(x) && x > 30.",
      );

    // A side takes these histograms from the nominal, which is warned of.
    if (
      !unpicked?.count ||
      key !== "events" ||
      (name === "truth" ? (generated ?? efficiency) : (reconstructed ?? acceptance))
    )
      continue;
    const [lost, wayOut] = name === "truth" ? ["misses", "generated"] : ["fakes", "reconstructed"];
    notes.warn(
      "unpicked-objects",
      `The index in ${key}.${name} never picks ${grouped(unpicked.count)} of the ${counted(unpicked.of, "element")} of ${unpicked.vector}. ` +
        `They are not among the ${lost}, so the result is too ${name === "truth" ? "low" : "high"}. Give them all as ${wayOut}: {from: …, values: ${unpicked.vector}}.`,
    );
  }
  findings.report(notes);
}
