// Runs Fortran statements on expressions instead of numbers. Loops are unrolled.
import {
  isSpecification,
  unsupported,
  type ActualArgument,
  type Conditional,
  type DeferredError,
  type DoLoop,
  type FortranStatement,
  type JumpStatement,
  type SelectCase,
} from "../../../../grammar/fortran/syntax.js";
import { textOf, type Span } from "../../../../io/source.js";
import { invalidate, writeObject } from "./access.js";
import { assign } from "./assignment.js";
import { callSubroutine } from "./calls.js";
import { evaluateScalar, type FortranContext } from "./context.js";
import { declare } from "./declarations.js";
import { catchError, EvaluationError, fail, failWithCause, refuse } from "./errors.js";
import { evaluateLoopRange } from "./lists.js";
import { currentPath, fork, join, resume, type ExecutionPath } from "./paths.js";
import { invalidateEffects } from "./side-effects.js";
import { elementwise } from "./types.js";
import {
  and,
  differs,
  FALSE,
  isArray,
  isLess,
  literal,
  not,
  or,
  reduceBalanced,
  TRUE,
  type FortranArray,
  type Scalar,
} from "./value.js";

/** A loop with no counter is refused once this many of its iterations may or may not be run. */
const MAX_UNDECIDED_ITERATIONS = 100;

/** A path that has left by RETURN, EXIT, CYCLE or GOTO, and waits for its target. */
interface PendingJump {
  readonly statement: JumpStatement;
  readonly path: ExecutionPath;
}

interface Clause {
  /** Evaluated only if no earlier clause is sure to be taken. */
  readonly condition: () => Scalar;
  readonly body: readonly FortranStatement[];
}

/**
 * Runs the body of a subprogram, or of INIT or RCONST. With `recover`, a statement that fails is
 * passed to it, and the next one is run.
 */
export function runBody(
  statements: readonly FortranStatement[],
  context: FortranContext,
  recover?: (error: DeferredError) => void,
): void {
  new BodyRunner(context).run(statements, recover);
}

/** Each method says whether any path reaches the end of what it runs. */
class BodyRunner {
  private jumps: PendingJump[] = [];

  constructor(private readonly context: FortranContext) {}

  run(statements: readonly FortranStatement[], recover?: (error: DeferredError) => void): void {
    const { program } = this.context;
    const { condition } = currentPath(program);
    const reachesEnd = this.block(statements, recover);
    // In INIT or RCONST, a RETURN would skip KPP's own statements too.
    const stray = this.jumps.find(
      ({ statement }) => recover ?? statement.keyword !== "RETURN",
    )?.statement;
    if (stray) {
      const error = unsupported(`${stray.keyword} in this place`, stray.span);
      if (!recover) throw new EvaluationError(error);
      recover(error);
    }
    this.joinJumps(reachesEnd, 0, () => true);
    resume({ condition, version: program.memory.version }, program);
  }

  private block(
    statements: readonly FortranStatement[],
    recover?: (error: DeferredError) => void,
  ): boolean {
    const { program } = this.context;
    const firstJump = this.jumps.length;
    let isReached = true;
    statements.forEach((statement, at) => {
      if (statement.kind === "label") {
        isReached = this.joinJumps(
          isReached,
          firstJump,
          ({ keyword, target }) => keyword === "GOTO" && target === statement.label,
        );
      }
      if (!isReached) return;
      const step = (): boolean => {
        if (!isSpecification(statement)) return this.step(statement);
        if (at > 0 && isSpecification(statements[at - 1])) return true;
        const end = statements.findIndex((each, index) => index > at && !isSpecification(each));
        declare(statements.slice(at, end < 0 ? undefined : end), this.context);
        return true;
      };
      const entry = currentPath(program);
      const earlierJumps = this.jumps.length;
      isReached = !recover
        ? step()
        : catchError(step, (error) => {
            resume(entry, program);
            this.jumps.length = earlierJumps;
            recover(error);
            return true;
          });
    });
    return isReached;
  }

  /** Joins the present path, if it is reached, with the jumps from `firstJump` on that end here. */
  private joinJumps(
    isReached: boolean,
    firstJump: number,
    endsHere: (jump: JumpStatement) => boolean,
  ): boolean {
    const landing = new Set(
      this.jumps.slice(firstJump).filter(({ statement }) => endsHere(statement)),
    );
    if (landing.size === 0) return isReached;
    this.jumps = this.jumps.filter((jump) => !landing.has(jump));
    const paths = Array.from(landing, ({ path }) => path);
    if (isReached) paths.push(currentPath(this.context.program));
    join(paths, [...landing][0].statement.span, this.context);
    return true;
  }

  private step(statement: FortranStatement): boolean {
    const { context } = this;
    switch (statement.kind) {
      case "error":
        throw new EvaluationError(statement);
      case "module":
        return refuse("a module in this place", statement.name.span);
      case "jump":
        this.jumps.push({ statement, path: currentPath(context.program) });
        return false;
      case "if": {
        const clauses = statement.clauses.map(({ condition, body }) => ({
          condition: () => (condition ? evaluateScalar(condition, context) : TRUE),
          body,
        }));
        return this.firstThatHolds(clauses, statement.span);
      }
      case "select":
        return this.select(statement);
      case "do":
        return context.program.budget.unroll(statement.span, () => this.loop(statement));
      case "where":
        this.where(statement);
        return true;
      case "assignment":
        assign(statement, context);
        return true;
      case "call-statement":
        callSubroutine(statement.call, context);
        return true;
      case "output":
        this.output(statement);
        return true;
      default:
        return true;
    }
  }

