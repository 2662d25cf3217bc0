// Emissions from files: gridded ones, and SMOKE's point sources with their stacks.
import { refuseAttribute } from "../../../io/netcdf/conventions.js";
import { DataError, textAttribute, readValues } from "../../../io/netcdf/types.js";
import { countOf, listNames } from "../../../io/suggest.js";
import { MOL_M3_PER_MOLEC_CM3 } from "../../../physics/air.js";
import type { Portion } from "../../../scenario/amounts.js";
import type { Path } from "../../../scenario/context.js";
import { splitMixture } from "../../../scenario/mixtures.js";
import type { SourceData } from "../../../scenario/schema/grid.js";
import { constantSignal, valueAt } from "../../../scenario/series/signal.js";
import { readMapIdentity } from "../domain/alignment.js";
import { transformTo } from "../domain/map-matching.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import { checkExpressedAs, readSpeciation } from "../inputs/speciation.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { EmissionSource, EmissionStream } from "../plan.js";
import type { Planner } from "../planner.js";
import { EmissionPlacer } from "./placement.js";
import type { Outlets } from "./scaling.js";
import { checkWrfchemName, findWrfchemiSpecies, WRFCHEMI_INTERVAL } from "./wrfchemi.js";

const UNITS = {
  "mol s-1": "moles/s",
  "g s-1": "g/s",
  "m-2 mol s-1": "mol m-2 s-1",
  "g m-2 s-1": "kg m-2 s-1",
};

export interface StackOutlets
  extends Outlets, Pick<EmissionSource, "weights" | "places" | "stacks"> {
  /** The stacks in the file, of which some may lie outside the grid. */
  readonly listed?: number;
}

export interface InventoryStream extends Omit<EmissionStream, "parts"> {
  /** `moles` converts the rate into moles of the portion. */
  readonly portions: readonly { portion: Portion; moles: number; variable: string }[];
}

export async function readInventory(
  planner: Planner,
  readAir: StartingAirReader,
  data: SourceData,
  keys: Path,
  { listed }: StackOutlets,
): Promise<InventoryStream[]> {
  const { files, context, amounts } = planner;
  const fileKeys = [...keys, "file"];
  const dataset = await files.open(data.file!, fileKeys);
  const { meanings: speciation, units } = readSpeciation(files, dataset, data, keys);
  const placer = new EmissionPlacer(planner, readAir, dataset, data, fileKeys);
  const known = new Set([
    ...amounts.species.keys(),
    ...context.model.compounds.map(({ name }) => name),
  ]);
  const streams: InventoryStream[] = [];
  const unmatched: string[] = [];
  let hasPeriods = false;
  for (const variable of dataset.names) {
    const track = dataset.track(variable)!;
    const ofWrf = findWrfchemiSpecies(track);
    const own = textAttribute(track.variable, "original_name") ?? ofWrf ?? variable;
    const meant = speciation.has(variable)
      ? speciation.get(variable)
      : known.has(own) || splitMixture(own, context)
        ? own
        : undefined;
    if (meant === undefined) unmatched.push(variable);
    if (!meant) continue;
    if (ofWrf && !speciation.has(variable)) checkWrfchemName(planner, track, own, fileKeys);
    const path = speciation.has(variable) ? [...keys, "speciation", variable] : fileKeys;
    const stream = await files.at(fileKeys, async (): Promise<InventoryStream> => {
      if (listed !== undefined) checkStackCount(track, listed);
      checkExpressedAs(track, meant);
      if (/downward|deposition/.test(textAttribute(track.variable, "standard_name") ?? ""))
        refuseAttribute(track.file, track.variable, "standard_name", "that is no emission");
      const { base, factor } = track.measure(
        listed === undefined ? UNITS : { "mol s-1": "moles/s", "g s-1": "g/s" },
        units.get(variable),
      );
      const {
        perArea,
        factor: areaFactor,
        ...placement
      } = listed === undefined
        ? await placer.place(track, base.includes("m-2"))
        : { perArea: false, factor: 1 };
      const like = base.startsWith("g")
        ? ({ value: 1e6, unit: "ug/m3" } as const)
        : ({ value: 1, unit: "mol/m3" } as const);
      const portions = Object.entries(typeof meant === "string" ? { [meant]: 1 } : meant).flatMap(
        ([name, weight]) => {
          const portion = amounts.portion(
            name,
            { signal: constantSignal(like.value * weight), like },
            path,
          );
          return portion
            ? { portion, moles: valueAt(portion.amount, 0) * MOL_M3_PER_MOLEC_CM3, variable }
            : [];
        },
      );
      const rate = planner.addField(track, fileKeys, {
        ...placement,
        factor: factor * areaFactor,
        range: [0, Infinity],
        // WRF-Chem holds each record until it reads the next.
        inSteps: data.between ? data.between === "steps" : ofWrf ? true : undefined,
        loneDuration: ofWrf ? WRFCHEMI_INTERVAL : undefined,
        isConserved: true,
      });
      hasPeriods ||= planner.fileFields[rate.buffer].field.inSteps === true;
      return { rate, per: perArea ? "area" : "outlet", portions };
    });
    streams.push(stream);
  }
  if (hasPeriods && data.between === "linear")
    context.diagnostics.report(
      "unused-input",
      "the times of this file have bounds, so each record holds through its own period",
      context.locate([...keys, "between"]),
    );
  const hint = "say under `speciation` what each is, or null to leave it out";
  if (streams.length === 0)
    files.refuse(
      `no variable of this file is a species of ${context.model.name}: it has ${listNames(dataset.names)}`,
      fileKeys,
      hint,
    );
  if (unmatched.length > 0) {
    const message = `left out, as ${context.model.name} has no such species: ${listNames(unmatched, Infinity)}`;
    context.diagnostics.report("left-out", message, context.locate(fileKeys), { hint });
  }
  return streams;
}

