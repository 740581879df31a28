import { type Separator, SPREADSHEET_ERROR } from "./lines.js";

export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?(?:inf(?:inity)?|∞)$/i;
const MISSING = /^(?:|[+-]?nan|n\/?a|<na>|#n\/a|null|none)$/i;

/** For each decimal mark, the numbers written with it, with or without marks between the thousands. */
const WRITTEN_WITH: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[,'’\u00a0\u202f\u2009]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[.'’\u00a0\u202f\u2009]\d{3})+)(?:,\d+)?(?:e[+-]?\d+)?$/i,
};

/** Mends a typographic minus, full-width digits and Fortran's exponents, which lose their letter past 99. */
function tidy(cell: string): string {
  if (PLAIN.test(cell)) return cell;
  return cell
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u2212\u2010-\u2013]/g, "-")
    .replace(/(?<=[\d.])[dq](?=[+-]?\d+$)/i, "e")
    .replace(/(?<=^[+-]?\d?[.,]\d{3,20})(?=[+-]\d{3}$)/, "e");
}

function marksThatFit(text: string): DecimalMark[] {
  return ([".", ","] as const).filter((mark) => WRITTEN_WITH[mark].test(text));
}

export function isNumber(cell: string): boolean {
  return PLAIN.test(cell) || INFINITE.test(tidy(cell)) || marksThatFit(tidy(cell)).length > 0;
}

/** 1 or 0 for a truth value as pandas, R and spreadsheets write it. */
export function flagOf(cell: string): number | undefined {
  return /^true$/i.test(cell) ? 1 : /^false$/i.test(cell) ? 0 : undefined;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Whether a cell stands where a number would: it is one, or says that there is none. */
export function standsForNumber(cell: string): boolean {
  return (
    isNumber(cell) ||
    (cell !== "" && isMissing(cell)) ||
    SPREADSHEET_ERROR.test(cell) ||
    /^[-–—?]+$/.test(cell)
  );
}

/** Reads the numbers of one file, and holds them all to one decimal mark. */
export class NumberReader {
  private mark?: DecimalMark;
  private readonly doubtsPoint: boolean = false;

  /** `sample` settles the mark where it can: "1,5" and "1.234,5" do, while "1,234" does not. */
  constructor(sample: string[], separator: Separator) {
    for (const cell of sample) {
      const marks = /[.,]/.test(cell) ? marksThatFit(tidy(cell)) : [];
      if (marks.length !== 1) continue;
      this.mark = marks[0];
      return;
    }
    // Spreadsheets write semicolons where the comma is the decimal mark, so only there is "1.234" in doubt.
    if (separator !== ";" && sample.some((cell) => cell.includes(".") && isNumber(cell))) this.mark = ".";
    this.doubtsPoint = separator === ";";
  }

  /** Whether a point is known to be the decimal mark. */
  get takesPoint(): boolean {
    return this.mark === ".";
  }

  /** The number (NaN if missing), or what is wrong with the cell. */
  read(cell: string): number | string {
    if ((this.mark === "." || !cell.includes(".")) && PLAIN.test(cell)) return Number(cell);
    if (isMissing(cell)) return NaN;
    const text = tidy(cell);
    if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    const marks = marksThatFit(text);
    if (marks.length === 0) return "is not a number. Mend it, or put # before a line that is not data";
    if (!this.mark && /[.,]/.test(text)) {
      if (marks.length > 1 && (text.includes(",") || this.doubtsPoint))
        return "may have a decimal mark or a thousands mark. Save with decimal points, commas between cells and no thousands marks";
      this.mark = marks[0];
    }
    const mark = this.mark ?? ".";
    if (!marks.includes(mark))
      return `does not go with the decimal ${mark === "." ? "points" : "commas"} elsewhere. Use one decimal mark throughout`;
    return Number(
      mark === "." ? text.replace(/[^\d.e+-]/gi, "") : text.replace(/[^\d,e+-]/gi, "").replace(",", "."),
    );
  }
}
