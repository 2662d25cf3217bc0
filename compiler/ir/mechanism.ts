import type { Span } from "../../io/source.js";
import type { Amount, StoredRun, Volatility } from "../../runtime/model.js";
import { forEachLeaf, type Expression, type Leaf } from "./expression.js";

export interface Composition {
  /** Atoms per molecule, by element symbol. */
  readonly atoms: ReadonlyMap<string, number>;
  /** Whether an element that is not listed is known to be absent. */
  readonly complete: boolean;
}

/** What a species is, if it is no substance of the mechanism's chemistry. */
export type SpeciesRole =
  /** Integrates rates, for the user. `counts` is its definition as written. */
  | { readonly kind: "counter"; readonly counts: string; readonly isBudget?: boolean }
  /** Integrates the rate of one reaction, for a run's flows. */
  | { readonly kind: "flow" }
  /** Integrates the particles that the reaction `label` forms, under the yield method. */
  | { readonly kind: "pathway"; readonly label: string }
  /** What the species `copyOf` has in particles, or on a chamber's wall. */
  | { readonly kind: "condensed"; readonly isOnWall: boolean }
  /** The number, the surface or the volume of particles. */
  | { readonly kind: "particles"; readonly isOnWall: boolean };

export interface Species {
  readonly name: string;
  /** Absent for chemistry. */
  readonly role?: SpeciesRole;
  /** The substance that this is a part of, as HCHO is for the tagged HCHO_PRIMARY. */
  readonly copyOf?: string;
  /** Held at a given concentration instead of being integrated. */
  readonly constant: boolean;
  /** Undeclared, and constant only because its name is that of a gas of the air. */
  readonly isAssumedAir?: boolean;
  /** SAPRC's advice to a solver. The Rosenbrock methods integrate every class alike. */
  readonly speed?: "steady-state" | "radical" | "fast" | "slow";
  readonly composition?: Composition;
  /** g/mol */
  readonly molarMass?: number;
  readonly initial?: Amount;
  /** Present if it condenses. Its concentration is then that of gas and particles together. */
  readonly volatility?: Volatility;
  /** Free text by upper-case key, such as SMILES, CLASS, or PEROXY ("yes" or "no"). */
  readonly attributes?: ReadonlyMap<string, string>;
  readonly span: Span;
}

export interface Product {
  readonly name: string;
  readonly yield: number;
}

/** What changes a species, other than chemistry. */
export type Process =
  | "emission"
  | "deposition"
  | "dilution"
  | "entrainment"
  | "expansion"
  | "wall"
  | "injection"
  | "constraint"
  | "nucleation";

/** What a reaction is, if it is no chemistry. */
export type ReactionRole =
  /** Of a scenario. The input `input` drives it, and `holds` is the family that it keeps at a value. */
  | {
      readonly kind: "process";
      readonly process: Process;
      readonly input: string;
      readonly holds?: string;
    }
  /** Moves matter between the gas, particles and a wall, or changes it within particles. */
  | { readonly kind: "aerosol" }
  /** Feeds counters, and changes nothing else. */
  | { readonly kind: "counting" };

/** It runs at `rate` times the concentration of every reactant. */
export interface Reaction {
  /** As written, or the reaction's number. Labels need not be unique. */
  readonly label: string;
  /** Absent for chemistry. */
  readonly role?: ReactionRole;
  /** The reaction that a tag, a lump of one or an aerosol method made this from. */
  readonly copyOf?: Reaction;
  /** A name is repeated for each molecule. Light is not a reactant. */
  readonly reactants: readonly string[];
  /** Each name once. A yield may be negative. */
  readonly products: readonly Product[];
  readonly rate: Expression;
  readonly photolytic: boolean;
  /** It takes a condensable reactant from particles too, as dilution does, and not from the gas alone. */
  readonly inAllPhases?: boolean;
  /** It takes a condensable reactant from particles alone. */
  readonly inParticles?: boolean;
  readonly span: Span;
}

/** A named value that rates share. */
export interface Definition {
  readonly name: string;
  readonly value: Expression;
  /** The label of the reaction whose rate constant this is, if other rates take it from there. */
  readonly rateConstantOf?: string;
  readonly span: Span;
}

/** A weighted sum of species, shown in results. Each member's `yield` is its weight. */
export interface Family {
  readonly name: string;
  readonly members: readonly Product[];
  readonly span: Span;
}

/** A real compound that is no species of the mechanism, but is represented by some. */
export interface Compound extends Pick<
  Species,
  "name" | "composition" | "molarMass" | "attributes" | "span"
> {
  /** The moles of each species that one mole of the compound counts as. */
  readonly species: readonly Product[];
}

