import {
  absorbs,
  PHASE_INPUTS,
  type Amount,
  type InputInfo,
  type PhotolysisInfo,
} from "../../runtime/model.js";
import { DEPENDS_ON, dependenceIn } from "../ir/dependence.js";
import { netChanges, reachedByRates, type Mechanism, type Species } from "../ir/mechanism.js";
import { isCounter } from "../ir/roles.js";

/** What a model integrates and what it must be given, each list in the order of its slots. */
export interface Variables {
  /** The species under error control, then the passive ones. */
  readonly species: readonly Species[];
  readonly controlled: number;
  readonly constants: readonly Species[];
  readonly photolysis: readonly PhotolysisInfo[];
  readonly inputs: readonly InputInfo[];
  readonly usesTime: boolean;
  /** Whether a rate depends on a condensable species, and so on all of them. */
  readonly partitions: boolean;
}

const NONE: Amount = { value: 0, unit: "molec/cm3" };

export function variablesOf(mechanism: Mechanism): Variables {
  const { leaves } = reachedByRates(mechanism);
  const namesOf = (kind: string): string[] => [
    ...new Set(leaves.flatMap((leaf) => (leaf.kind === kind && "name" in leaf ? leaf.name : []))),
  ];
  const inputs = new Map<string, InputInfo>();
  const photolysis = new Map<string, PhotolysisInfo>();
  for (const leaf of leaves) {
    if (leaf.kind === "input") {
      inputs.set(leaf.name, { name: leaf.name, unit: leaf.unit, fallback: leaf.fallback });
    } else if (leaf.kind === "photolysis") {
      photolysis.set(leaf.name, {
        name: leaf.name,
        fit: photolysis.get(leaf.name)?.fit ?? leaf.fit,
        table: photolysis.get(leaf.name)?.table ?? leaf.table,
      });
    }
  }
  const variable = mechanism.species.filter(({ constant }) => !constant);
  const reactants = mechanism.reactions.flatMap((reaction) => reaction.reactants);
  const used = new Set([...reactants, ...namesOf("concentration")]);
  const condensable = variable.filter(absorbs);
  const partitions = condensable.some(({ name }) => used.has(name));
  if (partitions) for (const { name } of condensable) used.add(name);
  if (condensable.length > 0) for (const input of PHASE_INPUTS) inputs.set(input.name, input);
  const controlled = controlledNames(mechanism, variable, used);
  const first = variable.filter(({ name }) => controlled.has(name));
  return {
    species: [...first, ...variable.filter(({ name }) => !controlled.has(name))],
    controlled: first.length,
    // A constant that no rate uses needs no value from the user.
    constants: mechanism.species
      .filter(({ constant }) => constant)
      .map((each) => (each.initial || used.has(each.name) ? each : { ...each, initial: NONE })),
    photolysis: [...photolysis.values()],
    inputs: [...inputs.values()],
    partitions,
    usesTime: namesOf("condition").includes("time"),
  };
}

/**
 * The species under error control: those that some rate depends on. The others are
 * integrals of rates, and as accurate as the species that those rates change. The products of a source
 * that varies in time and changes no such species are controlled too, or nothing would limit its error.
 */
function controlledNames(
  mechanism: Mechanism,
  variable: Species[],
  used: Set<string>,
): Set<string> {
  const reacting = new Set(variable.map(({ name }) => name).filter((name) => used.has(name)));
  const dependence = dependenceIn(mechanism);
  const unwatched = mechanism.reactions.flatMap((reaction) => {
    if (dependence(reaction.rate) < DEPENDS_ON.forcing) return [];
    const changed = netChanges(reaction).map(({ name }) => name);
    return changed.some((name) => reacting.has(name)) ? [] : changed;
  });
  const counters = new Set(variable.filter(isCounter).map(({ name }) => name));
  return new Set([...reacting, ...unwatched.filter((name) => !counters.has(name))]);
}
