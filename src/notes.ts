import { SolverError } from "./errors.js";
import { bySeverity, type Severity, USUAL_SEVERITY, type Warning, type WarningCode } from "./warnings.js";

/** How the inputs were understood, on one topic. */
export interface Reading {
  topic: string;
  text: string;
}

/** Collects how the inputs were understood, and what the user should know. */
export class Notes {
  readonly reading: Reading[] = [];
  private readonly raised: Warning[] = [];

  /** The gravest first. */
  get warnings(): Warning[] {
    return bySeverity(this.raised);
  }

  /** Adds a clause to the summary's line on a topic. */
  read(topic: string, text: string): void {
    const line = this.reading.find((entry) => entry.topic === topic);
    if (line) line.text += `; ${text}`;
    else this.reading.push({ topic, text });
  }

  /** Takes over what was noted of one channel, under its name, but for some topics. */
  adopt({ reading, raised }: Notes, channel: string, leftOut: readonly string[] = []): void {
    for (const { topic, text } of reading)
      if (!leftOut.includes(topic)) this.read(topic, `${channel}: ${text}`);
    for (const { code, message, severity } of raised)
      this.warn(code as WarningCode, `In the channel ${channel}: ${message}`, severity);
  }

  /** Runs a step that the intervals do not need. Where its numerics fail, a warning says that `what` was left out. */
  attempt<Value>(what: string, step: () => Value): Value | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      this.leaveOut(what, error.message);
      return undefined;
    }
  }

  leaveOut(what: string, cause: string): void {
    this.warn("left-out", `${what} could not be worked out. The intervals do not depend on that. ${cause}`);
  }

  /** `severity` is for a finding that is graver or milder here than its code usually is. */
  warn(code: WarningCode, message: string, severity: Severity = USUAL_SEVERITY[code]): void {
    if (!this.raised.some((warning) => warning.message === message))
      this.raised.push({ code, severity, message });
  }
}
