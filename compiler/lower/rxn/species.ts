import type {
  ProductSyntax,
  ReactionSyntax,
  RxnStatement,
  SpeciesSection,
} from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import type { Word } from "../../../io/source.js";
import { AIR, number, product, type Expression } from "../../ir/expression.js";
import type { Composition, Mechanism, Species } from "../../ir/mechanism.js";
import {
  AirAndLight,
  amountInAir,
  isAirGas,
  isLightName,
  type WrittenEquation,
} from "../air-and-light.js";
import type { Draft } from "../draft.js";
import { readNumber } from "./numbers.js";

type SpeciesDeclaration = Extract<RxnStatement, { kind: "species" }>;

/** The format reserves this spelling for light, whatever its reactions. */
const LIGHT = "HV";

const SPEEDS: Partial<Record<SpeciesSection, Species["speed"]>> = {
  STS: "steady-state",
  RAD: "radical",
  ACT: "fast",
  BLD: "slow",
  SLO: "slow",
};

/** The columns after a name's concentration and molar mass. The last counts all other atoms. */
const ATOM_COLUMNS = ["C", "N", "S", "O"];

/** The declarations of SAPRC's species classes, and the species that only reactions name. */
export class RxnSpeciesTable {
  /** The M of the pressure-dependent laws: the species M, which is all of the air unless declared. */
  readonly thirdBody: Expression;
  /** Names that only report a sum, and are no species: totals of .SUM, and what code assigns. */
  readonly totals = new Set<string>();
  private readonly declarations = new Map<string, Species>();
  private readonly diagnostics: Diagnostics;
  private readonly air: AirAndLight;
  private readonly constants: ReadonlySet<string>;
  /** The last value that a class gives to each spelling of light. */
  private readonly lightFactors = new Map<string, number>();

  constructor(
    statements: readonly RxnStatement<Mechanism>[],
    private readonly draft: Draft,
  ) {
    this.diagnostics = draft.diagnostics;
    const declared = statements.filter((statement) => statement.kind === "species");
    const declaredAmount = (wanted: string): number | undefined =>
      parseNumber(declared.findLast(({ name }) => name.text === wanted)?.values.at(0)?.text ?? "");
    for (const { name } of declared) {
      if (isLightName(name.text)) this.lightFactors.set(name.text, declaredAmount(name.text) ?? 1);
    }
    this.constants = new Set(
      declared.filter(({ section }) => section === "CON").map(({ name }) => name.text),
    );
    const included = statements.flatMap((each) =>
      each.kind === "foreign" ? each.content.species.map(({ name }) => name) : [],
    );
    this.air = new AirAndLight(
      statements.flatMap(writtenEquation),
      ["M", ...declared.map(({ name }) => name.text), ...included],
      this.diagnostics,
    );
    this.thirdBody = product(number((declaredAmount("M") ?? 1e6) / 1e6), AIR);
  }

  isLight(name: string): boolean {
    return name === LIGHT || this.air.isLight(name);
  }

  /** The value of HV, which scales every reaction that names it. */
  lightFactor(name: string): number {
    return this.lightFactors.get(name) ?? this.lightFactors.get(LIGHT) ?? 1;
  }

  /** The number of species among the reactants; undefined for a line that only defines a k. */
  reactionOrder({ equation }: ReactionSyntax): number | undefined {
    return equation?.reactants.filter(({ text }) => !this.isLight(text)).length;
  }

  /** The species that a name in an equation stands for, which is added if it is new. */
  use(word: Word): string | undefined {
    if (this.isLight(word.text) || this.totals.has(word.text)) return undefined;
    const name = this.air.speciesName(word.text);
    const before = this.draft.species.get(name);
    const gas = this.air.assumedGas(word);
    if (gas && !before?.constant) {
      this.draft.species.set(name, {
        ...gas,
        composition: before?.composition ?? gas.composition,
        molarMass: before?.molarMass ?? gas.molarMass,
        attributes: before?.attributes,
        role: before?.role,
        copyOf: before?.copyOf,
        span: before?.span ?? word.span,
      });
    } else if (!before) {
      const constant = name === "M";
      const initial = constant ? amountInAir(name) : undefined;
      this.draft.species.set(name, { name, constant, initial, span: word.span });
    }
    return name;
  }

