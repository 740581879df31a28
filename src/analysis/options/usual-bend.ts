/** Where a `ratioBend` is needed before the user has chosen one. `npm run bench -- generators` measures what it is worth. */
export const USUAL_BEND = 0.1;

export const BEND_ADVICE =
  "Between published generators, 10% is enough for a spectrum in about seven bins, and 40% for bins twice as wide.";
