import { readFile } from "node:fs/promises";

const IN_JSROOT = /[\\/]node_modules[\\/]jsroot[\\/].*\.mjs$/;

/** What jsroot loads on demand for the disk, the network, zstd and LZMA. The readers hand it unpacked bytes. */
const LEFT_OUT = /^(fs|zlib|tmp|xhr2|@oneidentity\/zstd-js|\.\/base\/(zstd|lzma)\.mjs)$/;

const SILENT_CONSOLE = "const console = { log() {}, warn() {}, error() {} };";

/** An esbuild plugin that leaves out the parts of jsroot that read from the disk or the network, and its logging. */
export const jsrootPlugin = {
  name: "jsroot",
  setup(build) {
    build.onResolve({ filter: LEFT_OUT }, ({ importer }) =>
      IN_JSROOT.test(importer) ? { path: "left-out", namespace: "jsroot" } : undefined,
    );
    build.onLoad({ filter: /^left-out$/, namespace: "jsroot" }, () => ({
      contents: 'throw new Error("This part of jsroot is not in the bundle"); export {};',
    }));
    build.onLoad({ filter: IN_JSROOT }, async ({ path }) => ({
      contents: SILENT_CONSOLE + (await readFile(path, "utf8")),
    }));
  },
};
