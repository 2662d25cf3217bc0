import { createCells, type Cells } from "./cells.js";
import { airDensityAt, type Conditions } from "./conditions.js";
import { initialAmount, STANDARD_PRESSURE, STANDARD_TEMPERATURE, type Model } from "./model.js";
import type { SolverOptions, SpeciesOf } from "./options.js";
import { Sampler, type Sample } from "./readout.js";
import type { Failure, Result } from "./result.js";
import { requireUnitSize, type Unit } from "./units.js";

export interface BoxOptions<M extends Model = Model>
  extends SolverOptions<M>, Partial<Conditions<M>> {
  /** The box's time at first, in seconds; 0 by default. */
  readonly start?: number;
}

type NameIn<M extends Model> = SpeciesOf<M> | M["constants"][number]["name"];

/** One well-mixed parcel of air. Amounts are in molecules cm⁻³ unless a unit is given. */
export interface Box<M extends Model = Model> {
  /** In seconds. */
  readonly time: number;
  /** For a condensable species, this sets gas and particles together. */
  set(species: NameIn<M>, amount: number, unit?: Unit): void;
  /**
   * The gas-phase amount of a species or family, or that in particles. Throws after a failed
   * `advance`, until the box is changed or advanced again.
   */
  get(
    name: NameIn<M> | M["families"][number]["name"] | `particle:${SpeciesOf<M> | "total"}`,
    unit?: Unit,
  ): number;
  /** Changes the conditions named, and keeps the others. Number densities stay as they are. */
  setConditions(conditions: Partial<Conditions<M>>): void;
  /** Advances by `duration` seconds. After a failure, time and concentrations are as before. */
  advance(duration: number): Result;
}

export const BOX_DEFAULTS = { method: "rodas4", rtol: 1e-6, atol: 1e-3, maxSteps: 1e7 } as const;

/** A box with the amounts that the mechanism gives, and by default its conditions or 298.15 K, 1 atm. */
export function createBox<M extends Model>(model: M, options: BoxOptions<M> = {}): Box<M> {
  return wrapAsBox(
    createCells<Model>(model, { ...BOX_DEFAULTS, ...withoutUndefined(options) }),
    model,
    options,
  );
}

export function wrapAsBox<M extends Model>(cells: Cells, model: M, options: BoxOptions<M>): Box<M> {
  const { temperature = STANDARD_TEMPERATURE, air } = model.storedRun;
  const stored =
    air === undefined ? { temperature, pressure: STANDARD_PRESSURE } : { temperature, air };
  let conditions = merge(stored, options);
  let time = options.start ?? 0;
  let failure: Failure | undefined;

  const airNow = (): number => airDensityAt(conditions, time, 0);
  const concentrations = Float64Array.from(model.species, (info) => initialAmount(info, airNow()));
  const stepSizes = new Float64Array(1);
  const constants = new Map(model.constants.map((info) => [info.name, info]));

  const sampler = new Sampler(model);
  let sample: Sample | undefined;

  const changed = (): void => {
    stepSizes[0] = 0;
    failure = sample = undefined;
  };

  return {
    get time() {
      return time;
    },
    set(name, amount, unit = "molec/cm3") {
      if (!(amount >= 0 && amount < Infinity))
        throw new RangeError(`${name} cannot be set to ${amount}`);
      const value =
        amount *
        requireUnitSize(unit, constants.get(name) ?? model.species[cells.indexOf(name)], airNow());
      if (constants.has(name)) conditions = merge(conditions, { constants: { [name]: value } });
      else concentrations[cells.indexOf(name)] = value;
      changed();
    },
    get(name, unit = "molec/cm3") {
      if (failure) throw new Error(`The box has no result: ${failure.message}`);
      sample ??= sampler.read(concentrations, conditions, time);
      return sample(name, unit);
    },
    setConditions(changes) {
      conditions = merge(conditions, changes);
      changed();
    },
    advance(duration) {
      const result = cells.advance({
        ...conditions,
        concentrations,
        stepSizes,
        start: time,
        duration,
      });
      failure = result.failures.at(0);
      sample = undefined;
      if (!failure) time += duration;
      return result;
    },
  };
}

function merge(before: Conditions, changes: Partial<Conditions>): Conditions {
  const { pressure, air } = (changes.pressure ?? changes.air) === undefined ? before : changes;
  return {
    temperature: changes.temperature ?? before.temperature,
    pressure,
    air,
    constants: { ...before.constants, ...changes.constants },
    photolysis: { ...before.photolysis, ...changes.photolysis },
    inputs: { ...before.inputs, ...changes.inputs },
  };
}

export function withoutUndefined<T extends object>(options: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Partial<T>;
}
