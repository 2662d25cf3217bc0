import {
  unsupported,
  type ActualArgument,
  type FortranExpression,
  type FortranStatement,
  type Subprogram,
} from "../../../../grammar/fortran/syntax.js";
import type { InlineLanguage } from "../../../../grammar/fortran/tokens.js";
import type { Diagnostics } from "../../../../io/diagnostic.js";
import type { UnrollBudget } from "./budget.js";
import { fail, failWithCause } from "./errors.js";
import type { HostInterface } from "./host-interface.js";
import type { FortranMemory, VariableOrigin } from "./memory.js";
import type { ModuleFiles } from "./modules.js";
import type { FortranScope, FortranVariable } from "./scope.js";
import { isArray, type FortranValue, type Scalar } from "./value.js";

/** The conditions under which a statement is reached: its own, and those of its parents. */
export interface PathCondition {
  readonly parent?: PathCondition;
  readonly depth: number;
  readonly condition: Scalar;
  /** The test of which it is one outcome. */
  readonly test?: object;
}

/** What one run of a model's code shares. */
export interface ProgramState {
  readonly language: InlineLanguage;
  readonly diagnostics: Diagnostics;
  readonly host: HostInterface;
  readonly memory: FortranMemory;
  readonly budget: UnrollBudget;
  readonly moduleFiles: ModuleFiles;
  /** The variables that an earlier run found to be carried from one refresh to the next. */
  readonly carried: ReadonlySet<VariableOrigin>;
  /** The modules and the COMMON blocks, by upper-case name. */
  readonly modules: Map<string, FortranScope>;
  readonly commonBlocks: Map<string, FortranVariable[]>;
  readonly savedVariables: Map<Subprogram, Map<string, FortranVariable>>;
  /** The subprograms that are running, and under which conditions each was last entered. */
  readonly running: Map<Subprogram, PathCondition>;
  /** Numbers for the values that are passed to a host's functions. */
  readonly valueNumbers: Map<object, number>;
  path: PathCondition;
  /** Expressions call subprograms, whose statements hold expressions. These two break the cycle. */
  evaluate(syntax: ActualArgument, context: FortranContext): FortranValue;
  runBody(statements: readonly FortranStatement[], context: FortranContext): void;
}

export interface FortranContext {
  readonly program: ProgramState;
  readonly scope: FortranScope;
  /** The value that a varying subscript is taken to have, while a table is looked up. */
  readonly fixedSubscripts?: ReadonlyMap<ActualArgument, number>;
}

export function evaluateScalar(syntax: ActualArgument, context: FortranContext): Scalar {
  const value = context.program.evaluate(syntax, context);
  if (!isArray(value)) return value;
  return fail("invalid-value", "this is an array, where one number is needed", syntax.span);
}

/** `role` names the value in a message, as in "a bound". */
export function evaluateInteger(
  syntax: ActualArgument,
  context: FortranContext,
  role: string,
): number {
  const value = evaluateScalar(syntax, context);
  if (Number.isSafeInteger(value.constant)) return value.constant!;
  return failWithCause(
    value,
    unsupported(`${role} that is not a constant whole number`, syntax.span),
  );
}

/** The kinds that KPP and ISO_FORTRAN_ENV name, in bytes. */
export const NAMED_KINDS: ReadonlyMap<string, number> = new Map([
  ["SP", 4],
  ["DP", 8],
  ["REAL32", 4],
  ["REAL64", 8],
  ["INT32", 4],
  ["INT64", 8],
]);

/** The bytes of a kind, which gfortran numbers by them; undefined if only a host knows it. */
export function evaluateKind(
  syntax: FortranExpression,
  context: FortranContext,
): number | undefined {
  if (syntax.kind === "name" && !context.scope.variable(syntax.name)) {
    return NAMED_KINDS.get(syntax.name.toUpperCase());
  }
  const value = context.program.evaluate(syntax, context);
  return isArray(value) ? undefined : value.constant;
}
