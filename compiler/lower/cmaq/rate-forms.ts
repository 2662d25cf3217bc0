import type { RateSyntax, CmaqTermSyntax } from "../../../grammar/cmaq/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { BOLTZMANN, STANDARD_PRESSURE } from "../../../runtime/model.js";
import {
  AIR,
  apply,
  number,
  ONE,
  product,
  spanned,
  sum,
  TEMPERATURE,
  type Expression,
} from "../../ir/expression.js";
import { arrhenius } from "../../ir/laws.js";
import { PLACEHOLDER } from "../expression.js";

/** P = M k T, in atmospheres. */
export const PRESSURE = product(number((1e6 * BOLTZMANN) / STANDARD_PRESSURE), AIR, TEMPERATURE);

/** Scales the `%H` rates: 1 by day over open sea, where CMAQ applies them, and otherwise 0. */
export const MARINE: Expression = { kind: "input", name: "MARINE", unit: "", fallback: 0 };

/** The cap, per second, that CMAQ 5.3's HALOGEN_FALLOFF has built in. Files give their own since 5.4. */
const MAX_MARINE_RATE = 2.675e-6;

export function lowerTerm({ a, b = 0, c = 0, span }: CmaqTermSyntax): Expression {
  return spanned(arrhenius(number(a), number(c), number(b)), span);
}

interface CmaqRateForm {
  readonly usage: string;
  /** The suffixes that each term may have. */
  readonly suffixes: readonly string[];
  readonly required: number;
  /** The warning for a rate that has only the required terms. */
  readonly assumes?: { readonly message: string; readonly hint: string };
  build(terms: readonly CmaqTermSyntax[], air: Expression): Expression;
}

/** A exp(-C P) */
const marineTerm = ({ a, c = 0 }: CmaqTermSyntax): Expression =>
  product(number(a), apply("exp", product(number(0 - c), PRESSURE)));

/** By the marker before the `#`. */
export const RATE_FORMS = new Map<string, CmaqRateForm>(
  Object.entries<CmaqRateForm>({
    "": {
      usage: "# A^B@C, or for falloff # k0 & kinf & F & n",
      suffixes: ["^@", "^@", "", ""],
      required: 1,
      build: (terms, air) => {
        if (terms.length === 1) return lowerTerm(terms[0]);
        const f = number(terms.at(2)?.a ?? 0.6);
        const width = number(terms.at(3)?.a ?? 1);
        return apply("falloff", lowerTerm(terms[0]), lowerTerm(terms[1]), f, width, air);
      },
    },
    "%1": {
      usage: "%1 # A",
      suffixes: [""],
      required: 1,
      build: ([{ a }]) => product(number(a), sum([ONE, product(number(0.6), PRESSURE)])),
    },
    "%2": {
      usage: "%2 # A0@C0 & A2@C2 & A3@C3",
      suffixes: ["@", "@", "@"],
      required: 3,
      build: (terms, air) => apply("saturating", ...terms.map(lowerTerm), air),
    },
    "%3": {
      usage: "%3 # A1^B1@C1 & A2^B2@C2, with an optional & A3@C3",
      suffixes: ["^@", "^@", "@"],
      required: 2,
      build: (terms, air) => {
        const [k1, k2, ...k3] = terms.map(lowerTerm);
        return sum([apply("linearInAir", k1, k2, air), ...k3]);
      },
    },
    "%H": {
      usage: "%H # A0@C0 & A1@C1, with an optional & cap",
      suffixes: ["@", "@", ""],
      required: 2,
      assumes: {
        message: `this rate has no cap, so that of CMAQ 5.3 is used: ${MAX_MARINE_RATE.toExponential()}`,
        hint: "for that of CMAQ 5.1 and 5.2, add & 2.4e-6",
      },
      build: (terms) => {
        const k = sum(terms.slice(0, 2).map(marineTerm));
        return product(apply("min", number(terms.at(2)?.a ?? MAX_MARINE_RATE), k), MARINE);
      },
    },
  }),
);

/** A rate given by numbers alone. `air` is M in the file's units. */
export function lowerForm(
  { marker, terms, span }: Extract<RateSyntax, { kind: "terms" }>,
  air: Expression,
  diagnostics: Diagnostics,
): Expression {
  const form = RATE_FORMS.get(marker?.text.replace(/\s/g, "").toUpperCase() ?? "");
  if (!form) {
    diagnostics.report("invalid-rate", `there is no rate form ${marker!.text}`, marker!.span, {
      hint: "the forms are %1, %2, %3, %4 and %H",
    });
    return PLACEHOLDER;
  }
  const misfit = terms.find(({ b, c }, index) => {
    const allowed = form.suffixes.at(index);
    return allowed === undefined || (b && !allowed.includes("^")) || (c && !allowed.includes("@"));
  });
  if (!misfit && terms.length >= form.required) {
    if (form.assumes && terms.length === form.required)
      diagnostics.report("built-in-value", form.assumes.message, span, { hint: form.assumes.hint });
    return form.build(terms, air);
  }
  diagnostics.report("wrong-arguments", `expected ${form.usage}`, misfit?.span ?? span);
  return PLACEHOLDER;
}
