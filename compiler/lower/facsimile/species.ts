import type { ExpressionSyntax } from "../../../grammar/expression/syntax.js";
import type { FacsimileStatement } from "../../../grammar/facsimile/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { concentration, type Expression } from "../../ir/expression.js";
import type { Species } from "../../ir/mechanism.js";
import { AIR_GAS_NAMES, AirAndLight, createAirGas } from "../air-and-light.js";

/** The species that VARIABLE lists or a reaction names, and the gases that rates use. */
export class FacsimileSpeciesTable {
  private readonly species = new Map<string, Species>();
  private readonly air: AirAndLight;

  constructor(
    statements: readonly FacsimileStatement[],
    dependsOnLight: (rate: ExpressionSyntax) => boolean,
    private readonly diagnostics: Diagnostics,
  ) {
    const variables = statements.flatMap((each) => (each.kind === "variables" ? each.names : []));
    const equations = statements
      .filter((statement) => statement.kind === "reaction")
      .map(({ reactants, products, rate }) => ({
        reactants: reactants.map(({ name }) => name),
        products: products.map(({ name }) => name),
        hasPhotolysisRate: dependsOnLight(rate),
      }));
    const declared = [...variables.map(({ text }) => text), ...AIR_GAS_NAMES];
    this.air = new AirAndLight(equations, declared, diagnostics);
    for (const word of variables) this.add(word, false);
    for (const { reactants, products } of equations) {
      for (const word of reactants) this.add(word, true);
      for (const word of products) this.add(word, true);
    }
  }

  get all(): Species[] {
    return [...this.species.values()];
  }

  names(): Iterable<string> {
    return this.species.keys();
  }

  find(name: string): Species | undefined {
    return this.species.get(name);
  }

  /** The name of the species that a term of an equation stands for; undefined for light. */
  resolve({ text }: Word): string | undefined {
    return this.air.isLight(text) ? undefined : this.air.speciesName(text);
  }

  /** The concentration of a gas of the air, which a rate's use of it makes constant. */
  gas(name: Word): Expression {
    const declared = this.species.get(name.text);
    if (declared && !declared.constant) {
      const message = `${name.text} is held constant, because rates use it as part of the air`;
      this.diagnostics.report("ignored-text", message, declared.span);
      this.species.delete(name.text);
    }
    this.add(name, true);
    return concentration(name.text);
  }

  private add(word: Word, mayBeAir: boolean): void {
    const { span } = word;
    const name = this.resolve(word);
    if (name === undefined || this.species.has(name)) return;
    const isAir = mayBeAir && AIR_GAS_NAMES.includes(name);
    this.species.set(
      name,
      isAir ? createAirGas({ text: name, span }) : { name, constant: false, span },
    );
  }
}
