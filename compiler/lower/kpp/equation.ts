import type { KppEquationSyntax, KppTermSyntax } from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { LIMITS } from "../../../io/limits.js";
import { joinSpans } from "../../../io/source.js";
import { mergeProducts, type Product, type Reaction } from "../../ir/mechanism.js";
import { isPlaceholder, type KppSpeciesTable } from "./species.js";

/** The two sides of a KPP equation. */
export function lowerSides(
  equation: KppEquationSyntax,
  table: KppSpeciesTable,
  diagnostics: Diagnostics,
): Pick<Reaction, "reactants" | "products" | "photolytic"> {
  const resolve = (terms: readonly KppTermSyntax[]): Product[] =>
    terms.flatMap((term) => {
      if (isPlaceholder(term.name.text) || isMisread(term, table, diagnostics)) return [];
      const species = table.resolve(term.name);
      return species ? [{ name: species.name, yield: term.coefficient }] : [];
    });

  const reactants: string[] = [];
  const products = resolve(equation.products);
  for (const { name, yield: count } of mergeProducts(resolve(equation.reactants))) {
    if (count < 0 || count + reactants.length > LIMITS.order) {
      const message = `a reaction cannot have ${count} ${name} among its reactants`;
      diagnostics.report("invalid-value", message, equation.span);
      continue;
    }
    const power = Math.trunc(count);
    reactants.push(...Array<string>(power).fill(name));
    if (power === count) continue;
    const message = `as in KPP, ${count} ${name} is consumed, but the rate takes it to the power ${power}`;
    diagnostics.report("fractional-reactant", message, equation.span);
    products.push({ name, yield: power - count });
  }
  const photolytic = equation.reactants.some(({ name }) => name.text.toUpperCase() === "HV");
  return { reactants, products: mergeProducts(products), photolytic };
}

/** Catches 2D2O, which reads as 2·10² of O although D2O is a species. */
function isMisread(
  { written, name }: KppTermSyntax,
  table: KppSpeciesTable,
  diagnostics: Diagnostics,
): boolean {
  const split = written?.span.end === name.span.start && /^(.*)([DE]\d+)$/i.exec(written.text);
  if (!split || !table.find(split[2] + name.text)) return false;
  const other = `${split[1]} ${split[2]}${name.text}`;
  const message = `this could be ${other} or ${written.text} ${name.text}`;
  diagnostics.report("ambiguous-number", message, joinSpans(written.span, name.span), {
    hint: "put a blank after the coefficient",
  });
  return true;
}
