import type { ReactionRate } from "../rates.js";

export interface DiffOptions {
  /** Pairs of a name in A and a name in B that mean the same species. They override all evidence. */
  readonly aliases?: readonly (readonly [a: string, b: string])[];
  /** Rate constants within this fraction of each other are the same; 0.005 by default. */
  readonly tolerance?: number;
  /** Yields within this of each other are the same; 0.001 by default. */
  readonly yieldTolerance?: number;
}

export type ChemistryClass =
  "inorganic" | "halogen" | "radical" | "product" | "emitted" | "surface";

/** A reaction as `rates` gives it. Parallel channels are one, with labels joined by "+". */
export interface DiffReaction extends ReactionRate {
  readonly chemistry: ChemistryClass;
}

export interface ChangedReaction {
  readonly a: DiffReaction;
  readonly b: DiffReaction;
  /** k(b) / k(a) at 298.15 K and 1 atm; null if the two cannot be compared, or k(a) is 0. */
  readonly rateRatio: number | null;
  /** The least and greatest ratio over the troposphere's conditions. */
  readonly ratioRange: readonly [number, number] | null;
  /** Whether the rates differ by more than the tolerance, or take different data. */
  readonly rateChanged: boolean;
  /** Where they differ: the photolysis rates or inputs that each side takes, with their factors. */
  readonly data?: readonly [a: string, b: string];
  /** The yields that differ, by the name in B where it has one. */
  readonly yields: readonly { readonly species: string; readonly a: number; readonly b: number }[];
  /** The larger of |ln ratio| and half the summed change of the yields. The list is ranked by it. */
  readonly size: number;
  /** For thermal reactions: k at 1 atm over temperature, with M, O2 and N2 multiplied in. */
  readonly curve?: {
    readonly temperatures: readonly number[];
    readonly a: readonly number[];
    readonly b: readonly number[];
  };
}

/** A difference that is no reaction's. A side that lacks the thing has null. */
export interface OtherChange {
  readonly kind:
    "constant" | "molar mass" | "condensable" | "counter" | "family" | "sum" | "lump" | "compound";
  readonly name: string;
  readonly a: string | null;
  readonly b: string | null;
}

export interface Diff {
  /** The names of the two mechanisms. */
  readonly a: string;
  readonly b: string;
  readonly differs: boolean;
  readonly tolerance: number;
  readonly yieldTolerance: number;
  /** The shipped table that a side with no photolysis data was given, by the names of its rates. */
  readonly photolysisTables: Readonly<Record<"a" | "b", string | null>>;
  readonly species: {
    readonly added: readonly string[];
    readonly removed: readonly string[];
    readonly renamed: readonly (readonly [a: string, b: string])[];
    /** For each rename, in the same order, why it is taken to be one. */
    readonly evidence: readonly string[];
    /** Names that both have, but that seem to mean different things. */
    readonly suspect: readonly { readonly name: string; readonly reason: string }[];
    /** Products left out of the comparison, because one side does not track them. */
    readonly ignored: readonly string[];
  };
  readonly reactions: {
    readonly added: readonly DiffReaction[];
    readonly removed: readonly DiffReaction[];
    readonly changed: readonly ChangedReaction[];
    /** How many of A's reactions are in no change. */
    readonly unchanged: number;
  };
  readonly other: readonly OtherChange[];
}
