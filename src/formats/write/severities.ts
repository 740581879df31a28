import type { Severity, Warning } from "../../warnings.js";

export const SEVERITY_LABELS: Record<Severity, string> = {
  invalid: "INVALID",
  caution: "Caution",
  note: "Note",
};

const INVALID_HEADING = `${SEVERITY_LABELS.invalid}: do not use these intervals.`;
const EXPECTED_HEADING = "EXPECTED: from the simulation, with no data.";

export function isExpected({ code }: Warning): boolean {
  return code === "expected";
}

/** What stands above the numbers in every output, over any invalid warnings. It is empty for a sound measurement. */
export function verdictOf(warnings: readonly Warning[]): string {
  return [
    ...(invalidAmong(warnings).length > 0 ? [INVALID_HEADING] : []),
    ...(warnings.some(isExpected) ? [EXPECTED_HEADING] : []),
  ].join(" ");
}

export function invalidAmong(warnings: readonly Warning[]): Warning[] {
  return warnings.filter(({ severity }) => severity === "invalid");
}

/** The cautions and the notes. */
export function milderAmong(warnings: readonly Warning[]): Warning[] {
  return warnings.filter(({ severity }) => severity !== "invalid");
}

/** "Caution: …", in full. */
export function labelled({ severity, message }: Warning): string {
  return `${SEVERITY_LABELS[severity]}: ${message}`;
}

/** A warning cut to its first sentence, which names the cause. */
export function gistOf(warning: Warning): Warning {
  return { ...warning, message: warning.message.split(/(?<=\.) (?=[A-Z])/)[0] };
}

/** The verdict and then each cause, for where room is short. Empty where there is no verdict. */
export function alarmOf(warnings: readonly Warning[]): string[] {
  const causes = invalidAmong(warnings).map((warning) => gistOf(warning).message);
  const verdict = verdictOf(warnings);
  return verdict ? [verdict, ...causes] : [];
}
