// Mutation testing, which is too slow for CI. For chosen files: npm run mutate -- --mutate src/intervals/ratio.ts
export default {
  testRunner: "vitest",
  vitest: { configFile: "vitest.mutate.config.js" },
  mutate: [
    "src/analysis/{model,inference}/**/*.ts",
    "src/intervals/**/*.ts",
    // Numerics whose answers are certified before they are used, and whose mutants mostly run into the time limit.
    "!src/intervals/bend/{antiderivative,grid-inverse,line-inverse}.ts",
    "src/formats/events/operations.ts",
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
