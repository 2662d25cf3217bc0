// Air, water and light as reactants: the one rule that every dialect follows.
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Word } from "../../io/source.js";
import type { Amount } from "../../runtime/model.js";
import { molarMassOf } from "../ir/elements.js";
import type { Species } from "../ir/mechanism.js";
import { MCM_AIR } from "./mcm/coefficients.js";

/** Mole fractions in dry air. Water has none: a scenario gives it. */
const AIR_GASES = new Map<string, { atoms: Record<string, number>; fraction?: number }>([
  ["M", { atoms: {}, fraction: 1 }],
  ["O2", { atoms: { O: 2 }, fraction: MCM_AIR.O2 }],
  ["N2", { atoms: { N: 2 }, fraction: MCM_AIR.N2 }],
  ["H2O", { atoms: { H: 2, O: 1 } }],
]);

export const AIR_GAS_NAMES = [...AIR_GASES.keys()];

/** M, O2, N2 or H2O, in any letter case. */
export function isAirGas(name: string): boolean {
  return AIR_GASES.has(name.toUpperCase());
}

/** hv, in any letter case, or hν. */
export function isLightName(name: string): boolean {
  return /^h[vν]$/i.test(name);
}

/** The amount of M, O2 or N2 in air; undefined for any other name. */
export function amountInAir(name: string): Amount | undefined {
  const value = AIR_GASES.get(name.toUpperCase())?.fraction;
  return value === undefined ? undefined : { value, unit: "mol/mol" };
}

/** The constant species for a name that passes `isAirGas`. */
export function createAirGas({ text: name, span }: Word): Species {
  const atoms = new Map(Object.entries(AIR_GASES.get(name.toUpperCase())!.atoms));
  return {
    name,
    constant: true,
    initial: amountInAir(name),
    composition: atoms.size > 0 ? { atoms, complete: true } : undefined,
    molarMass: molarMassOf(atoms),
    span,
  };
}

/** A reaction as it is written, with light among its reactants. */
export interface WrittenEquation {
  readonly reactants: readonly Word[];
  readonly products: readonly Word[];
  /** Whether its rate has a photolysis rate in it. */
  readonly hasPhotolysisRate: boolean;
}

/** Which names in a source's equations stand for light, and which for gases of the air. */
export class AirAndLight {
  private readonly light = new Set<string>();
  /** For each undeclared spelling of a gas, the name of its species. */
  private readonly gases = new Map<string, string>();
  private readonly declared: ReadonlySet<string>;

  /** `declared` are the names whose meaning the source states, or its format reserves. */
  constructor(
    equations: readonly WrittenEquation[],
    declared: Iterable<string>,
    diagnostics: Diagnostics,
  ) {
    this.declared = new Set(declared);
    const firstUses = new Map<string, Word>();
    for (const { reactants } of equations) {
      for (const word of reactants) {
        const isSpecial = word.text.length <= 3 && (isAirGas(word.text) || isLightName(word.text));
        if (isSpecial && !firstUses.has(word.text)) firstUses.set(word.text, word);
      }
    }
    for (const [name, word] of firstUses) {
      if (isLightName(name)) this.decideIfLight(word, equations, diagnostics);
      else if (!this.declared.has(name)) this.decideIfAir(word, equations, diagnostics);
    }
  }

  isLight(name: string): boolean {
    return this.light.has(name);
  }

  /** The name of the species that a name stands for: `o2` beside `O2` is O2. */
  speciesName(written: string): string {
    return this.gases.get(written) ?? written;
  }

  /** The gas of the air that an undeclared reactant stands for; undefined for any other name. */
  assumedGas({ text, span }: Word): Species | undefined {
    const name = this.gases.get(text);
    if (name === undefined || this.declared.has(name)) return undefined;
    return { ...createAirGas({ text: name, span }), isAssumedAir: true };
  }

  /** Takes an undeclared name for a gas of the air, as a rate's use of it does. */
  addGas(name: string): void {
    const isSameGas = (other: string): boolean => other.toUpperCase() === name.toUpperCase();
    if (this.declared.has(name) || this.gases.has(name)) return;
    this.gases.set(name, [...this.declared, ...this.gases.values()].find(isSameGas) ?? name);
  }

  private decideIfAir(
    { text: name, span }: Word,
    equations: readonly WrittenEquation[],
    diagnostics: Diagnostics,
  ): void {
    if (!isOrdinarySpecies(name, equations)) return this.addGas(name);
    diagnostics.report(
      "doubtful-name",
      `${name} is taken for an ordinary species, and not for a gas of the air`,
      span,
      {
        hint: "declare it as a constant for the air, or as a variable to say that this is meant",
      },
    );
  }

  /** HV may also be a high-volatility compound: one that is made, or meets no photolysis rate. */
  private decideIfLight(
    { text: name, span }: Word,
    equations: readonly WrittenEquation[],
    diagnostics: Diagnostics,
  ): void {
    const isPhotolysis = equations.some(
      ({ reactants, hasPhotolysisRate }) => hasPhotolysisRate && includes(reactants, name),
    );
    if (isPhotolysis || (name !== "HV" && !isMade(name, equations))) {
      this.light.add(name);
      return;
    }
    const reason = isMade(name, equations)
      ? "a reaction makes it"
      : "none of its reactions has a photolysis rate";
    diagnostics.report("doubtful-name", `${name} is a species and not light: ${reason}`, span, {
      hint: "for light, write hv, and only among the reactants",
    });
  }
}

function includes(words: readonly Word[], name: string): boolean {
  return words.some(({ text }) => text === name);
}

function isMade(name: string, equations: readonly WrittenEquation[]): boolean {
  return equations.some(
    ({ reactants, products }) => includes(products, name) && !includes(reactants, name),
  );
}

/** Names that only a mechanism of the atmosphere has. */
const ATMOSPHERIC = /^(O|O3|O1D|O3P|OH|HO|HO2|NO|NO2|CO|CO2|CH4|HCHO|H2O2|RO2|SO2|HV)$/i;

/**
 * Whether a name such as N2 or m is only a letter of a model scheme: an m that is made or reacts alone,
 * and a gas that is made in a scheme with no sign of the atmosphere.
 */
function isOrdinarySpecies(name: string, equations: readonly WrittenEquation[]): boolean {
  if (name.toUpperCase() === "M") {
    const decays =
      name === "m" &&
      equations.some(({ reactants }) => reactants.length === 1 && includes(reactants, name));
    return decays || isMade(name, equations);
  }
  const isAtmospheric = equations.some(({ reactants, products }) =>
    [...reactants, ...products].some(({ text }) => ATMOSPHERIC.test(text)),
  );
  return !isAtmospheric && isMade(name, equations);
}
