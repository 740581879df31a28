import type { Result } from "../result.js";
import { assumptionsPhrase, bendPhrase, fitPhrase } from "./phrases.js";

/** Its topic and its channel are empty where they are those of the line before. */
export interface SummaryLine {
  topic: string;
  channel?: string;
  text: string;
}

/** How the inputs were understood: a line for each topic, and within it for each channel and each of its inputs. */
export function summaryOf(result: Result): SummaryLine[] {
  const { reading, provenance } = result;
  const { channels = [] } = provenance.analysis as { channels?: { name?: unknown }[] };
  const names = Array.isArray(channels) ? channels.map((channel) => String(channel?.name)) : [];
  const lines = [...new Set(reading.map(({ topic }) => topic))].flatMap((topic) => {
    const clauses = reading.flatMap((line) => (line.topic === topic ? line.text.split("; ") : []));
    return linesOn(topic, clauses, names);
  });
  lines.push({ topic: "Assumed", text: assumptionsPhrase(result) });
  if (result.format === "widebin-coverage" || result.derived || result.expected) return lines;
  if (result.bend) lines.push({ topic: "Bend", text: bendPhrase(result.bend) });
  lines.push({ topic: "Fit", text: fitPhrase(result) });
  return lines;
}

function linesOn(topic: string, clauses: readonly string[], channels: readonly string[]): SummaryLine[] {
  const lines: SummaryLine[] = [];
  // Each channel speaks once, so a background that shares its name does not pass for it.
  const waiting = new Set(channels);
  for (const clause of clauses) {
    const last = lines.at(-1);
    const channel = [...waiting].find((name) => clause.startsWith(`${name}: `));
    const isInChannel = last?.channel !== undefined;
    if (channel !== undefined) {
      waiting.delete(channel);
      lines.push({ topic: last ? "" : topic, channel, text: clause.slice(channel.length + 2) });
    } else if (!last) lines.push({ topic, text: clause });
    // Cut flows are compared with each other, so each has a line.
    else if (topic === "Cut flow" || (isInChannel && /^[^:=]+: /.test(clause)))
      lines.push({ topic: "", ...(isInChannel && { channel: "" }), text: clause });
    else last.text += `; ${clause}`;
  }
  return lines;
}
