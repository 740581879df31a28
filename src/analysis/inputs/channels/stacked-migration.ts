import { InputError } from "../../../errors.js";
import { lazy } from "../../../memoised.js";
import { BandMatrix } from "../../../numerics/band-matrix.js";
import { addColumn, columnSum, columnSums } from "../../../numerics/columns.js";
import { dot, over, plus, scaled, sum, tabulate, times } from "../../../numerics/vector.js";
import type { FakeModel } from "../../options/types.js";
import { namedBins } from "../bin-names.js";
import { isAdded } from "../response/divided-truth.js";
import { type Joining, nearestFilled } from "../response/joining.js";
import type { Migration, Weighted } from "../response/migration.js";
import { simulationSample } from "../sample-pairs.js";
import { carriesSimulationNoise, type StackedChannel } from "../types.js";
import { areEqual, padded, within } from "./rows.js";
import { joinedPairs, mappedPairs, type SlotMap } from "./stacked-pairs.js";

/** A channel's simulation, as a part of the pooled one. */
interface Member {
  channel: StackedChannel;
  /** What one of its generated events counts in the pool. */
  weight: number;
  /** Its part of the events of a response that several channels have. */
  portion: number;
  repeats?: SlotMap["repeats"];
}

/** Column j of a channel in the stack is `factors[j]` times column `hosts[j]` of `source`, or else of the nominal. */
interface Scaling {
  member: Member;
  source: Migration;
  hosts: Int32Array;
  factors: Float64Array;
}

/**
 * The channels' simulations as one. Its generated events are those of all their samples, and each channel's cells are
 * scaled so that over those they are its own response, times its share of the largest luminosity.
 */
export class MigrationStack {
  readonly nominal: Migration;
  private readonly generated: Weighted<Float64Array>;
  private readonly scalings: Scaling[];
  /** The place of each of them among all the channels. */
  private readonly indices: number[];

  constructor(
    channels: readonly StackedChannel[],
    private readonly axes: Migration["axes"],
    private readonly joining: Joining,
    private readonly fakeModel: FakeModel,
  ) {
    const { members, generated } = pooled(channels.filter(({ isControl }) => !isControl));
    this.generated = generated;
    this.scalings = members.map((member) => this.nominalScaling(member));
    this.indices = members.map(({ channel }) => channels.indexOf(channel));
    this.nominal = this.built(this.scalings);
    this.nominal.pairs = joinedPairs(
      this.nominal.parts!.map(({ source, slots }, k) =>
        source.pairs && carriesSimulationNoise(members[k].channel.inputs)
          ? mappedPairs(source.pairs, slots())
          : undefined,
      ),
    );
  }

  /** With another simulation in some channels. The generated events stay, so that the other channels do too. */
  varied(migrations: readonly (Migration | undefined)[]): Migration {
    return this.built(
      this.scalings.map((nominal, k) => {
        const source = migrations[this.indices[k]];
        return source ? this.variedScaling(nominal, source) : nominal;
      }),
    );
  }

  private inside(member: Member, source: Migration): Scaling {
    const [own, whole] = [source.generated.values, this.generated.values];
    const hosts = nearestFilled(own, this.joining);
    const factors = new Float64Array(this.axes.truth.targetCount);
    hosts.forEach((host, j) => {
      // Where no sample has events, the stack is joined to a neighbour as a whole.
      if (!(whole[j] > 0)) [hosts[j], factors[j]] = [j, (member.channel.share * sum(whole)) / sum(own)];
      else if (host >= 0) factors[j] = (member.channel.share * whole[j]) / own[host];
    });
    return { member, source, hosts, factors };
  }

  private nominalScaling(member: Member): Scaling {
    const { where, inputs } = member.channel;
    const { truth } = this.axes;
    const scaling = this.inside(member, inputs.migration);
    const blind = Array.from(scaling.hosts.keys()).filter((j) => scaling.hosts[j] < 0 && !isAdded(truth, j));
    if (blind.length > 0)
      throw new InputError(
        `${where} has no generated events in or beside ${namedBins(
          "fine bin",
          blind.map((j) => truth.label(j)),
        )}, where another channel has, so its response there is not known. Simulate more, merge bins, or leave those out with fineBins.`,
      );
    for (let side = truth.bins; side < truth.targetCount; side++)
      scaling.factors[side] = meanNear(inputs.migration, side, scaling.factors);
    return scaling;
  }

