import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

/** Everything that the named modules of src/ export, bundled as the package is. */
export async function internals(...modules) {
  const folder = mkdtempSync(join(tmpdir(), "widebin-bench-"));
  const outfile = join(folder, "internals.mjs");
  try {
    buildSync({
      stdin: {
        contents: modules.map((name) => `export * from "./${name}.ts";`).join("\n"),
        resolveDir: fileURLToPath(new URL("../src", import.meta.url)),
      },
      bundle: true,
      format: "esm",
      target: "es2022",
      outfile,
    });
    return await import(pathToFileURL(outfile));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
