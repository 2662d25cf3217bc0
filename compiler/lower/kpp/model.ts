import type { KppStatement, KppEquationSyntax } from "../../../grammar/kpp/syntax.js";
import type { Faults } from "./fortran/faults.js";
import type { FortranMemory } from "./fortran/memory.js";
import type { Modules } from "./fortran/modules.js";
import type { Namespace } from "./fortran/namespace.js";
import type { InitialState } from "./initial.js";
import type { KppSpeciesTable } from "./species.js";

export interface KppModel {
  readonly statements: readonly KppStatement[];
  readonly equations: readonly KppEquationSyntax[];
  readonly table: KppSpeciesTable;
  readonly initial: InitialState;
  readonly modules: Modules;
  readonly globals: Namespace;
  readonly memory: FortranMemory;
  readonly faults: Faults;
}
