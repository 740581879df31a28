import { Reference } from "../analysis-file/reference.js";

/** The keys of an analysis as plain JSON, with each source as text. */
export type WrittenKeys = Readonly<Record<string, unknown>>;

/** An analysis with the files that it names, as the command hands it to the explorer's page. */
export interface PackedAnalysis {
  name: string;
  keys: WrittenKeys;
  files: { name: string; base64: string }[];
}

/** Checked keys as they would be written. `onSource` sees each source that names a file. */
export function writtenKeys(checked: object, onSource?: (source: string) => void): WrittenKeys {
  const json = JSON.stringify(checked, (_, value: unknown) => {
    if (value === Infinity || value === -Infinity) return String(value);
    if (!(value instanceof Reference)) return value;
    onSource?.(value.source);
    return value.source;
  });
  return JSON.parse(json) as WrittenKeys;
}

/** The page with the analysis in it. No "<" is left in the JSON, so no text can end its element. */
export function withAnalysis(page: string, analysis: PackedAnalysis): string {
  const json = JSON.stringify(analysis).replaceAll("<", "\\u003c");
  return page.replace(/(?<=<script id="analysis" type="application\/json">)null/, () => json);
}
