// What the page of a run is given.
import { usualName } from "../../compiler/ir/synonyms.js";
import { leadingSpecies, rangeOf, type ResultSeries } from "../../drivers/results/highlights.js";
import type { Observed, RunResult } from "../../drivers/results/result.js";
import { absorbs, type SpeciesInfo } from "../../runtime/model.js";
import { unitSize } from "../../runtime/units.js";
import type { NamedSeries, ReportedModel } from "./types.js";
import { particleData, type ParticleData } from "./particles.js";

export type Weights = readonly (readonly [name: string, weight: number])[];

export interface SpeciesSeries extends NamedSeries {
  /** Such as OH for `HO.`, so that a search finds it. */
  readonly usual: string;
  readonly members?: Weights;
  readonly observed?: Observed;
}

/** Every series here has one value for each interval between output times, in molecules cm⁻³. */
export interface FlowSeries {
  readonly flows: readonly {
    readonly label: string;
    readonly equation: string;
    readonly process?: string;
    readonly changes: Weights;
    readonly amounts: Float64Array;
  }[];
  /** The change of each variable species, in gas and particles together, taken from its columns. */
  readonly changes: readonly NamedSeries[];
}

export interface RunData {
  /** In seconds. */
  readonly times: readonly number[];
  /** A time t is drawn at (t + shift) / size. */
  readonly axis: { label: string; shift: number; size: number; isClock: boolean };
  readonly unit: string;
  readonly columns: readonly SpeciesSeries[];
  /** The names that are shown at first. */
  readonly shown: readonly string[];
  /** Each has a button, and the first is shown. */
  readonly budgets: readonly { readonly title: string; readonly sum: string }[];
  readonly flowSeries: FlowSeries;
  /** For budgets: `size` is in molecules cm⁻³, and `seconds` is the unit of time of `rate`. */
  readonly budgetUnits: readonly { amount: string; rate: string; size: number; seconds: number }[];
  readonly conditions: readonly (NamedSeries & { readonly title: string; readonly unit: string })[];
  readonly particles: ParticleData;
}

const FIRST_SHOWN = 8;

const PEROXY_NITRATES = {
  HNO4: 1,
  CH3O2NO2: 1,
  PAN: 1,
  PAN2: 1,
  PANX: 1,
  PPN: 1,
  MAPAN: 1,
  PBZN: 1,
};

/** Families whose members cycle so fast that their own budgets say little. Each needs its first member. */
const USUAL_FAMILIES: Record<string, Record<string, number>> = {
  "odd oxygen": { O3: 1, O3P: 1, O1D: 1, NO2: 1, NO3: 2, N2O5: 3, ...PEROXY_NITRATES },
  HOx: { OH: 1, HO2: 1 },
  NOx: { NO: 1, NO2: 1 },
};

const TITLES = new Map([
  ["temperature", "Temperature"],
  ["pressure", "Pressure"],
  ["air", "Air density"],
  ["zenith", "Solar zenith angle"],
  ["mixingHeight", "Mixing height"],
]);

const UNIT_NAMES = new Map([
  ["CFACTOR", "model units"],
  ["molec/cm3", "cm⁻³"],
  ["ug/m3", "µg m⁻³"],
  ["mol/m3", "mol m⁻³"],
  ["/s", "s⁻¹"],
  ["1/s", "s⁻¹"],
]);

export const unitName = (unit: string): string => UNIT_NAMES.get(unit) ?? unit;
export const conditionTitle = (name: string): string =>
  TITLES.get(name) ?? name.replace(/^j:(.*)/, "j($1)");

export function varies(values: readonly number[]): boolean {
  const [low, high] = rangeOf(values);
  return high - low > 1e-12 * Math.abs(high);
}

/** The clock of a run: that of its start, as in 2000-08-25T06:00:00-05:00. */
export function parseClock(start: string): { seconds: number; zone: string } {
  const [, local, offset] = /^(.*?)(Z|[+-]\d\d:\d\d)?$/.exec(start)!;
  const zone = `UTC${(offset ?? "").replace(/Z|\+00:00/, "").replace("-", "−")}`;
  return { seconds: Date.parse(`${local}Z`) / 1000, zone };
}

function timeAxis({ start, times }: RunResult): RunData["axis"] {
  if (start) {
    const { seconds, zone } = parseClock(start);
    return { label: `Time (${zone})`, shift: seconds, size: 1, isClock: true };
  }
  const span = times.at(-1)! - times[0];
  const units = [
    ["d", 86400, 5],
    ["h", 3600, 2],
    ["min", 60, 5],
  ] as const;
  const [name, size] = units.find(([, each, least]) => span >= least * each) ?? ["s", 1];
  return { label: `Time (${name})`, shift: 0, size, isClock: false };
}

