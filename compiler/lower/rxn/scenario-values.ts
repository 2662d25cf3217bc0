import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { number, quotient, type Expression } from "../../ir/expression.js";
import { toPpmMinute, type CoefficientValue, type Units } from "./units.js";

/** The order of the reaction that a rate constant in this unit belongs to. */
const ORDER_OF_UNIT = new Map([
  ["/s", 1],
  ["cm3/molec/s", 2],
  ["cm6/molec2/s", 3],
]);

/** What a scenario puts in the place of values of .COE and .LET. */
export class ScenarioValues {
  /** The used names whose values a scenario can replace. */
  readonly settable = new Set<string>();

  constructor(
    private readonly values: ReadonlyMap<string, CoefficientValue> = new Map(),
    private readonly factors: ReadonlyMap<string, number> = new Map(),
    private readonly diagnostics: Diagnostics,
  ) {}

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** By which a study of sensitivities varies a value. */
  factorOf(name: string): number {
    return this.factors.get(name) ?? 1;
  }

  /** A bare number is taken as the file's own would be, and one with a unit is converted. */
  lower(name: string, unit: Units["coefficients"]): Expression | undefined {
    this.settable.add(name);
    const given = this.values.get(name);
    if (!given) return undefined;
    const value: Expression =
      given.value === undefined
        ? { kind: "input", name, unit: given.unit }
        : number(given.value * this.factorOf(name));
    if (given.unit === "%") return quotient(value, number(100));
    const order = ORDER_OF_UNIT.get(given.unit);
    return order !== undefined && unit === "ppm" ? toPpmMinute(value, order) : value;
  }

  /** Refuses a unit that does not suit a name that is all of a rate constant of this `order`, or with none a yield. */
  checkUnit({ text, span }: Word, order?: number): void {
    const unit = this.values.get(text)?.unit;
    if (!unit || (order === undefined ? unit === "%" : ORDER_OF_UNIT.get(unit) === order)) return;
    const use =
      order === undefined
        ? "a pure number, such as a yield"
        : `the rate constant of a reaction of order ${order}`;
    const message = `${text} is given in ${unit}, but here it is ${use}`;
    this.diagnostics.report("invalid-value", message, span, {
      hint: "correct its unit under inputs, or give a bare number in this file's own units",
    });
  }
}
