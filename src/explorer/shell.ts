import { Markup, tag } from "../report/markup.js";
import { pageOf } from "../report/page.js";
import { VERSION } from "../version.js";
import { EXPLORER_STYLE } from "./style.js";

/** The whole page, around its bundled script. The policy lets that one script run, and reach nothing. */
export function explorerPage(script: string, scriptHash: string, notices: string): string {
  return pageOf({
    title: "widebin explorer",
    style: EXPLORER_STYLE,
    allows: `script-src 'sha256-${scriptHash}' 'wasm-unsafe-eval'; worker-src blob:`,
    body: [
      tag("noscript", {}, "The explorer computes in your browser, and needs JavaScript for that."),
      tag(
        "footer",
        {},
        `widebin ${VERSION}. The methods are from Stanley, Patil and Kuusela (2022), doi:10.1088/1748-0221/17/10/P10013.`,
        tag("details", {}, tag("summary", {}, "Licences"), tag("pre", {}, notices)),
      ),
      tag("script", { id: "analysis", type: "application/json" }, "null"),
      tag("script", {}, new Markup(script)),
    ],
  });
}