function increments(values: readonly number[]): Float64Array {
  return Float64Array.from(values.slice(1), (value, row) => value - values[row]);
}

/** The column of a species, in molecules cm⁻³. Undefined if the result lacks it. */
function numberDensities(
  { species, unit, conditions }: RunResult,
  { storedRun }: ReportedModel,
  info: SpeciesInfo,
  column = info.name,
): number[] | undefined {
  const air = conditions.get("air")!.values;
  return species
    .get(column)
    ?.map(
      (value, row) =>
        value * (unit === "CFACTOR" ? (storedRun.unitSize ?? 1) : unitSize(unit, info, air[row])!),
    );
}

function flowSeries(result: RunResult, model: ReportedModel): FlowSeries {
  const flows = (result.flows ?? [])
    .map(({ label, equation, process, changes, counter }) => ({
      label,
      equation,
      process,
      changes,
      amounts: increments(counter),
    }))
    .filter(({ amounts }) => amounts.some((amount) => amount !== 0));
  const changes = model.species.flatMap((info) => {
    const gas = numberDensities(result, model, info);
    // Away from equilibrium, what condenses is a flow out of the gas.
    const isApart = absorbs(info) && result.aerosol?.method !== "equilibrium";
    const particle = isApart
      ? undefined
      : numberDensities(result, model, info, `particle:${info.name}`);
    if (!gas) return [];
    return {
      name: info.name,
      values: increments(gas.map((each, row) => each + (particle?.[row] ?? 0))),
    };
  });
  return { flows, changes };
}

function listBudgetUnits({ unit, conditions }: RunResult): RunData["budgetUnits"] {
  const molecules = { amount: "cm⁻³", rate: "cm⁻³ s⁻¹", size: 1, seconds: 1 };
  const air = conditions.get("air")!.values;
  const amount = unit === "ppm" || unit === "ppt" ? unit : "ppb";
  // One density for the whole run, so that a budget still closes where the air expands.
  const mean = air.reduce((sum, each) => sum + each) / air.length;
  const size = unitSize(amount, { name: "" }, mean)!;
  const ratio = { amount, rate: `${amount} h⁻¹`, size, seconds: 3600 };
  return unit === "CFACTOR" || unit === "molec/cm3" ? [molecules, ratio] : [ratio, molecules];
}

function usualBudgets(
  { species }: ReportedModel,
  { species: columns }: RunResult,
): RunData["budgets"] {
  const own = new Map(
    species.filter(({ name }) => columns.has(name)).map(({ name }) => [usualName(name), name]),
  );
  return Object.entries(USUAL_FAMILIES).flatMap(([title, members]) => {
    const terms = Object.entries(members)
      .filter(([usual]) => own.has(usual))
      .map(([usual, weight]) => `${weight} ${own.get(usual)}`);
    const applies = terms.length > 1 && own.has(Object.keys(members)[0]) && !columns.has(title);
    return applies ? { title, sum: terms.join(" + ") } : [];
  });
}

export function runData(result: RunResult, model: ReportedModel): RunData {
  const named = ({ name, values }: ResultSeries): NamedSeries => ({
    name,
    values: Float64Array.from(values),
  });
  const families = new Map(result.families.map(({ name, members }) => [name, members]));
  const leading = leadingSpecies(result).map(({ name }) => name);
  const shown = leading.slice(0, Math.max(FIRST_SHOWN, Math.min(16, result.observations.size)));
  return {
    times: result.times,
    axis: timeAxis(result),
    unit: unitName(result.unit),
    columns: Array.from(result.species, ([name, values]) => ({
      ...named({ name, values }),
      usual: usualName(name),
      members: families.get(name),
      observed: result.observations.get(name),
    })),
    shown,
    budgets: [
      ...usualBudgets(model, result),
      ...[
        ...new Set([
          ...leading.filter((name) => families.has(name)).slice(0, 4),
          ...shown.slice(0, 4),
        ]),
      ].map((name) => ({ title: name, sum: name })),
    ],
    flowSeries: flowSeries(result, model),
    budgetUnits: listBudgetUnits(result),
    conditions: [...result.conditions]
      .filter(([name, { values }]) => name !== "air" && varies(values))
      .map(([name, { unit, values }]) => ({
        ...named({ name, values }),
        title: conditionTitle(name),
        unit: unitName(unit),
      })),
    particles: particleData(result, model),
  };
}
