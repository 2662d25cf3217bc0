import { parseFacsimile } from "../../../grammar/facsimile/parse.js";
import type { FacsimileReactionSyntax } from "../../../grammar/facsimile/syntax.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { LIMITS } from "../../../io/limits.js";
import type { Source } from "../../../io/source.js";
import { mergeProducts, type Mechanism, type Reaction } from "../../ir/mechanism.js";
import { lowerExpression } from "../expression.js";
import { McmVersion } from "../mcm/version.js";
import { createPhotolysisTest } from "./light.js";
import { FacsimileScope } from "./scope.js";
import { FacsimileSpeciesTable } from "./species.js";
import { withAdjacentTable } from "./species-table.js";

export function readFacsimile(source: Source, name: string, reader: Reader): Mechanism {
  const { diagnostics } = reader;
  const { statements, introduced } = parseFacsimile(source, diagnostics);
  const assignments = statements.filter((statement) => statement.kind === "assignment");
  const dependsOnLight = createPhotolysisTest(assignments);
  const species = new FacsimileSpeciesTable(statements, dependsOnLight, diagnostics);
  const names = new FacsimileScope(
    assignments,
    introduced,
    species,
    new McmVersion([source]),
    diagnostics,
  );
  const reactions = statements
    .filter((statement) => statement.kind === "reaction")
    .map((syntax, index): Reaction => ({
      label: String(index + 1),
      reactants: lowerReactants(syntax, species, diagnostics),
      products: mergeProducts(
        syntax.products.flatMap((term) => {
          const name = species.resolve(term.name);
          return name === undefined ? [] : { name, yield: term.multiplier };
        }),
      ),
      rate: lowerExpression(syntax.rate, names),
      photolytic:
        dependsOnLight(syntax.rate) || syntax.reactants.some((term) => !species.resolve(term.name)),
      span: syntax.span,
    }));
  names.reportBuiltIns();
  return {
    name,
    species: withAdjacentTable(species.all, source, reader),
    definitions: names.definitions.list,
    reactions,
    storedRun: {},
  };
}

function lowerReactants(
  { reactants, span }: FacsimileReactionSyntax,
  species: FacsimileSpeciesTable,
  diagnostics: Diagnostics,
): string[] {
  const names: string[] = [];
  for (const { name, multiplier } of reactants) {
    const resolved = species.resolve(name);
    if (resolved === undefined) continue;
    if (!Number.isInteger(multiplier) || multiplier < 1) {
      const message = "the multiplier of a reactant must be a positive whole number";
      diagnostics.report("invalid-value", message, name.span);
    } else if (names.length + multiplier > LIMITS.order) {
      const message = `a reaction can have at most ${LIMITS.order} reactants`;
      diagnostics.report("limit-exceeded", message, span);
    } else {
      for (let count = 0; count < multiplier; count++) names.push(resolved);
    }
  }
  return names;
}
