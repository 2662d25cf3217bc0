// Condensed semi-volatile species turn non-volatile (Li 2014, section 4.2).
import { molarMassOf } from "../../compiler/ir/elements.js";
import { number } from "../../compiler/ir/expression.js";
import type { Mechanism, Reaction } from "../../compiler/ir/mechanism.js";
import { isSemiVolatile, NON_VOLATILE } from "../../compiler/ir/volatility.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";

export const OLIGOMER = "OLIGOMER";

export const CARBON_MASS = molarMassOf(new Map([["C", 1]]))!;

export interface Oligomers {
  /** In s⁻¹. */
  readonly rate?: number;
  readonly molarMass?: number;
  /** OM/OC */
  readonly massPerCarbon?: number;
}

/** Carbon is conserved, and mass is not. The defaults are Li's. */
export function withOligomers(
  mechanism: Mechanism,
  { rate = 0.8 / 86400, molarMass = 250, massPerCarbon = 2.1 }: Oligomers,
  span: Span,
  diagnostics: Diagnostics,
): Mechanism {
  const sources = mechanism.species.filter(isSemiVolatile);
  const unknown = sources.filter(({ composition }) => !composition?.atoms.has("C"));
  if (unknown.length > 0) {
    const message = `oligomers need the carbon number of ${listNames(unknown.map(({ name }) => name))}`;
    diagnostics.abort("missing-property", message, span, {
      hint: "give a formula or C= under .SPECIES",
    });
  }
  if (mechanism.species.some(({ name }) => name === OLIGOMER))
    diagnostics.abort("redeclared", `${mechanism.name} has a species ${OLIGOMER} already`, span);
  const carbon = molarMass / massPerCarbon / CARBON_MASS;
  const reactions = sources.map(({ name, composition }): Reaction => ({
    label: `${name}/oligomer`,
    role: { kind: "aerosol" },
    reactants: [name],
    products: [{ name: OLIGOMER, yield: composition!.atoms.get("C")! / carbon }],
    rate: number(rate),
    photolytic: false,
    inParticles: true,
    span,
  }));
  const composition = { atoms: new Map([["C", carbon]]), complete: false };
  return {
    ...mechanism,
    species: [
      ...mechanism.species,
      { name: OLIGOMER, constant: false, molarMass, composition, volatility: NON_VOLATILE, span },
    ],
    reactions: [...mechanism.reactions, ...reactions],
  };
}
