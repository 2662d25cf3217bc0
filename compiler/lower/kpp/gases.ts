import type { KppEquationSyntax } from "../../../grammar/kpp/syntax.js";
import type { Span } from "../../../io/source.js";
import type { Amount } from "../../../runtime/model.js";
import { AIR, number, product, type Expression } from "../../ir/expression.js";
import { MCM_AIR } from "../mcm/coefficients.js";
import type { InitialState } from "./initial-values.js";
import type { HostInputs } from "./inputs.js";
import type { KppSpeciesTable } from "./species.js";

export const GASES = ["O2", "N2", "H2O"] as const;
export type Gas = (typeof GASES)[number];

/** Ties the variables O2, N2 and H2O of rates to species, although KPP keeps the two apart. */
export class AirGasVariables {
  /** The amounts of the species that stand for a variable, by their declared names. */
  readonly amounts = new Map<string, Amount | undefined>();
  private readonly stated = new Map<Gas, Amount>();
  private readonly reactants = new Set<string>();
  private readonly products = new Set<string>();

  constructor(
    equations: readonly KppEquationSyntax[],
    private readonly table: KppSpeciesTable,
    private readonly initial: InitialState,
    private readonly inputs: HostInputs,
  ) {
    for (const { reactants, products } of equations) {
      for (const { name } of reactants) this.reactants.add(name.text.toUpperCase());
      for (const { name } of products) this.products.add(name.text.toUpperCase());
    }
  }

  isInEquations(name: string): boolean {
    return this.reactants.has(name.toUpperCase()) || this.products.has(name.toUpperCase());
  }

  /** Takes the value that INIT gives to a variable as the amount of a species, if none is in the way. */
  takeStartingAmount(gas: Gas, amount: Amount): boolean {
    if (this.isInEquations(gas)) return false;
    this.stated.set(gas, amount);
    return true;
  }

  numberDensity(gas: Gas, span: Span): Expression {
    const fraction = gas === "H2O" ? undefined : MCM_AIR[gas];
    const declared = this.table.find(gas);
    if (declared && this.isInEquations(gas)) {
      // A product that only counts, or one left at a default such as 0, is not the gas in the air.
      const isTheGas = declared.constant || (gas === "H2O" && this.reactants.has(gas));
      if (!isTheGas || this.initial.hasDefault(declared.name)) {
        if (fraction) return product(number(fraction), AIR);
        return this.inputs.get(gas, [gas], span, { unit: "molec/cm3" });
      }
    }
    const { name } =
      declared && this.isInEquations(gas) ? declared : this.table.makeConstant(gas, span);
    const own = this.initial.hasDefault(name) ? undefined : this.initial.amounts.get(name);
    const usual =
      fraction === undefined ? undefined : ({ value: fraction, unit: "mol/mol" } as const);
    this.amounts.set(name, this.stated.get(gas) ?? own ?? usual);
    return { kind: "concentration", name };
  }
}
