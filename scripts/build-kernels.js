// Compiles kernels/ to WebAssembly, and writes the bytes as a module that git ignores.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** They are compiled synchronously, which Chrome before 115 refused on its main thread above 4 KB. Keep that quick. */
const MOST_BYTES = 32_768;
const OPTIONS = "-O3 --shrinkLevel 0 --enable simd --runtime stub --noAssert --importMemory --noExportMemory";
const SOURCE = "kernels/index.ts";

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

export async function buildKernels() {
  const output = pathOf("src/numerics/kernel-bytes.ts");
  const digest = createHash("sha256")
    .update(
      readdirSync(pathOf("kernels"), { recursive: true })
        .filter((name) => name.endsWith(".ts"))
        .sort()
        .map((name) => readFileSync(pathOf(`kernels/${name}`), "utf8"))
        .join(""),
    )
    .update(OPTIONS)
    .digest("hex");
  const heading = `// Written by scripts/build-kernels.js from ${SOURCE}, digest ${digest.slice(0, 16)}.\n`;
  // The compiler takes longer to start than the rest of the build takes to run.
  if (existsSync(output) && readFileSync(output, "utf8").startsWith(heading)) return;
  const base64 = Buffer.from(await compile()).toString("base64");
  writeFileSync(output, `${heading}export const KERNEL_BASE64: string =\n  "${base64}";\n`);
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  let bytes;
  const { error, stderr } = await asc.main(
    [SOURCE, "--baseDir", pathOf(""), "--outFile", "dense.wasm", ...OPTIONS.split(" ")],
    { writeFile: (_, contents) => void (bytes = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  if (bytes.length > MOST_BYTES)
    throw new Error(`The kernels take ${bytes.length} bytes, and may take ${MOST_BYTES}.`);
  return bytes;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernels();
