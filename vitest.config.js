import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const SLOW = /\/test\/(docs\.|explorer\/|coverage\/|invariance\/|study\/|report\/outputs\.)/;

/** A fresh checkout knows no durations, and a slow file that starts last would leave the other cores idle. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => SLOW.test(b.moduleId) - SLOW.test(a.moduleId));
  }
}

export default defineConfig({
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Loading and warming up src/ again for each file takes about a second. So a test must undo what it changes in a module.
    isolate: false,
    // Node runs the build as it is. Vitest would first rewrite it.
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    sequence: { sequencer: SlowFirst },
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    silent: "passed-only",
  },
});
