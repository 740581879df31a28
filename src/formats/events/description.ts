import { counted, grouped, listed } from "../../wording.js";
import { printable } from "../read/names.js";
import type { EventPlan, EventSource, PlannedLevel } from "./plan.js";

interface Outcome {
  seen: number;
  /** The tables that have no entries. */
  empty: number;
  isScaled: boolean;
  isStreamed: boolean;
}

/** How a list was read, in words. */
export function describeReading(
  { from, truth, branches }: EventSource,
  { levels, weight, recoWeight, missing }: EventPlan,
  { seen, empty, isScaled, isStreamed }: Outcome,
): string {
  const shown = ({ text }: { text: string }): string => (branches ? text.slice(from.text.length + 1) : text);
  const level = ({ name, axes, selection }: PlannedLevel): string =>
    `${name} = ${axes.map(shown).join(", ")}${selection ? ` where ${shown(selection)}` : ""}`;
  const noun = new Set(from.list.map(({ file }) => file)).size < from.list.length ? "table" : "file";
  const files =
    from.list.length > 1
      ? ` in ${counted(from.list.length, noun)}${empty > 0 ? ` (${grouped(empty)} empty)` : ""}`
      : "";
  const keys = truth?.matchBy?.map(({ text }) => text);
  const clauses = [
    `${counted(seen, "event")} ${isStreamed ? "streamed" : "read"} from ${from.text}${files}`,
    truth && `truth from ${truth.from.text}, paired ${keys ? `by ${listed(keys)}` : "in order"}`,
    ...levels.map(level),
    weight && `weight = ${shown(weight)}`,
    recoWeight && `recoWeight = ${shown(recoWeight)}`,
    isScaled && "weighted by each sample's scale and each tree's weight",
    missing !== undefined && `${missing} means absent`,
  ];
  return printable(clauses.filter(Boolean).join("; "));
}
