import type {
  DeferredError,
  FortranExpression,
  FortranStatement,
} from "../../../../grammar/fortran/syntax.js";
import { UnrollBudget } from "./budget.js";
import { evaluateScalar, type ProgramState } from "./context.js";
import { specifyUnit } from "./declarations.js";
import { attempt, reportErrors } from "./errors.js";
import { evaluateExpression } from "./expressions.js";
import { ALWAYS } from "./paths.js";
import { FortranScope } from "./scope.js";
import { runBody } from "./statements.js";
import type { Scalar } from "./value.js";

type InterpreterOptions = Pick<
  ProgramState,
  "language" | "diagnostics" | "host" | "memory" | "moduleFiles" | "carried"
>;

/** Runs a model's Fortran on expressions instead of numbers. */
export class FortranInterpreter {
  private readonly program: ProgramState;
  /** That of the block that was run last. The rates follow RCONST, and see its names. */
  private scope: FortranScope;

  constructor(
    options: InterpreterOptions,
    private readonly globals: FortranScope,
  ) {
    this.scope = globals;
    this.program = {
      ...options,
      budget: new UnrollBudget(options.diagnostics),
      modules: new Map(),
      commonBlocks: new Map(),
      savedVariables: new Map(),
      running: new Map(),
      valueNumbers: new Map(),
      path: ALWAYS,
      evaluate: evaluateExpression,
      runBody,
    };
  }

  /** Takes in the declarations and subprograms of the blocks that are never run. */
  specify(statements: readonly FortranStatement[]): void {
    specifyUnit(statements, { program: this.program, scope: this.globals });
  }

  /** Runs INIT or RCONST. What is not understood here could change anything, and is an error. */
  run(statements: readonly FortranStatement[]): void {
    const { program } = this;
    const errors: DeferredError[] = [];
    this.scope = new FortranScope("block", this.globals);
    runBody(statements, { program, scope: this.scope }, (error) => errors.push(error));
    reportErrors(errors, program.diagnostics);
  }

  /** A rate or an initial value. If it cannot be worked out, it carries its error. */
  evaluate(syntax: FortranExpression): Scalar {
    const { program, scope } = this;
    program.budget.addRate();
    return attempt(() => evaluateScalar(syntax, { program, scope }));
  }
}
