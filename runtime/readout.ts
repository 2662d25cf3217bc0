import { airDensityAt, fieldValue, type Conditions } from "./conditions.js";
import { initialAmount, PHASE_INPUTS, type Model, type SpeciesInfo } from "./model.js";
import { Partitioner } from "./partition.js";
import { requireUnitSize, type Unit } from "./units.js";

/** A quantity that can be read from a box: a weighted sum of species in one phase. */
export interface Readout {
  readonly phase: "gas" | "particle";
  readonly terms: readonly (readonly [species: SpeciesInfo, weight: number])[];
}

export const PARTICLE = "particle:";

/**
 * By name: species, families, and for condensable species `particle:NAME` and `particle:total`.
 * Where particles are species of their own, a family named `particle:NAME` says which.
 */
export function listReadouts(model: Omit<Model, "kernel">): Map<string, Readout> {
  const species = new Map([...model.species, ...model.constants].map((info) => [info.name, info]));
  const readouts = new Map<string, Readout>();
  for (const [name, info] of species)
    if (!info.isHelper) readouts.set(name, { phase: "gas", terms: [[info, 1]] });
  for (const { name, members } of model.families) {
    readouts.set(name, {
      phase: name.startsWith(PARTICLE) ? "particle" : "gas",
      terms: members.map(([member, weight]) => [species.get(member)!, weight]),
    });
  }
  for (const info of model.species.filter(({ volatility }) => volatility))
    readouts.set(PARTICLE + info.name, { phase: "particle", terms: [[info, 1]] });
  const all = [...readouts.values()].flatMap(({ phase, terms }) => (phase === "gas" ? [] : terms));
  if (all.length > 0) readouts.set(`${PARTICLE}total`, { phase: "particle", terms: all });
  return readouts;
}

/** Gives any of a model's readouts, for one cell at one time. */
export interface Sample {
  (name: string, unit: Unit): number;
  /** The organic phase at equilibrium, primary aerosol included, in µg m⁻³. */
  readonly absorbingMass: number;
}

export class Sampler {
  private readonly readouts: Map<string, Readout>;
  private readonly places: Map<string, number>;
  private readonly partitioner: Partitioner;
  /** The place of each absorbed species in the partitioner's arrays. */
  private readonly absorbed: Map<string, number>;

  constructor(model: Model) {
    this.readouts = listReadouts(model);
    this.places = new Map(model.species.map(({ name }, place) => [name, place]));
    this.partitioner = new Partitioner(model);
    this.absorbed = new Map(this.partitioner.species.map(({ name }, at) => [name, at]));
  }

  /** `concentrations` are those of the `cell` alone. The reading holds until they change. */
  read(concentrations: Float64Array, conditions: Conditions, time: number, cell = 0): Sample {
    const { partitioner } = this;
    const air = airDensityAt(conditions, time, cell);
    const given = (fields: Conditions["inputs"], name: string): number | undefined => {
      const field = fields && Object.hasOwn(fields, name) ? fields[name] : undefined;
      return field === undefined ? undefined : fieldValue(field, time, cell);
    };
    const [primary, molarMass, least] = PHASE_INPUTS.map(
      ({ name, fallback }) => given(conditions.inputs, name) ?? fallback,
    );
    const temperature = fieldValue(conditions.temperature, time, cell);
    partitioner.solve(concentrations, 0, 1, [temperature, primary, molarMass, least]);
    const phases = { gas: partitioner.gas.slice(), particle: partitioner.particle.slice() };
    const amountOf = (info: SpeciesInfo, phase: Readout["phase"]): number => {
      const { name, volatility } = info;
      const place = this.places.get(name);
      if (place === undefined) return given(conditions.constants, name) ?? initialAmount(info, air);
      if (!volatility) return concentrations[place];
      if (volatility.form === "inorganic") return phase === "gas" ? 0 : concentrations[place];
      return concentrations[place] * phases[phase][this.absorbed.get(name)!];
    };
    const read = (name: string, unit: Unit): number => {
      const readout = this.readouts.get(name);
      if (!readout) throw new RangeError(`The model has no species ${name}`);
      return readout.terms.reduce(
        (sum, [info, weight]) =>
          sum + (weight * amountOf(info, readout.phase)) / requireUnitSize(unit, info, air),
        0,
      );
    };
    return Object.assign(read, { absorbingMass: partitioner.mass });
  }
}

/** Whether a readout's terms all have one molar mass and carbon number, as the copies of a tagged species do. */
export function isOneSubstance(terms: Readout["terms"]): boolean {
  const [first] = terms.map(([info]) => info);
  return (
    terms.length > 0 &&
    terms.every(([info]) => info.molarMass === first.molarMass && info.carbon === first.carbon)
  );
}
