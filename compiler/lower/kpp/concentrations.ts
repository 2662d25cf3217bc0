// KPP's arrays of concentrations: C, VAR, Y and FIX.
import { unsupported, type FortranStatement } from "../../../grammar/fortran/syntax.js";
import type { Span } from "../../../io/source.js";
import { forEachLeaf, product, type Expression } from "../../ir/expression.js";
import type { Reaction, Species } from "../../ir/mechanism.js";
import { errorValue, EvaluationError, fail, refuse } from "./fortran/errors.js";
import type { StorageAddress } from "./fortran/scope.js";
import { literal, real, type Scalar } from "./fortran/value.js";
import type { AirGasVariables } from "./gases.js";
import { CONCENTRATION_ARRAYS } from "./host-names.js";
import { toAmount } from "./initial-values.js";
import type { KppModel } from "./model.js";

/** The species that ind_NAME or indf_NAME is the index of; undefined for any other name. */
export function indexedName(index: string): string | undefined {
  return /^indf?_(\w+)$/i.exec(index)?.[1];
}

export class KppConcentrations {
  /** The fixed species that RCONST sets to a formula, by name. */
  readonly prescribed = new Map<string, Expression>();

  constructor(
    private readonly model: KppModel,
    private readonly gases: AirGasVariables,
  ) {}

  /** In INIT, a concentration is its starting value. */
  read(species: Species): Scalar {
    const { name } = species;
    if (this.model.memory.phase === "start") return this.model.initial.get(species);
    return real(this.prescribed.get(name) ?? { kind: "concentration", name });
  }

  /**
   * The value of ind_NAME. As under #DUMMYINDEX it is 0 for a species in no reaction. Any other
   * depends on KPP's ordering, so it can be compared with 0 and be a subscript, and no more.
   */
  index(index: string, span: Span): Scalar {
    const { name } = this.find(indexedName(index)!, span);
    if (!this.gases.isInEquations(name)) return { ...literal(0, "integer"), symbol: index };
    const asNumber = unsupported(
      `the number of ${index}, which depends on KPP's order of species,`,
      span,
    );
    return {
      ...errorValue(asNumber),
      type: "integer",
      bytes: 4,
      symbol: index,
      isSpeciesIndex: true,
    };
  }

  /** The species in C(ind_NAME), VAR(ind_NAME), Y(ind_NAME) or FIX(indf_NAME). */
  speciesAt({ variable: { name }, subscripts, written }: StorageAddress, span: Span): Species {
    const prefix = name.toUpperCase() === "FIX" ? "indf_" : "ind_";
    const [index] = subscripts;
    if (
      subscripts.length !== 1 ||
      typeof index !== "string" ||
      !index.toLowerCase().startsWith(prefix)
    ) {
      const hint = typeof index === "number" ? "the order of species is not KPP's" : undefined;
      fail("wrong-arguments", `expected ${name}(${prefix}NAME)`, span, hint);
    }
    return this.find(index.slice(prefix.length), written?.operands[0].span ?? span);
  }

  write(address: StorageAddress, value: Scalar, span: Span): void {
    const { memory, initial } = this.model;
    const { name: array } = address.variable;
    if (memory.isConditional) refuse(`setting ${array} under a varying condition`, span);
    const species = this.speciesAt(address, span);
    if (memory.phase === "start") return initial.set(species, value, span);
    const { name, constant } = species;
    if (!constant) {
      refuse(
        `setting the variable species ${name} in RCONST`,
        span,
        "declare it under #DEFFIX, or set it in INIT",
      );
    }
    this.prescribed.delete(name);
    const meaning = memory.resolveDefinition(value.expression);
    // As in C(ind_H2O) = H2O, where the variable already stands for the species.
    if (meaning.kind === "concentration" && meaning.name === name) return;
    if (this.dependsOn(value.expression, name)) {
      refuse(`carrying ${name} from one refresh of the rates to the next`, span);
    }
    const amount = toAmount(value.constant === undefined ? real(meaning) : literal(value.constant));
    if (amount && amount.value >= 0 && amount.value < Infinity) {
      initial.amounts.set(name, amount);
      this.gases.amounts.delete(name);
    } else this.prescribed.set(name, memory.define(name, value.expression, span));
  }

  /** The starting value of a fixed species does not count if RCONST sets it. */
  forgetValuesSetIn(rconst: readonly FortranStatement[]): void {
    for (const statement of rconst) {
      if (statement.kind !== "assignment" || statement.target.kind !== "call") continue;
      const { name, operands } = statement.target;
      const index = operands.at(0);
      if (!CONCENTRATION_ARRAYS.test(name) || index?.kind !== "name") continue;
      const species = this.model.table.find(indexedName(index.name) ?? "");
      if (species?.constant) this.model.initial.forget(species.name);
    }
  }

  /** A reaction in which each prescribed reactant is a factor of the rate coefficient. */
  readonly substitutePrescribed = (reaction: Reaction): Reaction => {
    const { prescribed } = this;
    if (prescribed.size === 0) return reaction;
    const { reactants, products, rate } = reaction;
    const factors = reactants.flatMap((name) => prescribed.get(name) ?? []);
    return {
      ...reaction,
      reactants: reactants.filter((name) => !prescribed.has(name)),
      products: products.filter(({ name }) => !prescribed.has(name)),
      rate: { ...product(rate, ...factors), span: rate.span },
    };
  };

  private dependsOn(expression: Expression, species: string): boolean {
    const { resolveDefinition } = this.model.memory;
    const roots = new Set([expression]);
    let isFound = false;
    forEachLeaf(roots, (leaf) => {
      if (leaf.kind === "definition") roots.add(resolveDefinition(leaf));
      isFound ||= leaf.kind === "concentration" && leaf.name === species;
    });
    return isFound;
  }

  private find(text: string, span: Span): Species {
    const { table } = this.model;
    const species = table.find(text);
    if (!species) throw new EvaluationError(table.undeclaredError({ text, span }));
    return species;
  }
}
