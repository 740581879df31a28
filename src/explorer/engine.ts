import type { Reply, Request, Tasks } from "./protocol.js";

/** The bundled worker/main.ts. The build puts it in. */
declare const WORKER_SOURCE: string;

/** What a task that was stopped is rejected with. */
export class Stopped extends Error {}

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?(share: number): void;
}

// A page on the disk may not start a worker from a file, but may from a blob.
const address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** Runs tasks in a worker, which is started when it is first needed. */
export class Engine {
  private worker?: Worker;
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;

  run<Task extends keyof Tasks>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
    onProgress?: (share: number) => void,
  ): ReturnType<Tasks[Task]> {
    const request: Request = { id: ++this.lastId, task, input };
    return new Promise((resolve, reject) => {
      this.waiting.set(request.id, { resolve, reject, onProgress });
      (this.worker ??= this.start()).postMessage(request);
    }) as ReturnType<Tasks[Task]>;
  }

  /** A solve cannot be interrupted, so its worker is ended. */
  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const waiting of this.waiting.values()) waiting.reject(reason);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(address);
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      const waiting = this.waiting.get(reply.id);
      if ("progress" in reply) return waiting?.onProgress?.(reply.progress);
      this.waiting.delete(reply.id);
      if ("error" in reply) waiting?.reject(new Error(reply.error));
      else waiting?.resolve(reply.value);
    };
    worker.onerror = ({ message }) =>
      this.stop(new Error(`The browser stopped the computation (${message}). Try the command line.`));
    return worker;
  }
}
