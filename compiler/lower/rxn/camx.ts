// The directives of Russell's (2003, Table B2) PREP for CAMx, and Carter's lists of species. The
// thesis gives no syntax for the arguments: they are taken from the dot line and the lines below it.
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { reachedByRates, type Mechanism } from "../../ir/mechanism.js";
import { withAttribute } from "../../ir/roles.js";
import { removeSpecies } from "../../transform/edit.js";
import type { SectionContext } from "../language/context.js";
import { rename } from "../language/edits.js";
import { listedWords, readPairs, sectionsNamed } from "../language/fields.js";
import { readNumber } from "./numbers.js";

export const CAMX_DIRECTIVES = ["DELETE", "BLD", "REPLACE", "VALUE", "TUV", "PIG"];

/** `.CAMX VALUE` sets coefficients, which hold everywhere. */
export function readCamxValues(context: SectionContext): void {
  for (const section of sectionsNamed(context.statements, "CAMX")) {
    const [kind, ...words] = listedWords(section, context.diagnostics);
    if (kind?.text.toUpperCase() !== "VALUE") continue;
    for (const [name, value] of readPairs(words, "a name and a value", context)) {
      context.coefficients.numbers.set(name.text, readNumber(value, context.diagnostics));
    }
  }
}

function findProductOnlySpecies(mechanism: Mechanism): Set<string> {
  const names = new Set(
    mechanism.species.filter(({ constant }) => !constant).map(({ name }) => name),
  );
  for (const { reactants } of mechanism.reactions) for (const name of reactants) names.delete(name);
  for (const leaf of reachedByRates(mechanism).leaves)
    if (leaf.kind === "concentration") names.delete(leaf.name);
  return names;
}

/** The other directives act on the finished mechanism, wherever they stand. */
export function lowerCamx(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const [first, ...words] = listedWords(section, diagnostics);
  const kind = first?.text.toUpperCase() ?? "";
  const setting = words.map(({ text }) => text.toUpperCase()).join(" ");
  if (!CAMX_DIRECTIVES.includes(kind) || (kind === "BLD" && !/^(KEEP|DELETE)$/.test(setting))) {
    const message = "expected .CAMX DELETE, BLD KEEP, BLD DELETE, REPLACE, VALUE, TUV or PIG";
    return diagnostics.report("unknown-directive", message, section.head.span, {
      hint: CAMX_DIRECTIVES.includes(kind) ? undefined : didYouMean(kind, CAMX_DIRECTIVES),
    });
  }
  context.atEnd.push(() => {
    if (kind === "DELETE") deleteProducts(words, context);
    if (kind === "REPLACE") rename(words, context);
    if (kind === "BLD" && setting === "DELETE") {
      const declared = new Set(
        context.statements.flatMap((each) => (each.kind === "species" ? each.name.text : [])),
      );
      draft.transform((mechanism) =>
        removeSpecies(
          mechanism,
          new Set([...findProductOnlySpecies(mechanism)].filter((name) => !declared.has(name))),
        ),
      );
    }
    if (kind === "TUV" || kind === "PIG") {
      const message = `.CAMX ${kind} lists reactions for CAMx itself, and has no effect here`;
      diagnostics.report("ignored-text", message, section.head.span);
    }
  });
}

function deleteProducts(words: Word[], { draft, diagnostics }: SectionContext): void {
  const deletable = findProductOnlySpecies(draft.mechanism);
  for (const word of words) {
    if (!draft.resolveSpecies(word) || deletable.has(word.text)) continue;
    diagnostics.report(
      "invalid-edit",
      `${word.text} is not only a product, so it cannot be deleted`,
      word.span,
    );
  }
  draft.transform((mechanism) =>
    removeSpecies(
      mechanism,
      new Set(words.map(({ text }) => text).filter((name) => deletable.has(name))),
    ),
  );
}

/** .NODIL, .DEP, .EMI and `.GROUP name` become attributes of the species that they list. */
export function lowerSpeciesList(
  section: SectionSyntax,
  { draft, diagnostics, atEnd }: SectionContext,
): void {
  const words = listedWords(section, diagnostics);
  const value = section.name === "GROUP" ? (words.shift()?.text ?? "") : "yes";
  atEnd.push(() => {
    for (const word of words) {
      const species = draft.resolveSpecies(word);
      if (species) draft.species.set(species.name, withAttribute(species, section.name, value));
    }
  });
}
