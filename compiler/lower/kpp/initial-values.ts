import {
  deferredError,
  type DeferredError,
  type FortranExpression,
} from "../../../grammar/fortran/syntax.js";
import type { KppStatement } from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { textOf, type Span } from "../../../io/source.js";
import type { Amount } from "../../../runtime/model.js";
import { createEvaluator } from "../../ir/evaluate.js";
import { AIR, forEachLeaf, number, product, type Leaf } from "../../ir/expression.js";
import type { Species } from "../../ir/mechanism.js";
import { checkExponent } from "./equation.js";
import { errorsIn } from "./fortran/errors.js";
import { real, type Scalar } from "./fortran/value.js";
import type { KppSpeciesTable } from "./species.js";

/** A value as an amount, if it is constant or a constant share of the air. */
export function toAmount({ expression }: Scalar): Amount | undefined {
  const [once, twice] = [1, 2].map((air) =>
    createEvaluator(({ kind, name }) => (kind === "condition" && name === "air" ? air : undefined))(
      expression,
    ),
  );
  if (once === undefined) return undefined;
  if (Object.is(once, twice)) return { value: once, unit: "molec/cm3" };
  return twice === 2 * once ? { value: once, unit: "mol/mol" } : undefined;
}

/** The starting concentrations of a KPP model: #INITVALUES, and then what its INIT block sets. */
export class InitialState {
  /** By species name. The model's internal unit is taken to be molecules cm⁻³. */
  readonly amounts = new Map<string, Amount>();
  private readonly defaulted = new Set<string>();

  constructor(
    private readonly species: KppSpeciesTable,
    private readonly diagnostics: Diagnostics,
    private readonly errors: DeferredError[],
  ) {}

  /** Whether a species has its amount from ALL_SPEC, VAR_SPEC or FIX_SPEC. */
  hasDefault(name: string): boolean {
    return this.defaulted.has(name);
  }

  /** CFACTOR scales every value wherever it stands; a named value beats a default in any order. */
  readValues(
    statements: readonly KppStatement[],
    evaluate: (syntax: FortranExpression) => Scalar,
  ): { value: number; span: Span } | undefined {
    let factor: { value: number; span: Span } | undefined;
    for (const statement of statements) {
      if (statement.kind !== "initial") continue;
      const { name, value } = statement;
      if (name.text.toUpperCase() === "CFACTOR") {
        const { span } = value;
        checkExponent({ text: textOf(span), span }, "CFACTOR", this.diagnostics);
        factor = { value: this.requireNumber("CFACTOR", evaluate(value), span) ?? 1, span };
        continue;
      }
      const group = this.species.group(name.text);
      const amount = real(number(this.requireNumber(name.text, evaluate(value), value.span) ?? 1));
      for (const species of group ?? [this.species.resolve(name)]) {
        if (!species || (group && this.amounts.has(species.name) && !this.hasDefault(species.name)))
          continue;
        this.set(species, amount, value.span);
        if (group) this.defaulted.add(species.name);
      }
    }
    for (const [name, { value, unit }] of this.amounts) {
      this.amounts.set(name, { value: value * (factor?.value ?? 1), unit });
    }
    return factor;
  }

  forget(name: string): void {
    this.amounts.delete(name);
    this.defaulted.delete(name);
  }

  get({ name }: Species): Scalar {
    const { value = 0, unit } = this.amounts.get(name) ?? {};
    return real(unit === "mol/mol" ? product(number(value), AIR) : number(value));
  }

  set({ name, constant }: Species, value: Scalar, span: Span): void {
    this.defaulted.delete(name);
    const amount = toAmount(value);
    const leaves = collectLeaves(value);
    if (amount && amount.value >= 0 && amount.value < Infinity) this.amounts.set(name, amount);
    else if (amount && amount.value < 0) {
      this.errors.push(
        deferredError("invalid-value", "an initial concentration cannot be negative", span),
      );
    } else if (
      constant &&
      leaves.some(({ kind }) => kind === "input" || kind === "concentration")
    ) {
      // The host sets it, as PALM does water; here a scenario must.
      this.errors.push(...errorsIn(leaves));
      this.amounts.delete(name);
    } else this.requireNumber(name, value, span);
  }

  /** The number that a value must be, or undefined after an error. */
  requireNumber(name: string, scalar: Scalar, span: Span): number | undefined {
    const value = createEvaluator(() => undefined)(scalar.expression);
    const mustBePositive = /^(TEMP|CFACTOR|DT)$/.test(name);
    if (Number.isFinite(value) && (value! > 0 || !mustBePositive)) return value;
    const message =
      value === undefined
        ? "this starting value needs a value that is not set yet"
        : Number.isFinite(value)
          ? `${name} must be positive`
          : `this starting value is ${value}`;
    const causes = errorsIn([scalar.expression]);
    this.errors.push(
      ...(causes.length > 0 ? causes : [deferredError("invalid-value", message, span)]),
    );
    return undefined;
  }
}

function collectLeaves({ expression }: Scalar): Leaf[] {
  const leaves: Leaf[] = [];
  forEachLeaf([expression], (leaf) => leaves.push(leaf));
  return leaves;
}
