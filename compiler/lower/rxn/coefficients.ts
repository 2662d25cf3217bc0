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
import { didYouMean, listNames } from "../../../io/suggest.js";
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
  ZERO,
  type Expression,
} from "../../ir/expression.js";
import type { StartupStep } from "../../ir/mechanism.js";
import { isSameExpression } from "../assignments.js";
import type { Draft } from "../draft.js";
import { lowerExpression, PLACEHOLDER } from "../expression.js";
import { LazyDefinitions } from "../lazy-definitions.js";
import { RXN_FUNCTIONS } from "./functions.js";
import { InsertedCode, type CodeLine } from "./inserted-code.js";
import type { Labels } from "./labels.js";
import { parseMarkedName } from "./marked-names.js";
import { BuiltInCoefficients } from "./mcm-coefficients.js";
import { numberHint, readNumber } from "./numbers.js";
import type { RunInputs } from "./run-inputs.js";
import { ScenarioValues } from "./scenario-values.js";
import type { RxnSpeciesTable } from "./species.js";
import { PER_PPM, toPpmMinute, type CoefficientValue, type Units } from "./units.js";
import { hintForUnknownName } from "./unknown-names.js";

type CoefficientUnit = Units["coefficients"];

export const CONDITIONS = new Map([
  ["TEMP", TEMPERATURE],
  ["M", AIR],
  ["TIME", TIME],
  ["PRESSURE", product(number(1e6 * BOLTZMANN), AIR, TEMPERATURE)],
]);

/** Where an expression stands. */
interface ExpressionSite {
  readonly unit: CoefficientUnit;
  /** The line of .INS code, if it is in one. */
  readonly line?: CodeLine;
}

export interface CoefficientSettings {
  /** Whether the source is a .PRP file or asks for ppm and minutes, as Carter's programs do. */
  readonly followsCarter: boolean;
  /** What a scenario puts in the place of values of .COE and .LET. */
  readonly values?: ReadonlyMap<string, CoefficientValue>;
  readonly factors?: ReadonlyMap<string, number>;
}

/**
 * Named values: the numbers of .COE, the expressions of .LET, and what the code of .INS assigns. Code
 * is lowered in the unit of the reaction that uses it, which gives the same k for any sound code.
 */
export class Coefficients {
  readonly numbers = new Map<string, number>();
  /** The last .LET of a name holds everywhere, so that a file can change a mechanism it includes. */
  readonly lets = new Map<string, AssignmentSyntax>();
  readonly code: InsertedCode;
  /** The names that something refers to, and those of them that the rates need. */
  readonly used = new Set<string>();
  readonly usedByRates = new Set<string>();
  readonly given: ScenarioValues;
  /** The first use of each coefficient that nothing gives a value. */
  private readonly unset = new Map<string, Word>();
  /** The definitions that INIT assigns, by the line of each. */
  private readonly frozen: { line: CodeLine; definition: string }[] = [];
  private readonly overridden = new Set<string>();
  private readonly builtIn: BuiltInCoefficients;
  private readonly lowered: LazyDefinitions;
  private readonly diagnostics: Diagnostics;

  constructor(
    statements: readonly RxnStatement[],
    private readonly draft: Draft,
    private readonly species: RxnSpeciesTable,
    private readonly labels: Labels,
    private readonly inputs: RunInputs,
    private readonly settings: CoefficientSettings,
  ) {
    this.diagnostics = draft.diagnostics;
    this.given = new ScenarioValues(settings.values, settings.factors, this.diagnostics);
    this.lowered = new LazyDefinitions(this.diagnostics);
    this.builtIn = new BuiltInCoefficients(draft, species);
    this.code = new InsertedCode(statements, this.diagnostics);
    for (const statement of statements) {
      if (statement.kind === "coefficient") {
        this.numbers.set(statement.name.text, readNumber(statement.value, this.diagnostics));
      } else if (statement.kind === "code" && statement.phase === "LET") {
        this.addLet(statement.assignment);
      }
    }
  }