  private firstThatHolds(clauses: readonly Clause[], span: Span): boolean {
    const { program } = this.context;
    const ends: ExecutionPath[] = [];
    const run = (body: readonly FortranStatement[]): void => {
      if (program.budget.nested(span, () => this.block(body))) ends.push(currentPath(program));
    };
    const isExhaustive = clauses.some(({ condition, body }) => {
      const test = condition();
      if (test.constant !== undefined) {
        if (test.constant) run(body);
        return test.constant !== 0;
      }
      const [holds, fails] = fork(test, program);
      resume(holds, program);
      run(body);
      resume(fails, program);
      return false;
    });
    if (!isExhaustive) ends.push(currentPath(program));
    if (ends.length > 0) join(ends, span, this.context);
    return ends.length > 0;
  }

  private select({ selector, clauses, span }: SelectCase): boolean {
    const { context } = this;
    const value = context.program.memory.shorten(
      "selector",
      evaluateScalar(selector, context),
      span,
      1,
    );
    const matches = (item: ActualArgument): Scalar => {
      if (item.kind !== "triplet") return not(differs(value, evaluateScalar(item, context)));
      const isBelow = item.first ? isLess(value, evaluateScalar(item.first, context)) : FALSE;
      const isAbove = item.last ? isLess(evaluateScalar(item.last, context), value) : FALSE;
      return not(or(isBelow, isAbove));
    };
    const defaultLast = clauses.toSorted((a, b) => Number(!a.values) - Number(!b.values));
    return this.firstThatHolds(
      defaultLast.map(({ values, body }) => ({
        condition: () => (values ? reduceBalanced(values.map(matches), or) : TRUE),
        body,
      })),
      span,
    );
  }

  private loop({ name, control, condition, body, span }: DoLoop): boolean {
    const { context } = this;
    const { program, scope } = context;
    const range = control && evaluateLoopRange(control, context);
    const counter = control && scope.variableToSet(control.counter.name, true);
    if (counter) counter.type ??= { base: "integer", bytes: 4 };
    const exit: JumpStatement = { kind: "jump", keyword: "EXIT", span };
    const isOwn = (keyword: JumpStatement["keyword"]) => (jump: JumpStatement) =>
      jump.keyword === keyword && (jump.target ?? name) === name;
    const firstJump = this.jumps.length;
    let isReached = true;
    for (let iteration = 0, undecided = 0; isReached; iteration++) {
      program.budget.spend(1 + body.length, span);
      if (range && counter) {
        writeObject(
          counter,
          literal(range.first + iteration * range.step, "integer"),
          span,
          context,
        );
        if (iteration === range.count) break;
      }
      const before = program.path;
      const firstOfIteration = this.jumps.length;
      if (condition) {
        const ends = (): Scalar => not(evaluateScalar(condition, context));
        isReached = this.firstThatHolds([{ condition: ends, body: [exit] }], span);
      }
      isReached = this.joinJumps(isReached && this.block(body), firstOfIteration, isOwn("CYCLE"));
      if (!range && program.path !== before && ++undecided > MAX_UNDECIDED_ITERATIONS) {
        const hint = "give it a constant limit, as in DO i = 1, 50, and leave it by EXIT";
        failWithCause(
          program.path.condition,
          unsupported("a loop whose length varies without a limit", span, hint),
        );
      }
    }
    return this.joinJumps(isReached, firstJump, isOwn("EXIT"));
  }

  private where({ clauses, span }: Conditional, outer?: FortranArray): void {
    const { context } = this;
    let remaining = outer;
    for (const { condition, body } of clauses) {
      const test = condition ? context.program.evaluate(condition, context) : TRUE;
      const mask = elementwise([remaining ?? TRUE, test], span, ([a, b]) => and(a, b));
      if (!isArray(mask))
        failWithCause(mask, unsupported("WHERE with a mask that is no array", span));
      remaining = elementwise([remaining ?? TRUE, test], span, ([a, b]) =>
        and(a, not(b)),
      ) as FortranArray;
      for (const statement of body) {
        if (statement.kind === "error") throw new EvaluationError(statement);
        if (statement.kind === "where") this.where(statement, mask);
        else if (statement.kind === "assignment") assign(statement, context, mask);
        else fail("syntax", "only assignments can stand in WHERE", statement.span);
      }
    }
  }

  /** Nothing is printed, and so what printing would have changed is not known. */
  private output({ unit, changed, span }: Extract<FortranStatement, { kind: "output" }>): void {
    const { context } = this;
    const { scope } = context;
    const error = unsupported("a value that PRINT or WRITE sets", span);
    const isText = unit !== undefined && scope.variable(unit)?.type?.base === "text";
    for (const name of isText ? [unit, ...changed] : changed)
      invalidate(scope.variableToSet(name), error, context);
    const code = textOf(span).replace(/'[^']*'|"[^"]*"/g, "");
    for (const name of code.match(/\w+(?=\s*\()/g) ?? []) {
      const routine = scope.routine(name);
      if (routine)
        invalidateEffects(routine, { kind: "call", name, operands: [], span }, error, context);
    }
  }
}
