import type {
  AssignmentSyntax,
  CallSyntax,
  ExpressionSyntax,
  NameSyntax,
} from "../../../grammar/expression/syntax.js";
import { unquoted } from "../../../grammar/rxn/fields.js";
import type { RxnStatement } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import { textOf, type Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { BOLTZMANN } from "../../../runtime/model.js";
import { evaluateConstant } from "../../ir/evaluate.js";
import {
  AIR,
  concentration,
  number,
  product,
  quotient,
  spanned,
  TEMPERATURE,
  TIME,
  type Expression,
} from "../../ir/expression.js";
import { conditionHint } from "../condition-hints.js";
import type { Draft } from "../draft.js";
import { lowerExpression, PLACEHOLDER } from "../expression.js";
import { LazyDefinitions } from "../lazy-definitions.js";
import { RXN_FUNCTIONS } from "./functions.js";
import type { RunInputs } from "./run-inputs.js";
import type { Labels } from "./labels.js";
import { numberHint, readNumber } from "./numbers.js";
import type { RxnSpeciesTable } from "./species.js";
import { PER_PPM, toPpmMinute, type Units } from "./units.js";

type CoefficientUnit = Units["coefficients"];

/** Splits a name of an expression: 'X' and "# X" are coefficients, [X] and "C X" species. */
function parseMarkedName({
  name,
  span,
}: Pick<NameSyntax, "name" | "span">): Word & { mark: string } {
  const inner = name.slice(1, -1).trim();
  if (name.startsWith("'")) return { mark: "#", text: inner, span };
  if (name.startsWith("[")) return { mark: "C", text: inner, span };
  if (name.startsWith('"')) return { mark: inner.slice(0, 1), text: inner.slice(1).trim(), span };
  return { mark: "", text: name, span };
}

const CONDITIONS = new Map([
  ["TEMP", TEMPERATURE],
  ["M", AIR],
  ["TIME", TIME],
  ["PRESSURE", product(number(1e6 * BOLTZMANN), AIR, TEMPERATURE)],
]);

/** Where an expression stands. */
interface ExpressionSite {
  readonly unit: CoefficientUnit;
  /** The number of .INS assignments that have run before it. */
  readonly position: number;
  readonly isFortran: boolean;
}

/**
 * Named values: the numbers of .COE, the expressions of .LET, and what the code of .INS assigns. Code
 * is lowered in the unit of the reaction that uses it, which gives the same k for any sound code.
 */
export class Coefficients {
  readonly numbers = new Map<string, number>();
  /** The last .LET of a name holds everywhere, so that a file can change a mechanism it includes. */
  private readonly lets = new Map<string, AssignmentSyntax>();
  private readonly overridden = new Set<string>();
  /** In the order they run: INIT, DIFF, SAVE. */
  private readonly code: AssignmentSyntax[] = [];
  private readonly codeBeforeRates: number;
  /** The positions in `code` that assign each coefficient. */
  private readonly assigned = new Map<string, number[]>();
  private readonly lowered: LazyDefinitions;
  private readonly diagnostics: Diagnostics;

  constructor(
    statements: readonly RxnStatement[],
    private readonly draft: Draft,
    private readonly species: RxnSpeciesTable,
    private readonly labels: Labels,
    private readonly inputs: RunInputs,
  ) {
    this.diagnostics = draft.diagnostics;
    this.lowered = new LazyDefinitions(this.diagnostics);
    for (const statement of statements) {
      if (statement.kind !== "coefficient") continue;
      this.numbers.set(statement.name.text, readNumber(statement.value, this.diagnostics));
    }
    const code = statements.filter((statement) => statement.kind === "code");
    const ofPhase = (wanted: string): AssignmentSyntax[] =>
      code.filter(({ phase }) => phase === wanted).map(({ assignment }) => assignment);
    for (const assignment of ofPhase("LET")) this.addLet(assignment);
    for (const assignment of [...ofPhase("INIT"), ...ofPhase("DIFF")]) this.addCode(assignment);
    this.codeBeforeRates = this.code.length;
    for (const assignment of ofPhase("SAVE")) this.addCode(assignment);
  }

  /** A field that holds a number or a name. */
  lowerField(word: Word, unit: CoefficientUnit): Expression {
    if (parseNumber(word.text) === undefined)
      return this.lookUp(word, { unit, position: this.codeBeforeRates, isFortran: false });
    return number(readNumber(word, this.diagnostics), word.span);
  }

  /** A field that must not vary, such as a yield. */
  evaluateField(word: Word): number {
    const value = evaluateConstant(this.lowerField(word, "ppm"));
    if (value !== undefined && Number.isFinite(value)) return value;
    const fault = value === undefined ? "varies, which is not supported here" : `is ${value}`;
    this.diagnostics.report(
      value === undefined ? "unsupported" : "invalid-value",
      `${word.text} ${fault}`,
      word.span,
    );
    return 1;
  }

  /** An expression of the language, in molecule, cm³, second. */
  expression(syntax: ExpressionSyntax): Expression {
    return this.lower(syntax, {
      unit: "molecule",
      position: this.codeBeforeRates,
      isFortran: false,
    });
  }

  /** The names that code assigns a concentration to. */
  get reportedNames(): Word[] {
    return this.code
      .map(({ target }) => parseMarkedName(target))
      .filter(({ mark }) => mark === "C");
  }

  /** What code assigns to concentrations, in molecules cm⁻³. */
  reported(): { name: Word; value: Expression }[] {
    return this.code.flatMap(({ target, value }, position) => {
      const name = parseMarkedName(target);
      return name.mark === "C"
        ? [{ name, value: this.lower(value, { unit: "molecule", position, isFortran: true }) }]
        : [];
    });
  }

  /** Lets .LET take the place of the definitions of included mechanisms that have the same name. */
  override(): void {
    for (const [name, { span }] of this.lets) {
      if (!this.draft.definitions.has(name) || this.overridden.has(name)) continue;
      this.overridden.add(name);
      const value = this.lowerLet(name);
      if (value.kind === "number") this.draft.define(name, value, span);
    }
  }

  /** Lowers the .LET lines among `assignments` that no later file overrides. */
  lowerPassed(assignments: readonly AssignmentSyntax[]): void {
    for (const assignment of assignments) {
      const name = parseMarkedName(assignment.target).text;
      if (this.lets.get(name) === assignment) this.lowerLet(name);
    }
  }

  /** Lowers the values that no reaction has used, so that their errors are reported too. */
  finish(): void {
    this.override();
    this.code.forEach(
      ({ target }, position) =>
        parseMarkedName(target).mark === "#" && this.lowerCode(position, "molecule"),
    );
    for (const name of this.lets.keys()) this.lowerLet(name);
  }

  /** Whether .LET gives this name a value. */
  defines(name: string): boolean {
    return this.lets.has(name);
  }

  private addLet(assignment: AssignmentSyntax): void {
    const { mark, text, span } = parseMarkedName(assignment.target);
    const earlier = this.lets.get(text);
    if (mark === "" ? CONDITIONS.has(text.toUpperCase()) : mark !== "#") {
      this.diagnostics.report("invalid-edit", `.LET cannot set ${assignment.target.name}`, span);
    } else if (earlier?.span.source === span.source) {
      const related = [{ message: "first set here", span: earlier.span }];
      this.diagnostics.report("redeclared", `${text} is set twice in one file`, span, { related });
    } else {
      this.lets.set(text, assignment);
    }
  }

  private addCode(assignment: AssignmentSyntax): void {
    const { mark, text } = parseMarkedName(assignment.target);
    if (mark !== "#" && mark !== "C") {
      const message = "code can only assign to a 'coefficient' or to a reported [sum]";
      return this.diagnostics.report("unsupported", message, assignment.target.span);
    }
    if (mark === "#")
      this.assigned.set(text, [...(this.assigned.get(text) ?? []), this.code.length]);
    this.code.push(assignment);
  }

  private lookUp({ text, span }: Word, { unit, position }: ExpressionSite): Expression {
    const { draft, inputs: given } = this;
    const latest = this.assigned.get(text)?.findLast((each) => each < position);
    if (this.lets.has(text)) return spanned(this.lowerLet(text), span);
    if (latest !== undefined) return spanned(this.lowerCode(latest, unit), span);
    if (this.numbers.has(text)) return number(this.numbers.get(text)!, span);
    if (given.declaredInputs.has(text)) return spanned(given.declaredInputs.get(text)!, span);
    if (draft.definitions.has(text)) return { kind: "definition", name: text, span };
    if (this.species.isConstant(text)) return spanned(this.concentration(text, unit), span);
    if (given.isPhotolysis(text))
      return spanned(product(given.photolysis(text), number(unit === "ppm" ? 60 : 1)), span);
    const gas = this.species.useInRate({ text, span });
    if (this.species.isConstant(gas)) return spanned(this.concentration(gas, unit), span);

    const known = [
      this.numbers,
      this.lets,
      this.assigned,
      given.declaredInputs,
      draft.definitions,
      CONDITIONS,
    ].flatMap((map) => [...map.keys()]);
    const hint = draft.species.has(text)
      ? `for the concentration, write [${text}]`
      : (conditionHint(text, "PRESSURE, in Pa") ??
        numberHint(text) ??
        didYouMean(text, [...known.filter((name) => name !== text), "FALLOFF"]) ??
        "give it a value under .LET or .COE");
    this.diagnostics.reportOnce("unknown-name", `${text} has no value`, span, { hint });
    return PLACEHOLDER;
  }

  private lowerLet(name: string): Expression {
    const { value, span } = this.lets.get(name)!;
    return this.lowered.get(name, { text: name, span }, () => {
      const expression = this.expression(value);
      const constant = evaluateConstant(expression);
      return constant === undefined ? this.draft.define(name, expression, span) : number(constant);
    });
  }

  private lowerCode(position: number, unit: CoefficientUnit): Expression {
    const { target, value, span } = this.code[position];
    const name = parseMarkedName(target).text;
    return this.lowered.get(`${unit} ${position}`, { text: name, span }, () => {
      const expression = this.lower(value, { unit, position, isFortran: true });
      const constant = evaluateConstant(expression);
      return constant === undefined
        ? this.draft.define(this.draft.freeName(name), expression, span)
        : number(constant);
    });
  }

  private lower(syntax: ExpressionSyntax, site: ExpressionSite): Expression {
    return lowerExpression(syntax, {
      diagnostics: this.diagnostics,
      functions: RXN_FUNCTIONS,
      truncatesIntegers: site.isFortran,
      name: (name) => this.name(name, site),
      element: (call) => this.element(call),
    });
  }

  private name(syntax: NameSyntax, site: ExpressionSite): Expression {
    const word = parseMarkedName(syntax);
    const { mark, text, span } = word;
    const inPpm = site.unit === "ppm";
    const condition = mark === "" && CONDITIONS.get(text.toUpperCase());
    if (condition) return condition === TIME && inPpm ? quotient(TIME, number(60)) : condition;
    if (mark === "#" || mark === "") return this.lookUp(word, site);
    if (mark === "C") return this.concentration(this.species.useInRate(word), site.unit);
    if (mark === "K")
      return inPpm
        ? toPpmMinute(this.labels.any(word), this.labels.order(text) ?? 1)
        : this.labels.any(word);
    this.diagnostics.report("unsupported", `${syntax.name} is not supported`, span, {
      hint: `code can use 'coefficient', [species], "K label", TEMP and TIME; .COUNTER integrates rates`,
    });
    return PLACEHOLDER;
  }

  /** J(name) is a photolysis rate, and K(label) the rate constant of a reaction. */
  private element({ name, operands }: CallSyntax): Expression | undefined {
    if (!/^[JK]$/i.test(name) || operands.length !== 1) return undefined;
    const word = unquoted({ text: textOf(operands[0].span), span: operands[0].span });
    return /J/i.test(name) ? this.inputs.photolysis(word.text) : this.labels.any(word);
  }

  private concentration(name: string, unit: CoefficientUnit): Expression {
    return unit === "ppm" ? quotient(concentration(name), PER_PPM) : concentration(name);
  }
}