  /** A field that holds a number or a name. */
  lowerField(word: Word, unit: CoefficientUnit): Expression {
    if (parseNumber(word.text) !== undefined) {
      return number(readNumber(word, this.diagnostics), word.span);
    }
    return this.lookUp(word, { unit }) ?? this.defaultToZero(word, unit);
  }

  /** A field that must not vary, such as a yield. */
  evaluateField(word: Word): number {
    this.given.checkUnit(word);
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
    return this.lower(syntax, { unit: "molecule" });
  }

  /** What DIFF and SAVE assign to concentrations, in molecules cm⁻³. */
  reported(): { name: Word; value: Expression }[] {
    return this.code.reportedSums.map((line) => ({
      name: line.target,
      value: this.lower(line.value, { unit: "molecule", line }),
    }));
  }

  /** What INIT does before a run, in order. Every rate must have been lowered. */
  lowerStartup(): StartupStep[] {
    const { draft } = this;
    const unit = this.settings.followsCarter ? "ppm" : "molecule";
    const amounts = this.code.initialConcentrations.map((line) => {
      const value = this.lower(line.value, { unit, line });
      const definition = draft.freeName(`${line.target.text}_0`);
      draft.define(definition, unit === "ppm" ? product(value, PER_PPM) : value, line.span);
      return { line, definition, species: line.target.text };
    });
    return [...this.frozen, ...amounts]
      .sort((a, b) => a.line.position - b.line.position)
      .map(({ line, ...step }) => ({ ...step, span: line.span }));
  }

  /** Lets .LET take the place of the definitions of included mechanisms that have the same name. */
  override(): void {
    for (const [name, { span }] of this.lets) {
      if (!this.draft.definitions.has(name) || this.overridden.has(name)) continue;
      this.overridden.add(name);
      const isIncluded = this.draft.definitions.get(name)!.span !== span;
      const value = this.lowerLet(name);
      if (value.kind === "number") this.draft.define(name, value, span);
      if (!isIncluded) continue;
      this.used.add(name);
      this.given.settable.add(name);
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
    for (const line of this.code.lines) {
      if (line.target.mark === "#") this.lowerCode(line, "molecule");
    }
    for (const name of this.lets.keys()) this.lowerLet(name);
  }

  /** One warning for the MCM's coefficients, and one for those that are 0 for want of a value. */
  reportUnset(): void {
    this.builtIn.report();
    const [first] = this.unset.values();
    if (!first) return;
    const message = `as in Carter's programs, a coefficient with no value is 0: ${listNames([...this.unset.keys()])}`;
    this.diagnostics.report("built-in-value", message, first.span, {
      hint:
        didYouMean(first.text, this.knownNames()) ??
        "give it a value under .COE, or under a scenario's inputs",
    });
  }

  /** The values that a scenario can replace and that are plain numbers. Call it after `finish`. */
  constantValues(): Map<string, number> {
    return new Map(
      [...this.given.settable].flatMap((name) => {
        const value = this.lets.has(name)
          ? evaluateConstant(this.lowerLet(name))
          : (this.settings.values?.get(name)?.value ?? this.numbers.get(name) ?? 0);
        return value === undefined ? [] : [[name, value] as const];
      }),
    );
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
    } else if (earlier?.span.source !== span.source) {
      this.lets.set(text, assignment);
    } else if (!isSameExpression(earlier.value, assignment.value)) {
      const related = [{ message: "first set here", span: earlier.span }];
      this.diagnostics.report("redeclared", `${text} is set twice in one file`, span, { related });
    }
  }

  /** Undefined if nothing gives the name a value. */
  private lookUp(word: Word, site: ExpressionSite): Expression | undefined {
    const value = this.findValue(word, site);
    this.used.add(word.text);
    if (site.line?.phase !== "SAVE") this.usedByRates.add(word.text);
    return value && spanned(value, word.span);
  }

