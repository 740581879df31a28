import { stringify } from "yaml";
import { BEND_ADVICE, USUAL_BEND } from "../../analysis/options/usual-bend.js";
import { percent } from "../../wording.js";
import { printable } from "../read/names.js";
import type { Choice, Pairing } from "./choices.js";

const [WIDTH, MOST_OTHERS, WIDE_BINS] = [100, 30, 4];

/** A commented analysis file. Removing the "# " before a key makes it count. */
export function pairingText({ choices, truthEdges }: Pairing): string {
  const hasTruth = choices.some(
    ({ key, value }) => ["generated", "events"].includes(key) && value !== undefined,
  );
  const paragraphs = [
    comment("Written by widebin init, from bins, sums and names. Read it before you trust it."),
    ...choices.map(choiceLines),
    [
      ...comment(
        "The wide bins to report: edges among the response's, a count, or auto. Make each two or three resolutions wide, and choose them without regard to the data.",
      ),
      `# ${line("bins", truthEdges ? someEdges(truthEdges) : "auto")}`,
    ],
    [...comment("Intervals of one standard deviation, as error bars are."), "level: 1sigma"],
    [
      ...comment(
        "What you assume, in place of regularisation: that truth / simulation bends by at most this much over a wide bin. It shortens the intervals a great deal, and they hold only if it is true.",
      ),
      ...comment(
        `CHECK: ${BEND_ADVICE} List other generators under predictions, and widebin unfold --expected gives their bends.`,
      ),
      ...(hasTruth
        ? []
        : comment(
            "Probabilities hold no spectrum. Beside them give generated or prior, or the bend is from a flat one.",
          )),
      `ratioBend: ${percent(USUAL_BEND)}`,
    ],
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function choiceLines({
  key,
  value,
  reason,
  others = [],
  doubt,
  placeholder = "FILE:OBJECT",
}: Choice): string[] {
  const more = others.length - MOST_OTHERS;
  const shown = others.slice(0, MOST_OTHERS).map((other) => `# ${printable(line(key, other))}`);
  return [
    ...comment(reason),
    ...(doubt ? comment(`CHECK: ${doubt}`) : []),
    ...(value === undefined ? [] : [stringify({ [key]: value }, { lineWidth: 0 }).trimEnd()]),
    ...(value === undefined && shown.length === 0 ? [`# ${key}: ${placeholder}`] : shown),
    ...(more > 0 ? [`# (and ${more} more)`] : []),
  ];
}

function line(key: string, value: unknown): string {
  const options = {
    collectionStyle: "flow",
    flowCollectionPadding: false,
    lineWidth: 0,
    blockQuote: false,
  } as const;
  return `${key}: ${stringify(value, options).trimEnd()}`;
}

function comment(text: string): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(" "))
    if (lines.length > 0 && lines.at(-1)!.length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(`# ${word}`);
  return lines;
}

function someEdges(edges: readonly number[]): number[] {
  const places = Array.from({ length: WIDE_BINS + 1 }, (_, k) =>
    Math.round((k * (edges.length - 1)) / WIDE_BINS),
  );
  return [...new Set(places)].map((place) => Number(edges[place].toPrecision(7)));
}
