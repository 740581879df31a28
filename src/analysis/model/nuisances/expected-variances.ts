import { BandMatrix } from "../../../numerics/band-matrix.js";
import { addColumn, columnSums, forEachStretch } from "../../../numerics/columns.js";
import { over, plus, scaled, sum } from "../../../numerics/vector.js";
import { typicalWeights } from "../../inputs/counts.js";
import type { Migration } from "../../inputs/response/migration.js";

/**
 * A weighted simulation with the variances that its contents lead one to expect: each cell's content times the typical
 * weight of its truth bin. A cell's own Σw² would give less say to a reco bin that one large weight has raised.
 */
export function withExpectedVariances(migration: Migration): Migration {
  const { cells, fakes, axes, parts } = migration;
  if (parts) return ofEachChannel(migration, parts);
  if (cells.variances === cells.values) return migration;
  const [contents, squares] = [cells.values, cells.variances].map(columnSums);
  const { bins } = axes.truth;
  const inside = typicalWeights(
    { values: contents.subarray(0, bins), squaredWeights: squares.subarray(0, bins) },
    axes.truth,
  );
  // The flow cells have no neighbours, and each keeps its own.
  const weights = contents.map(
    (content, j) => inside[j] ?? (squares[j] / Math.max(content, Math.sqrt(squares[j])) || 0),
  );
  const sizes = cells.values.withEntries(cells.values.entries.map(Math.abs));
  // Cells that negative weights have made negative lower their row's variance, down to that of one event.
  const [net, gross] = [cells.values.times(weights), sizes.times(weights)];
  const oneEvent = over(gross, sizes.rowSums()).map((weight) => weight ** 2);
  const variances = sizes.withRowsScaled(
    over(
      net.map((value, i) => Math.max(value, Math.min(oneEvent[i], gross[i]))),
      gross,
    ),
  );
  forEachStretch(variances, (stretch, _, j) => stretch.set(scaled(stretch, weights[j])));
  const fakeWeights = typicalWeights({ values: fakes.values, squaredWeights: fakes.variances }, axes.reco);
  return {
    ...migration,
    cells: { ...cells, variances },
    fakes: {
      ...fakes,
      variances:
        sum(fakes.variances) > 0
          ? fakes.values.map((count, i) => Math.abs(count) * fakeWeights[i])
          : fakes.variances,
    },
  };
}

/** The events of two channels may weigh quite differently. */
function ofEachChannel(migration: Migration, parts: NonNullable<Migration["parts"]>): Migration {
  const { cells, fakes } = migration;
  const each = parts
    .map(({ alone }) => alone())
    .map((part) => (part.cells.variances.entries.some(Boolean) ? withExpectedVariances(part) : part));
  const variances = BandMatrix.build(cells.values.rows, cells.values.columns, (column, j) => {
    for (const part of each) addColumn(column, part.cells.variances, j);
  });
  return {
    ...migration,
    cells: { ...cells, variances },
    fakes: {
      ...fakes,
      variances: each.map((part) => part.fakes.variances).reduce((one, next) => plus(one, next)),
    },
  };
}