function checkStackCount(track: DatasetVariable, listed: number): void {
  if (track.sizes.join() === [1, listed, 1].join()) return;
  throw new DataError(
    `${track.label} has the size ${track.sizes.join(" × ")}, but there are ${countOf(listed, "stack")}`,
    "expected LAY = 1, a ROW for each stack, and COL = 1",
  );
}

export async function readStacks(
  planner: Planner,
  written: string,
  keys: Path,
): Promise<StackOutlets> {
  const { files, domain, context } = planner;
  const dataset = await files.open(written, keys);
  if (dataset.track("ACRESBURNED"))
    files.refuse(
      "these are fires, whose plume rise mechc does not compute",
      keys,
      "have SMOKE put them in layers, or give each a plumeHeight",
    );
  return files.at(keys, () => {
    const read = (name: string, unit: string): Float64Array => {
      const track = files.named(dataset, name, keys);
      // SMOKE gives the places no unit, since that depends on the map.
      const { factor, offset } = unit ? track.measure({ [unit]: unit }) : { factor: 1, offset: 0 };
      const values = readValues(track.variable, 0).map((value) => value * factor + offset);
      const bad = values.findIndex((value) => Number.isNaN(value) || (unit !== "" && value < 0));
      if (bad >= 0)
        throw new DataError(`${track.label} is missing or negative for stack ${bad + 1}`);
      return values;
    };
    const east = read("XLOCA", "");
    const north = read("YLOCA", "");
    const located = files.named(dataset, "XLOCA", keys);
    const { fromFile } = transformTo(
      domain,
      located,
      readMapIdentity(located, domain.axes.inDegrees),
    );
    const inside = Array.from(east, (x, place) => ({
      place,
      point: fromFile([x, north[place]]),
    }))
      .map((stack) => ({ ...stack, column: domain.columnAt(stack.point) ?? -1 }))
      .filter(({ column }) => column >= 0)
      .sort((a, b) => a.column - b.column);
    if (inside.length < east.length) {
      const message = `${east.length - inside.length} of ${countOf(east.length, "stack")} lie outside the grid`;
      context.diagnostics.report("left-out", message, context.locate(keys));
    }
    const ofInside = (name: string, unit: string): Float64Array => {
      const values = read(name, unit);
      return Float64Array.from(inside, ({ place }) => values[place]);
    };
    return {
      listed: east.length,
      columns: Int32Array.from(inside, ({ column }) => column),
      places: Int32Array.from(inside, ({ place }) => place),
      weights: Float64Array.from(inside, () => 1),
      points: inside.map(({ point }) => point),
      stacks: {
        height: ofInside("STKHT", "m"),
        diameter: ofInside("STKDM", "m"),
        temperature: ofInside("STKTK", "K"),
        velocity: ofInside("STKVE", "m s-1"),
      },
    };
  });
}
