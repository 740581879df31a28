import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import type { Result } from "../result.js";
import { matrixTables } from "./hepdata/matrices.js";
import { endsTable, predictionTables, spectrumTable } from "./hepdata/spectrum.js";
import type { HepTable } from "./hepdata/table.js";
import { theoryTables } from "./hepdata/theory.js";
import { yamlOf } from "./hepdata/yaml.js";
import {
  assumptionsPhrase,
  BIAS_AWARE_DOI,
  DOI,
  GUARANTEE_MEANINGS,
  intervalMethodsOf,
  METHOD_LABELS,
} from "./phrases.js";
import { alarmOf, invalidAmong, labelled, milderAmong } from "./severities.js";

export interface SubmissionFile {
  name: string;
  content: string;
}

/** The files of a submission: its description, and then each table. */
export function hepdataFiles(result: Result): SubmissionFile[] {
  if (result.format === "widebin-coverage")
    throw new InputError(
      "A coverage study has no measurement for HEPData. Give --hepdata the result of widebin unfold.",
    );
  if (intervalMethodsOf(result).length === 0)
    throw new InputError("minimax gives no intervals for HEPData. Add a method that does, such as po.");
  return submissionOf(result, commentOf(result), tablesOf(result));
}

export function tablesOf(result: UnfoldResult): HepTable[] {
  return [
    spectrumTable(result),
    endsTable(result),
    ...matrixTables(result),
    ...theoryTables(result),
    ...predictionTables(result),
  ];
}

export function commentOf(result: UnfoldResult): string {
  return [
    ...alarmOf(result.warnings).slice(0, 1),
    ...invalidAmong(result.warnings).map(({ message }) => message),
    `Confidence intervals from widebin ${result.provenance.widebin}, by the methods of ${citationsOf(result)}.`,
    `Assumed: ${assumptionsPhrase(result)}.`,
    ...intervalMethodsOf(result).map(
      ([name, { guarantee }]) => `${METHOD_LABELS[name]}: ${GUARANTEE_MEANINGS[guarantee]}.`,
    ),
    ...milderAmong(result.warnings).map(labelled),
  ].join(" ");
}

export function submissionOf(
  result: Pick<UnfoldResult, "title" | "warnings">,
  comment: string,
  tables: readonly HepTable[],
): SubmissionFile[] {
  const alarm = alarmOf(result.warnings);
  const title = result.title ? [`${result.title}.`] : [];
  const entries = tables.map(({ name, description, file }) => ({
    name,
    description: [...alarm, ...title, description].join(" "),
    keywords: [{ name: "phrases", values: ["Unfolding"] }],
    data_file: file,
  }));
  return [
    { name: "submission.yaml", content: [{ comment }, ...entries].map(yamlOf).join("---\n") },
    ...tables.map(({ file, independent, dependent }) => ({
      name: file,
      content: yamlOf({ independent_variables: independent, dependent_variables: dependent }),
    })),
  ];
}

function citationsOf({ methods }: UnfoldResult): string {
  return `doi:${DOI}${methods["bias-aware"] ? ` and doi:${BIAS_AWARE_DOI}` : ""}`;
}
