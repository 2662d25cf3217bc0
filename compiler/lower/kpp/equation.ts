import type { KppEquationSyntax, KppTermSyntax } from "../../../grammar/kpp/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { LIMITS } from "../../../io/limits.js";
import { joinSpans, type Word } from "../../../io/source.js";
import { mergeProducts, type Product, type Reaction } from "../../ir/mechanism.js";
import { isLightName } from "../air-and-light.js";
import { isPlaceholder, type KppSpeciesTable } from "./species.js";

/** The two sides of a KPP equation. */
export function lowerEquation(
  equation: KppEquationSyntax,
  table: KppSpeciesTable,
  diagnostics: Diagnostics,
): Pick<Reaction, "reactants" | "products" | "photolytic"> {
  const resolve = (terms: readonly KppTermSyntax[]): Product[] =>
    terms.flatMap((term) => {
      if (isPlaceholder(term.name.text) || reportAmbiguousExponent(term, table, diagnostics))
        return [];
      if (term.written) checkExponent(term.written, "this coefficient", diagnostics);
      const species = table.resolve(term.name);
      return species ? [{ name: species.name, yield: term.coefficient }] : [];
    });

  checkPlaceholders(equation, diagnostics);
  const reactants: string[] = [];
  // KPP's #FLUX adds the product RR, so KPP passes over that name.
  const isCounted = ({ name }: KppTermSyntax): boolean =>
    !/^RR$/i.test(name.text) || table.find("RR") !== undefined;
  const products = resolve(equation.products.filter(isCounted));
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
  const photolytic = equation.reactants.some(({ name }) => isLightName(name.text));
  return { reactants, products: mergeProducts(products), photolytic };
}

/** A species that is named PROD or hv by mistake would drop out of its reactions. */
function checkPlaceholders(
  { reactants, products }: KppEquationSyntax,
  diagnostics: Diagnostics,
): void {
  const light = products.find(({ name }) => isLightName(name.text));
  if (light && !reactants.some(({ name }) => isLightName(name.text))) {
    const { text, span } = light.name;
    diagnostics.report(
      "ignored-text",
      `${text} is light and no species, so nothing is made of it`,
      span,
    );
  }
  const filler = reactants.find(({ name }) => /^PROD$/i.test(name.text));
  if (filler && reactants.some(({ name }) => !isPlaceholder(name.text))) {
    const { text, span } = filler.name;
    diagnostics.report(
      "ignored-text",
      `${text} is KPP's word for an empty side, and no reactant`,
      span,
      {
        hint: "if it is a species, give it another name",
      },
    );
  }
}

/** KPP reads coefficients and CFACTOR with C's atof, which stops at a D. */
export function checkExponent({ text, span }: Word, what: string, diagnostics: Diagnostics): void {
  const [, mantissa, exponent] = /^([\d.]+)D([+-]?\d+)$/i.exec(text) ?? [];
  if (!mantissa || Number(exponent) === 0) return;
  const message = `KPP drops the D exponent of ${what} and reads ${mantissa}; mechc reads ${text}`;
  diagnostics.report("kpp-differs", message, span, {
    hint: `write ${mantissa}E${exponent}, which both read alike`,
  });
}

/** Catches 2D2O, which reads as 2·10² of O although D2O is a species. */
function reportAmbiguousExponent(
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
