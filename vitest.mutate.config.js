import { defineConfig } from "vitest/config";
import base from "./vitest.config.js";

// The tests that a mutant is tried on: those that are quick, and import src/. One that runs dist/ would not see it.
export default defineConfig({
  test: {
    ...base.test,
    isolate: true,
    include: ["test/{model,inference}/**/*.test.ts", "test/formats/events/*.test.ts"],
  },
});
