import { GAS_CONSTANT, PHASE_INPUTS, type Volatility } from "../../runtime/model.js";
import { number, type Expression } from "./expression.js";
import { arrhenius } from "./laws.js";
import type { Species } from "./mechanism.js";

/** In µg m⁻³. It stands for a volatility of zero, with which the gas fraction would be 0/0 at first. */
export const MIN_SATURATION = 1e-30;

export const NON_VOLATILE: Volatility = {
  form: "raoult",
  saturation: MIN_SATURATION,
  temperature: 298.15,
  enthalpy: 0,
};

export function isSemiVolatile({ volatility }: Pick<Species, "volatility">): boolean {
  return volatility !== undefined && volatility.saturation > MIN_SATURATION;
}

export const [PRIMARY, PRIMARY_MOLAR_MASS, ABSORBING_MASS] = PHASE_INPUTS.map(
  (input): Expression => ({ kind: "input", ...input }),
);

/**
 * The size of the organic phase at which half of a species condenses: in µg m⁻³ for Odum's form, and
 * in µmol m⁻³ for Raoult's. `saturationAt` in runtime/partition.ts is the same law.
 */
export function halfCondensedAt({ volatility, molarMass }: Species): Expression {
  const { form, saturation, temperature, enthalpy, exponent = 0 } = volatility!;
  const barrier = enthalpy / GAS_CONSTANT;
  const factor =
    (saturation * Math.exp(barrier / temperature)) / (form === "odum" ? 1 : molarMass!);
  return arrhenius(number(factor), number(barrier), number(-1 - exponent), number(temperature));
}
