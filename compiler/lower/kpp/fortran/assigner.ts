import type { CallSyntax } from "../../../../grammar/expression/syntax.js";
import {
  FORM,
  unsupported,
  type Declaration,
  type UnreadStatement,
  type Operand,
  type VariableReference,
} from "../../../../grammar/fortran/syntax.js";
import { textOf, type Span } from "../../../../io/source.js";
import { FortranEvaluator } from "./evaluator.js";
import { fault, Halt, type Faults } from "./faults.js";
import type { FortranMemory } from "./memory.js";
import type { Bounds, Namespace, Subscript, Variable } from "./namespace.js";
import type { FortranEnvironment } from "./surroundings.js";
import { elementsOf, literal, type Scalar, type FortranValue } from "./value.js";

/** Gives variables their values: by declaration, by assignment and as arguments. */
export abstract class Assigner extends FortranEvaluator {
  /** Variables that share their storage, so that no assignment settles their value. */
  private readonly overlaid = new Set<Variable>();

  constructor(
    protected readonly memory: FortranMemory,
    surroundings: FortranEnvironment,
    faults: Faults,
  ) {
    super(surroundings, faults);
  }

  protected declare({ type, entities, isPublic, isByValue }: Declaration, scope: Namespace): void {
    for (const { name, shape, initial } of entities) {
      const variable = scope.own(name.text);
      variable.type = type ?? variable.type;
      variable.isByValue ||= isByValue ?? false;
      if (isPublic !== undefined) scope.access.set(name.text.toUpperCase(), isPublic);
      if (shape) {
        variable.isArray = true;
        const bounds = this.faults.attempt(() => shape.map((each) => this.boundsOf(each, scope)));
        variable.bounds = Array.isArray(bounds) ? bounds : undefined;
      }
      if (!initial) continue;
      const twice = fault("redeclared", `${name.text} is given a value twice`, name.span);
      const value = this.evaluate(variable.isInitialised ? twice : initial, scope);
      variable.isInitialised = true;
      this.fill(variable, { kind: "name", name: name.text, span: name.span }, value, scope);
    }
  }

  private boundsOf(syntax: Operand, scope: Namespace): Bounds {
    const bound = (each: Operand): number => this.wholeNumber(each, scope, "a bound");
    if (syntax.kind !== "call" || syntax.name !== FORM.range)
      return { lower: 1, upper: bound(syntax) };
    return { lower: bound(syntax.operands[0]), upper: bound(syntax.operands[1]) };
  }

  /** A declaration that is not understood could give any variable that it names another value. */
  protected skip(statement: UnreadStatement, scope: Namespace): void {
    const text = textOf(statement.span);
    if (statement.code === "file-not-found" || text.startsWith("#")) return;
    if (statement.code === "syntax") return this.faults.report(statement);
    for (const name of text.toUpperCase().match(/\w+/g) ?? []) {
      const variable = scope.variables.get(name);
      if (!variable) continue;
      this.spoil(variable, this.faults.defer(statement), statement.span);
      if (/^EQUIVALENCE/i.test(text)) this.overlaid.add(variable);
    }
    const message = `this declaration is not read: ${statement.message}`;
    this.faults.diagnostics.report("ignored-text", message, statement.span);
  }

  protected assign(target: VariableReference, compute: () => FortranValue, scope: Namespace): void {
    const known = scope.variable(target.name);
    const owner = scope.variable(target.name.split("%")[0]);
    if (known?.alias || (owner !== known && owner?.home.call)) {
      throw new Halt(unsupported(`an assignment to the argument ${target.name}`, target.span));
    }
    const single = (): Scalar => {
      if (this.memory.branches === 0) return this.spread(compute(), 1, target.span)[0];
      throw new Halt(unsupported(`setting ${target.name} under a varying condition`, target.span));
    };
    const subscripts = (): Subscript[] =>
      target.kind === "call" ? this.subscripts(target, scope) : [];
    if (!known && this.surroundings.assign(target, single, subscripts)) return;

    const variable = known ?? scope.own(target.name);
    if (variable.isInitialised && variable.home.call) {
      const what = `changing ${target.name}, which keeps its value between calls,`;
      throw new Halt(unsupported(what, target.span));
    }
    if (this.overlaid.has(variable)) return;
    const value = compute();
    variable.isInitialised = false;
    variable.isArray ||= target.kind === "call";
    this.fill(variable, target, value, scope);
  }

