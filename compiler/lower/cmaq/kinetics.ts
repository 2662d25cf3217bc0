import type { CmaqSyntax, RateSyntax, CmaqReactionSyntax } from "../../../grammar/cmaq/syntax.js";
import { innerName } from "../../../grammar/cmaq/tokens.js";
import type { AssignmentSyntax, NameSyntax } from "../../../grammar/expression/syntax.js";
import type { DiagnosticCode } from "../../../io/catalogue.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import {
  AIR,
  concentration,
  number,
  ONE,
  product,
  quotient,
  spanned,
  TEMPERATURE,
  type Expression,
} from "../../ir/expression.js";
import { rateConstantName } from "../../ir/roles.js";
import { assignmentsByName } from "../assignments.js";
import { conditionHint } from "../condition-hints.js";
import type { Definitions } from "../definitions.js";
import { INTRINSICS, lowerExpression, PLACEHOLDER, type Scope } from "../expression.js";
import { LazyDefinitions } from "../lazy-definitions.js";
import { fromPpmMinute, PER_PPM, perPpmPower, toPpmMinute } from "../rxn/units.js";
import { lowerForm, lowerTerm, PRESSURE } from "./rate-forms.js";
import { CONSTANT_KEYS, RESERVED_NAMES, type CmaqSpeciesTable } from "./species.js";

const CONDITIONS = new Map([
  ["TEMP", TEMPERATURE],
  // CHEMMECH's manual says PRES, and the code that it writes says PRESS.
  ["PRES", PRESSURE],
  ["PRESS", PRESSURE],
]);

/** Turns CMAQ's rates, operators and functions, which refer to each other, into expressions. */
export class CmaqKinetics {
  /** A label refers to the first reaction that has it. */
  private readonly byLabel = new Map<string, CmaqReactionSyntax>();
  private readonly operators: Map<string, AssignmentSyntax>;
  /** By upper-case name, because formulas are Fortran. */
  private readonly functions: Map<string, AssignmentSyntax>;
  private readonly lowered: LazyDefinitions;
  /** The rate constants that others refer to, as references to their definitions. */
  private readonly shared = new Map<CmaqReactionSyntax, Expression>();
  private readonly photolytic = new Set<CmaqReactionSyntax>();
  private readonly inFormula: Scope;
  private readonly inOperator: Scope;

  constructor(
    private readonly syntax: CmaqSyntax,
    private readonly species: CmaqSpeciesTable,
    private readonly definitions: Definitions,
    private readonly diagnostics: Diagnostics,
  ) {
    for (const reaction of syntax.reactions.toReversed()) {
      if (reaction.label) this.byLabel.set(reaction.label.text, reaction);
    }
    this.operators = assignmentsByName(syntax.operators, innerName, diagnostics);
    this.functions = assignmentsByName(syntax.functions, (name) => name.toUpperCase(), diagnostics);
    for (const [name, { target }] of this.functions) {
      if (name === "PRESS" || (!CONDITIONS.has(name) && !RESERVED_NAMES.includes(name))) continue;
      diagnostics.report("redeclared", `${name} is built in and cannot be defined`, target.span);
    }
    this.lowered = new LazyDefinitions(diagnostics);
    this.inFormula = {
      diagnostics,
      functions: INTRINSICS,
      truncatesIntegers: true,
      name: (name) => this.formulaName(name),
    };
    this.inOperator = {
      diagnostics,
      functions: new Map(),
      truncatesIntegers: false,
      name: (name) => this.operatorName(name),
    };
  }

  /** The rate of every reaction, in molecule, cm³, second. */
  lowerAll(): { rate: Expression; photolytic: boolean }[] {
    for (const each of this.functions.values()) this.define(each, this.inFormula);
    for (const each of this.operators.values()) this.define(each, this.inOperator);
    const { reactions } = this.syntax;
    const constants = reactions.map((reaction) => this.rateConstant(reaction));
    return reactions.map((reaction, index) => ({
      rate: spanned(this.shared.get(reaction) ?? constants[index], reaction.rate.span),
      photolytic: this.photolytic.has(reaction),
    }));
  }

  private rateConstant(reaction: CmaqReactionSyntax): Expression {
    const { label, rate } = reaction;
    const name = { text: `the rate of ${label?.text ?? "this reaction"}`, span: rate.span };
    return this.lowered.get(reaction, name, () => spanned(this.lowerRate(reaction), rate.span));
  }

