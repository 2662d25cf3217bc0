import type {
  CallSyntax,
  ExpressionSyntax,
  NameSyntax,
  OperationSyntax,
} from "../../../../grammar/expression/syntax.js";
import {
  FORM,
  unsupported,
  type Operand,
  type VariableReference,
} from "../../../../grammar/fortran/syntax.js";
import { LIMITS } from "../../../../io/limits.js";
import { textOf, type Span } from "../../../../io/source.js";
import { didYouMean } from "../../../../io/suggest.js";
import { spanned } from "../../../ir/expression.js";
import { fault, Halt, type Faults } from "./faults.js";
import { elementwise, FORTRAN_INTRINSICS } from "./intrinsics.js";
import { keyOf, type Namespace, type Routine, type Subscript, type Variable } from "./namespace.js";
import type { FortranEnvironment } from "./surroundings.js";
import { compute, literal, type Scalar, type FortranValue } from "./value.js";

const isForm = (syntax: Operand, name: string): syntax is CallSyntax & { form?: true } =>
  syntax.kind === "call" && syntax.name === name;

/** Turns Fortran expressions into IR. Constants are known as it goes, for subscripts and IFs. */
export abstract class FortranEvaluator {
  /** Whether 1/2 is 0, as it is in all of KPP's languages but Matlab. */
  truncatesIntegers = true;
  /** How many loops and calls are being unrolled. */
  protected unrolling = 0;
  private stepsLeft = LIMITS.unrolled;
  private depth = 0;
  private readonly identities = new Map<Scalar, number>();

  constructor(
    protected readonly surroundings: FortranEnvironment,
    protected readonly faults: Faults,
  ) {}

  protected abstract invoke(routine: Routine, call: CallSyntax, scope: Namespace): FortranValue;

  rate(syntax: ExpressionSyntax, scope: Namespace): Scalar {
    this.stepsLeft += LIMITS.unrolledPerRate;
    return this.faults.attempt(() => this.scalar(syntax, scope));
  }

  protected evaluate(syntax: Operand, scope: Namespace): FortranValue {
    if (this.unrolling > 0) this.spend(1, syntax.span);
    const value = this.faults.attempt(() =>
      this.deeper(syntax.span, () => this.node(syntax, scope)),
    );
    const placed = (each: Scalar): Scalar =>
      each.expression.span ? each : { ...each, expression: spanned(each.expression, syntax.span) };
    if (!Array.isArray(value)) return placed(value);
    this.spend(value.length, syntax.span);
    return value.map(placed);
  }

  protected scalar(syntax: Operand, scope: Namespace): Scalar {
    const value = this.evaluate(syntax, scope);
    if (!Array.isArray(value)) return value;
    const message = "this is an array, where one number is needed";
    throw new Halt(fault("invalid-value", message, syntax.span));
  }

  protected wholeNumber(syntax: Operand, scope: Namespace, role: string): number {
    const { constant, expression } = this.scalar(syntax, scope);
    if (Number.isSafeInteger(constant)) return constant!;
    const refusal = unsupported(`${role} that is not a constant whole number`, syntax.span);
    throw new Halt(this.faults.within(expression) ?? refusal);
  }

  protected spend(steps: number, span: Span): void {
    if ((this.stepsLeft -= steps) >= 0) return;
    const message = `loops, calls and arrays unroll to more than ${LIMITS.unrolled} operations`;
    this.faults.diagnostics.abort("limit-exceeded", message, span);
  }

  /** Expressions, blocks and calls share one stack, so together they have twice the limit of one. */
  protected deeper<T>(span: Span, run: () => T): T {
    if (this.depth > 2 * LIMITS.nesting) {
      const message = `calls and expressions are nested more than ${2 * LIMITS.nesting} levels deep`;
      this.faults.diagnostics.abort("limit-exceeded", message, span);
    }
    this.depth++;
    try {
      return run();
    } finally {
      this.depth--;
    }
  }

  private node(syntax: Operand, scope: Namespace): FortranValue {
    switch (syntax.kind) {
      case "fault":
        return this.faults.defer(syntax);
      case "number": {
        // A kind suffix leaves an integer an integer: 1_dp/2_dp is 0.
        const isInteger = syntax.isInteger || /^\d+_/.test(textOf(syntax.span));
        return literal(syntax.value, isInteger && this.truncatesIntegers ? "integer" : "real");
      }
      case "operation": {
        const operands = syntax.operands.map((operand) => this.evaluate(operand, scope));
        return elementwise(operands, syntax, (each) => this.operation(syntax, each));
      }
      case "name":
        return this.name(syntax, scope);
      case "call":
        return this.call(syntax, scope);
    }
  }