  private fill(
    variable: Variable,
    target: VariableReference,
    value: FortranValue,
    scope: Namespace,
  ): void {
    const failure = this.faults.attempt(() => {
      const places = variable.isArray ? this.placesOf(variable, target, scope) : [[]];
      this.spread(value, places.length, target.span).forEach((element, at) => {
        const converted = this.converted(element, variable, target.span);
        const stored =
          target.kind === "call"
            ? this.surroundings.recognise(target, places[at], converted, scope)
            : converted;
        this.memory.store(variable, places[at], stored, target.span);
      });
    });
    if (failure) this.spoil(variable, failure, target.span);
  }

  /** After a fault, it is not known which elements have changed. */
  private spoil(variable: Variable, failure: Scalar, span: Span): void {
    variable.spoilt = failure;
    this.spend(variable.cells.size, span);
    for (const key of variable.cells.keys()) {
      this.memory.store(variable, key ? key.split(",") : [], failure, span);
    }
  }

  /** KPP's code declares every variable, so one whose declaration is not here is taken as real. */
  private converted(value: Scalar, { type = "real", name }: Variable, span: Span): Scalar {
    if (type === "text" && value.letter) return value;
    if (type === "text" || type === "structure") {
      return this.faults.defer(unsupported(`the value of ${name}, which is no number,`, span));
    }
    if (type !== "integer" || value.type === "integer") return { ...value, type };
    if (value.constant !== undefined) return literal(Math.trunc(value.constant), type);
    const refusal = unsupported(`cutting a varying value to the integer ${name}`, span);
    // An index such as ind_O3 has no value, but can still be passed on as a subscript.
    const refused = this.faults.defer(this.faults.within(value.expression) ?? refusal);
    return { ...refused, symbol: value.symbol };
  }

  /**
   * Gives a call's values to the dummy arguments, around `declare`, since the declarations may use
   * some and give the others their shape. Returns what copies changed ones back to the caller.
   */
  protected pass(
    call: CallSyntax,
    values: readonly FortranValue[],
    parameters: readonly string[],
    { caller, frame }: Record<"caller" | "frame", Namespace>,
    declare: () => void,
  ): () => void {
    const dummies = parameters.map((name) => frame.own(name));
    dummies.forEach((dummy, at) => {
      if (!Array.isArray(values[at])) dummy.cells.set("", values[at]);
    });
    declare();
    const references = dummies.map(({ name }, at) => {
      return { kind: "name", name, span: call.operands[at].span } as const;
    });
    const passed = dummies.map((dummy, at) => {
      const value = values[at];
      const actual = call.operands[at];
      dummy.cells.clear();
      if (dummy.isArray && !Array.isArray(value)) {
        const variable = actual.kind === "name" ? caller.variable(actual.name) : undefined;
        if (!value.symbol || variable?.hasValue) {
          const refusal = unsupported(`passing this as the array ${dummy.name}`, actual.span);
          throw new Halt(this.faults.within(value.expression) ?? refusal);
        }
        dummy.alias = variable?.alias ?? value.symbol;
      } else {
        if (Array.isArray(value) && dummy.isArray)
          dummy.bounds ??= [{ lower: 1, upper: value.length }];
        dummy.type ??= elementsOf(value)[0]?.type;
        this.fill(dummy, references[at], value, frame);
      }
      return new Map(dummy.cells);
    });
    return () =>
      dummies.forEach((dummy, at) => {
        if (dummy.isByValue) return;
        if ([...dummy.cells].every(([key, value]) => passed[at].get(key) === value)) return;
        const actual = call.operands[at];
        const isVariable =
          actual.kind === "name" ||
          (actual.kind === "call" && caller.variable(actual.name)?.isArray);
        if (!isVariable) throw new Halt(unsupported("changing this argument", actual.span));
        this.assign(actual, () => this.evaluate(references[at], frame), caller);
      });
  }
}
