import type { KppStatement, EquationSyntax } from "../../../grammar/kpp/syntax.js";
import type { Faults } from "./fortran/faults.js";
import type { Memory } from "./fortran/memory.js";
import type { Modules } from "./fortran/modules.js";
import type { Namespace } from "./fortran/namespace.js";
import type { InitialState } from "./initial.js";
import type { SpeciesTable } from "./species.js";

export interface Model {
  readonly statements: readonly KppStatement[];
  readonly equations: readonly EquationSyntax[];
  readonly table: SpeciesTable;
  readonly initial: InitialState;
  readonly modules: Modules;
  readonly globals: Namespace;
  readonly memory: Memory;
  readonly faults: Faults;
}
