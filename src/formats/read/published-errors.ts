import { someOf } from "./names.js";

/** One source of error of a published value. The signs of its two sides do not matter. */
export interface PublishedError {
  label: string;
  down: number;
  up: number;
}

const STATISTICAL = /(?<![a-z])(?<!(no|non|without|excl\w*)\W+)stat(?!e|ion)|poisson/i;
const SYSTEMATIC = /(?<![a-z])sys/i;
const TOTAL = /(?<![a-z])tot/i;
/** "Total", "total uncertainty" and "stat+sys", but not "total correlated". */
const GRAND_TOTAL =
  /^tot(al)?\W*((unc|err)(?!orr)\w*)?\W*$|^(tot\w*\W+)?(stat.*sys|syst?\w*\.?\s*[+&⊕]\s*stat)/i;

const isStatistical = (label: string): boolean => STATISTICAL.test(label) && !SYSTEMATIC.test(label);

/**
 * The errors that may give the variance, best first. The first kind that a bin has counts, and no other: a total
 * holds its parts already. Systematic errors never do, as they are correlated in ways that a table does not tell.
 */
const KINDS: { matches: (label: string) => boolean; isWhole?: boolean }[] = [
  {
    matches: (label) =>
      isStatistical(label) && TOTAL.test(label) && !/(?<![a-z])(mc|sim|b[ack]*g)/i.test(label),
    isWhole: true,
  },
  { matches: isStatistical },
  // Older records put "sys," before every label. A "sys,MC stat" is the simulation's.
  { matches: (label) => /^syst?\s*[,:]\s*(data\W*)?stat\w*\W*$/i.test(label) },
  { matches: (label) => GRAND_TOTAL.test(label), isWhole: true },
  {
    matches: (label) =>
      /^$|^(errors?|err|unc\w*)$/i.test(label) || (TOTAL.test(label) && !SYSTEMATIC.test(label)),
  },
];

/** Chooses bin by bin, since a label may change from one to the next. */
function chooser(): (ofBin: readonly PublishedError[]) => PublishedError[] {
  const ranks = new Map<string, number>();
  const rankOf = ({ label }: PublishedError): number => {
    if (!ranks.has(label)) {
      const kind = KINDS.findIndex(({ matches }) => matches(label.slice(0, 200)));
      ranks.set(label, kind < 0 ? Infinity : kind);
    }
    return ranks.get(label)!;
  };
  return (ofBin) => {
    const best = ofBin.reduce((least, error) => Math.min(least, rankOf(error)), Infinity);
    if (best === Infinity) return [];
    return ofBin.filter((error) => rankOf(error) === best).slice(0, KINDS[best].isWhole ? 1 : undefined);
  };
}

function labelsOf(errors: readonly (readonly PublishedError[])[]): string[] {
  return [...new Set(errors.flatMap((ofBin) => ofBin.map(({ label }) => label)))];
}

/** The labels of the errors that do not count, for a listing. */
export function errorsLeftOut(errors: readonly (readonly PublishedError[])[]): string | undefined {
  const labels = labelsOf(errors);
  const counted = new Set(labelsOf(errors.map(chooser())));
  const others = labels.filter((label) => !counted.has(label));
  return others.length > 0 ? `without the errors ${someOf(others)}` : undefined;
}

/** Undefined where no error counts, or where the values are plain counts with their Poisson error bars. */
export function variancesOf(
  values: Float64Array,
  errorsOf: (bin: number) => readonly PublishedError[],
): Float64Array | undefined {
  const countedIn = chooser();
  const [down, up] = [new Float64Array(values.length), new Float64Array(values.length)];
  let hasErrors = false;
  for (let k = 0; k < values.length; k++)
    for (const error of countedIn(errorsOf(k))) {
      hasErrors = true;
      down[k] += error.down ** 2;
      up[k] += error.up ** 2;
    }
  if (!hasErrors) return undefined;
  if (values.every((value, k) => isPoisson(value, Math.sqrt(down[k]), Math.sqrt(up[k])))) return undefined;
  return down.map((square, k) => Math.max(square, up[k]));
}

/** The usual 68% intervals of a count n reach about √n down, and up to 1.84 more than that up. */
function isPoisson(count: number, down: number, up: number): boolean {
  const root = Math.sqrt(count);
  const slack = 0.5 + 0.02 * root;
  const isNear = (error: number, more: number): boolean =>
    error > root - slack && error < root + slack + more;
  return Number.isInteger(count) && isNear(down, 0) && isNear(up, 1.4);
}
