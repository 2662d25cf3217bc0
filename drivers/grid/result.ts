import type { Diagnostic } from "../../io/diagnostic.js";
import type { Failure, Work } from "../../runtime/result.js";
import type { Unit } from "../../runtime/units.js";
import type { ChemistrySettings } from "./plan.js";
import type { GridBudgetTerm } from "./threads/memory.js";

/** The grid at one output time. */
export interface GridFrame {
  /** In seconds from the start. */
  readonly time: number;
  readonly nx: number;
  readonly ny: number;
  /** The lowest layer of a species or family in ppb, at [y × nx + x]. Call it before `onOutput` returns. */
  surface(name: string): Float64Array;
  /** @internal Of `grid.output.means`, in the run's unit: the mean since the frame before, the lowest layer first. */
  surfaceMean(name: string): Float64Array | undefined;
}

export interface GridSite {
  /** Of its cell, counted from 0 in the south-west. */
  readonly column: number;
  readonly row: number;
  /** In the lowest layer and the result's unit, for each output time. */
  readonly species: ReadonlyMap<string, readonly number[]>;
  /** Of `grid.output.means`: the mean since the output time before, which is NaN at the first. */
  readonly means?: ReadonlyMap<string, readonly number[]>;
  /** Of `grid.output.eightHourMaximum`: one for each of the result's `days`. */
  readonly eightHourMaxima?: ReadonlyMap<string, readonly number[]>;
}

/** In moles, since the run began, with losses negative: `initial` and the processes add up to `final`. */
export type GridBudget = Readonly<Record<"initial" | GridBudgetTerm | "final", number>>;

export interface GridFailure extends Omit<Failure, "cell"> {
  /** Counted from 0. */
  readonly column: number;
  readonly row: number;
  readonly layer: number;
  /** The text of a box scenario that repeats the cell's last step. */
  readonly scenario: string;
}

export interface GridResult {
  readonly status: "ok" | "failed";
  readonly failure?: GridFailure;
  /** The output times that were reached, in seconds from the start. */
  readonly times: readonly number[];
  /**
   * The days that have 8-hour maxima: when each begins, in seconds from the start, and how many of
   * its 24 windows lie within the run.
   */
  readonly days?: readonly { readonly start: number; readonly windows: number }[];
  /** The date of the time 0, in ISO 8601. */
  readonly start?: string;
  readonly nx: number;
  readonly ny: number;
  readonly nz: number;
  readonly unit: Unit;
  readonly sites: ReadonlyMap<string, GridSite>;
  /** @internal The columns that each source emits into, for maps. */
  readonly sources: readonly { readonly isPoint: boolean; readonly columns: Int32Array }[];
  /** For each transported species. Empty after a failure. */
  readonly budget: ReadonlyMap<string, GridBudget>;
  /** Of transport. */
  readonly steps: number;
  readonly work: Work;
  /** How often a cell's chemistry was tried again. */
  readonly retried: number;
  /** What clipping added to each species, in molecules cm⁻³, summed over cells. */
  readonly clipped: Readonly<Record<string, number>>;
  /** The seconds that the threads of this call worked, added up. `data` is reading and output. */
  readonly seconds: Readonly<Record<"transport" | "chemistry" | "data", number>>;
  readonly threads: number;
  /** The time from which a checkpoint let the run go on. */
  readonly resumedAt?: number;
  readonly solver: ChemistrySettings;
  readonly mechanism: { readonly name: string; readonly hash: string };
  /** `files` has the SHA-256 of each table and data file that it names. */
  readonly scenario: {
    readonly file: string;
    readonly content: unknown;
    readonly files: Readonly<Record<string, string>>;
  };
  readonly mechcVersion: string;
  readonly notes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** A fault of a run's own files: its output or its checkpoint. */
export class GridFileError extends Error {
  override readonly name = "GridFileError";
}