  /** Events from outside the axis are counted by the generated ones nearby, as `Simulation` counts them. */
  private variedScaling({ member, source: nominal, factors }: Scaling, source: Migration): Scaling {
    const scaling = this.inside(member, source);
    const sizes = over(source.generated.values, nominal.generated.values);
    const { truth } = this.axes;
    for (let side = truth.bins; side < truth.targetCount; side++)
      scaling.factors[side] = factors[side] / (meanNear(nominal, side, sizes) || 1);
    return scaling;
  }

  private built(scalings: readonly Scaling[]): Migration {
    const { reco, truth } = this.axes;
    const parts = scalings.map((scaling, k) => this.scaled(scaling, this.scalings[k]));
    const total = (of: (part: (typeof parts)[number]) => Float64Array): Float64Array =>
      parts.map(of).reduce((sofar, one) => plus(sofar, one));
    const cellsOf = (some: typeof parts): Migration["cells"] => {
      const [values, variances] = (["values", "variances"] as const).map((key) =>
        BandMatrix.build(reco.bins, truth.targetCount, (column, j) => {
          for (const { cells, channel } of some) addColumn(column, cells[key], j, 1, channel.from);
        }),
      );
      return { values, variances };
    };
    const squares = total((part) => part.squares);
    const whole: Migration = {
      axes: this.axes,
      cells: cellsOf(parts),
      generated: this.generated,
      coupling: total((part) => part.products).map((product, j) =>
        squares[j] > 0 ? product / squares[j] : 1,
      ),
      fakes: { values: total(({ fakes }) => fakes.values), variances: total(({ fakes }) => fakes.variances) },
      outsideFakes: scalings.some(({ source }) => source.outsideFakes)
        ? total((part) => part.outsideFakes)
        : undefined,
      hasEvents: scalings.some(({ source }) => source.hasEvents),
      where: "the channels' response",
    };
    const alone = (k: number): Migration => {
      const [{ source, member }, { channel }] = [scalings[k], parts[k]];
      const ratios = over(this.generated.values, source.generated.values);
      return {
        ...whole,
        cells: cellsOf([parts[k]]),
        generated: {
          values: this.generated.values,
          variances: scaled(times(source.generated.variances, times(ratios, ratios)), parts[k].noise),
        },
        coupling: ratios.map((_, j) => (source.coupling?.[j] ?? 1) / member.channel.share),
        fakes: {
          values: within(channel, whole.fakes.values),
          variances: within(channel, whole.fakes.variances),
        },
      };
    };
    return {
      ...whole,
      parts: scalings.map(({ source, member: { channel } }, k) => ({
        from: channel.from,
        to: channel.to,
        source,
        alone: lazy(() => alone(k)),
        slots: lazy(() => this.slotsOf(scalings[k], parts[k])),
      })),
    };
  }

  /** An entry counts in its reco bin as that bin's cells do, and among the generated events as its sample does. */
  private slotsOf({ member, source, factors }: Scaling, part: ScaledPart): SlotMap {
    const { channel, weight, portion, repeats } = member;
    const [{ reco, truth }, m] = [this.axes, channel.to - channel.from];
    const before = plus(source.cells.variances.rowSums(), source.fakes.variances);
    const after = plus(
      part.cells.variances.rowSums(),
      part.fakes.variances.subarray(channel.from, channel.to),
    );
    const atReco = over(scaled(after, portion), before).map(Math.sqrt);
    return {
      targets: new Int32Array(m + truth.targetCount).map((_, s) =>
        s < m ? channel.from + s : reco.bins + s - m,
      ),
      factors: Float64Array.from([
        ...atReco,
        ...factors.map((factor, j) => (j < truth.bins ? weight : factor)),
      ]),
      generated: [m, m + truth.bins],
      portion,
      repeats,
    };
  }

