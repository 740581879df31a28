import type { IntervalMethod } from "../../intervals/inference.js";
import { sum } from "../../numerics/vector.js";
import { brief } from "../../wording.js";
import { type Measurements, misspecification } from "./measurements.js";
import { JET_SHAPES, type StudyName } from "./plan.js";

/** A statement of the paper beside what was measured. */
export interface Claim {
  section: string;
  claim: string;
  measured: string;
  agrees: boolean;
  /** The names of the figures that show it. */
  figures: string[];
}

type Series = [StudyName, IntervalMethod];
type Finding = Pick<Claim, "measured" | "agrees">;

const JETS = Object.keys(JET_SHAPES) as (keyof typeof JET_SHAPES)[];

export function claimsOf(measurements: Measurements): Claim[] {
  const claim = (section: string, text: string, finding: Finding, ...figures: string[]): Claim => ({
    section,
    claim: text,
    ...finding,
    figures,
  });
  const coverage = (expected: (failures: number) => boolean, ...series: Series[]): Finding => {
    const methods = series.map((one) => measurements.of(...one));
    const flags = methods.flatMap(({ undercovers }) => undercovers);
    const failures = flags.filter(Boolean).length;
    const lowest = Math.min(...methods.flatMap((method) => method.coverage));
    return {
      measured: `The lowest coverage is ${lowest.toFixed(3)}, and ${failures} of ${flags.length} bins undercover.`,
      agrees: expected(failures),
    };
  };
  const holds = (...series: Series[]): Finding => coverage((failures) => failures === 0, ...series);
  const fails = (...series: Series[]): Finding => coverage((failures) => failures > 0, ...series);
  /** Whether the first of each pair is the shorter in at least this share of the bins. */
  const shorter = (share: number, ...pairs: [Series, Series][]): Finding => {
    const ratios = pairs.flatMap((pair) => measurements.widthRatios(...pair));
    const count = ratios.filter((ratio) => ratio < 1).length;
    return {
      measured: `It is so in ${count} of ${ratios.length} bins. The ratio of mean widths runs from ${span(ratios)}.`,
      agrees: count >= share * ratios.length,
    };
  };
  const both = <Item>(make: (method: IntervalMethod) => Item): Item[] => [make("osb"), make("po")];
  const { binned, adversarial } = measurements.plan;

  const { minimax } = measurements.results["peaks-40"].methods;
  const overLeastSquares = minimax!.widths.map(
    ({ atMost }, k) => atMost / measurements.of("peaks-40", "ls").meanWidth[k],
  );
  const growth = (from: StudyName, to: StudyName): number[] =>
    both((method) => measurements.widthRatios([to, method], [from, method])).flat();
  const [early, late] = [growth("peaks-40", "peaks-80"), growth("peaks-160", "peaks-320")];
  const totalWidth = (study: StudyName): number => sum(measurements.of(study, "po").meanWidth);
  const overCorrect = (study: StudyName): number => totalWidth(study) / totalWidth("prior-correct");
  const [flat, misspecified, adverse] = (
    ["peaks-40", "prior-misspecified", "prior-adversarial"] as const
  ).map(overCorrect);
  const [wideError, fineError] = [binned.jets10, binned.jets60].map((one) =>
    Math.max(...misspecification(one).flat()),
  );
  const fine = coverage((failures) => failures <= 10, ["peaks-fine", "ls"]);

  return [
    claim(
      "4.2",
      "With ten wide truth bins, least squares undercovers in most bins.",
      coverage((failures) => failures > 5, ["peaks-wide", "ls"]),
      "peaks-spectra",
      "wide-bins",
    ),
    claim("4.3", "Forty fine bins nearly mend its coverage.", fine, "fine-bins"),
    claim(
      "4.3",
      "Summed into ten bins after the inversion, they cover.",
      holds(["peaks-40", "ls"]),
      "aggregated-bins",
    ),
    claim(
      "4.4",
      "With non-negativity, OSB and PO are shorter than least squares in every bin.",
      shorter(
        1,
        ...both<[Series, Series]>((method) => [
          ["peaks-40", method],
          ["peaks-40", "ls"],
        ]),
      ),
      "non-negativity",
    ),
    claim(
      "4.4",
      "OSB and PO keep their coverage.",
      holds(...both<Series>((method) => ["peaks-40", method])),
      "non-negativity-coverage",
    ),
    claim(
      "4.5",
      "A simulation exists that the data cannot tell from the truth, and with which least squares undercovers at 40 fine bins.",
      withSearch(fails(["adversarial-40", "ls"]), adversarial.coverage),
      "adversarial-ansatz",
      "adversarial-coverage",
    ),
    claim("4.5", "With that simulation OSB undercovers too, in one bin.", fails(["adversarial-40", "osb"])),
    claim(
      "4.5",
      "At 80 fine bins, OSB and PO both cover.",
      holds(...both<Series>((method) => ["adversarial-80", method])),
    ),
    claim(
      "4.5",
      "The intervals at 40 fine bins are shorter than those at 80 in almost all bins.",
      shorter(
        0.75,
        ...both<[Series, Series]>((method) => [
          ["adversarial-40", method],
          ["adversarial-80", method],
        ]),
      ),
      "adversarial-widths",
    ),
    claim(
      "4.6.1",
      "OSB and PO are shorter than SSB in almost all bins.",
      shorter(
        0.75,
        ...both<[Series, Series]>((method) => [
          ["peaks-40", method],
          ["peaks-40", "ssb"],
        ]),
      ),
      "five-methods",
    ),
    claim("4.6.1", "Minimax intervals are the widest of all.", {
      measured: `Their upper bound is at most ${Math.max(...overLeastSquares).toFixed(4)} times the width of least squares. The paper doubles a width that is already whole.`,
      agrees: Math.min(...overLeastSquares) > 1.001,
    }),
    claim(
      "4.6.2",
      "The widths level off as the fine bins grow in number.",
      {
        measured: `They grow by a factor of ${span(early)} from 40 to 80 fine bins, and of ${span(late)} from 160 to 320.`,
        agrees: Math.max(...late) < Math.max(...early) && mean(late) < 1.2,
      },
      "fine-bin-count",
    ),
    claim(
      "4.6.3",
      "PO's width depends little on its prior, and a nearly right prior does about as well as the right one.",
      {
        measured: `Against the right prior, the summed mean width is ${misspecified.toFixed(2)} times as large with the misspecified prior, ${adverse.toFixed(2)} with the adversarial one and ${flat.toFixed(2)} with the flat one, whose factor in single bins runs from ${span(measurements.widthRatios(["peaks-40", "po"], ["prior-correct", "po"]))}.`,
        agrees: misspecified < 1.1 && Math.max(flat, adverse) < 1.5,
      },
      "priors",
    ),
    claim(
      "5",
      "On jets, wide-bin least squares undercovers badly in several bins.",
      coverage((failures) => failures > 2, ["jets-wide", "ls"]),
      "jets-spectra",
      "jets-wide-bins",
    ),
    claim(
      "5",
      "The response is far less wrong in 60 fine bins than in 10 wide ones.",
      {
        measured: `Its largest error is ${brief(fineError, 2)} against ${brief(wideError, 2)}.`,
        agrees: wideError > 10 * fineError,
      },
      "jets-misspecification",
    ),
    claim(
      "5",
      "Each further shape shortens the intervals of all three methods.",
      shorter(
        1,
        ...(["osb", "po", "ssb"] as const).flatMap((method) =>
          JETS.slice(1).map((study, k): [Series, Series] => [
            [study, method],
            [JETS[k], method],
          ]),
        ),
      ),
      "jets-intervals",
    ),
    claim(
      "5",
      "OSB is shorter than PO, under every shape.",
      shorter(
        1,
        ...JETS.map((study): [Series, Series] => [
          [study, "osb"],
          [study, "po"],
        ]),
      ),
      "jets-widths",
    ),
    claim(
      "5",
      "PO is shorter than SSB, under every shape.",
      shorter(
        1,
        ...JETS.map((study): [Series, Series] => [
          [study, "po"],
          [study, "ssb"],
        ]),
      ),
    ),
    claim(
      "5",
      "OSB, PO and SSB cover, under every shape.",
      holds(
        ...JETS.flatMap((study) => (["osb", "po", "ssb"] as const).map((method): Series => [study, method])),
      ),
      "jets-coverage",
    ),
    claim(
      "6",
      "Regularised intervals do not cover.",
      fails(
        ...(["peaks-regularised", "jets-regularised"] as const).flatMap((study): Series[] => [
          [study, "tikhonov"],
          [study, "dagostini"],
        ]),
      ),
      "regularised",
    ),
  ];
}

function withSearch({ measured, agrees }: Finding, judged: number[]): Finding {
  return {
    measured: `${measured} On the toys of the search it was ${Math.min(...judged).toFixed(3)}.`,
    agrees,
  };
}

function span(values: number[]): string {
  return `${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;
}

function mean(values: number[]): number {
  return sum(values) / values.length;
}
