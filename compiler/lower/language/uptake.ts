// .SURFACE and .UPTAKE
import { parseExpression } from "../../../grammar/rxn/expression.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { absorbs, GAS_CONSTANT, micrograms } from "../../../runtime/model.js";
import { evaluateConstant } from "../../ir/evaluate.js";
import {
  apply,
  concentration,
  number,
  ONE,
  product,
  quotient,
  spanned,
  sum,
  TEMPERATURE,
  type Expression,
} from "../../ir/expression.js";
import { mergeProducts } from "../../ir/mechanism.js";
import type { SectionContext } from "./context.js";
import { headOptions, splitAtOptions, splitDefinition } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";
import { requireMolarMass } from "./species.js";
import { readTerms } from "./terms.js";

/** KEY=value options whose values may be expressions, and so reach to the next key. */
class ExpressionOptions {
  /** What stands before the first key. */
  readonly head: Word;
  private readonly values = new Map<string, Word>();

  constructor(
    line: Word,
    keys: readonly string[],
    private readonly context: SectionContext,
  ) {
    let rest: Word;
    [this.head, rest] = splitAtOptions(line, keys);
    while (rest.text !== "") {
      const sign = rest.text.indexOf("=");
      const key = trimmedPart(rest, 0, sign);
      if (this.values.has(key.text.toUpperCase()))
        context.diagnostics.report("redeclared", `${key.text} is given twice`, key.span);
      const [value, others] = splitAtOptions(trimmedPart(rest, sign + 1), keys);
      this.values.set(key.text.toUpperCase(), value);
      rest = others;
    }
  }

  word(key: string): Word | undefined {
    return this.values.get(key);
  }

  /** `fault` gives the rule that a constant value breaks. After a syntax error the result is 1. */
  expression(key: string, fault: (value: number) => string | false): Expression | undefined {
    const { coefficients, diagnostics } = this.context;
    const word = this.values.get(key);
    const syntax = word && parseExpression(word.span, diagnostics);
    if (!syntax) return word && ONE;
    const expression = coefficients.expression(syntax);
    const constant = evaluateConstant(expression);
    const broken = constant !== undefined && fault(constant);
    if (broken) diagnostics.report("invalid-value", `${key} ${broken}`, syntax.span);
    return expression;
  }
}

const within =
  (least: number, most: number, unit: string) =>
  (value: number): string | false =>
    !(value >= least && value <= most) &&
    `is in ${unit}, and must lie between ${least} and ${most}`;

const notNegative = (value: number): string | false => value < 0 && "cannot be negative";
const positive = (value: number): string | false => !(value > 0) && "must be positive";

/** Spheres of one size: A = 6 m / (ρ d). With no mass, the area stays an input. */
export function lowerSurfaces(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics, surfaces } = context;
  headOptions(section, [], diagnostics);
  for (const line of section.lines) {
    const options = new ExpressionOptions(line, OPTION_KEYS.SURFACE.line, context);
    const { head: name } = options;
    const diameter = options.expression("DIAMETER", within(0.001, 100, "µm"));
    const density = options.expression("DENSITY", within(0.01, 25, "g/cm3"));
    const of = options.word("OF");
    const stated = options.expression("MASS", notNegative);
    if (!/^\S+$/.test(name.text) || !diameter || (of && stated) || !density !== !(of ?? stated)) {
      const message = "expected a line such as smoke DIAMETER=0.25 DENSITY=1.5 OF=SMOKE";
      const hint = "DENSITY goes with one of OF and MASS";
      diagnostics.report("syntax", message, line.span, { hint });
      continue;
    }
    if (surfaces.has(name.text))
      diagnostics.report("redeclared", `there is a surface ${name.text} already`, name.span);
    const species = of && draft.resolveSpecies(of);
    context.atEnd.push(() => {
      if (!of || !absorbs(draft.species.get(of.text) ?? {})) return;
      const message = `${of.text} is in the organic phase, and a rate would see only its gas`;
      diagnostics.report("invalid-edit", message, of.span, {
        hint: "a surface needs PHASE=inorganic",
      });
    });
    const mass = species
      ? product(
          number(micrograms(requireMolarMass(species, of, context) ?? 1)),
          concentration(species.name),
        )
      : stated;
    // 1 µg m⁻³ is 1e-12 g cm⁻³, and 1 µm is 1e-4 cm.
    const area = mass && quotient(product(number(6e-8), mass), product(density!, diameter));
    surfaces.set(name.text, {
      radius: product(number(0.5e-4), diameter),
      area: area && draft.define(draft.freeName("SURFACE"), spanned(area, line.span), line.span),
    });
  }
}

/**
 * k = γ v A / 4, with the mean speed v = √(8RT / πM). With a diffusivity D and particles of radius r,
 * k = A / (r / D + 4 / γv) (Schwartz 1986).
 */
export function lowerUptake(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const head = headOptions(section, OPTION_KEYS.UPTAKE.head, diagnostics);
  for (const line of section.lines) {
    const labelLength = /^[^\s=()]*\)/.exec(line.text)?.[0].length ?? 0;
    const body = trimmedPart(line, labelLength);
    const options = new ExpressionOptions(body, OPTION_KEYS.UPTAKE.line, context);
    const on = options.word("ON")?.text ?? head.text("ON") ?? "";
    const example = "SO2 = SULF ON=smoke GAMMA=0.01";
    if (!options.word("GAMMA") || !/^\S+$/.test(on)) {
      diagnostics.report("syntax", `expected a line such as ${example}`, line.span);
      continue;
    }
    const parts = splitDefinition(options.head, example, diagnostics);
    const gas = parts && draft.resolveSpecies(parts.name);
    const gamma = options.expression(
      "GAMMA",
      (value) => (value < 0 || value > 1) && "is a probability, so from 0 to 1",
    )!;
    if (!gas) continue;

    const terms = parts.rest.text === "" ? [] : (readTerms(parts.rest, context) ?? []);
    for (const { name, word } of terms) {
      if (!draft.species.has(name))
        draft.species.set(name, { name, constant: false, span: word.span });
    }
    const molarMass =
      options.expression("MW", positive) ?? number(requireMolarMass(gas, parts.name, context) ?? 1);
    // With M in g/mol, the 1e7 makes the speed cm/s.
    const squared = product(number((8e7 * GAS_CONSTANT) / Math.PI), TEMPERATURE);
    const velocity = product(number(0.25), gamma, apply("sqrt", quotient(squared, molarMass)));
    const { area = { kind: "input", name: on, unit: "cm2/cm3" }, radius } =
      context.surfaces.get(on) ?? {};
    const diffusivity = options.expression("DIFFUSIVITY", positive);
    if (diffusivity && !radius) {
      const message = "the diffusion limit needs the size of the particles";
      const hint = `before this, write ${on} DIAMETER=0.25 under .SURFACE`;
      diagnostics.report("missing-property", message, line.span, { hint });
    }
    const resistance =
      diffusivity && radius ? sum([ONE, quotient(product(velocity, radius), diffusivity)]) : ONE;
    draft.add({
      label: labelLength > 1 ? line.text.slice(0, labelLength - 1) : `${gas.name}/${on}`,
      reactants: [gas.name],
      products: mergeProducts(terms),
      rate: spanned(quotient(product(velocity, area), resistance), line.span),
      photolytic: false,
      span: line.span,
    });
  }
}
