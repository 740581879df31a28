import { on } from "node:events";
import { readFileSync } from "node:fs";
import { parse } from "node:path";
import { Worker } from "node:worker_threads";
import { type Request, sendToCaller, serving } from "./caller.js";

/**
 * Passes on the lines of standard input, which closes however the caller ends. It has a thread of its own, so that it
 * hears that during a long calculation too. The first signal lets a checkpoint or a file be finished.
 */
const LISTENER = `
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { parentPort } from "node:worker_threads";
const input = new Socket({ fd: 0, readable: true, writable: false });
createInterface({ input }).on("line", (line) => parentPort.postMessage(line));
input.on("close", () => {
  process.kill(process.pid, "SIGTERM");
  setTimeout(() => process.kill(process.pid, "SIGKILL"), 3000);
});`;

/** A status above this says that the work was stopped by a signal, which was meant for the whole process. */
const SIGNALLED = 128;

/** Runs one request after another. Each line of input is the path of one, as JSON. */
export async function serve(run: (words: string[]) => Promise<number | undefined>): Promise<void> {
  const listener = new Worker(new URL(`data:text/javascript,${encodeURIComponent(LISTENER)}`), {
    // Batch systems limit virtual memory.
    resourceLimits: { codeRangeSizeMb: 4 },
  });
  for await (const [line] of on(listener, "message") as AsyncIterable<[string]>) {
    sendToCaller({ begun: true });
    const request = JSON.parse(readFileSync(JSON.parse(line) as string, "utf8")) as Request;
    process.chdir(request.directory);
    const status = (await serving(request, () => run(request.words))) ?? 0;
    if (status > SIGNALLED) process.exit(status);
    // A folder that a process is in cannot be unmounted, nor on Windows removed.
    process.chdir(parse(process.execPath).root);
    sendToCaller({ status, bytes: process.memoryUsage.rss() });
  }
}
