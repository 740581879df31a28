// Events with several jets: the real scatter over the stated error, and coverage. TOYS=300 sets the toys of each row.
import { JOINT_SETUPS, jointStudy, SETUPS, study } from "../test/coverage/dijet-setups.js";
import { locatorOf } from "../test/support/tables-in-memory.js";
import { internals } from "./internals.js";

const toys = Number(process.env.TOYS ?? 1000);
const events = Number(process.env.EVENTS ?? 3000);
const chosen = (setups) =>
  Object.entries(setups).filter(([name]) => new RegExp(process.env.ROWS ?? "").test(name));
const shown = (values) => values.map((value) => value.toFixed(3)).join(" ");

export async function dijets() {
  const src = await internals(
    "analysis/unfold",
    "formats/analysis-file/keys",
    "formats/analysis-file/resolve",
    "formats/events/sharing",
    "measurements/unfold-measurements",
  );
  const load = (tables, keys) => src.resolveKeys(src.checkedKeys(keys, "The analysis"), locatorOf(tables));
  for (const [name, setup] of chosen(SETUPS)) {
    const analyse = async (tables, keys) => src.unfold(await load(tables, keys));
    const found = await study(analyse, setup, { toys, events, method: process.env.METHOD });
    console.log(
      `${name}: 95% covers ${shown(found.coverage)}; real / stated error ${shown(found.realOverStated)}`,
    );
  }
  async function analyse(tables, analyses) {
    const measurements = {};
    for (const name in analyses) measurements[name] = await load(tables, analyses[name]);
    await src.shareEvents(measurements);
    return src.unfoldMeasurements({ measurements });
  }
  for (const [name, setup] of chosen(JOINT_SETUPS)) {
    const found = await jointStudy(analyse, setup, { toys, events });
    console.log(
      `${name}: real / stated error ${shown(found.realOverStated)}; correlations up to ${shown([found.largest])}, ` +
        `off by at most ${shown([found.offBy])}; χ² rejects ${shown([found.rejected])} at 5%`,
    );
  }
}
