import type { WrittenKeys } from "../formats/write/packed-analysis.js";

// A histogram is named by its source alone, or as {source, perWidth}.

/** The source of a value in either form. Undefined for all else, such as a sum or a scaled source. */
export function sourceIn(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  const { source, ...rest } = Object(value) as WrittenKeys;
  return typeof source === "string" && Object.keys(rest).every((key) => key === "perWidth")
    ? source
    : undefined;
}

export function perWidthIn(value: unknown): boolean | undefined {
  return (Object(value) as { perWidth?: boolean }).perWidth;
}

export function withPerWidth(source: string | undefined, perWidth?: boolean): unknown {
  return source === undefined || perWidth === undefined ? source : { source, perWidth };
}

/** Whether a message asks whether an input is divided by its bin widths. */
export function asksForWidths(message = ""): boolean {
  return message.includes("perWidth");
}
