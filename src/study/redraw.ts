import { type Analysis, analysisOf } from "../analysis/inference/analysis.js";
import { stackOf } from "../analysis/inputs/channels/rows.js";
import { stacked } from "../analysis/inputs/channels/stack.js";
import type { Migration, Weighted } from "../analysis/inputs/response/migration.js";
import type { Inputs, Side } from "../analysis/inputs/types.js";
import { independenceOf } from "../analysis/model/nuisances/independence.js";
import { channelProblems, type Problem, withSimulation } from "../analysis/model/problem.js";
import { type Columns, columnSum } from "../numerics/columns.js";
import { denseOf, Matrix } from "../numerics/matrix.js";
import type { Random } from "../numerics/random.js";

/** The same analysis with new simulations. A variation shares as much of the nominal one's noise as it did. */
export function redrawer(analysis: Analysis): (random: Random) => Analysis {
  const whole = stackOf(analysis.inputs) ? channelsRedrawer(analysis) : samplesRedrawer(analysis);
  return (random) => {
    const { migration, variations } = whole(random);
    return analysisOf(withSimulation(analysis, migration, variations));
  };
}

type Redrawer = (random: Random) => Pick<Inputs, "migration" | "variations">;

function channelsRedrawer(analysis: Analysis): Redrawer {
  const channels = channelProblems(analysis).map(({ problem, ...channel }) => ({
    channel,
    redraw: problem?.inputs.migration.hasEvents ? samplesRedrawer(problem) : undefined,
  }));
  return (random) =>
    stacked(
      channels.map(({ channel, redraw }) => ({
        ...channel,
        inputs: { ...channel.inputs, ...redraw?.(random) },
      })),
      analysis.inputs,
    );
}

function samplesRedrawer({ inputs, simulation, variations }: Problem): Redrawer {
  const independences = variations.map(({ up, down }) =>
    [up, down].map((side) => (side ? independenceOf(side.simulation, simulation) : 0)),
  );
  return (random) => {
    const migration = redrawMigration(inputs.migration, random);
    const redrawn = (side: Side, independence: number): Side => ({
      ...side,
      migration:
        side.migration && redrawBeside(side.migration, [inputs.migration, migration], independence, random),
    });
    const varied = variations.map(({ varied: { up, down, ...rest } }, k) => ({
      ...rest,
      up: redrawn(up, independences[k][0]),
      down: down && redrawn(down, independences[k][1]),
    }));
    return { migration, variations: varied };
  };
}

/** A varied simulation that fluctuates in part as the nominal one did, from `before` to `after`, and in part by itself. */
function redrawBeside(
  varied: Migration,
  [before, after]: Migration[],
  independence: number,
  random: Random,
): Migration {
  const alone = independence > 0 ? redrawMigration(varied, random) : varied;
  if (independence === 1) return alone;
  const shared = 1 - independence;
  const mixed = (part: (migration: Migration) => Float64Array): Float64Array => {
    const [from, to, own] = [before, after, alone].map(part);
    return part(varied).map((mean, k) => {
      const drawn =
        mean +
        (from[k] > 0 ? shared * mean * (to[k] / from[k] - 1) : 0) +
        Math.sqrt(1 - shared ** 2) * (own[k] - mean);
      return mean > 0 ? Math.max(drawn, 0) : drawn;
    });
  };
  const { rows, columns } = varied.cells.values;
  return {
    ...varied,
    cells: {
      ...varied.cells,
      values: new Matrix(
        rows,
        columns,
        mixed(({ cells }) => denseOf(cells.values).data),
      ),
    },
    generated: { ...varied.generated, values: mixed(({ generated }) => generated.values) },
    fakes: { ...varied.fakes, values: mixed(({ fakes }) => fakes.values) },
  };
}

/** Another simulation of the same size, with this one's contents as its means. */
function redrawMigration(migration: Migration, random: Random): Migration {
  const { cells, generated, fakes, coupling } = migration;
  const isUnweighted = cells.variances === cells.values;
  const layout = isUnweighted ? cells.values : denseOf(cells.values);
  const variances = isUnweighted ? layout.entries : denseOf(cells.variances).entries;
  const drawn = redraw({ values: layout.entries, variances }, random);
  const values = layout.withEntries(drawn.values);
  const matched = { values, variances: isUnweighted ? values : layout.withEntries(drawn.variances) };
  const shifted = (
    from: Weighted<Float64Array>,
    by: Weighted<Columns>,
    sign: number,
  ): Weighted<Float64Array> => {
    // An event of the cells stands for `coupling` generated ones, so a given efficiency stays as it is.
    const part = (key: keyof Weighted<unknown>): Float64Array =>
      from[key].map((own, j) => {
        const standsFor = (coupling?.[j] ?? 1) ** (key === "values" ? 1 : 2);
        const total = own + sign * standsFor * columnSum(by[key], j);
        return Math.abs(total) > 1e-12 * Math.abs(own) ? total : 0;
      });
    return { values: part("values"), variances: part("variances") };
  };
  const misses = redraw(shifted(generated, cells, -1), random);
  return {
    ...migration,
    cells: matched,
    generated: shifted(misses, matched, 1),
    fakes: redraw(fakes, random),
  };
}

/** Each content is taken as Poisson events of one weight. Weights of both signs that nearly cancel are taken as normal. */
function redraw({ values, variances }: Weighted<Float64Array>, random: Random): Weighted<Float64Array> {
  const drawn = { values: values.slice(), variances: variances.slice() };
  for (let k = 0; k < values.length; k++) {
    if (!(variances[k] > 0)) continue;
    const value = values[k];
    const weight = variances[k] / value;
    if (value <= 0) drawn.values[k] += random.normal() * Math.sqrt(variances[k]);
    else {
      drawn.values[k] = weight * random.poisson(value / weight);
      drawn.variances[k] = weight * drawn.values[k];
    }
  }
  return drawn;
}
