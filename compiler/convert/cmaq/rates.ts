import { ONE, product, substitution, type Expression } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { rateConstantName } from "../../ir/roles.js";
import { Formulas } from "../formulas.js";
import type { NameTable } from "../names.js";
import { decimal, double, tidy } from "../numbers.js";
import { createPrinter, signedTerms, wrap } from "../print.js";
import { helperReaction } from "../rows.js";
import { matchArrhenius, factorsOf, matchMultiple, operandsOf } from "../match-laws.js";
import { createFinder } from "../survey.js";
import type { Refuse, ReactionToWrite, Warn } from "../writer.js";
import { marineForm, term, termFits, thermalForm, type Pieces } from "./forms.js";
import { isSupplied, type Expander } from "./linear.js";
import { field, fits } from "./numbers.js";
import { createWaterFinder } from "./water.js";

export const RESERVED = ["M", "O2", "N2", "H2O", "H2", "CH4"];
export const MAX_REACTANTS = 3;
/** In one operator: CHEMMECH stops where it cannot describe one in 1,891 characters. */
const MAX_OPERATOR_TERMS = 32;

/** Where the code from CHEMMECH 5.5 differs from the meaning of the file, each with what to do. */
const CAVEATS = {
  water: [
    "CHEMMECH 5.5 gives the H2O in a formula a value that is a million times too large",
    "in its CALC_RCONST, multiply H2O by 1.0D-6",
  ],
  constant: [
    "CHEMMECH 5.5 leaves out the constant reactants of a reaction whose rate is an operator",
    "in its SPECIAL_RATES, multiply the rate by their amounts in ppm",
  ],
  operator: [
    "CHEMMECH 5.5 takes an operator only in a reaction of one reactant, and only as a sum of thermal k × concentration",
    "make the species of the rate a reactant and a product",
  ],
  light: [
    "CHEMMECH 5.5 does not convert a photolysis of more than one reactant to ppm",
    "in its CALC_RCONST, multiply the rate by 1.0D-6 CAIR for each further reactant",
  ],
} as const;

export interface CmaqNames {
  readonly labels: NameTable;
  /** Functions, and what the host supplies. */
  readonly values: NameTable;
  /** A species that is never present, for the reactions that only hold a k for an operator. */
  readonly absent: string;
}

/** Types 0, -1 and 11: a number, and the text that follows it. */
interface Multiple {
  readonly scale: number;
  readonly target: string;
  readonly caveat?: (typeof CAVEATS)[keyof typeof CAVEATS];
}

/** Gives each rate one of CMAQ's types, and gathers the operators and functions that they need. */
export class CmaqRateWriter {
  /** The lines of SPECIAL. */
  readonly operators: string[] = [];
  /** The reactions that hold a k for an operator, by the text of that k. */
  readonly carriers = new Map<string, { row: ReactionToWrite; rate: Pieces }>();
  private readonly operatorNames = new Map<string, string>();
  private readonly multiples = new Map<string, Multiple | string>();
  private sums = 0;
  private readonly values: Map<string, Expression>;
  private readonly formulas: Formulas;
  private readonly inFormulas: Expression[] = [];
  private readonly hasWater: (expression: Expression) => true | undefined;
  private readonly obstacle: (expression: Expression) => string | undefined;
  private readonly keyOf = createPrinter({
    power: "**",
    number: decimal,
    leaf: ({ name }) => name,
  });

  /** `owners` are the reactions whose k others share, by the name of its definition. */
  constructor(
    mechanism: Mechanism,
    private readonly owners: ReadonlyMap<string, ReactionToWrite>,
    private readonly expander: Expander,
    private readonly names: CmaqNames,
    private readonly refuse: Refuse,
    private readonly warn: Warn,
  ) {
    this.values = new Map(mechanism.definitions.map(({ name, value }) => [name, value]));
    this.hasWater = createWaterFinder(mechanism);
    this.obstacle = createFinder(mechanism, (part) => {
      if (part.kind === "condition" && part.name === "time") return "its rate depends on the time";
      return operandsOf(part, "select") && "its rate has a condition";
    });
    const definitions = mechanism.definitions
      .filter(({ name }) => !owners.has(name))
      .map((each) => ({ ...each, value: this.spelledOut(each.value) }));
    this.formulas = new Formulas(
      { definitions },
      {
        names: names.values,
        // A function has one line of 80 columns, with a name of up to 16 characters.
        longest: 58,
        power: "**",
        number: (value) => double(value, "D"),
        leaf: ({ kind, name }) => (kind !== "condition" ? name : name === "air" ? "M" : "TEMP"),
      },
    );
  }

