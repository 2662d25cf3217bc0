import type { DeferredError } from "../../../grammar/fortran/syntax.js";
import type { KppStatement, KppEquationSyntax } from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { FortranMemory } from "./fortran/memory.js";
import type { ModuleFiles } from "./fortran/modules.js";
import type { FortranScope } from "./fortran/scope.js";
import type { InitialState } from "./initial-values.js";
import type { KppSpeciesTable } from "./species.js";

/** What the steps of reading one KPP model share. */
export interface KppModel {
  readonly statements: readonly KppStatement[];
  readonly equations: readonly KppEquationSyntax[];
  readonly table: KppSpeciesTable;
  readonly initial: InitialState;
  readonly modules: ModuleFiles;
  readonly globals: FortranScope;
  readonly memory: FortranMemory;
  readonly diagnostics: Diagnostics;
  /** Reported together at the end, so that a name that is unknown in many places is one error. */
  readonly errors: DeferredError[];
}
