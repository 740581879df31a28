import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

export const cliPath = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/** A folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "widebin-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The built command, run in a folder. Its words are a list, or text to split at spaces. */
export function commandIn(cwd) {
  const words = (line) => [cliPath, ...(Array.isArray(line) ? line : line.split(" "))];
  const run = (line, options = {}) =>
    spawnSync(process.execPath, words(line), { cwd, encoding: "utf8", maxBuffer: 1e8, ...options });
  const succeed = (line) => {
    const { status, stdout, stderr } = run(line);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  return {
    run,
    succeed,
    start: (line) => spawn(process.execPath, words(line), { cwd }),
    json: (line) => JSON.parse(succeed([...words(line).slice(1), "--json"])),
    /** The message of a refusal, which has status 2, no result and no stack trace. */
    refuse(line) {
      const { status, stdout, stderr } = run(line);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
      expect(stderr).not.toMatch(/^\s+at /m);
      return stderr;
    },
  };
}
