import type { ConditionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import { didYouMean } from "../../../io/suggest.js";
import type { Mechanism, Species } from "../../ir/mechanism.js";
import type { ChannelMerger } from "../../transform/channels.js";
import { COUNTED_ELEMENTS } from "./species.js";

type SpeciesProperty = (species: Species) => string | number | undefined;

const PARTNERS = { KOH: /^(OH|HO)\.?$/i, KO3: /^O3$/i, KNO3: /^NO3\.?$/i };

/** What a WHERE rule can ask of a species, by upper-case key. */
export function collectProperties(
  mechanism: Mechanism,
  merger: ChannelMerger,
): Map<string, SpeciesProperty> {
  const properties = new Map<string, SpeciesProperty>();
  for (const { attributes } of mechanism.species) {
    for (const key of attributes?.keys() ?? [])
      properties.set(key, (species) => species.attributes?.get(key));
  }
  const count = (element: string, { composition }: Species): number | undefined =>
    composition?.atoms.get(element) ?? (composition?.complete ? 0 : undefined);
  for (const [key, element] of COUNTED_ELEMENTS)
    properties.set(key, (species) => count(element, species));
  properties.set("MW", ({ molarMass }) => molarMass);
  // Rings and double bonds: 0 for an alkane, 1 for an alkene, 4 for a benzene ring.
  properties.set("DBE", (species) => {
    const [c, n, ...monovalent] = ["C", "N", "H", "F", "Cl", "Br", "I"].map(
      (element) => count(element, species) ?? NaN,
    );
    const equivalents = 1 + c + (n - monovalent.reduce((a, b) => a + b)) / 2;
    return Number.isNaN(equivalents) ? undefined : equivalents;
  });
  for (const [key, pattern] of Object.entries(PARTNERS)) {
    const totals = new Map<string, number>();
    for (const reaction of mechanism.reactions) {
      const [name, ...others] = reaction.reactants.filter((each) => !pattern.test(each));
      if (reaction.reactants.length !== 2 || !name || others.length > 0) continue;
      totals.set(name, (totals.get(name) ?? 0) + (merger.k(reaction) ?? NaN));
    }
    const stated = properties.get(key);
    properties.set(key, (species) => stated?.(species) ?? totals.get(species.name) ?? 0);
  }
  return properties;
}

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** A comparison is false for a species that lacks the property. Text is compared in any case. */
export function compileCondition(
  syntax: ConditionSyntax,
  properties: ReadonlyMap<string, SpeciesProperty>,
  diagnostics: Diagnostics,
): (species: Species) => boolean {
  if (syntax.kind !== "compare") {
    const operands = syntax.operands.map((each) => compileCondition(each, properties, diagnostics));
    if (syntax.kind === "or") return (species) => operands.some((holds) => holds(species));
    return (species) => operands.every((holds) => holds(species)) === (syntax.kind === "and");
  }
  const { key, operator, value } = syntax;
  const property = properties.get(key.text.toUpperCase());
  const wanted = parseNumber(value.text);
  if (!property) {
    diagnostics.report("unknown-name", `no species has the attribute ${key.text}`, key.span, {
      hint: didYouMean(key.text, properties.keys()),
    });
  } else if (operator in COMPARISONS && wanted === undefined) {
    diagnostics.report("syntax", `expected a number after ${operator}`, value.span);
  }
  return (species) => {
    const actual = property?.(species);
    if (actual === undefined) return false;
    const numeric = typeof actual === "number" ? actual : parseNumber(actual);
    if (operator in COMPARISONS) return COMPARISONS[operator](numeric ?? NaN, wanted ?? NaN);
    const isEqual =
      wanted !== undefined
        ? numeric === wanted
        : String(actual).toLowerCase() === value.text.toLowerCase();
    return isEqual === (operator === "=");
  };
}
