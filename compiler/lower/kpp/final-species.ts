// The species that a KPP model ends up with, and their starting amounts.
import type { Diagnostics } from "../../../io/diagnostic.js";
import { countOf, listNames } from "../../../io/suggest.js";
import type { Amount, StoredRun } from "../../../runtime/model.js";
import type { Leaf } from "../../ir/expression.js";
import type { Reaction, Species } from "../../ir/mechanism.js";
import { amountInAir, isAirGas } from "../air-and-light.js";
import { MIN_PLAUSIBLE_AIR } from "./air-density.js";
import type { KppHost } from "./host.js";
import type { KppModel } from "./model.js";
import { isPlaceholder } from "./species.js";

/** `leaves` are those that the rates reach. */
export function finishSpecies(
  { table, initial, diagnostics }: KppModel,
  { gases, concentrations }: KppHost,
  reactions: readonly Reaction[],
  leaves: readonly Leaf[],
  run: StoredRun,
): Species[] {
  const reactants = new Set(reactions.flatMap((reaction) => reaction.reactants));
  const used = new Set([
    ...reactants,
    ...reactions.flatMap(({ products }) => products.map(({ name }) => name)),
    ...leaves.filter((leaf) => leaf.kind === "concentration").map(({ name }) => name),
  ]);
  const isImplicit = (name: string): boolean =>
    table.isAddedForRates(name) || concentrations.prescribed.has(name);
  reportUnused(
    table.all.filter(({ name }) => !used.has(name) && !isImplicit(name) && !isPlaceholder(name)),
    diagnostics,
  );
  return table.all
    .filter(({ name }) => used.has(name))
    .map((species) => {
      const { name, span } = species;
      const stated = (gases.amounts.has(name) ? gases : initial).amounts.get(name);
      const amount = species.constant ? constantAmount(species, stated, run) : stated;
      const isLeftAtZero = amount
        ? amount.value === 0 && initial.hasDefault(name)
        : run.end !== undefined;
      if (isLeftAtZero && isAirGas(name) && reactants.has(name) && !species.isAssumedAir) {
        const message = `${name} reacts, but has no value of its own, so as in KPP it starts at 0`;
        diagnostics.report("doubtful-name", message, span, {
          hint: `give ${name} a value under #INITVALUES`,
        });
      }
      return { ...species, initial: amount };
    });
}

function constantAmount(
  { name, isAssumedAir }: Species,
  stated: Amount | undefined,
  { end, air }: StoredRun,
): Amount | undefined {
  // In a model with a run of its own, KPP leaves a fixed O2 or N2 with no value at 0.
  const isAir = isAssumedAir || end === undefined || name.toUpperCase() === "M";
  if (!stated) return isAir ? amountInAir(name) : undefined;
  // In ppm, a constant species such as O2 then follows the air density of a scenario.
  const followsAir = air && air >= MIN_PLAUSIBLE_AIR && stated.unit === "molec/cm3";
  return followsAir ? { value: stated.value / air, unit: "mol/mol" } : stated;
}

/** As in KPP, a species in no reaction is no part of the model. */
function reportUnused(unused: readonly Species[], diagnostics: Diagnostics): void {
  // After an error, the reaction that uses a species may be the one that could not be read.
  if (unused.length === 0 || diagnostics.errorCount > 0) return;
  const count = countOf(unused.length, "species", "species");
  const message = `${count} in no reaction, and so left out: ${listNames(unused.map(({ name }) => name))}`;
  diagnostics.report("unused-species", message, unused[0].span);
}
