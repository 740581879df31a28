import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import type { Drawing } from "../report/plot/figure.js";
import { SYMBOL_FONT } from "../report/plot/text.js";
import { type FontName, loadFonts } from "./fonts.js";

const POINTS_PER_PIXEL = 0.75;

/** One page of the drawing's size. Text stays text, and the glyphs that it uses are embedded. */
export async function pdfOf({ svg, width, height }: Drawing): Promise<Uint8Array> {
  const size = [width, height].map((pixels) => POINTS_PER_PIXEL * pixels);
  // An empty name keeps out Helvetica, which is never embedded.
  const document = new PDFDocument({
    size,
    margin: 0,
    font: "",
    pdfVersion: "1.4",
    info: { Creator: "widebin" },
  });
  for (const [face, font] of Object.entries(await loadFonts())) document.registerFont(face, font);
  const chunks: Uint8Array[] = [];
  const ended = new Promise((resolve, reject) => {
    document.on("data", (chunk: Uint8Array) => chunks.push(chunk));
    document.on("end", resolve);
    document.on("error", reject);
  });
  drawSvg(document, svg.source, 0, 0, {
    fontCallback: faceFor,
  });
  document.end();
  await ended;
  return Buffer.concat(chunks);
}

function faceFor(family: string, isBold: boolean, isItalic: boolean): FontName {
  if (family.replace(/['"]/g, "").startsWith(SYMBOL_FONT)) return "symbols";
  if (isBold) return isItalic ? "boldItalic" : "bold";
  return isItalic ? "italic" : "regular";
}
