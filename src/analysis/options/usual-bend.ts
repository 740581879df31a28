/** Where a `ratioBend` is needed before the user has chosen one. `npm run bench -- generators` measures what it is worth. */
export const USUAL_BEND = 0.1;

export const BEND_ADVICE =
  "10% suits bins as narrow as published spectra have, and bins twice as wide need 40%.";
