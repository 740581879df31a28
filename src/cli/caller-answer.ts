import { resolve } from "node:path";
import { type AnyResult, readResult } from "../formats/result.js";
import { toJson } from "../formats/write/json.js";
import { spectraOf } from "../measurements/spectra.js";
import { type Request, sendToCaller } from "./caller.js";

export async function answer(
  request: Request,
  result: AnyResult,
  inputs: readonly string[],
  textOf: (result: AnyResult) => Promise<string>,
): Promise<void> {
  if (request.wants === "files") return sendToCaller({ answer: {} });
  if (request.wants === "plot" && result.format === "widebin-result") {
    const { plotOutline } = await import("./caller-plot.js");
    const plot = jsonWithInfinities(plotOutline(result, request.keys.along as string | undefined));
    return sendToCaller({ answer: { plot } });
  }
  const isSeveral = result.format === "widebin-measurements";
  if (request.wants === "html") {
    const html = isSeveral
      ? (await import("./measurements-outputs.js")).measurementsNotebookHtml(result)
      : (await import("../report/notebook.js")).notebookHtml(result);
    return sendToCaller({ answer: { html } });
  }
  const forms = async (one: AnyResult): Promise<object> => {
    const stored = toJson(one);
    return { stored, fields: jsonWithInfinities(readResult(JSON.parse(stored))), text: await textOf(one) };
  };
  const spectra: Record<string, object> = {};
  for (const [name, one] of isSeveral ? spectraOf(result) : []) spectra[name] = await forms(one);
  sendToCaller({
    answer: { ...(await forms(result)), spectra, inputs: inputs.map((path) => resolve(path)) },
  });
}

/** 1e999 is valid JSON, and is read as infinity. */
function jsonWithInfinities(value: unknown): string {
  const finite = (_: string, part: unknown): unknown =>
    part === Infinity || part === -Infinity ? Math.sign(part) * Number.MAX_VALUE : part;
  return JSON.stringify(value, finite).replaceAll(String(Number.MAX_VALUE), "1e999");
}
