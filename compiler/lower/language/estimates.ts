// The lines of .CONDENSE that take a volatility from a SMILES.
import type { Span, Word } from "../../../io/source.js";
import { countOf, listNames } from "../../../io/suggest.js";
import { molarMassOf } from "../../ir/elements.js";
import type { Species } from "../../ir/mechanism.js";
import {
  estimatedVolatility,
  isOrganicVariable,
  structuresOfSpecies,
} from "../../volatility/estimate.js";
import type { MolecularStructure } from "../../volatility/groups.js";
import type { SectionContext } from "./context.js";

/** With the formula and the molar mass of its SMILES, where it has none of its own. */
function described(species: Species, { formula }: MolecularStructure): Species {
  if (!formula) return species;
  return {
    ...species,
    composition: species.composition ?? { atoms: formula, complete: true },
    molarMass: species.molarMass ?? molarMassOf(formula),
  };
}

export function massesFromSmiles(names: readonly string[], { draft }: SectionContext): void {
  const lacking = names
    .map((name) => draft.species.get(name)!)
    .filter(({ molarMass }) => molarMass === undefined);
  structuresOfSpecies(lacking).forEach((structure, index) =>
    draft.species.set(lacking[index].name, described(lacking[index], structure)),
  );
}

/** Gives each species that the method covers its volatility. The result has the others' reasons. */
function estimate(
  species: readonly Species[],
  span: Span,
  { draft, diagnostics }: SectionContext,
): (string | undefined)[] {
  const conflicting: string[] = [];
  const reasons = structuresOfSpecies(species).map((structure, index) => {
    if (!structure.groups) return structure.reason;
    const whole = described(species[index], structure);
    const volatility = estimatedVolatility(structure.groups, whole.molarMass!);
    draft.species.set(whole.name, { ...whole, volatility });
    const { atoms } = whole.composition!;
    if ([...atoms].some(([element, count]) => count !== (structure.formula!.get(element) ?? 0)))
      conflicting.push(whole.name);
    return undefined;
  });
  if (conflicting.length > 0) {
    const message = `the SMILES, which gives the vapour pressure, has other atoms than the formula in ${listNames(conflicting)}`;
    diagnostics.report("doubtful-data", message, span);
  }
  return reasons;
}

/** A species that is named must be covered. */
export function estimateNamed(names: readonly Word[], context: SectionContext): void {
  if (names.length === 0) return;
  const species = names.map(({ text }) => context.draft.species.get(text)!);
  estimate(species, names[0].span, context).forEach((reason, index) => {
    if (!reason) return;
    const { text, span } = names[index];
    const message = `SIMPOL.1 cannot estimate the vapour pressure of ${text}: ${reason}`;
    context.diagnostics.report("missing-property", message, span, {
      hint: "give KOM, CSTAR or PVAP",
    });
  });
}

/** Takes the organic species for which a rule `holds` and that do not condense yet. */
export function estimateChosen(
  holds: (species: Species) => boolean,
  span: Span,
  context: SectionContext,
): void {
  const { draft, diagnostics } = context;
  const chosen = [...draft.species.values()].filter(
    (species) => isOrganicVariable(species) && !species.volatility && holds(species),
  );
  const reasons = estimate(chosen, span, context);
  // Nobody expects radicals to condense, or what turns out to be inorganic.
  const unexpected = new Set(reasons.filter((each) => each && !/^(radical|no carbon)$/.test(each)));
  for (const reason of unexpected) {
    const names = chosen.filter((_, index) => reasons[index] === reason).map(({ name }) => name);
    const message = `SIMPOL.1 leaves ${countOf(names.length, "species", "species")} in the gas (${reason}): ${listNames(names)}`;
    const hint =
      reason === "no SMILES"
        ? "give SMILES= under .SPECIES, or the MCM's species table as .SPECIES FILE="
        : "`mechc volatility` lists them all";
    diagnostics.report("left-out", message, span, { hint });
  }
  if (unexpected.size === 0 && !reasons.includes(undefined))
    diagnostics.report("ignored-text", "this rule finds no species to estimate", span);
}
