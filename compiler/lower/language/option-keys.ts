import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";

/** The KEY=value options of each section that has any: on its dot line, and on the lines below. */
export const OPTION_KEYS = {
  SPECIES: { head: ["FILE"], line: ["MW"] },
  INPUT: { line: ["UNIT", "DEFAULT"] },
  PHOTOLYSIS: { head: ["TABLE"], line: ["L", "M", "N"] },
  REQUIRE: { head: ["BASE"] },
  EDIT: { line: ["FACTOR", "RATE", "PRODUCTS"] },
  SCALE: { line: ["FACTOR", "YIELD", "PF"] },
  MIXTURE: { head: ["BASIS", "FILE"] },
  LUMP: { head: ["MIXTURE", "WEIGHT", "FIT", "TEMP"] },
  CONDENSE: {
    head: ["TREF", "DH", "FILE", "FACTOR"],
    line: ["KOM", "CSTAR", "PVAP", "PHASE", "TREF", "DH", "TEXP", "MW", "SMILES"],
  },
  YIELD: { head: ["BASIS", "OF"], line: ["OF"] },
  SURFACE: { line: ["DIAMETER", "DENSITY", "MASS", "OF"] },
  UPTAKE: { head: ["ON"], line: ["ON", "GAMMA", "DIFFUSIVITY", "MW"] },
} as const satisfies Partial<
  Record<SectionSyntax["name"], Partial<Record<"head" | "line", readonly string[]>>>
>;
