// What the time loop asks of the threads, and what each of them answers.
import type { ChemistryWork } from "../chemistry/work.js";
import type { Instant, Period } from "../plan.js";

export type Job =
  /** Reads records of the input files. */
  | {
      readonly kind: "load";
      readonly records: readonly (readonly [buffer: number, record: number])[];
    }
  /** Sets `weatherAir`. */
  | { readonly kind: "weather"; readonly instant: Instant }
  /** Sets `fluxes`, after "weather" for the same instant. */
  | { readonly kind: "fluxes"; readonly instant: Instant }
  /** Finds the longest sweep that `fluxes` allow; finds each species' peak; fills in an output time. */
  | { readonly kind: "limit" | "peaks" | "output"; readonly instant: Instant }
  /** Sets `couplingFrequencies`. */
  | {
      readonly kind: "coupling";
      readonly instant: Instant;
      readonly peaks: Float64Array;
      readonly longestStep: number;
    }
  /** Adds the present state to the time integrals, for `weight` seconds. */
  | { readonly kind: "average"; readonly instant: Instant; readonly weight: number }
  /** Advection by `fluxes`, or horizontal diffusion, along x (axis 0) or y. Each line has its own duration. */
  | {
      readonly kind: "sweep" | "diffusion";
      readonly axis: 0 | 1;
      readonly instant: Instant;
      readonly durations: Float64Array;
    }
  /** Brings each cell so far that `sweepsAhead` seconds of `fluxes` leave it with the weather's air at the period's end. */
  | {
      readonly kind: "vertical";
      readonly period: Period;
      readonly columns: readonly number[];
      readonly sweepsAhead: number;
    }
  /** Emission, mixing and deposition: alone, or coupled to the chemistry. */
  | {
      readonly kind: "mixing" | "chemistry";
      readonly period: Period;
      readonly columns: readonly number[];
    };

export interface JobReport extends ChemistryWork {
  /** How long the thread worked. */
  seconds: number;
  maxSweepDuration: number;
  /** By transported species, in mol/mol. */
  peaks?: Float64Array;
  fault?: { readonly task: number; readonly message: string; readonly hint?: string };
}
