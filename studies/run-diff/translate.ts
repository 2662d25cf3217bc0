import type { Comparison, RenamedMechanism } from "../../compiler/diff/comparison.js";
import type { ComparedChannel } from "../../compiler/diff/compared-mechanism.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { ScenarioContext, ModelDescription } from "../../scenario/context.js";
import type { Scenario } from "../../scenario/read.js";
import { isSeries, type Varying } from "../../scenario/schema/shapes.js";

type Models = Record<"a" | "b", ScenarioContext["model"]>;

/** The scenario's value for a name of the other side, times `factor`, is this side's for `name`. */
type Equivalents = Map<string, { other: string; factor: number }>;

/**
 * Where matched reactions take light or inputs of different names, the first such pair ties the two,
 * so that both reactions get the same frequency.
 */
function forcingEquivalents(comparison: Comparison, which: "a" | "b"): Equivalents {
  const other = which === "a" ? "b" : "a";
  const factorOf = (view: RenamedMechanism, channels: readonly ComparedChannel[]): number =>
    channels.reduce((sum, each) => sum + view.probe(0, false)(each), 0);
  const soleName = (channels: readonly ComparedChannel[]): string | undefined => {
    const [name, ...more] = new Set(
      channels.flatMap(({ forcings }) => forcings.map((each) => each.name)),
    );
    return more.length === 0 ? name : undefined;
  };
  const equivalents: Equivalents = new Map();
  for (const pairing of comparison.pairings) {
    const name = soleName(pairing[which]);
    const otherName = soleName(pairing[other]);
    if (name === undefined || otherName === undefined || equivalents.has(name)) continue;
    const factor =
      pairing.basis === "none"
        ? factorOf(comparison[other], pairing[other]) / factorOf(comparison[which], pairing[which])
        : 1;
    if (factor > 0 && factor < Infinity) equivalents.set(name, { other: otherName, factor });
  }
  return equivalents;
}

const namesIn = (list: readonly { name: string }[]): Set<string> =>
  new Set(list.map(({ name }) => name));

/** A scenario may use the species of either side, or of both. This gives one side's name for each. */
export function translateNames(
  comparison: Comparison,
  which: "a" | "b",
  models: Models,
  diagnostics: Diagnostics,
): ModelDescription["translateName"] {
  const [known, knownToOther] = (which === "a" ? [models.a, models.b] : [models.b, models.a]).map(
    ({ species, constants, compounds }) => namesIn([...species, ...constants, ...compounds]),
  );
  const { toA, toB } = comparison.matching;
  return (name, span) => {
    // A name that both have means A's species.
    if (which === "b" && knownToOther.has(name) && toB.has(name)) return toB.get(name);
    if (known.has(name) || !knownToOther.has(name)) return name;
    const own = (which === "a" ? toA : toB).get(name);
    if (own === undefined)
      diagnostics.report(
        "unused-input",
        `${models[which].name} has nothing that matches ${name}, and runs without`,
        span,
      );
    return own;
  };
}

function scaled<T>(given: Varying<T>, factor: number, scale: (value: T) => T): Varying<T> {
  return isSeries(given) ? { ...given, factor: (given.factor ?? 1) * factor } : scale(given);
}

/** The scenario with its photolysis rates and inputs in the names of one side. */
export function translateForcings(
  scenario: Scenario,
  comparison: Comparison,
  which: "a" | "b",
  models: Models,
): Scenario {
  const data = scenario.data!;
  const [model, other] = which === "a" ? [models.a, models.b] : [models.b, models.a];
  const equivalents = forcingEquivalents(comparison, which);
  const translated = <T>(
    given: Record<string, T>,
    own: Set<string>,
    others: Set<string>,
    scale: (value: T, factor: number) => T,
  ): Record<string, T> => {
    const values = new Map(
      Object.entries(given).filter(([name]) => own.has(name) || !others.has(name)),
    );
    for (const [name, { other: source, factor }] of equivalents) {
      if (own.has(name) && !values.has(name) && Object.hasOwn(given, source))
        values.set(name, scale(given[source], factor));
    }
    return Object.fromEntries(values);
  };
  const { rates: stated = {}, default: fallback, ...light } = data.photolysis ?? {};
  const isLit = (light.zenith ?? data.place) !== undefined;
  const hasOwnData = (light.table ?? light.crossSections) !== undefined;
  // A's default, too, reaches B through the tie: the same number for another name would be other light.
  const defaulted = models.a.photolysis.filter(
    ({ name, fit, table }) =>
      !hasOwnData && !(isLit && (fit ?? table)) && !namesIn(model.photolysis).has(name),
  );
  const defaults =
    which === "b" && fallback !== undefined
      ? Object.fromEntries(defaulted.map(({ name }) => [name, fallback]))
      : {};
  const rates = translated(
    { ...defaults, ...stated },
    namesIn(model.photolysis),
    namesIn(other.photolysis),
    (given: Varying<number>, factor) => scaled(given, factor, (value) => value * factor),
  );
  const inputs = translated(
    data.inputs ?? {},
    namesIn(model.inputs),
    namesIn(other.inputs),
    (given, factor) => scaled(given, factor, (each) => ({ ...each, value: each.value * factor })),
  );
  return {
    ...scenario,
    data: {
      ...data,
      inputs,
      photolysis: { ...data.photolysis, rates },
    },
  };
}

/** The scenario with the species under `integrate` in the names of one side, as far as that has them. */
export function translateIntegrated(
  scenario: Scenario,
  comparison: Comparison,
  which: "a" | "b",
): Scenario {
  const own = comparison[which].side.species;
  const others = comparison[which === "a" ? "b" : "a"].side.species;
  const matches = which === "a" ? comparison.matching.toA : comparison.matching.toB;
  const integrate = scenario.data!.integrate?.flatMap((name) =>
    own.has(name) || !others.has(name) ? name : (matches.get(name) ?? []),
  );
  return { ...scenario, data: { ...scenario.data!, integrate } };
}
