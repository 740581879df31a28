import { CST, Lexer, LineCounter, parseDocument, Parser } from "yaml";
import { refuseForeignMethod } from "../../analysis/options/foreign-methods.js";
import { InputError, messageOf } from "../../errors.js";
import { checkLimit, LIMITS } from "../../limits.js";
import { checkNesting } from "../read/datasets.js";
import { printable } from "../read/names.js";
import { decodeText } from "../read/text.js";
import { refuseCutLabels } from "./cut-labels.js";

const HINTS: Record<string, string | undefined> = {
  TAB_AS_INDENT: "Indent with spaces.",
  DUPLICATE_KEY: "Give each key once.",
  BAD_DQ_ESCAPE: "Put a path with backslashes in single quotes.",
  MULTIPLE_DOCS: "Keep one analysis in a file.",
  BLOCK_AS_IMPLICIT_KEY: "Put text that holds a colon in quotes, and check the indentation.",
};

const TYPE_TAG = /^!!(str|int|float|bool|null|seq|map|merge)$/;

export function checkAnalysisSize(bytes: number, name: string): void {
  checkLimit(
    bytes,
    LIMITS.analysisBytes,
    (size) => `${name} has ${size} bytes`,
    "If it is an analysis, move its large arrays into files.",
  );
}

/** The keys of an analysis file, as they were written. */
export async function parseAnalysisFile(bytes: Uint8Array, name: string): Promise<unknown> {
  checkAnalysisSize(bytes.length, name);
  if (/^(root\0|PK[^ -~]|\x93NUMPY)/.test(String.fromCharCode(...bytes.subarray(0, 6))))
    throw new InputError(
      `${name} holds data, but an analysis is a YAML or JSON file. Name its objects with --data FILE:OBJECT and --response FILE:OBJECT.`,
    );
  const text = decodeText(bytes, name).replace(/\r\n?/g, "\n");
  const isJson = text.trim() !== "" && (/\.jsonc?$/i.test(name) || /^\s*(\/[/*]|```json|\{\s*")/.test(text));
  const parsed = isJson
    ? (await import("../read/json/parse.js")).parseJson(text, name)
    : parseYaml(withoutPasteMarks(text), name);
  if (parsed === null)
    throw new InputError(
      `${name} has no keys. Give at least data and response; "widebin example" writes a model.`,
    );
  refuseForeignMethod((parsed as { method?: unknown }).method);
  return parsed;
}

/** Text copied from a web page brings code fences, and no-break spaces where YAML needs plain ones. */
function withoutPasteMarks(text: string): string {
  return text
    .replace(/^```\w*$/gm, "")
    .replace(/^[ \u00a0-]*(\w+[ \u00a0]*:[ \u00a0]*)?/gm, (start) => start.replaceAll("\u00a0", " "));
}

export function parseYaml(text: string, name: string): unknown {
  checkDepth(text, name);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  refuseCutLabels(document, text, lineCounter, name);
  refuseTags(text, lineCounter, name);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault)
    throw new InputError(
      `${name}, line ${lineCounter.linePos(fault.pos[0]).line}: this is not valid YAML (${printable(fault.message)}). ${HINTS[fault.code] ?? "Mend that line."}`,
    );
  try {
    const parsed: unknown = document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    // An alias inside its own anchor makes a cycle, which this refuses.
    JSON.stringify(parsed);
    return parsed;
  } catch (error) {
    const cause = printable(messageOf(error).split("\n")[0]);
    throw new InputError(
      `${name} has aliases that cannot be followed (${cause}); the limit is ${LIMITS.yamlAliases}. Write the values out.`,
    );
  }
}

/** The composer recurses, so depth is checked on the parser's stack while that is still small. */
function checkDepth(text: string, name: string): void {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    checkNesting(parser.stack.length - 2, name);
  }
}

/** YAML takes a leading ! for a tag, and drops it: "! forward" would become "forward". Only !!str and its like mean a type. */
function refuseTags(text: string, lines: LineCounter, name: string): void {
  for (const token of new Parser().parse(text)) {
    if (token.type !== "document") continue;
    const check = (parts: readonly CST.Token[] = []): void => {
      const tag = parts.find((part) => part.type === "tag" && !TYPE_TAG.test(part.source));
      if (tag)
        throw new InputError(
          `${name}, line ${lines.linePos(tag.offset).line}: YAML takes a ! at the start of a value for a tag, and would drop it. Put the value in quotes.`,
        );
    };
    check(token.start);
    CST.visit(token, ({ start, sep }) => check([...start, ...(sep ?? [])]));
  }
}
