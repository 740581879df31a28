import { grouped } from "../wording.js";

const BAR = 24;
const QUIET_MS = 300;
const REDRAW_MS = 100;

/** Runs work with a progress bar, which shows only on a terminal and only once the work has taken a while. */
export async function withProgress<Value>(
  noun: string,
  work: (onProgress: (done: number, total: number) => void) => Promise<Value>,
): Promise<Value> {
  const started = performance.now();
  // The pace is taken over a recent stretch, since the start is slow.
  let marks: { done: number; time: number }[] = [];
  let drawn: number | undefined;
  const draw = (done: number, total: number): void => {
    const now = performance.now();
    const latest = marks.at(-1);
    if (!latest || now - latest.time > (now - started) / 4) marks = [...marks.slice(-1), { done, time: now }];
    const [first] = marks;
    if (
      !process.stderr.isTTY ||
      now - started < QUIET_MS ||
      now - (drawn ?? -Infinity) < REDRAW_MS ||
      done === first.done
    )
      return;
    drawn = now;
    const filled = Math.round((BAR * done) / total);
    const left = ((total - done) * (now - first.time)) / (done - first.done) / 1000;
    const counts = `${grouped(done)} of ${grouped(total)} ${noun}`;
    const line = `${"█".repeat(filled)}${"░".repeat(BAR - filled)} ${counts}, ${duration(left)} left`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  };
  try {
    return await work(draw);
  } finally {
    if (drawn !== undefined) process.stderr.write("\r\x1b[K");
  }
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
