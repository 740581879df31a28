import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// A folder of src/ may import only those before it. The two front ends know nothing of each other.
const layers = [
  "numerics",
  "solver",
  "intervals",
  "expressions",
  "histogram",
  "linear",
  "analysis",
  "study",
  "measurements",
  "formats",
  "report",
];
const outer = { node: ["cli", "explorer"], cli: ["explorer"], explorer: ["node", "cli"] };
const forbidden = {
  ...Object.fromEntries(layers.map((name, i) => [name, [...layers.slice(i + 1), ...Object.keys(outer)]])),
  ...outer,
};

// The same holds for the rooms of src/analysis/.
const rooms = ["options", "inputs", "model", "inference", "result", "checks"];

const layerOf = (files, others, mayUseNode = false) => ({
  files: [files],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./)+(${others.join("|")})/`, message: "See the layers in CONTRIBUTING.md." },
          ...(mayUseNode ? [] : [{ regex: "^node:", message: "This folder also runs in browsers." }]),
        ],
      },
    ],
  },
});

const layering = [
  ...Object.entries(forbidden).map(([folder, others]) =>
    layerOf(`src/${folder}/**/*.ts`, others, ["node", "cli"].includes(folder)),
  ),
  ...rooms.map((room, i) =>
    layerOf(`src/analysis/${room}/**/*.ts`, [...rooms.slice(i + 1), ...forbidden.analysis]),
  ),
];

export default tseslint.config(
  { ignores: ["dist", "build", "demo", "python"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layering,
);