  /** The lines of FUNCTIONS. */
  functions(): string[] {
    return this.formulas
      .definitionsFor(this.inFormulas)
      .map(({ name, value }) => ` ${name} = ${this.formulas.print(value)};`);
  }

  rateOf(row: ReactionToWrite): Pieces {
    const own = rateConstantName(row.label);
    const rate = this.owners.get(own) === row ? this.values.get(own)! : row.rate;
    if (this.hasWater(rate)) this.warn(row.origin!, ...CAVEATS.water);
    const marine = marineForm(rate, (part) => this.resolveDefinition(part));
    if (marine) return marine;
    const obstacle = this.obstacle(rate);
    if (obstacle) return this.refused(row, obstacle);
    if (!this.expander.isBeyondFormulas(rate)) {
      return this.reference(rate, row) ?? this.thermal(rate, row);
    }
    // Many reactions share a long sum such as RO2, so each is expanded once.
    const { scale, factors } = factorsOf(rate);
    const key = [row.reactants.length, row.photolytic, ...factors.map(this.keyOf)].join("\n");
    if (!this.multiples.has(key)) this.multiples.set(key, this.multiple(product(...factors), row));
    const found = this.multiples.get(key)!;
    if (typeof found === "string") return this.refused(row, found);
    if (found.caveat) this.warn(row.origin!, found.caveat[0], found.caveat[1]);
    if (found.target.startsWith("?") && row.reactants.some((name) => RESERVED.includes(name)))
      this.warn(row.origin!, ...CAVEATS.constant);
    return [`# ${field(scale * found.scale)}${found.target}`];
  }

  private refused(row: ReactionToWrite, reason: string): Pieces {
    this.refuse(row.origin, reason);
    return ["# 0"];
  }

  private resolveDefinition(expression: Expression): Expression {
    while (expression.kind === "definition") expression = this.values.get(expression.name)!;
    return expression;
  }

  /** A formula cannot refer to a reaction, so it repeats that reaction's rate. */
  private readonly spelledOut: (expression: Expression) => Expression = substitution((leaf) =>
    leaf.kind === "definition" && this.owners.has(leaf.name)
      ? this.spelledOut(this.values.get(leaf.name)!)
      : undefined,
  );

  private ownerOf(k: Expression | undefined): ReactionToWrite | undefined {
    return k?.kind === "definition" ? this.owners.get(k.name) : undefined;
  }

  /** Types 5 and 6. CMAQ computes its rates in order, and in ppm, so the units must agree. */
  private reference(rate: Expression, row: ReactionToWrite): Pieces | undefined {
    const multiple = matchMultiple(rate);
    const same = this.ownerOf(multiple?.of);
    if (same && same.origin! < row.origin! && same.reactants.length === row.reactants.length) {
      return fits(multiple!.scale) ? [`# ${field(multiple!.scale)}*K<${same.label}>`] : undefined;
    }
    const [dividend, divisor] = operandsOf(rate, "divide") ?? [];
    const forward = this.ownerOf(dividend);
    const equilibrium = divisor && matchArrhenius(divisor);
    if (!forward || forward.origin! > row.origin! || equilibrium?.n !== 0) return undefined;
    const isReverse = forward.reactants.length === 2 && row.reactants.length === 1;
    if (!isReverse || !termFits(equilibrium)) return undefined;
    return [`# ${term(equilibrium, true)}*E<${forward.label}>`];
  }

  private thermal(rate: Expression, row: ReactionToWrite): Pieces {
    const whole = this.spelledOut(rate);
    const form = thermalForm(whole);
    if (form) return form;
    let formula = this.formulas.fit(whole, { name: `K_${row.label}`, span: row.span });
    // CHEMMECH pastes the text behind a unit factor, in a routine that does not know the constants.
    const usesGas = /(?<![\w.])(M|O2|N2|H2O|H2|CH4)\b/.test(this.formulas.print(formula));
    if (usesGas || operandsOf(formula, "add") || this.formulas.print(formula).startsWith("-")) {
      formula = this.formulas.named(formula.kind === "operation" ? formula : timesOne(formula));
    }
    this.inFormulas.push(formula);
    return [`%4 # ${this.formulas.print(formula)}`];
  }