  /** The species for a name in a rate. An undeclared O2, N2 or H2O is then the gas of the air. */
  useInRate(word: Word): string {
    if (!isAirGas(word.text) || this.draft.families.has(word.text)) return word.text;
    this.air.addGas(word.text);
    const name = this.air.speciesName(word.text);
    const isImplied = name === "M" || this.air.assumedGas(word) !== undefined;
    return (isImplied && this.use(word)) || name;
  }

  /** Whether a name is a constant species, or is declared as one further down. */
  isConstant(name: string): boolean {
    return this.draft.species.get(name)?.constant ?? this.constants.has(name);
  }

  declare({ name, section, values }: SpeciesDeclaration): void {
    const { diagnostics } = this;
    if (values.some(({ text }) => text === "+")) {
      const message = "a list of species starts with '='";
      return diagnostics.report("syntax", message, name.span, { hint: "write = A + B + C" });
    }
    const extra = values.at(ATOM_COLUMNS.length + 3);
    if (extra) diagnostics.report("syntax", `unexpected '${extra.text}'`, extra.span);
    // An atom count may carry a suffix such as 1(3), for source tagging.
    const [ppm, molarMass, ...counts] = values.map(({ text, span }) =>
      readNumber({ text: text.replace(/\(\d+\)$/, ""), span }, diagnostics),
    ) as (number | undefined)[];
    if (ppm !== undefined && ppm < 0) {
      diagnostics.report("invalid-value", "a concentration cannot be negative", values[0].span);
    }
    if (molarMass !== undefined && molarMass < 0) {
      diagnostics.report("ignored-text", "a negative molar mass is not used", values[1].span);
    }
    if (ppm && this.totals.has(name.text)) {
      const message = `${name.text} is a sum of other species, so this amount is not used`;
      diagnostics.report("ignored-text", message, values[0].span);
    }
    if (this.isLight(name.text) || this.totals.has(name.text)) return;

    const constant = section === "CON";
    const initial = ppm === undefined ? undefined : { value: ppm / 1e6, unit: "mol/mol" as const };
    // Fragments repeat declarations freely, and a later file overrides an earlier one.
    const last = this.declarations.get(name.text);
    const earlier = last?.span.source === name.span.source ? last : undefined;
    const differs = initial && earlier?.initial && initial.value !== earlier.initial.value;
    if (earlier && (earlier.constant !== constant || differs)) {
      const message = `${name.text} is declared again, ${differs ? "with another concentration" : "both as constant and as variable"}`;
      diagnostics.report("redeclared", message, name.span, {
        related: [{ message: "first declared here", span: earlier.span }],
      });
    }
    const before = this.draft.species.get(name.text);
    const species = {
      ...before,
      name: name.text,
      constant,
      speed: SPEEDS[section] ?? before?.speed,
      initial: initial ?? before?.initial ?? (constant ? amountInAir(name.text) : undefined),
      isAssumedAir: undefined,
      molarMass: molarMass !== undefined && molarMass > 0 ? molarMass : before?.molarMass,
      composition: compositionFromCounts(counts as number[]) ?? before?.composition,
      span: before?.span ?? name.span,
    };
    this.draft.species.set(name.text, species);
    this.declarations.set(name.text, { ...species, initial, span: name.span });
  }
}

/** Whether a reaction's kinetics name a photolysis rate, as PF=NO2 does. */
export function hasPhotolysisKeyword({ kinetics }: ReactionSyntax): boolean {
  return /^(PF|PHOT)$/i.test(kinetics[0]?.text);
}

function writtenEquation(statement: RxnStatement): WrittenEquation[] {
  if (statement.kind !== "reaction" || !statement.equation) return [];
  const namesIn = (product: ProductSyntax): Word[] =>
    "group" in product ? product.group.flatMap(namesIn) : [product.species];
  const { reactants, products } = statement.equation;
  const namesLight = reactants.some(({ text }) => text === LIGHT);
  return [
    {
      reactants,
      products: products.flatMap(namesIn),
      hasPhotolysisRate: namesLight || hasPhotolysisKeyword(statement),
    },
  ];
}

function compositionFromCounts(counts: number[]): Composition | undefined {
  if (counts.length === 0) return undefined;
  const known = ATOM_COLUMNS.slice(0, counts.length);
  return { atoms: new Map(known.map((atom, column) => [atom, counts[column]])), complete: false };
}
