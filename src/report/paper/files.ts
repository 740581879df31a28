import { toJson } from "../../formats/write/json.js";
import { DOI } from "../../formats/write/phrases.js";
import type { Claim } from "../../study/paper/claims.js";
import type { Measurements } from "../../study/paper/measurements.js";
import { VERSION } from "../../version.js";
import { counted } from "../../wording.js";
import { type Content, tag } from "../markup.js";
import { figureHtml, pageOf, tableHtml } from "../page.js";
import { type Figure, svgOf } from "../plot/figure.js";
import { comparisonTable } from "./comparison.js";
import { jetsFigures } from "./jets-figures.js";
import { peaksFigures } from "./peaks-figures.js";
import { outcomeOf, summaryTable } from "./summary.js";

const STYLE = `
.claim { display: grid; grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr)); gap: 0 1.5rem;
  border-top: 1px solid #8886; margin-top: 1rem; }
.claim strong { display: block; font-size: 0.85em; }
.differs strong { color: #d55e00; }`;

/** The page, the numbers and each figure, by file name. */
export function paperFiles(measurements: Measurements, claims: Claim[]): { name: string; content: string }[] {
  const figures = { ...peaksFigures(measurements), ...jetsFigures(measurements) };
  return [
    { name: "index.html", content: page(measurements, claims, figures) },
    { name: "paper.json", content: toJson(numbers(measurements, claims)) },
    ...Object.entries(figures).map(([name, figure]) => ({
      name: `${name}.svg`,
      content: svgOf({ width: 780, ...figure }),
    })),
  ];
}

function numbers({ plan, results }: Measurements, claims: Claim[]): object {
  const essentials = (all: Record<string, { bins: unknown; methods: unknown }>): object =>
    Object.fromEntries(Object.entries(all).map(([name, { bins, methods }]) => [name, { bins, methods }]));
  const { settings, examples, adversarial } = plan;
  return {
    format: "widebin-paper",
    version: 1,
    widebin: VERSION,
    ...settings,
    claims,
    studies: essentials(results),
    examples: essentials(examples),
    adversarial,
  };
}

function page(measurements: Measurements, claims: Claim[], figures: Record<string, Figure>): string {
  const { toys, candidates, seed } = measurements.plan.settings;
  const title = "Stanley, Patil and Kuusela (2022), recomputed";
  const claimHtml = (one: Claim): Content => [
    tag(
      "div",
      { class: "claim" },
      tag("p", {}, tag("strong", {}, `The paper, section ${one.section}`), one.claim),
      tag(
        "p",
        { class: !one.agrees && "differs" },
        tag("strong", {}, one.agrees ? "Measured: agrees" : "Measured: differs"),
        outcomeOf(one),
      ),
    ),
    one.figures.map((name) => figureHtml(figures[name])),
  ];
  const body = tag(
    "article",
    {},
    tag("h1", {}, title),
    tag(
      "p",
      {},
      "Every study of ",
      tag("a", { href: `https://doi.org/${DOI}` }, `doi:${DOI}`),
      `, computed from its recipes by widebin ${VERSION}: ${counted(toys, "toy")} a study, ${counted(candidates, "adversarial candidate")}, seed ${seed}. `,
      "The bars on a coverage are 95% Clopper–Pearson intervals.",
    ),
    tableHtml(summaryTable(claims)),
    tag("h2", {}, "Two peaks"),
    claims.filter(({ section }) => section.startsWith("4")).map(claimHtml),
    tag("h2", {}, "Jets, and the methods compared"),
    claims.filter(({ section }) => !section.startsWith("4")).map(claimHtml),
    tableHtml(comparisonTable(measurements)),
  );
  return pageOf({ title, body, style: STYLE });
}
