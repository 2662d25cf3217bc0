import {
  absorbs,
  CONDITION,
  GAS_CONSTANT,
  micrograms,
  PHASE_INPUTS,
  type Activity,
  type Kernel,
  type Model,
  type SpeciesInfo,
  type Volatility,
} from "./model.js";

/** The temperature in kelvin, and the values of PHASE_INPUTS. */
export type PhaseConditions = readonly [
  temperature: number,
  primary: number,
  primaryMolarMass: number,
  leastMass: number,
];

/** Bounds the iterations; each takes a few, and up to 60 at the very threshold of condensation. */
const MAX_ITERATIONS = 200;

/** In µg m⁻³: Clausius and Clapeyron's law for the pressure, and the ideal gas law for its concentration. */
export function saturationAt(
  { saturation, temperature, enthalpy, exponent = 0 }: Volatility,
  kelvin: number,
): number {
  const warming = Math.exp((enthalpy / GAS_CONSTANT) * (1 / temperature - 1 / kelvin));
  return saturation * (temperature / kelvin) ** (1 + exponent) * warming;
}

/**
 * The largest X with X = seed + Σ totalᵢ X / (X + saturationᵢ). With no seed it is 0 until
 * Σ totalᵢ / saturationᵢ passes 1. The right side is concave, so Newton's method from above
 * descends to that root without overshooting it.
 */
function solveAbsorbingPhase(
  seed: number,
  totals: Float64Array,
  saturations: Float64Array,
): number {
  if (seed === 0 && sumOver(totals, saturations, 0) <= 1) return 0;
  let x = seed;
  for (let at = 0; at < totals.length; at++) x += totals[at];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    // Newton's step, arranged so that nothing is subtracted from x.
    let slope = 0;
    let intercept = seed;
    for (let at = 0; at < totals.length; at++) {
      const both = x + saturations[at];
      const weight = totals[at] / (both * both);
      slope += weight * saturations[at];
      intercept += weight * x * x;
    }
    const next = intercept / (1 - slope);
    if (!(next < x && next > 0)) break;
    x = next;
  }
  return x;
}

/** Σ totalᵢ / (x + saturationᵢ) */
function sumOver(totals: Float64Array, saturations: Float64Array, x: number): number {
  let sum = 0;
  for (let at = 0; at < totals.length; at++) sum += totals[at] / (x + saturations[at]);
  return sum;
}

type Absorbed = Required<Pick<SpeciesInfo, "name" | "molarMass" | "volatility">> & {
  /** Its place among a cell's concentrations. */
  readonly index: number;
};

/** Divides species between the gas and one organic phase. Its fields hold the last solution. */
export class Partitioner {
  readonly species: readonly Absorbed[];
  /** Of the phase, in µg m⁻³ and in µmol m⁻³. */
  mass = 0;
  moles = 0;
  /** For each of `species`. */
  readonly gas: Float64Array;
  readonly particle: Float64Array;
  readonly coefficients: Float64Array;

  private readonly activity?: Activity;
  /** Gas and particles together, in µg m⁻³ and in µmol m⁻³. */
  private readonly masses: Float64Array;
  private readonly amounts: Float64Array;
  private readonly saturations: Float64Array;
  /** The particle fraction is `size` / (`size` + scale), with both in mass or both in moles. */
  private readonly scale: Float64Array;
  private size = 0;
  private readonly composition: Float64Array;
  private readonly proposal: Float64Array;
  private temperature = NaN;
  /** Of each species. `perMean` is 1 / MW for Raoult's law, and 0 for Odum's. */
  private readonly places: Int32Array;
  private readonly molarMasses: Float64Array;
  private readonly perMean: Float64Array;
  private readonly raoultCount: number;

  constructor({ species, activity }: Pick<Model, "species" | "activity">) {
    this.species = species.flatMap((info, index) =>
      absorbs(info) ? [{ ...info, index } as Absorbed] : [],
    );
    const array = (): Float64Array => new Float64Array(this.species.length);
    [this.gas, this.particle, this.coefficients] = [array(), array(), array().fill(1)];
    [this.masses, this.amounts, this.saturations] = [array(), array(), array()];
    [this.scale, this.composition, this.proposal] = [array(), array(), array()];
    this.activity = activity;
    this.places = Int32Array.from(this.species, ({ index }) => index);
    this.molarMasses = Float64Array.from(this.species, ({ molarMass }) => molarMass);
    this.perMean = Float64Array.from(this.species, ({ volatility, molarMass }) =>
      volatility.form === "raoult" ? 1 / molarMass : 0,
    );
    this.raoultCount = this.perMean.filter(Boolean).length;
  }

  /** Species i has `totals[first + i × stride]` molecules cm⁻³ in gas and particles together. */
  solve(totals: Float64Array, first: number, stride: number, conditions: PhaseConditions): void {
    const { places, molarMasses, masses, amounts } = this;
    const [temperature] = conditions;
    if (temperature !== this.temperature) {
      this.temperature = temperature;
      this.species.forEach(
        ({ volatility }, at) => (this.saturations[at] = saturationAt(volatility, temperature)),
      );
    }
    const micromoles = micrograms(1);
    for (let at = 0; at < places.length; at++) {
      amounts[at] = Math.max(0, totals[first + places[at] * stride]) * micromoles;
      masses[at] = amounts[at] * molarMasses[at];
    }
    if (this.activity) this.solveNonIdeal(this.activity, conditions);
    else this.solveIdeal(conditions);
  }

