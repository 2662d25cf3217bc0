import type { CallSyntax } from "../../../../grammar/expression/syntax.js";
import {
  unsupported,
  type Branch,
  type Loop,
  type FortranStatement,
} from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { countOf, didYouMean } from "../../../../io/suggest.js";
import { Assigner } from "./assigner.js";
import { fault, Halt } from "./faults.js";
import type { Modules } from "./modules.js";
import { Namespace, type Routine } from "./namespace.js";
import { choose, literal, type FortranValue } from "./value.js";

/** How a block ended: by a jump, or else at its end. */
type Outcome = Extract<FortranStatement, { kind: "return" | "exit" | "cycle" }> | undefined;

/**
 * Runs Fortran on expressions instead of numbers. Calls are inlined and loops unrolled. An IF that
 * cannot be decided runs both ways, and each variable that it sets becomes a `select`.
 */
export class Interpreter extends Assigner {
  private readonly running = new Set<Routine>();
  private readonly loaded = new Map<string, Namespace>();

  constructor(
    private readonly modules: Modules,
    ...rest: ConstructorParameters<typeof Assigner>
  ) {
    super(...rest);
  }

  /** Takes in the declarations and procedures of a block that is never run. */
  specify(statements: readonly FortranStatement[], scope: Namespace): void {
    for (const statement of statements) {
      if (isSpecification(statement)) this.step(statement, scope);
      else if (statement.kind === "fault") this.skip(statement, scope);
      else if (statement.kind !== "module") {
        const message = "this statement stands outside any function or subroutine";
        this.faults.report(fault("syntax", message, spanOf(statement)));
      }
    }
  }

  /** Runs INIT or RCONST. What is not understood here could change anything, and is an error. */
  run(statements: readonly FortranStatement[], scope: Namespace): void {
    for (const statement of statements) {
      const outcome = this.faults.attempt(() => this.refuseJump(this.step(statement, scope)));
      if (outcome) this.faults.report(this.faults.within(outcome.expression)!);
    }
  }

  private defineRoutine(routine: Routine): void {
    const { syntax, home } = routine;
    const key = syntax.name.text.toUpperCase();
    const twice = fault("redeclared", `${syntax.name.text} is defined twice`, syntax.name.span);
    const body = home.routines.has(key) ? [twice] : syntax.body;
    home.routines.set(key, { home, syntax: { ...syntax, body } });
  }

  private refuseJump(outcome: Outcome): undefined {
    if (!outcome) return;
    throw new Halt(unsupported(`${outcome.kind.toUpperCase()} in this place`, outcome.span));
  }

  /** `isLast` says that a procedure ends with this block, so that RETURN only skips its rest. */
  private block(
    statements: readonly FortranStatement[],
    scope: Namespace,
    isLast = false,
  ): Outcome {
    for (const [at, statement] of statements.entries()) {
      if (isLast && statement.kind === "if" && mayReturn(statement)) {
        const rest = statements.slice(at + 1);
        const [body, otherwise] = [statement.body, statement.otherwise].map((b) => b.concat(rest));
        this.spend(rest.length, statement.condition.span);
        return this.branch({ ...statement, body, otherwise }, scope, true);
      }
      const outcome = this.step(statement, scope);
      if (outcome) return isLast && outcome.kind === "return" ? undefined : outcome;
    }
    return undefined;
  }

  private step(statement: FortranStatement, scope: Namespace): Outcome {
    switch (statement.kind) {
      case "fault":
        throw new Halt(statement);
      case "if":
        return this.branch(statement, scope, false);
      case "do":
        return this.loop(statement, scope);
      case "return":
      case "exit":
      case "cycle":
        return statement;
      case "assignment":
        this.assign(statement.target, () => this.evaluate(statement.value, scope), scope);
        break;
      case "call":
        this.callSubroutine(statement.call, scope);
        break;
      case "declaration":
        this.declare(statement, scope);
        break;
      case "procedure":
        this.defineRoutine({ syntax: statement, home: scope });
        break;
      case "access":
        for (const name of statement.names.length > 0 ? statement.names : [""]) {
          scope.access.set(name, statement.isPublic);
        }
        break;
      case "use": {
        const from = this.moduleNamed(statement.module.text, scope);
        if (from) scope.imports.push({ from, use: statement });
        break;
      }
      case "module":
        throw new Halt(unsupported("a module in this place", statement.name.span));
    }
    return undefined;
  }

  private moduleNamed(name: string, scope: Namespace): Namespace | undefined {
    const syntax = this.modules.get(name);
    if (!syntax || this.loaded.has(name.toUpperCase())) return this.loaded.get(name.toUpperCase());
    while (scope.parent) scope = scope.parent;
    const module = new Namespace(scope);
    this.loaded.set(name.toUpperCase(), module);
    this.deeper(syntax.name.span, () => this.specify(syntax.body, module));
    return module;
  }