  private lowerRate(reaction: CmaqReactionSyntax): Expression {
    const { rate, reactants } = reaction;
    const converted = (k: Expression): Expression =>
      this.syntax.inPpm ? fromPpmMinute(k, reactants.length) : k;
    if (rate.kind === "formula") return converted(lowerExpression(rate.value, this.inFormula));
    if (rate.kind === "terms") {
      const air = product(number(this.species.airFraction), this.syntax.inPpm ? number(1e6) : AIR);
      return converted(lowerForm(rate, air, this.diagnostics));
    }
    const factor = lowerFactor(rate);
    const { kind, name: word } = rate.to;
    const { text: name, span } = word;
    switch (kind) {
      // What the user supplies is per second, whatever the file's units.
      case "photolysis":
        this.photolytic.add(reaction);
        return product(
          factor,
          { kind, name, span },
          perPpmPower(this.syntax.inPpm ? 1 - reactants.length : 0),
        );
      case "heterogeneous":
        return product(factor, { kind: "input", name, unit: "/s", fallback: 0, span });
      case "operator":
        return converted(product(factor, this.operator(word)));
      case "reverse":
        return converted(quotient(this.referToRate(word), factor));
      case "multiple": {
        const k = this.referToRate(word);
        if (this.photolytic.has(this.byLabel.get(name)!)) this.photolytic.add(reaction);
        return converted(product(factor, k));
      }
    }
  }

  /** The rate constant of a labelled reaction, in the file's units. */
  private referToRate(label: Word): Expression {
    const target = this.byLabel.get(label.text);
    if (!target) {
      if (this.syntax.introduced.has(`<${label.text}>`)) return PLACEHOLDER;
      const message = `no reaction is labelled ${label.text}`;
      return this.reportUnknown("unknown-reaction", message, label, this.byLabel.keys());
    }
    const k = this.rateConstant(target);
    if (!this.shared.has(target)) {
      this.shared.set(
        target,
        this.definitions.add(rateConstantName(label.text), k, target.span, label.text),
      );
    }
    const shared = this.shared.get(target)!;
    return this.syntax.inPpm ? toPpmMinute(shared, target.reactants.length) : shared;
  }

  private define(assignment: AssignmentSyntax, scope: Scope): Expression {
    const { target, value, span } = assignment;
    const text = innerName(target.name);
    return this.lowered.get(assignment, { text, span: target.span }, () =>
      this.definitions.add(text, lowerExpression(value, scope), span),
    );
  }

  private operator(name: Word): Expression {
    const operator = this.operators.get(name.text);
    if (operator) return this.define(operator, this.inOperator);
    if (this.syntax.introduced.has(name.text)) return PLACEHOLDER;
    const message = `SPECIAL defines no operator ${name.text}`;
    return this.reportUnknown("unknown-name", message, name, this.operators.keys());
  }

  private operatorName({ name, span }: NameSyntax): Expression {
    const word = { text: innerName(name), span };
    if (/^K\s*</i.test(name)) return this.referToRate(word);
    if (!/^C\s*</i.test(name))
      return this.operator(name.endsWith(">") ? { text: name, span } : word);
    if (this.species.has(word.text)) return this.concentration(word);
    const message = `no reaction has the species ${word.text}`;
    return this.reportUnknown("unknown-species", message, word, this.species.names);
  }

  private formulaName({ name, span }: NameSyntax): Expression {
    const text = name.toUpperCase();
    if (this.functions.has(text)) return this.define(this.functions.get(text)!, this.inFormula);
    if (CONDITIONS.has(text)) return CONDITIONS.get(text)!;
    if (RESERVED_NAMES.includes(text)) return this.concentration({ text, span });
    // CHEMMECH's code also has ATM_O2 in ppm, and O2_FRACTION.
    const gas = CONSTANT_KEYS.get(text.replace(/^(\w+)_FRACTION$/, "ATM_$1"));
    if (gas) {
      const amount = concentration(this.species.useInRate({ text: gas, span }));
      return quotient(amount, text.startsWith("ATM_") ? PER_PPM : AIR);
    }
    if (this.syntax.introduced.has(text) && !this.operators.has(text)) return PLACEHOLDER;
    const known = [...CONDITIONS.keys(), ...RESERVED_NAMES, ...this.functions.keys()];
    return this.reportUnknown(
      "unknown-name",
      `FUNCTIONS defines no ${name}`,
      { text, span },
      known,
    );
  }

  /** In the file's units. */
  private concentration(name: Word): Expression {
    const amount = concentration(this.species.useInRate(name));
    return this.syntax.inPpm ? quotient(amount, PER_PPM) : amount;
  }

  private reportUnknown(
    code: DiagnosticCode,
    message: string,
    { text, span }: Word,
    known: Iterable<string>,
  ): Expression {
    const condition = code === "unknown-name" && conditionHint(text, "PRES, in atmospheres");
    this.diagnostics.reportOnce(code, message, span, {
      hint: condition || didYouMean(text, known),
    });
    return PLACEHOLDER;
  }
}

function lowerFactor({ term }: Extract<RateSyntax, { kind: "reference" }>): Expression {
  if (!term) return ONE;
  return term.b || term.c ? lowerTerm(term) : number(term.a, term.span);
}
