import { Markup, tag } from "../report/markup.js";
import { pageOf } from "../report/page.js";
import { VERSION } from "../version.js";
import { EXPLORER_STYLE } from "./style.js";
import { PAPER } from "../formats/write/phrases.js";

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
        `widebin ${VERSION}. The methods are from ${PAPER}.`,
        tag("details", {}, tag("summary", {}, "Licences"), tag("pre", {}, notices)),
      ),
      tag("script", { id: "analysis", type: "application/json" }, "null"),
      tag("script", {}, new Markup(script)),
    ],
  });
}