  private scaled(scaling: Scaling, nominal: Scaling): ScaledPart {
    const { member, source } = scaling;
    const { channel, weight, portion } = member;
    const { reco, truth } = this.axes;
    const noise = carriesSimulationNoise(channel.inputs) ? 1 / portion : 0;
    // Where a variation has no events, its effect is not known, and is left out.
    const columns = Array.from({ length: truth.targetCount }, (_, j) => {
      const { source: from, hosts, factors } = scaling.hosts[j] < 0 ? nominal : scaling;
      return { cells: from.cells, host: Math.max(hosts[j] ?? j, 0), factor: factors[j] };
    });
    const [values, variances] = (["values", "variances"] as const).map((key) =>
      BandMatrix.build(channel.to - channel.from, truth.targetCount, (column, j) => {
        const { cells, host, factor } = columns[j];
        addColumn(column, cells[key], host, key === "values" ? factor : noise * factor ** 2);
      }),
    );
    const squares = columnSums(variances).subarray(0, truth.bins);
    const products = squares.map((square, j) =>
      square > 0 ? (square * portion * weight * (source.coupling?.[j] ?? 1)) / columns[j].factor : 0,
    );

    const [before, after] = [source.cells.values.rowSums(), values.rowSums()];
    const overall = sum(after) / sum(before);
    const follows = before.map((count, i) => {
      if (this.fakeModel === "fixed") return 1;
      return this.fakeModel === "local" && count > 0 && after[i] > 0 ? after[i] / count : overall;
    });
    const placed = (own: Float64Array): Float64Array => padded(channel, times(own, follows), reco.bins);
    return {
      channel,
      noise,
      cells: { values, variances },
      squares,
      products,
      fakes: {
        values: placed(source.fakes.values),
        variances: placed(scaled(times(source.fakes.variances, follows), noise)),
      },
      outsideFakes: placed(source.outsideFakes ?? before.map(() => 0)),
    };
  }
}

/** A channel in the stack. Its cells have its own rows, and its fakes all the reco bins. */
interface ScaledPart extends Pick<Migration, "cells" | "fakes"> {
  channel: StackedChannel;
  /** The factor on its variances. */
  noise: number;
  outsideFakes: Float64Array;
  /** For each truth bin, the variance of its cells, and their covariance with the pool's generated events. */
  squares: Float64Array;
  products: Float64Array;
}

/** The mean of a value over the fine bins that share the reco bins of a flow cell. */
function meanNear({ cells: { values }, generated }: Migration, side: number, of: Float64Array): number {
  const bins = generated.values.length;
  const overlaps = values.transposeTimes(values.column(side)).subarray(0, bins);
  const weights = sum(overlaps) > 0 ? overlaps : tabulate(bins, (j) => columnSum(values, j));
  return dot(weights, of.subarray(0, bins)) / sum(weights);
}

/**
 * Each sample counts once, by its effective events, so that its own normalisation has no say. Channels that have the
 * same response share its noise. Taking each to have a part of its events gives that noise exactly where they are
 * weighted alike, and more otherwise.
 */
function pooled(channels: readonly StackedChannel[]): {
  members: Member[];
  generated: Weighted<Float64Array>;
} {
  const migrations = channels.map(({ inputs }) => inputs.migration);
  const marks = migrations.map(({ cells }) => columnSums(cells.values));
  const hasEvents = migrations.some((migration) => migration.hasEvents);
  const sizes = migrations.map(({ generated, hasEvents: own }) =>
    own || !hasEvents ? sum(generated.values) / sum(generated.variances) || 1 : 0,
  );
  const twins = channels.map((_, c) => channels.filter((_, d) => d === c || areEqual(marks[c], marks[d])));
  const lists = channels.map(({ inputs, sample }) => simulationSample(inputs.settings)?.generated && sample);
  const members = channels.map((channel, c): Member => ({
    channel,
    repeats:
      twins[c][0] !== channel
        ? "response"
        : lists[c] !== undefined && lists.indexOf(lists[c]) < c
          ? "list"
          : undefined,
    weight: sizes[c] / sizes.find((size) => size > 0)!,
    portion: channel.share / sum(twins[c].map(({ share }) => share)),
  }));
  const counted = members.filter(
    ({ channel }, c) =>
      twins[c][0] === channel && channels.findIndex(({ sample }) => sample === channel.sample) === c,
  );
  const [values, variances] = (["values", "variances"] as const).map((key, k) =>
    counted
      .map(({ channel, weight }) => scaled(channel.inputs.migration.generated[key], weight ** (k + 1)))
      .reduce((total, one) => plus(total, one)),
  );
  return { members, generated: { values, variances } };
}
