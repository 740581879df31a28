import { chmodSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildKernels } from "./build-kernels.js";
import { buildExplorer } from "./build-explorer.js";
import { fewerChunksPlugin } from "./fewer-chunks.js";
import { jsrootPlugin } from "./jsroot-plugin.js";
import { licenceNotices } from "./licence-notices.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
await buildKernels();

// Built aside and then moved, so that a failed build leaves the last one usable.
const out = `build/dist-${process.pid}`;
const exported = { index: "src/index.ts", formats: "src/formats/index.ts", node: "src/node/index.ts" };
const common = { bundle: true, format: "esm", target: "es2022", metafile: true, logLevel: "warning" };

try {
  // One build with shared chunks, so that every entry sees the same error classes and provenance.
  const { metafile } = await build({
    ...common,
    entryPoints: {
      ...exported,
      worker: "./src/node/worker.ts",
      "events-worker": "./src/node/events-worker.ts",
      cli: "src/cli/main.ts",
    },
    outdir: out,
    splitting: true,
    // Less to parse at each start. Names stay, for readable stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "linked",
    loader: { ".wasm": "file", ".ttf": "file" },
    platform: "browser",
    external: ["node:*", "tinypool", "tinyglobby"],
    // Its default build is CommonJS, of which nothing can be left out.
    alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
    plugins: [fewerChunksPlugin, jsrootPlugin, nodeRequirePlugin()],
  });
  chmodSync(`${out}/cli.js`, 0o755);
  writeFileSync(`${out}/analysis.schema.json`, `${JSON.stringify(await jsonSchema(), null, 2)}\n`);
  const explorer = await buildExplorer();
  writeFileSync(`${out}/explorer.html`, explorer.page);
  const bundled = [...Object.keys(metafile.inputs), ...explorer.inputs];
  writeFileSync(`${out}/THIRD-PARTY-NOTICES.txt`, licenceNotices(bundled));
  if (!process.argv.includes("--no-types"))
    (await import("./build-types.js")).buildTypes(exported, `${out}/types`);
  mkdirSync("dist", { recursive: true });
  for (const name of readdirSync("dist")) rmSync(`dist/${name}`, { recursive: true });
  for (const name of readdirSync(out)) renameSync(`${out}/${name}`, `dist/${name}`);
} finally {
  rmSync(out, { recursive: true, force: true });
}

/** Commander requires Node's modules, which an ES module cannot. Each becomes an import. */
function nodeRequirePlugin() {
  const standIns = {
    "node:process": "module.exports = globalThis.process;",
    // It is slow to load, and only for subcommands that are programs of their own.
    "node:child_process": "module.exports = {};",
  };
  return {
    name: "node-require",
    setup(bundler) {
      bundler.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
        kind === "require-call" ? { path, namespace: "required" } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
        contents: standIns[path] ?? `export * from "${path}";`,
      }));
    },
  };
}

async function jsonSchema() {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["src/formats/analysis-file/json-schema.ts"],
    write: false,
  });
  const module = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
  );
  return module.analysisJsonSchema();
}
