import type { Description, Warning } from "./result.js";

/** Collects how the inputs were understood, and what the user should know. */
export class Notes {
  readonly reading: Description["reading"] = [];
  readonly warnings: Warning[] = [];

  /** Adds a clause to the summary's line on a topic. */
  read(topic: string, text: string): void {
    const line = this.reading.find((entry) => entry.topic === topic);
    if (line) line.text += `; ${text}`;
    else this.reading.push({ topic, text });
  }

  warn(code: string, message: string): void {
    if (!this.warnings.some((warning) => warning.message === message)) this.warnings.push({ code, message });
  }
}
