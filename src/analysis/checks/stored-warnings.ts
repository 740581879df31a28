import type { Notes } from "../../notes.js";
import type { WarningCode } from "../../warnings.js";
import type { Problem } from "../model/problem.js";
import { mapEventLists } from "../options/event-lists.js";
import type { EventsRead } from "../options/types.js";

/** What only the events could show was found when they were filled. */
export function repeatStoredWarnings({ inputs }: Problem, notes: Notes): void {
  for (const channel of inputs.channels ?? [{ inputs }])
    mapEventLists(channel.inputs.settings, (list) => {
      for (const { code, message, severity } of (list.read as EventsRead | undefined)?.stored?.warnings ?? [])
        notes.warn(code as WarningCode, message, severity);
      return list;
    });
}
