// What a reactivity study gives.
import type { SearchPoint } from "./search.js";

/** The measure's gain for a mole of the compound, for a mole of its carbon, and in g/g. */
export type PerAmount = Readonly<Record<"mole" | "carbon" | "mass", number | null>>;

export interface CompoundReactivity {
  readonly name: string;
  readonly incremental: PerAmount;
  /** The share of the addition that reacted, and the gain for what did. */
  readonly kinetic: number;
  readonly mechanistic: PerAmount;
  /** What is assigned to the compound itself, for all its input. */
  readonly productivity: PerAmount;
  /** These two split `incremental.mole`: by the source that the gain is assigned to, and by cause. */
  readonly carriers: Readonly<Record<string, number>>;
  readonly causes: Readonly<
    Record<"own" | "kinetic" | "mechanistic" | "inorganic" | "remainder", number>
  >;
  /** By what share the addition changed the measure. */
  readonly change: number | null;
  readonly reference?: number;
}

export type PlainReactivity = Pick<CompoundReactivity, "name" | "incremental" | "reference">;

export interface ReactivityResult {
  readonly measure: string;
  /** The time in seconds, and the base run's measure then, in ppb. */
  readonly at: number;
  readonly base: number;
  /** The factor found, and the reactivity per mole at each one tried. */
  readonly maximum?: {
    readonly of: string;
    readonly factor: number;
    readonly points: readonly SearchPoint[];
  };
  readonly reference?: { readonly name: string; readonly basis: keyof PerAmount };
  readonly compounds: readonly CompoundReactivity[];
  /** Those under `others`, the most reactive first. */
  readonly others?: readonly PlainReactivity[];
}
