// .YIELD
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { listNames } from "../../../io/suggest.js";
import { GAS_CONSTANT, STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../../../runtime/model.js";
import { mergeProducts, type Reaction, type Species } from "../../ir/mechanism.js";
import { isInorganic } from "../../ir/roles.js";
import type { SectionContext } from "./context.js";
import { expectNoWords, headOptions, SectionOptions, splitAtOptions } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";
import { requireMolarMass } from "./species.js";
import { readTerms } from "./terms.js";

/** In a cubic metre at 298.15 K and 1 atm. */
const MICROMOLES_IN_PPM = STANDARD_PRESSURE / (GAS_CONSTANT * STANDARD_TEMPERATURE);

export function organicReactants({ reactants }: Reaction, { draft }: SectionContext): Species[] {
  return [...new Set(reactants)]
    .map((name) => draft.species.get(name)!)
    .filter((species) => !isInorganic(species));
}

export function lowerYields(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const head = headOptions(section, OPTION_KEYS.YIELD.head, diagnostics);
  const basis = head.require(
    "BASIS",
    head.choice("BASIS", ["mass", "mole", "ug/m3/ppm"]),
    "write BASIS=mass, BASIS=mole or BASIS=ug/m3/ppm",
  );
  for (const line of section.lines) {
    const parenthesis = /^\S*?\)(?=\s|#|$)/.exec(line.text)?.[0].length;
    if (parenthesis === undefined) {
      diagnostics.report(
        "syntax",
        "expected a line such as M1O3) #0.125 SV1 + #0.102 SV2",
        line.span,
      );
      continue;
    }
    const label = trimmedPart(line, 0, parenthesis - 1);
    const [list, tail] = splitAtOptions(trimmedPart(line, parenthesis), OPTION_KEYS.YIELD.line);
    const fields = parseFields(tail.span, diagnostics);
    expectNoWords(fields.words, diagnostics);
    const of =
      new SectionOptions(fields, OPTION_KEYS.YIELD.line, diagnostics).word("OF") ?? head.word("OF");
    if (of && basis !== "mass") {
      diagnostics.report("ignored-text", "OF has an effect only with BASIS=mass", of.span);
    }
    const reaction = draft.resolveReaction(".YIELD", label);
    const terms = readTerms(list, context) ?? [];
    if (!reaction) continue;
    const parentMass =
      basis === "mass"
        ? findParentMass(reaction, of, label, context)
        : basis === "ug/m3/ppm" && 1 / MICROMOLES_IN_PPM;
    const added = terms.flatMap((term) => {
      const species = draft.resolveSpecies(term.word);
      if (!species) return [];
      return [
        {
          name: term.name,
          yield: parentMass
            ? (term.yield * parentMass) / (requireMolarMass(species, term.word, context) ?? 1)
            : term.yield,
        },
      ];
    });
    draft.replace({ ...reaction, products: mergeProducts([...reaction.products, ...added]) });
  }
}

/** The mass that one mole of the reaction consumes of the reactant that a mass yield refers to. */
function findParentMass(
  reaction: Reaction,
  of: Word | undefined,
  label: Word,
  context: SectionContext,
): number | undefined {
  const candidates = of
    ? reaction.reactants.filter((name) => name === of.text)
    : organicReactants(reaction, context).map(({ name }) => name);
  if (new Set(candidates).size !== 1) {
    const message = of
      ? `${of.text} is not a reactant of ${label.text}`
      : `${label.text} has no single organic reactant for a mass yield to refer to`;
    const hint = `write OF= and one of ${listNames([...new Set(reaction.reactants)])}`;
    context.diagnostics.report("invalid-edit", message, (of ?? label).span, { hint });
    return undefined;
  }
  const mass = requireMolarMass(context.draft.species.get(candidates[0])!, label, context);
  return mass && mass * reaction.reactants.filter((name) => name === candidates[0]).length;
}
