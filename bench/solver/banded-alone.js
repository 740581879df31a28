// The banded case in a process of its own, so that the peak memory is its own. Prints megabytes.
import { bandedCase, osbEnds } from "./cases.js";

const problem = bandedCase(...process.argv.slice(2).map(Number));
osbEnds(problem, problem.toys[0]);
console.log(process.resourceUsage().maxRSS / 1024);