  /** Substitutes the activity coefficients in turn, more gently whenever that fails to gain. */
  private solveNonIdeal(activity: Activity, conditions: PhaseConditions): void {
    const { coefficients, composition, proposal, amounts, scale } = this;
    const [temperature, , primaryMolarMass] = conditions;
    coefficients.fill(1);
    for (let round = 0, damping = 1, last = Infinity; round < 10 * MAX_ITERATIONS; round++) {
      const primary = this.solveIdeal(conditions);
      // Divided by the size of the phase, so that a phase about to form has a composition too.
      for (let at = 0; at < amounts.length; at++)
        composition[at] = amounts[at] / (this.size + scale[at]);
      activity(
        composition,
        primary && primary / primaryMolarMass / this.size,
        temperature,
        proposal,
      );
      let change = 0;
      for (let at = 0; at < amounts.length; at++)
        change = Math.max(change, Math.abs(proposal[at] / coefficients[at] - 1));
      if (change < 1e-11) return;
      if (change > last) damping = Math.max(0.1, damping * 0.7);
      last = change;
      for (let at = 0; at < amounts.length; at++)
        coefficients[at] =
          damping === 1
            ? proposal[at]
            : coefficients[at] * (proposal[at] / coefficients[at]) ** damping;
    }
    this.mass = this.moles = NaN;
    [this.gas, this.particle].forEach((fractions) => fractions.fill(NaN));
  }

  /** For the present `coefficients`. Gives the primary aerosol, with what fills the phase up. */
  private solveIdeal([, primary, primaryMolarMass, leastMass]: PhaseConditions): number {
    const { species, masses, amounts, scale } = this;
    if (this.raoultCount === species.length) {
      this.setSaturationScale(1);
      this.size = solveAbsorbingPhase(primary / primaryMolarMass, amounts, scale);
      this.setFractions(primary, primaryMolarMass);
      if (!(this.mass < leastMass)) return primary;
    }
    let filled = primary;
    for (let round = 0, mean = primaryMolarMass; round < MAX_ITERATIONS; round++) {
      this.setSaturationScale(mean);
      const free = solveAbsorbingPhase(primary, masses, scale);
      const x = (this.size = Math.max(free, leastMass));
      const mass = sumOver(masses, scale, x);
      const moles = sumOver(amounts, scale, x);
      filled = free < leastMass ? x * (1 - mass) : primary;
      const share = filled && filled / x;
      const next = (mass + share) / (moles + share / primaryMolarMass);
      if (this.raoultCount === 0 || !(Math.abs(next / mean - 1) > 1e-15)) break;
      mean = next;
    }
    this.setFractions(filled, primaryMolarMass);
    return filled;
  }

  /** With a mean molar mass W, Raoult's law is Odum's form with the saturation C* W / MW. */
  private setSaturationScale(mean: number): void {
    const { perMean, scale, saturations, coefficients } = this;
    for (let at = 0; at < scale.length; at++)
      scale[at] = saturations[at] * coefficients[at] * (perMean[at] > 0 ? mean * perMean[at] : 1);
  }

  private setFractions(primary: number, primaryMolarMass: number): void {
    const { size, scale, gas, particle } = this;
    let mass = primary;
    let moles = primary / primaryMolarMass;
    for (let at = 0; at < scale.length; at++) {
      gas[at] = scale[at] / (size + scale[at]);
      particle[at] = size / (size + scale[at]);
      mass += this.masses[at] * particle[at];
      moles += this.amounts[at] * particle[at];
    }
    [this.mass, this.moles] = [mass, moles];
  }
}

/**
 * Only the gas fraction of a species reacts. Where that matters, the kernel takes the organic phase
 * from the slots of `state` behind the species: its mass, its moles, and any activity coefficients.
 * This gives a kernel that fills them first.
 */
export function withPartitioning(model: Model): Kernel {
  const { kernel, species, constants, photolysis, inputs } = model;
  const { memory, lanes, layout } = kernel;
  if (!layout.partitions) return kernel;
  // Each keeps the saturations at its own lane's temperature.
  const partitioners = Array.from({ length: lanes }, () => new Partitioner(model));
  const firstInput = CONDITION.firstConstant + constants.length + photolysis.length;
  const slots = [
    CONDITION.temperature,
    ...PHASE_INPUTS.map(({ name }) => firstInput + inputs.findIndex((each) => each.name === name)),
  ];
  const conditions: [number, number, number, number] = [0, 0, 0, 0];
  const reactionRates = (): void => {
    for (let lane = 0; lane < lanes; lane++) {
      for (let at = 0; at < slots.length; at++)
        conditions[at] = memory[(layout.conditions + slots[at]) * lanes + lane];
      const partitioner = partitioners[lane];
      partitioner.solve(memory, layout.state * lanes + lane, lanes, conditions);
      const phase = (layout.state + species.length) * lanes + lane;
      memory[phase] = partitioner.mass;
      memory[phase + lanes] = partitioner.moles;
      if (model.activity)
        partitioner.coefficients.forEach((each, at) => (memory[phase + (2 + at) * lanes] = each));
    }
    kernel.reactionRates();
  };
  return { ...kernel, reactionRates };
}
