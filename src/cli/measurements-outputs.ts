// Loaded as one, since each separate import would split the code that a plain unfolding loads into more files.
export { measurementsHepdata } from "../formats/write/hepdata/measurements.js";
export {
  measurementsCsv,
  measurementsLatex,
  measurementsText,
  measurementsYoda,
} from "../formats/write/measurements.js";
export { checkAmong, spectraOf } from "../measurements/spectra.js";
export { measurementsFigure } from "../report/figures/measurements.js";
export { measurementsNotebookHtml, measurementsReport } from "../report/measurements-report.js";
