import { dirname, relative, resolve } from "node:path";

// esbuild makes a chunk for each set of lazy imports that share some code, and Node takes a millisecond to load even
// the smallest. So the lazy imports of a layer all bring the same common code, which then falls into a few chunks.
// The workers bring it too. Of two folders that hold a file, the later counts.
const COMMON_CODE = {
  "src/formats/": ["src/formats/open-file.ts", "src/formats/read/table/file.ts"],
  "src/formats/analysis-file/": [
    "src/formats/read/table/file.ts",
    "src/formats/analysis-file/resolve.ts",
    "src/formats/analysis-file/keys.ts",
  ],
  "src/node/": ["src/formats/read/table/file.ts", "src/node/load-analysis.ts", "src/node/threaded-unfold.ts"],
  "src/cli/": [
    "src/formats/read/table/file.ts",
    "src/node/load-analysis.ts",
    "src/node/threaded-unfold.ts",
    "src/formats/write/text.ts",
    "src/cli/merge.ts",
    "src/cli/events-as-histogram.ts",
  ],
};

const inProject = (path) => relative(".", path).replaceAll("\\", "/");

/** An esbuild plugin that keeps down the number of files that a plain `widebin unfold` loads. */
export const fewerChunksPlugin = {
  name: "fewer-chunks",
  setup(build) {
    build.onResolve({ filter: /^\.\.?\// }, ({ kind, importer, path }) => {
      if (kind === "entry-point" && path.endsWith("worker.ts"))
        return { path: inProject(path), namespace: "src/node/" };
      if (kind !== "dynamic-import") return undefined;
      const imported = inProject(resolve(dirname(importer), path));
      // Unlike other readers, that of filled histograms shares code with the analysis.
      const layer =
        imported === "src/formats/filled/file.js"
          ? "src/formats/analysis-file/"
          : Object.keys(COMMON_CODE).findLast((folder) => inProject(importer).startsWith(folder));
      return layer && { path: imported, namespace: layer };
    });
    for (const [layer, common] of Object.entries(COMMON_CODE))
      build.onLoad({ filter: /./, namespace: layer }, ({ path }) => ({
        contents: `${common.map((file) => `import "./${file}";`).join("")} export * from "./${path}";${path.endsWith("worker.ts") ? `export { default } from "./${path}";` : ""}`,
        resolveDir: resolve("."),
      }));
  },
};