export interface Mixture {
  readonly name: string;
  readonly basis: "mole" | "mass" | "carbon";
  /** Each compound once, with its amount on that basis. It need not be known to the mechanism. */
  readonly parts: readonly {
    readonly name: string;
    readonly amount: number;
    readonly span: Span;
  }[];
  readonly span: Span;
}

/** What one .LUMP section did, kept for its report. */
export interface Lumping {
  readonly mixture?: string;
  readonly weight: "mole" | "rate";
  /** In kelvin. Weights, and KOH in a WHERE rule, are taken at this temperature. */
  readonly temperature: number;
  readonly lumps: readonly {
    readonly name: string;
    /** `share` is the mole fraction in the lump, and `reactions` are the member's own. */
    readonly members: readonly { name: string; share: number; reactions: readonly Reaction[] }[];
    /** `fitError` is the worst relative error of FIT=arrhenius. */
    readonly reactions: readonly (Reaction & { readonly fitError?: number })[];
    /** Of the whole mixture, on its basis. */
    readonly mixtureShare?: number;
  }[];
  /** The compounds of the mixture that no lump took. `isSpecies` ones stay explicit. */
  readonly unclaimed: readonly { name: string; mixtureShare: number; isSpecies: boolean }[];
}

/** A definition that is evaluated once, from the state at the start of a run: SAPRC's .INS INIT. */
export interface StartupStep {
  readonly definition: string;
  /** The species that then starts at its value, in molecules cm⁻³. */
  readonly species?: string;
  readonly span: Span;
}

/** A mechanism in any dialect, in molecule, cm³, second, kelvin. */
export interface Mechanism {
  readonly name: string;
  readonly species: readonly Species[];
  /** Each refers only to those before it. */
  readonly definitions: readonly Definition[];
  readonly reactions: readonly Reaction[];
  readonly families?: readonly Family[];
  readonly compounds?: readonly Compound[];
  readonly mixtures?: readonly Mixture[];
  readonly lumpings?: readonly Lumping[];
  /** The runtime supplies activity coefficients for the organic phase. */
  readonly isNonIdeal?: boolean;
  /** In order. */
  readonly startup?: readonly StartupStep[];
  /** The names of .COE and .LET. A scenario sets them by having the source read again. */
  readonly coefficients?: readonly string[];
  /** Those of them that are plain numbers, with their values. They are written into the rates and yields. */
  readonly constantValues?: ReadonlyMap<string, number>;
  /** The conditions and times that the source itself states, as KPP models do. */
  readonly storedRun: StoredRun;
}

/** Adds up repeated names, keeping the order of first appearance. */
export function mergeProducts(products: Iterable<Product>): Product[] {
  const yields = new Map<string, number>();
  for (const each of products) yields.set(each.name, (yields.get(each.name) ?? 0) + each.yield);
  return Array.from(yields, ([name, total]) => ({ name, yield: total }));
}

/** Molecules made less molecules used, for each species that the reaction changes. */
export function netChanges({ reactants, products }: Reaction): Product[] {
  const changes: Product[] = [];
  for (const name of new Set(reactants)) {
    const made = products.find((each) => each.name === name)?.yield ?? 0;
    const net = made - reactants.filter((each) => each === name).length;
    if (net !== 0) changes.push({ name, yield: net });
  }
  for (const each of products)
    if (each.yield !== 0 && !reactants.includes(each.name)) changes.push(each);
  return changes;
}

/** Such as "NO3 + hv = 0.89 NO2 + 0.11 NO". */
export function equationOf({ reactants, products, photolytic }: Reaction): string {
  const terms = products.map(({ name, yield: amount }, index) => {
    const sign = amount < 0 ? "- " : index > 0 ? "+ " : "";
    const size = Math.abs(Number.isInteger(amount) ? amount : Number(amount.toPrecision(12)));
    return size === 1 ? sign + name : `${sign}${size} ${name}`;
  });
  return [[...reactants, ...(photolytic ? ["hv"] : [])].join(" + "), "=", ...terms]
    .join(" ")
    .trim();
}

/** The definitions that the rates reach, and the leaves of all those trees, in reading order. */
export function reachedByRates({
  definitions,
  reactions,
}: Pick<Mechanism, "definitions" | "reactions">): { definitions: Definition[]; leaves: Leaf[] } {
  const leaves: Leaf[] = [];
  const needed = new Set<string>();
  const collect = (leaf: Leaf): void => {
    if (leaf.kind === "definition") needed.add(leaf.name);
    else if (leaf.kind !== "number") leaves.push(leaf);
  };
  forEachLeaf(
    reactions.map(({ rate }) => rate),
    collect,
  );
  for (const { name, value } of definitions.toReversed()) {
    if (needed.has(name)) forEachLeaf([value], collect);
  }
  return { definitions: definitions.filter(({ name }) => needed.has(name)), leaves };
}
