import { parseCmaq } from "../../../grammar/cmaq/parse.js";
import type { Reader } from "../../../grammar/reader.js";
import { LIMITS } from "../../../io/limits.js";
import type { Source } from "../../../io/source.js";
import { mergeProducts, type Mechanism } from "../../ir/mechanism.js";
import { Definitions } from "../definitions.js";
import { resolveEquations } from "./equations.js";
import { CmaqKinetics } from "./kinetics.js";
import { CmaqSpeciesTable } from "./species.js";
import { readSpeciesTables } from "./species-tables.js";

export function readCmaq(source: Source, fileName: string, reader: Reader): Mechanism {
  const { diagnostics } = reader;
  const written = parseCmaq(source, diagnostics);
  const { reactions, namingLight } = resolveEquations(written, diagnostics);
  const syntax = { ...written, reactions };
  const species = new CmaqSpeciesTable(syntax.constants, diagnostics);
  const equations = syntax.reactions.map(({ label, reactants, products, span }, index) => {
    if (reactants.length > LIMITS.order) {
      const message = `a reaction can have at most ${LIMITS.order} reactants`;
      diagnostics.report("limit-exceeded", message, span);
    }
    return {
      label: label?.text || String(index + 1),
      reactants: reactants.map((name) => species.useInRate(name)),
      products: mergeProducts(
        products.map((each) => ({ name: species.use(each.name), yield: each.yield })),
      ),
      span,
    };
  });
  const definitions = new Definitions();
  const rates = new CmaqKinetics(syntax, species, definitions, diagnostics).lowerAll();
  const name = syntax.name?.text ?? fileName;
  return {
    name,
    species: species.finish(readSpeciesTables(source, name, reader)),
    definitions: definitions.list,
    reactions: equations.map((equation, index) => ({
      ...equation,
      rate: rates[index].rate,
      photolytic: rates[index].photolytic || namingLight.has(reactions[index]),
    })),
    storedRun: {},
  };
}
