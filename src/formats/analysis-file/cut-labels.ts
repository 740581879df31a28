import { type Document, isPair, isScalar, type LineCounter, visit } from "yaml";
import { InputError } from "../../errors.js";
import { printable } from "../read/names.js";
import { symbolAtStartOf } from "../write/tlatex-symbols.js";

const LABEL_KEYS = ["title", "variable", "unit", "label", "name", "group", "conditions", "yLabel", "text"];

/** YAML takes a # after a space for a comment, and so would drop the #mu of an unquoted label. */
export function refuseCutLabels(document: Document, text: string, lines: LineCounter, name: string): void {
  visit(document, {
    Scalar(role, { type, range }, ancestors) {
      if (role === "key" || type !== "PLAIN" || !range) return;
      const keys = ancestors.filter(isPair).map(({ key }) => (isScalar(key) ? String(key.value) : ""));
      const key = keys.findLast((one) => LABEL_KEYS.includes(one));
      if (key === undefined) return;
      const [start, end] = range;
      const lineEnd = text.indexOf("\n", end);
      const rest = text.slice(end, lineEnd < 0 ? undefined : lineEnd);
      if (!isPartOfLabel(rest.trim())) return;
      // A true comment may follow, and in a list on one line so may further keys.
      const lost = rest.split(/\s+#\s|,\s+\w+:\s/)[0];
      const label = (text.slice(start, end) + lost).trim();
      throw new InputError(
        `${name}, line ${lines.linePos(end).line}: YAML reads ${printable(lost.trim())} as a comment, and would drop it from the ${key}. ` +
          `Put the text in single quotes: '${printable(label).replaceAll("'", "''")}'. If it is a comment, put a space after the #.`,
      );
    },
  });
}

/** "#mu", "#DeltaR", "#mum", "#sqrt{s}" or the "#2" of "Run #2", but not "#multiplicity" or "# mu". */
function isPartOfLabel(comment: string): boolean {
  if (/^#([a-z]+(\{|\[[\d.]+\]\{)|(left|right)[([|{]|mu[bms]\b|\d+$)/.test(comment)) return true;
  const word = /^#([A-Za-z][a-z]*)/.exec(comment)?.[1];
  // "#in GeV" and "#to do" are comments.
  if (/^#(in|to do|sum|sim|prod)\b/.test(comment)) return false;
  return word !== undefined && symbolAtStartOf(word)?.name === word;
}
