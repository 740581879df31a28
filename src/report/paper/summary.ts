import { initialsPhrase } from "../../formats/write/phrases.js";
import type { Column, Table } from "../../formats/write/table.js";
import { tableText } from "../../formats/write/table-text.js";
import { wrapped } from "../../formats/write/wrapping.js";
import type { Claim } from "../../study/paper/claims.js";
import { CONVENTIONS } from "../../study/paper/criteria.js";

export function summaryTable(claims: Claim[]): Table {
  const column = (heading: string, cell: (claim: Claim) => string, isName = false): Column => ({
    heading: ["", heading],
    cells: claims.map(cell),
    isName,
  });
  return {
    caption: `${claims.filter(({ agrees }) => agrees).length} of the paper's ${claims.length} claims pass their test`,
    columns: [
      column("Section", ({ section }) => section),
      column("Claim", ({ topic }) => topic, true),
      column("Measured", ({ value }) => value),
      column("Needs", ({ needs }) => needs),
      column("Verdict", verdictOf),
    ],
    notes: [
      initialsPhrase(["po", "osb", "ssb"]),
      "For a claim on coverage, a count is of the bins or studies that undercover. Otherwise it is of the bins where the claim holds. Each test is stated below.",
      CONVENTIONS,
    ],
  };
}

/** The test, its outcome beside its threshold, and the numbers behind it. */
export function outcomeOf({ test, value, needs, measured }: Claim): string {
  return `${test}: ${value} (needs ${needs}). ${measured}`;
}

/** The summary and then each claim, for a terminal. */
export function claimsText(claims: Claim[], width?: number): string {
  const details = claims.map((one) => {
    const lead = `${one.section.padEnd(6)}${verdictOf(one).padEnd(9)}`;
    return `${wrapped(lead, one.claim, width)}\n${wrapped(" ".repeat(lead.length), outcomeOf(one), width)}`;
  });
  return `${tableText(summaryTable(claims), width)}\n\n${details.join("\n")}`;
}

function verdictOf({ agrees }: Claim): string {
  return agrees ? "agrees" : "DIFFERS";
}
