import type { CmaqSyntax, CmaqReactionSyntax } from "../../../grammar/cmaq/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { AirAndLight } from "../air-and-light.js";
import { RESERVED_NAMES } from "./species.js";

/**
 * The reactions with species alone on both sides: without light and what ELIMINATE lists, and with
 * the gases of the air in CMAQ's spelling. `namingLight` are those that had hv as a reactant.
 */
export function resolveEquations(
  { reactions: written, eliminated }: CmaqSyntax,
  diagnostics: Diagnostics,
): { reactions: CmaqReactionSyntax[]; namingLight: Set<CmaqReactionSyntax> } {
  const air = new AirAndLight(
    written.map(({ reactants, products, rate }) => ({
      reactants,
      products: products.map(({ name }) => name),
      hasPhotolysisRate: rate.kind === "reference" && rate.to.kind === "photolysis",
    })),
    RESERVED_NAMES,
    diagnostics,
  );
  const dropped = new Set(eliminated.map(({ text }) => text));
  // CHEMMECH also takes h2 and ch4 for the constants, and never eliminates a constant reactant.
  const respelt = ({ text, span }: Word): Word => ({
    text: /^(h2|ch4)$/.test(text) ? text.toUpperCase() : air.speciesName(text),
    span,
  });
  const isDroppedReactant = (word: Word): boolean =>
    dropped.has(word.text) && !RESERVED_NAMES.includes(respelt(word).text);

  const namingLight = new Set<CmaqReactionSyntax>();
  const reactions = written.map((reaction) => {
    for (const { text, span } of reaction.reactants.filter(isDroppedReactant)) {
      const message = `ELIMINATE lists ${text}, so as in CMAQ the reaction runs without this reactant`;
      diagnostics.report("ignored-text", message, span, { hint: "its order is then one less" });
    }
    const resolved = {
      ...reaction,
      reactants: reaction.reactants
        .filter((word) => !isDroppedReactant(word) && !air.isLight(word.text))
        .map(respelt),
      products: reaction.products
        .filter(({ name }) => !dropped.has(name.text) && !air.isLight(name.text))
        .map((product) => ({ ...product, name: respelt(product.name) })),
    };
    if (reaction.reactants.some(({ text }) => air.isLight(text))) namingLight.add(resolved);
    return resolved;
  });
  return { reactions, namingLight };
}