  private operation(syntax: OperationSyntax, operands: Scalar[]): Scalar {
    const result = compute(syntax.operator, operands);
    const mayTruncate =
      syntax.operator === "divide" ||
      (syntax.operator === "power" && !(operands[1].constant! >= 0));
    if (result.type !== "integer" || !mayTruncate) return result;
    const exact = result.constant;
    if (exact === undefined) {
      throw new Halt(unsupported("a division of integers that are not constant", syntax.span));
    }
    if (Number.isInteger(exact) || !Number.isFinite(exact)) return result;
    if (isLiteral(syntax)) {
      const message = `${textOf(syntax.span)} is ${Math.trunc(exact)}, because its operands are integers`;
      this.faults.diagnostics.report("integer-division", message, syntax.span, {
        hint: `add a decimal point if ${Number(exact.toPrecision(6))} is meant`,
      });
    }
    return literal(Math.trunc(exact), "integer");
  }

  private name(syntax: NameSyntax, scope: Namespace): FortranValue {
    const variable = scope.variable(syntax.name);
    if (variable?.bounds) return this.elements(variable, syntax, scope);
    return this.read(variable, [], syntax, scope);
  }

  private call(syntax: CallSyntax, scope: Namespace): FortranValue {
    const { name, span } = syntax;
    const variable = scope.variable(name);
    if (variable?.isArray) return this.elements(variable, syntax, scope);
    const routine = scope.routine(name);
    if (routine) return this.invoke(routine, syntax, scope);
    if (name === FORM.text) {
      const letter = /^.(\S).$/.exec(textOf(span))?.[1];
      return { ...this.faults.defer(unsupported("text in an expression", span)), letter };
    }
    if (name === FORM.keyword) throw new Halt(unsupported("a keyword argument", span));
    if (name === FORM.range) throw new Halt(unsupported("a range of this array", span));

    const given = withoutKind(syntax);
    const operands = (): FortranValue[] => given.map((each) => this.evaluate(each, scope));
    if (name.toUpperCase() === "SIZE" && syntax.operands.length === 1) {
      const [array] = operands();
      if (Array.isArray(array)) return literal(array.length, "integer");
      throw new Halt(unsupported("SIZE of an array with unknown bounds", span));
    }
    const value =
      FORTRAN_INTRINSICS.get(name.toUpperCase())?.(operands(), syntax) ??
      this.surroundings.law(syntax, operands) ??
      this.surroundings.element(syntax, () => this.subscripts(syntax, scope), scope);
    if (value) return value;

    const hint = didYouMean(name, [...this.surroundings.lawNames, ...scope.names("routines")]);
    if (!hint && syntax.operands.some((each) => this.isHostState(each, scope))) {
      return this.hostCall(syntax, scope);
    }
    const where = { ...span, end: span.start + name.length };
    throw new Halt(fault("unknown-function", `there is no function or array ${name}`, where, hint));
  }

  protected isHostState(syntax: ExpressionSyntax, scope: Namespace): boolean {
    if (syntax.kind !== "name" && syntax.kind !== "call") return false;
    const variable = scope.variable(syntax.name);
    if (variable?.hasValue || variable?.home.call) return false;
    const mayBeState = syntax.kind === "name" || syntax.name.includes("%");
    return mayBeState && this.surroundings.isHostState(syntax.name, scope);
  }

  protected hostCall(syntax: CallSyntax, scope: Namespace): Scalar {
    const identify = (value: Scalar): string => {
      if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
      return String(value.constant ?? value.symbol ?? `#${this.identities.get(value)}`);
    };
    const describe = (part: ExpressionSyntax): string => {
      if (part.kind === "number") return String(part.value);
      // By its codes, since the key ignores case and a text does not.
      if (part.kind === "call" && part.name === FORM.text) {
        return `'${Array.from(textOf(part.span).slice(1, -1), (each) => each.codePointAt(0)).join()}'`;
      }
      const name = part.kind === "operation" ? part.operator : part.name;
      const cells = part.kind === "operation" ? [] : (scope.variable(name)?.cells.values() ?? []);
      const operands = part.kind === "name" ? [] : part.operands.map(describe);
      return `${name}[${Array.from(cells, identify).join()}](${operands.join()})`;
    };
    return this.surroundings.hostCall(syntax, describe(syntax).toUpperCase());
  }

  private elements(variable: Variable, syntax: VariableReference, scope: Namespace): FortranValue {
    if (variable.spoilt && variable.cells.size === 0) return variable.spoilt;
    const places = this.placesOf(variable, syntax, scope);
    const values = places.map((place) => this.read(variable, place, syntax, scope));
    return isSection(syntax) ? values : values[0];
  }

