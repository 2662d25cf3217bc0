import { isNumber, type Expression, type Leaf, type Operation } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { rateConstantName } from "../../ir/roles.js";
import { GAS_CONSTANT_KCAL } from "../../lower/rxn/units.js";
import { Formulas } from "../formulas.js";
import type { NameTable } from "../names.js";
import { decimal, tidy } from "../numbers.js";
import { call, wrap, type Printer } from "../print.js";
import {
  matchArrhenius,
  isAir,
  isTemperature,
  matchMultiple,
  matchPressureLaw,
  type Arrhenius,
} from "../match-laws.js";
import type { ReactionToWrite } from "../writer.js";

const KEYWORDS = { falloff: "FALLOFF", linearInAir: "K1+K2[M]", saturating: "K0+K3M/1+K3M/K2" };
const CONDITIONS = { temperature: "TEMP", air: "M", time: "TIME" };

const quoted = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : `'${name}'`);

function writeLawCall({ operator, operands }: Operation, print: Printer): string | undefined {
  if (operator === "select") return call("IFLESS", operands.map(print));
  if (operator === "falloff" && isAir(operands[4])) {
    return call("FALLOFF", operands.slice(0, isNumber(operands[3], 1) ? 3 : 4).map(print));
  }
  if (operator !== "arrhenius" || !isTemperature(operands[4])) return undefined;
  const count = isNumber(operands[2], 0) ? 2 : isNumber(operands[3], 300) ? 3 : 4;
  return call("ARR", operands.slice(0, count).map(print));
}

/** The kinetics of a mechanism's reactions, in SAPRC's own forms where they fit. */
export class WrittenKinetics {
  /** For each reaction, its field and then any lines of parameters. */
  readonly fields: string[][];
  /** The lines of .LET. */
  readonly definitions: string[];
  /** Whether activation energies are shorter in kelvin than in kcal/mol. */
  readonly inKelvin: boolean;
  /** The reactions whose k others share, by the name of its definition. */
  private readonly owners: Map<string, ReactionToWrite>;

  constructor(
    mechanism: Mechanism,
    rows: readonly ReactionToWrite[],
    owners: number[],
    names: NameTable,
  ) {
    this.owners = new Map(owners.map((at) => [rateConstantName(rows[at].label), rows[at]]));
    const values = new Map(mechanism.definitions.map(({ name, value }) => [name, value]));
    const formulas = new Formulas(
      { definitions: mechanism.definitions.filter(({ name }) => !this.owners.has(name)) },
      {
        names,
        longest: 300,
        longestSum: Infinity,
        power: "**",
        number: decimal,
        call: writeLawCall,
        leaf: (leaf) => this.leaf(leaf),
      },
    );
    const general: Expression[] = [];
    const forms = rows.map((row) => {
      const own = rateConstantName(row.label);
      const rate = this.owners.get(own) === row ? values.get(own)! : row.rate;
      const form = this.nativeForm(rate, row);
      if (form) return form;
      general.push(formulas.fit(rate, { name: `K_${row.label}`, span: row.span }));
      return [formulas.print(general.at(-1)!)];
    });
    const terms = forms.flat().filter((line) => typeof line !== "string");
    const lengthIn = (unit: number): number =>
      terms.reduce((total, { e }) => total + decimal(e * unit).length, 0);
    this.inKelvin = lengthIn(1) < lengthIn(GAS_CONSTANT_KCAL);
    this.fields = forms.map((lines) =>
      lines.map((line) => (typeof line === "string" ? line : this.triple(line))),
    );
    this.definitions = formulas
      .definitionsFor(general)
      .flatMap(({ name, value }) =>
        wrap(`${quoted(name)} = ${formulas.print(value)}`.split(/(?<= [+-]) /), 100, "  "),
      );
  }

  private nativeForm(rate: Expression, row: ReactionToWrite): (string | Arrhenius)[] | undefined {
    const term = matchArrhenius(rate);
    if (term) return [term];
    const form = matchPressureLaw(rate);
    if (form) {
      const shape = form.shape.length > 0 ? [form.shape.map(decimal).join(" ")] : [];
      return [KEYWORDS[form.law], ...form.terms, ...shape];
    }
    const multiple = matchMultiple(rate);
    if (multiple?.of.kind === "photolysis") {
      const scale = tidy(multiple.scale) === 1 ? "" : ` QY=${decimal(multiple.scale)}`;
      return [`PF=${multiple.of.name}${scale}`];
    }
    const owner = rate.kind === "definition" ? this.owners.get(rate.name) : undefined;
    return owner && owner.origin! < row.origin! ? [`SAMEK ${owner.label}`] : undefined;
  }

  private triple({ a, e, n }: Arrhenius): string {
    const numbers = [a, e * (this.inKelvin ? 1 : GAS_CONSTANT_KCAL), n];
    return numbers
      .slice(0, n ? 3 : e ? 2 : 1)
      .map(decimal)
      .join(" ");
  }

  private leaf(leaf: Exclude<Leaf, { kind: "number" }>): string {
    if (leaf.kind === "condition") return CONDITIONS[leaf.name];
    if (leaf.kind === "concentration") return `[${leaf.name}]`;
    if (leaf.kind === "photolysis") return `J(${quoted(leaf.name)})`;
    const owner = leaf.kind === "definition" && this.owners.get(leaf.name);
    return owner ? `K(${quoted(owner.label)})` : quoted(leaf.name);
  }
}