  /** A rate as a multiple of what the host supplies or of an operator; or why it is neither. */
  private multiple(rate: Expression, row: ReactionToWrite): Multiple | string {
    const terms = this.expander.expand(rate);
    if (typeof terms === "string") return terms;
    const [first] = terms;
    const order = row.reactants.length;
    if (terms.length === 1 && !first.species) {
      const caveat = isLight(first.k, row) && order > 1 ? CAVEATS.light : undefined;
      return { scale: first.scale, target: supplied(first.k, row), caveat };
    }
    if (order === MAX_REACTANTS && terms.some(({ species }) => species)) {
      return "with the species in its rate, it has more than three reactants";
    }
    const isCommon = first.scale > 0 && terms.every(({ scale }) => scale === first.scale);
    const common = isCommon ? first.scale : 1;
    const pieces = terms.map(({ scale, k, species }) => {
      const size = tidy(Math.abs(scale / common));
      const parts = size === 1 ? [] : [field(size)];
      // Even a k of 1 is written: CHEMMECH leaves a term without one per second, where CMAQ counts minutes.
      parts.push(`K<${this.labelFor(k, order + (species ? 1 : 0), row)}>`);
      if (species) parts.push(`C<${species}>`);
      return { text: parts.join("*"), yield: scale };
    });
    const key = signedTerms(pieces, ({ text }) => text).join(" ");
    const name = rate.kind === "definition" ? rate.name : undefined;
    if (!this.operatorNames.has(key)) this.operatorNames.set(key, this.define(name, pieces));
    const isTaken = order === 1 && terms.every(({ k, species }) => species && !isSupplied(k));
    const caveat = isTaken ? undefined : CAVEATS.operator;
    return { scale: common, target: `?${this.operatorNames.get(key)}`, caveat };
  }

  private define(name: string | undefined, terms: { text: string; yield: number }[]): string {
    const isFree = name?.startsWith("R") && ![...this.operatorNames.values()].includes(name);
    const own = isFree ? name! : `RO2_SUM_${++this.sums}`;
    while (terms.length > MAX_OPERATOR_TERMS) {
      const all = terms;
      terms = Array.from({ length: Math.ceil(all.length / MAX_OPERATOR_TERMS) }, (_, at) => ({
        text: this.define(
          undefined,
          all.slice(at * MAX_OPERATOR_TERMS, (at + 1) * MAX_OPERATOR_TERMS),
        ),
        yield: 1,
      }));
    }
    const pieces = [` ${own} =`, ...signedTerms(terms, ({ text }) => text)];
    this.operators.push(...wrap(pieces, 79, "     "));
    this.operators.push(`${this.operators.pop()};`);
    return own;
  }

  /** A reaction that has this k, and the order that gives the operator its unit. */
  private labelFor(k: Expression, order: number, user: ReactionToWrite): string {
    const owner = this.ownerOf(k);
    const isPlain = owner?.reactants.every((name) => !RESERVED.includes(name));
    if (isPlain && owner!.reactants.length === order) return owner!.label;
    const whole = this.spelledOut(k);
    const key = `${order} ${this.keyOf(whole)}`;
    if (!this.carriers.has(key)) {
      const { labels, absent } = this.names;
      const row = helperReaction(
        user,
        labels.fresh("FOR_OP"),
        Array<string>(order).fill(absent),
        whole,
      );
      const rate = isSupplied(whole) ? [`# 1.0${supplied(whole, row)}`] : this.thermal(whole, row);
      this.carriers.set(key, { row, rate });
    }
    return this.carriers.get(key)!.row.label;
  }
}

const timesOne = (leaf: Expression): Expression => ({
  kind: "operation",
  operator: "multiply",
  operands: [ONE, leaf],
});

/** An input that stands for light, such as KPP's SUN, is a photolysis rate. */
const isLight = (leaf: Expression, row: ReactionToWrite): boolean =>
  leaf.kind === "photolysis" || row.photolytic;

function supplied(leaf: Expression, row: ReactionToWrite): string {
  return `${isLight(leaf, row) ? "/" : "~"}<${(leaf as { name: string }).name}>`;
}