  private findValue(word: Word, { unit, line }: ExpressionSite): Expression | undefined {
    const { draft, inputs, code, species } = this;
    const { text: name } = word;
    const assigned = code
      .assignmentsTo(name)
      .findLast(({ position }) => position < (line?.position ?? code.linesBeforeRates));
    if (this.lets.has(name)) {
      this.given.settable.add(name);
      const given = this.given.has(name) && unit === "ppm";
      return given ? this.given.lower(name, unit) : this.lowerLet(name);
    }
    if (assigned) return this.lowerCode(assigned, unit);
    if (this.numbers.has(name)) {
      return (
        this.given.lower(name, unit) ?? number(this.numbers.get(name)! * this.given.factorOf(name))
      );
    }
    if (inputs.declaredInputs.has(name)) return inputs.declaredInputs.get(name);
    if (draft.definitions.has(name)) return { kind: "definition", name };
    if (species.isConstant(name)) return this.concentration(name, unit);
    if (inputs.isPhotolysis(name)) {
      return product(inputs.photolysis(name), number(unit === "ppm" ? 60 : 1));
    }
    const gas = species.useInRate(word);
    return species.isConstant(gas) ? this.concentration(gas, unit) : undefined;
  }

  /** In Carter's programs a coefficient starts at 0, and a run or the lumping step may set it. */
  private defaultToZero(word: Word, unit: CoefficientUnit): Expression {
    const { text } = word;
    const isName = !/^[-+.\d]/.test(text) && numberHint(text) === undefined;
    if (!this.settings.followsCarter || !isName || this.draft.species.has(text)) {
      return this.reportUnknown(word);
    }
    const given = this.given.lower(text, unit);
    if (!given && !this.unset.has(text)) this.unset.set(text, word);
    return given ?? ZERO;
  }

  private reportUnknown({ text, span }: Word): Expression {
    const hint = hintForUnknownName(text, this.knownNames(), this.draft.species.has(text));
    this.diagnostics.reportOnce("unknown-name", `${text} has no value`, span, { hint });
    return PLACEHOLDER;
  }

  private knownNames(): string[] {
    const { numbers, lets, inputs, draft } = this;
    return [numbers, lets, inputs.declaredInputs, draft.definitions, CONDITIONS]
      .flatMap((map) => [...map.keys()])
      .concat(this.code.coefficientNames);
  }

  private lowerLet(name: string): Expression {
    const { value, span } = this.lets.get(name)!;
    return this.lowered.get(name, { text: name, span }, () => {
      const expression = this.given.has(name)
        ? this.given.lower(name, "molecule")!
        : product(this.expression(value), number(this.given.factorOf(name)));
      const constant = evaluateConstant(expression);
      return constant === undefined ? this.draft.define(name, expression, span) : number(constant);
    });
  }

  private lowerCode(line: CodeLine, unit: CoefficientUnit): Expression {
    const { target, span } = line;
    return this.lowered.get(`${unit} ${line.position}`, { text: target.text, span }, () => {
      const expression = this.lower(line.value, { unit, line });
      const constant = evaluateConstant(expression);
      if (constant !== undefined) return number(constant);
      const definition = this.draft.freeName(target.text);
      if (line.phase === "INIT") this.frozen.push({ line, definition });
      return this.draft.define(definition, expression, span);
    });
  }

  private lower(syntax: ExpressionSyntax, site: ExpressionSite): Expression {
    return lowerExpression(syntax, {
      diagnostics: this.diagnostics,
      functions: RXN_FUNCTIONS,
      truncatesIntegers: site.line !== undefined,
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
    if (mark === "#" || mark === "") {
      const isCarters = mark === "#" && site.line !== undefined;
      return (
        this.lookUp(word, site) ??
        (site.line ? undefined : this.builtIn.define(word)) ??
        (isCarters ? this.defaultToZero(word, site.unit) : this.reportUnknown(word))
      );
    }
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
