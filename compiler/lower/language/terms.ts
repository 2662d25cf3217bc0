// Sums of names with weights, such as #2 HO2 + NO2, in any section.
import { parseProducts } from "../../../grammar/rxn/equation.js";
import type { ProductSyntax } from "../../../grammar/rxn/syntax.js";
import type { Word } from "../../../io/source.js";
import type { Product } from "../../ir/mechanism.js";
import type { SectionContext } from "./context.js";

/** A product, with the place where it is written. */
export interface WrittenTerm extends Product {
  readonly word: Word;
}

/** Multiplies out groups and stacked yields. */
export function expandProducts(
  products: readonly ProductSyntax[],
  context: SectionContext,
  outer = 1,
): WrittenTerm[] {
  return products.flatMap((each) => {
    const total = each.yields.reduce(
      (value, word) => value * context.coefficients.evaluateField(word),
      outer,
    );
    return "group" in each
      ? expandProducts(each.group, context, total)
      : [{ word: each.species, name: each.species.text, yield: total }];
  });
}

/** Parses `#2 A + B`; undefined after an error. */
export function readTerms({ span }: Word, context: SectionContext): WrittenTerm[] | undefined {
  const products = parseProducts(span, context.diagnostics);
  return products && expandProducts(products, context);
}
