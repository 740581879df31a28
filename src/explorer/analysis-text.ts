import { Document, isScalar, visit } from "yaml";
import type { WrittenKeys } from "../formats/write/packed-analysis.js";

/** The keys as an analysis file, with each list of numbers or words on one line. */
export function analysisText(keys: WrittenKeys, comment?: string): string {
  if (Object.keys(keys).length === 0) return "";
  const document = new Document(keys);
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  if (comment) document.commentBefore = ` ${comment}`;
  return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}
