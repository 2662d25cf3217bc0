import type { Process } from "../../compiler/ir/mechanism.js";
import type { Diagnostic } from "../../io/diagnostic.js";
import type { Method } from "../../runtime/methods.js";
import type { FamilyInfo, ReactionInfo } from "../../runtime/model.js";
import type { Result } from "../../runtime/result.js";
import type { Unit } from "../../runtime/units.js";

export interface SolverSettings {
  readonly method: Method;
  readonly rtol: number;
  /** In molecules cm⁻³. */
  readonly atol: number;
  readonly clip: boolean;
}

/** A reaction, or what one process does to one species. */
export interface Flow extends ReactionInfo {
  /** Absent for a reaction of the mechanism, and "aerosol" for a step of the aerosol method. */
  readonly process?: Process | "aerosol";
  /** At each time, in molecules cm⁻³ s⁻¹. What happens at an instant, such as an injection, has none. */
  readonly rate: readonly number[];
  /**
   * From the start to each time, in molecules cm⁻³. Summed over all flows, `counter` × yield is the
   * change of a species, in gas and particles together.
   */
  readonly counter: readonly number[];
}

/** Measurements of a species or family, in the result's unit and at times of their own. */
export interface Observed {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** Masses are in µg m⁻³, and every list has an entry for each time. */
export interface AerosolResult {
  readonly method: "equilibrium" | "yield" | "fixed" | "dynamic";
  /** The organic phase, primary aerosol included. */
  readonly absorbingMass?: readonly number[];
  /**
   * By the label of a reaction. With yields it is what has formed so far. Otherwise it is a share of
   * what is there, and needs `flows`.
   */
  readonly pathways?: ReadonlyMap<string, readonly number[]>;
  /** O/C, H/C, N/C and OM/OC of the secondary organic aerosol, as far as its formulas are known. */
  readonly ratios: ReadonlyMap<string, readonly (number | null)[]>;
  /** The sections of the dynamic method, in µm and cm⁻³. */
  readonly sizes?: readonly Readonly<Record<"diameters" | "numbers", readonly number[]>>[];
}

/** A run's output. After a failure it ends at the last output time that was reached. */
export interface RunResult extends Result {
  /** In seconds. */
  readonly times: readonly number[];
  /** The date and time of the time 0, as in 2000-08-25T06:00:00-05:00, if the scenario gives it. */
  readonly start?: string;
  /** Variable species, constant ones, families and `particle:` amounts, each with its value at every time. */
  readonly species: ReadonlyMap<string, readonly number[]>;
  /** "CFACTOR" is a KPP model's own unit: its internal value divided by CFACTOR. */
  readonly unit: Unit | "CFACTOR";
  /** `temperature`, `pressure` and `air`; where they apply `zenith`, `mixingHeight`, and `j:NAME` for each photolysis rate. */
  readonly conditions: ReadonlyMap<
    string,
    { readonly unit: string; readonly values: readonly number[] }
  >;
  /** In µg m⁻³ whatever the `unit`: what each condensable species has in particles, and the `total`. */
  readonly particles: ReadonlyMap<string, readonly number[]>;
  /** Present if some species condenses. */
  readonly aerosol?: AerosolResult;
  /** Those of the mechanism and of the scenario. */
  readonly families: readonly FamilyInfo[];
  readonly observations: ReadonlyMap<string, Observed>;
  /** Present on request. */
  readonly flows?: readonly Flow[];
  readonly mechanism: { readonly name: string; readonly hash: string };
  /** The file, its keys as written, and the SHA-256 of each data file that it names. */
  readonly scenario: {
    readonly file: string;
    readonly content?: unknown;
    readonly files: Readonly<Record<string, string>>;
    /** What the solver began with, after defaults, units and mixtures, in molecule, cm³, second, kelvin. */
    readonly resolved: Record<"temperature" | "air", number> &
      Record<"initial" | "held" | "photolysis" | "inputs", Readonly<Record<string, number>>>;
  };
  readonly solver: SolverSettings;
  readonly mechcVersion: string;
  /** What a reader should know of the run, such as the time of solar noon. */
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Put before the name of an amount that a result shows less its value at the start. */
export const CHANGE = "change:";