  private branch(syntax: Branch, scope: Namespace, isLast: boolean): Outcome {
    const { span } = syntax.condition;
    const run = (body: readonly FortranStatement[]): Outcome =>
      this.deeper(span, () => this.block(body, scope, isLast));
    const condition = this.scalar(syntax.condition, scope);
    if (condition.constant !== undefined) {
      return run(condition.constant ? syntax.body : syntax.otherwise);
    }
    const sides = [syntax.body, syntax.otherwise].map((body) =>
      this.memory.tentatively(() => this.refuseJump(run(body))),
    );
    for (const variable of new Set(sides.flatMap((writes) => [...writes.keys()]))) {
      const cells = sides.map((writes) => writes.get(variable));
      for (const [key, { place }] of new Map(cells.flatMap((writes) => [...(writes ?? [])]))) {
        const reference = { kind: "name", name: variable.name, span } as const;
        const [then, otherwise] = cells.map(
          (writes) => writes?.get(key)?.value ?? this.read(variable, place, reference, scope),
        );
        this.spend(1, span);
        this.memory.store(variable, place, choose(condition, then, otherwise), span);
      }
    }
    return undefined;
  }

  private loop({ counter, bounds, body }: Loop, scope: Namespace): Outcome {
    const [first, last, step = 1] = bounds.map((each) =>
      this.wholeNumber(each, scope, "a bound of DO"),
    );
    if (step === 0) throw new Halt(fault("invalid-value", "the step of DO is 0", bounds[2].span));
    return this.unroll(counter.span, () => {
      for (let at = first; ; at += step) {
        this.spend(1 + body.length, counter.span);
        this.assign(counter, () => literal(at, "integer"), scope);
        if (step > 0 ? at > last : at < last) return undefined;
        const outcome = this.block(body, scope);
        if (outcome?.kind === "exit") return undefined;
        if (outcome?.kind === "return") return outcome;
      }
    });
  }

  private unroll<T>(span: Span, run: () => T): T {
    this.unrolling++;
    try {
      return this.deeper(span, run);
    } finally {
      this.unrolling--;
    }
  }

  private callSubroutine(call: CallSyntax, scope: Namespace): void {
    const routine = scope.routine(call.name);
    if (routine && !routine.syntax.result) this.enter(routine, call, scope);
    else if (!this.surroundings.isBuiltInSubroutine(call.name)) {
      const hint =
        didYouMean(call.name, scope.names("routines")) ??
        "define it in an inline block, or put the module that USE names beside this file";
      const message = `there is no subroutine ${call.name}, and it could change any rate`;
      throw new Halt(fault("unknown-function", message, call.span, hint));
    }
  }

  protected override invoke(routine: Routine, call: CallSyntax, scope: Namespace): FortranValue {
    const { result } = routine.syntax;
    if (!result)
      throw new Halt(fault("unknown-function", `${call.name} is a subroutine`, call.span));
    if (this.takesHostState(routine, call, scope)) return this.hostCall(call, scope);
    const frame = this.enter(routine, call, scope);
    return this.evaluate({ kind: "name", name: result.text, span: result.span }, frame);
  }

  /** Whether a structure or an array that the source does not fill is passed. */
  private takesHostState({ syntax }: Routine, call: CallSyntax, scope: Namespace): boolean {
    const compound = syntax.body.flatMap((statement) =>
      statement.kind === "declaration"
        ? statement.entities.filter(({ shape }) => shape ?? statement.type === "structure")
        : [],
    );
    return compound.some(({ name }) => {
      const at = syntax.parameters.findIndex(
        (each) => each.toUpperCase() === name.text.toUpperCase(),
      );
      return at >= 0 && at < call.operands.length && this.isHostState(call.operands[at], scope);
    });
  }

  /** Runs a procedure, and returns its variables. */
  private enter(routine: Routine, call: CallSyntax, scope: Namespace): Namespace {
    const { name, parameters, result, type, body } = routine.syntax;
    if (body[0]?.kind === "fault") throw new Halt(body[0]);
    if (this.running.has(routine)) {
      throw new Halt(fault("circular-definition", `${name.text} calls itself`, call.span));
    }
    if (call.operands.length !== parameters.length) {
      const message = `expected ${name.text}(${parameters.join(", ")}), but found ${countOf(call.operands.length, "argument")}`;
      throw new Halt(fault("wrong-arguments", message, call.span));
    }
    const values = call.operands.map((operand) => this.evaluate(operand, scope));
    const frame = new Namespace(routine.home, { branches: this.memory.branches });
    if (result) frame.own(result.text).type = type;
    this.running.add(routine);
    try {
      this.unroll(call.span, () => {
        this.spend(body.length, call.span);
        const copyBack = this.pass(call, values, parameters, { caller: scope, frame }, () =>
          this.block(body.filter(isSpecification), frame),
        );
        const actions = body.filter((statement) => !isSpecification(statement));
        this.refuseJump(this.block(actions, frame, true));
        copyBack();
      });
    } finally {
      this.running.delete(routine);
    }
    return frame;
  }
}

function isSpecification({ kind }: FortranStatement): boolean {
  return kind === "declaration" || kind === "use" || kind === "access" || kind === "procedure";
}

function mayReturn(statement: FortranStatement): boolean {
  if (statement.kind !== "if") return statement.kind === "return";
  return statement.body.some(mayReturn) || statement.otherwise.some(mayReturn);
}

function spanOf(statement: FortranStatement): Span {
  if (statement.kind === "assignment") return statement.target.span;
  if (statement.kind === "call") return statement.call.span;
  if (statement.kind === "if") return statement.condition.span;
  return statement.kind === "do" ? statement.counter.span : (statement as { span: Span }).span;
}
