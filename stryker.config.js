// Mutation testing, which is too slow for CI. For chosen files: npm run mutate -- --mutate src/analysis/model/prior.ts
export default {
  testRunner: "vitest",
  vitest: { configFile: "vitest.mutate.config.js" },
  mutate: [
    "src/analysis/{model,inference}/**/*.ts",
    "src/histogram/{pooling,roughness,cosine-modes}.ts",
    "src/expressions/operations.ts",
  ],
  mutator: { excludedMutations: ["StringLiteral"] },
  ignorePatterns: ["/build", "/demo", "/dist", "/docs", "/python"],
  disableTypeChecks: false,
  tempDirName: "build/mutation/sandboxes",
  reporters: ["clear-text", "progress", "html", "json"],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: "build/mutation/index.html" },
  jsonReporter: { fileName: "build/mutation/mutants.json" },
};