  /** One scalar or one element: what was assigned, or else what the surroundings make of it. */
  protected read(
    variable: Variable | undefined,
    place: Subscript[],
    syntax: VariableReference,
    scope: Namespace,
  ): Scalar {
    const { name, span } = syntax;
    const stored = variable?.cells.get(keyOf(place)) ?? variable?.spoilt;
    if (stored) return stored;
    const value = this.faults.attempt(() => {
      const owner = name.includes("%") ? scope.variable(name.split("%")[0]) : variable;
      if (owner?.home.call && !owner.alias) {
        throw new Halt(fault("unknown-name", `${name} is used before it has a value`, span));
      }
      if (place.length === 0) return this.surroundings.name({ kind: "name", name, span }, scope);
      const call = {
        operands: [],
        ...syntax,
        kind: "call",
        name: variable?.alias ?? name,
      } as const;
      const element = this.surroundings.element(call, () => place, scope);
      if (element) return element;
      throw new Halt(fault("unknown-name", `${name}(${place.join(", ")}) has no value`, span));
    });
    return place.length === 0 ? { ...value, symbol: name } : value;
  }

  protected subscripts({ operands }: CallSyntax, scope: Namespace): Subscript[] {
    return operands.map((operand) => this.subscript(operand, scope));
  }

  private subscript(syntax: ExpressionSyntax, scope: Namespace): Subscript {
    if (syntax.kind === "name") {
      const variable = scope.variable(syntax.name);
      const symbol =
        variable?.hasValue || variable?.home.call ? variable.cells.get("")?.symbol : syntax.name;
      if (symbol && this.surroundings.parameter(symbol) === undefined) return symbol;
    }
    return this.wholeNumber(syntax, scope, "a subscript");
  }

  /** The subscripts of each element that is meant, in Fortran's order. */
  protected placesOf(
    variable: Variable,
    syntax: VariableReference,
    scope: Namespace,
  ): Subscript[][] {
    const { bounds } = variable;
    const { name, span } = syntax;
    const written = syntax.kind === "call" ? syntax.operands : undefined;
    const rank = written?.length ?? bounds?.length;
    if (!rank || rank !== (bounds?.length ?? rank)) {
      const message = `the subscripts of ${name} do not fit its declaration`;
      throw new Halt(fault("wrong-arguments", message, span));
    }
    let places: Subscript[][] = [[]];
    for (let dimension = 0; dimension < rank; dimension++) {
      const { lower, upper } = bounds?.[dimension] ?? {};
      const part = written?.[dimension];
      let along: Subscript[];
      if (part && !isForm(part, FORM.range)) along = [this.subscript(part, scope)];
      else {
        const [first, last] = [lower, upper].map((bound, end) => {
          const given = part?.operands[end];
          if (given && !isForm(given, FORM.omitted))
            return this.wholeNumber(given, scope, "a bound");
          if (bound !== undefined) return bound;
          throw new Halt(unsupported("a range of an array with unknown bounds", span));
        });
        const length = Math.max(0, last - first + 1);
        this.spend(length * Math.max(1, places.length), span);
        along = Array.from({ length }, (_, index) => first + index);
      }
      const stray = along.find((at) => typeof at === "number" && (at < lower! || at > upper!));
      if (stray !== undefined) {
        const message = `the subscript ${stray} lies outside the bounds ${lower}:${upper} of ${name}`;
        throw new Halt(fault("invalid-value", message, span));
      }
      places = along.flatMap((at) => places.map((place) => [...place, at]));
    }
    // An index of unknown value could mean any element that is set by number, and the reverse.
    const [someKey] = variable.cells.keys();
    const isNamed = (key = ""): boolean => /[A-Z_]/.test(key);
    if (someKey && places.length > 0 && isNamed(someKey) !== isNamed(keyOf(places[0]))) {
      const message = `the index ${isNamed(someKey) ? someKey : places[0].join()} has no value, and could mean any element of ${name}`;
      throw new Halt(fault("unknown-name", message, span));
    }
    return places;
  }

  /** The elements of a value, one for each place; a scalar fills them all. */
  protected spread(value: FortranValue, count: number, span: Span): Scalar[] {
    const elements = Array.isArray(value) ? value : Array<Scalar>(count).fill(value);
    if (elements.length === count) return elements;
    const message = `${elements.length} values cannot fill ${count} places`;
    throw new Halt(fault("invalid-value", message, span));
  }
}

/** The arguments of a call, less the KIND= of a conversion: everything here is a double. */
function withoutKind({ name, operands }: CallSyntax): readonly ExpressionSyntax[] {
  const hasKind = operands.length === 2 && /^KIND\s*=(?!=)/i.test(textOf(operands[1].span));
  return hasKind && /^(REAL|INT)$/i.test(name) ? operands.slice(0, 1) : operands;
}

function isSection(syntax: VariableReference): boolean {
  return syntax.kind === "name" || syntax.operands.some((operand) => isForm(operand, FORM.range));
}

function isLiteral(syntax: ExpressionSyntax): boolean {
  return (
    syntax.kind === "number" || (syntax.kind === "operation" && syntax.operands.every(isLiteral))
  );
}
