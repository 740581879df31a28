import { readFile } from "node:fs/promises";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import wasmPath from "@resvg/resvg-wasm/index_bg.wasm";
import fontPath from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf";
import { lazy } from "../memoised.js";

/** About 300 dots an inch, across the text of a page. */
const ZOOM = 3;

const asset = (path: string): Promise<Buffer> => readFile(new URL(path, import.meta.url));
const started = lazy(() => initWasm(asset(wasmPath)));

/** The font comes with the package, since a batch node may have none. */
export async function pngOf(svg: string): Promise<Uint8Array> {
  const [font] = await Promise.all([asset(fontPath), started()]);
  const options = { fitTo: { mode: "zoom", value: ZOOM } as const, font: { fontBuffers: [font] } };
  return new Resvg(svg, options).render().asPng();
}
