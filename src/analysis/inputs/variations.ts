import { InputError } from "../../errors.js";
import { Findings } from "../../findings.js";
import { Notes } from "../../notes.js";
import { plus, sum, times } from "../../numerics/vector.js";
import { reportPhase } from "../../progress.js";
import { named } from "../../wording.js";
import { shareOf } from "../options/settings.js";
import type { Variation } from "../options/types.js";
import { placeBackgrounds } from "./backgrounds.js";
import { countsOf } from "./counts.js";
import type { SplitAxis } from "./interpolation/split-axis.js";
import { onRecoAxis } from "./observed.js";
import { type Migration, migrationOf } from "./response/migration.js";
import { pairsOf, simulationSample } from "./sample-pairs.js";
import type { NominalInputs, Side, Universes, Varied } from "./types.js";
import { sidesOfUniverses, variedTable } from "./varied-table.js";

export function readVariations(inputs: NominalInputs, notes: Notes): Varied[] {
  const { interpolation } = inputs;
  if (interpolation) return splitVariations(readVariations(interpolation.unsplit, notes), interpolation.axis);
  const findings = new Findings();
  const varied = (inputs.settings.systematics ?? []).flatMap(
    ({ name, group, profile, mode, up, down, normalization }, k): Varied[] => {
      const read = (side: string, variation: Variation): Side =>
        readSide(`systematics[${k}].${side}`, name, { mode, ...variation }, inputs, findings);
      if (normalization !== undefined)
        return [
          {
            name,
            group,
            profile,
            up: { where: name, hasOwnFakes: true, factor: 1 + shareOf(normalization) },
          },
        ];
      return up ? [{ name, group, profile, up: read("up", up), down: down && read("down", down) }] : [];
    },
  );
  findings.report(notes);
  return varied;
}

export function readUniverses(inputs: NominalInputs, notes: Notes): Universes[] {
  const { interpolation } = inputs;
  const unsplit = interpolation?.unsplit ?? inputs;
  const findings = new Findings();
  const sources = (inputs.settings.systematics ?? []).flatMap(
    ({ name, group, profile, mode, universes, combine }, k) => {
      if (!universes) return [];
      const key = `systematics[${k}].universes`;
      const variations = sidesOfUniverses(key, universes, unsplit);
      const sides = variations.map((variation, u) => {
        reportPhase(`Reading the universes of ${name}`, u, variations.length);
        return readSide(`${key}[${u}]`, name, { mode, ...variation }, unsplit, findings);
      });
      return [
        {
          name,
          group,
          profile,
          combine,
          sides: interpolation ? sides.map((side) => splitSide(side, interpolation.axis)) : sides,
        },
      ];
    },
  );
  findings.report(notes);
  return sources;
}

/** Each varied simulation is split by itself, as the nominal one is. */
export function splitVariations(variations: Varied[], axis: SplitAxis): Varied[] {
  const split = (side: Side): Side => splitSide(side, axis);
  return variations.map((varied) => ({
    ...varied,
    up: split(varied.up),
    down: varied.down && split(varied.down),
  }));
}

function splitSide(side: Side, axis: SplitAxis): Side {
  return { ...side, migration: side.migration && axis.split(side.migration) };
}

function readSide(
  key: string,
  name: string,
  variation: Variation,
  inputs: NominalInputs,
  findings: Findings,
): Side {
  const { backgrounds, axes } = inputs;
  const { backgrounds: replaced, data, mode, ...simulated } = variation;
  const changesSimulation = Object.values(simulated).some(Boolean);
  if (!replaced && !data && !changesSimulation)
    throw new InputError(
      `${key} replaces nothing. Give its response, events, weight, reco, generated, reconstructed, backgrounds or data.`,
    );
  if (mode && mode !== "matrix" && !simulated.response)
    throw new InputError(
      `${key} has mode ${mode}, which says how its response is read, and has no response. Give one, or leave out mode.`,
    );
  const placed = replaced && placeBackgrounds(`${key}.backgrounds`, replaced, axes.reco);
  const free =
    placed && backgrounds.find(({ isFree, name }) => isFree && !placed.some((one) => one.name === name));
  if (free)
    throw new InputError(
      `${key} replaces the whole list of backgrounds, and has none called ${free.name}, which is free. List it under that name.`,
    );
  if (placed && placed.length < backgrounds.length) {
    const left = backgrounds
      .map(({ name }) => name)
      .filter((name) => !placed.some((other) => other.name === name));
    findings.add(
      { kind: named("background", left), where: key },
      "background-left-out",
      `${key} replaces the whole list of backgrounds, and so leaves out ${named("background", left)}. List them all.`,
    );
  }
  if (data && !inputs.counts)
    throw new InputError(
      `${key} replaces the data, and the analysis has none to compare them with. Give data.`,
    );
  const side = {
    where: `${key} (${name})`,
    backgrounds: placed,
    counts: data && countsOf(onRecoAxis(`${key}.data`, data, axes.reco)),
  };
  if (!changesSimulation) return { ...side, hasOwnFakes: true };

  // What there is to say of a variation's form has been said of the nominal simulation.
  const unheard = new Notes();
  const table = variedTable(key, { ...simulated, mode }, inputs, unheard);
  const migration = migrationOf(table, axes, inputs, unheard);
  if (!simulated.events?.read?.isVariant)
    migration.pairs = pairsOf(`${key}.events`, simulationSample(simulated), axes);
  const hasOwnFakes = table.reconstructed !== undefined || table.acceptance !== undefined;
  return { ...side, hasOwnFakes, migration: hasOwnFakes ? migration : withNominalFakes(migration, inputs) };
}

/** The nominal reco histogram would make up for a varied response with fakes, and so hide the variation. Their share is kept instead. */
function withNominalFakes(varied: Migration, { migration: nominal, settings }: NominalInputs): Migration {
  const hasOutside = varied.outsideFakes?.some((count) => count !== 0);
  const [known, own] = [nominal, varied].map(({ outsideFakes, fakes }) =>
    hasOutside && outsideFakes ? outsideFakes : new Float64Array(fakes.values.length),
  );
  const [before, after] = [
    plus(nominal.cells.values.rowSums(), known),
    plus(varied.cells.values.rowSums(), own),
  ];
  const overall = settings.fakes === "fixed" ? 1 : sum(after) / sum(before);
  const factors = after.map((count, i) =>
    settings.fakes === "local" && before[i] > 0 && count > 0 ? count / before[i] : overall,
  );
  const carried = times(plus(nominal.fakes.values, known, -1), factors);
  return { ...varied, fakes: { ...varied.fakes, values: plus(own, carried) } };
}
