// After a run: the light and the reactants whose absence has switched off much of the chemistry.
import { forEachLeaf, type Expression } from "../../compiler/ir/expression.js";
import type { Mechanism, Species } from "../../compiler/ir/mechanism.js";
import { substanceName } from "../../compiler/ir/roles.js";
import { listNames } from "../../io/suggest.js";
import { valueAt, type Signal } from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";
import type { RunResult } from "../results/result.js";
import type { PreparedBox } from "./prepared.js";

/** A reactant is much used if it is in at least two reactions, and in this share of them all. */
const MIN_SHARE_OF_REACTIONS = 0.1;

/** Halogen chemistry is a part of several mechanisms that most runs leave idle on purpose. */
const HALOGEN_ATOM = /^(CL|BR|I)\.?$/i;

export function reportZeroThroughout(box: PreparedBox, { species }: RunResult): void {
  const { description, stated: setup, scenario, diagnostics } = box;
  const { mechanism } = description;
  // One copy of a tagged species may well be 0, so its family counts.
  const isAbsent = (each: Species): boolean =>
    (species.get(substanceName(each)) ?? species.get(each.name))?.every((value) => value === 0) ??
    false;
  const absent = new Set(mechanism.species.filter(isAbsent).map(({ name }) => name));

  const isNight = Object.values(setup.photolysis).every((rate) => isZeroThroughout(rate, setup));
  // A lamp may simply lack the wavelengths that a molecule absorbs, as black lights do for NO3.
  const { lamp, rates, default: fallback } = scenario.data?.photolysis ?? {};
  const isOutsideLamp = (name: string): boolean =>
    lamp !== undefined && !isNight && fallback === undefined && !Object.hasOwn(rates ?? {}, name);
  const dark = findDarkRates(mechanism, setup, absent).filter((name) => !isOutsideLamp(name));
  if (dark.length > 0) {
    const subject = dark.length > 1 ? `rates ${listNames(dark)} were` : `rate ${dark[0]} was`;
    const message = `the photolysis ${subject} 0 throughout the run`;
    diagnostics.report("zero-throughout", message, scenario.locate(["photolysis"], "key"), {
      hint:
        isNight && setup.zenith
          ? "there was no light at all; check the time, its zone and the place"
          : undefined,
    });
  }

  const sun = setup.inputs.SUN as Signal | undefined;
  if (sun && isDark(sun, setup)) {
    diagnostics.report(
      "zero-throughout",
      "SUN was 0 throughout the run",
      scenario.locate(["inputs"], "key"),
      {
        hint: "KPP's sun is up from 4.5 h to 19.5 h after midnight; check the time at which the run starts",
      },
    );
  }

  for (const [name, count] of findMissedReactants(mechanism, absent)) {
    const message = `${name} was 0 throughout the run, so its ${count} reactions did nothing`;
    diagnostics.report("zero-throughout", message, scenario.locate(["initial"], "key"), {
      hint: "it had no initial amount and no source",
    });
  }
}

/** KPP's sun has no breaks, so it is sampled. Its day lasts 15 h, and cannot fall between two samples. */
function isDark(sun: Signal, setup: Setup): boolean {
  const last = setup.times.at(-1)!;
  for (let time = setup.first; time < last; time += 3600)
    if (valueAt(sun, time) !== 0) return false;
  return valueAt(sun, last) === 0 && isZeroThroughout(sun, setup);
}

/** A signal is smooth between its breaks, which include sunrise and sunset. */
function isZeroThroughout(signal: Signal, { first, times }: Setup): boolean {
  const last = times.at(-1)!;
  const inner = signal.breaks.filter((time) => time > first && time < last);
  const edges = [first, ...inner, last].sort((a, b) => a - b);
  return edges.slice(1).every((end, at) => valueAt(signal, (edges[at] + end) / 2) === 0);
}

/** The photolysis rates that were 0 although there was something for them to act on. */
function findDarkRates(
  { reactions, definitions }: Mechanism,
  setup: Setup,
  absent: ReadonlySet<string>,
): string[] {
  const zero = Object.keys(setup.photolysis).filter((name) =>
    isZeroThroughout(setup.photolysis[name], setup),
  );
  if (zero.length === 0) return [];
  const values = new Map(definitions.map(({ name, value }) => [name, value]));
  const reached = new Set<Expression>(
    reactions
      .filter(({ reactants }) => !reactants.some((name) => absent.has(name)))
      .map(({ rate }) => rate),
  );
  const needed = new Set<string>();
  forEachLeaf(reached, (leaf) => {
    if (leaf.kind === "photolysis") needed.add(leaf.name);
    if (leaf.kind === "definition") reached.add(values.get(leaf.name)!);
  });
  return zero.filter((name) => needed.has(name));
}

/** The much-used reactants that were absent although a partner was there, with their counts. */
function findMissedReactants(
  { reactions }: Mechanism,
  absent: ReadonlySet<string>,
): [string, number][] {
  const counts = new Map<string, number>();
  const missed = new Set<string>();
  for (const { reactants } of reactions.filter(({ role }) => role === undefined)) {
    const lacking = new Set(reactants.filter((name) => absent.has(name)));
    for (const name of lacking) {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      if (lacking.size === 1 && reactants.some((other) => other !== name)) missed.add(name);
    }
  }
  const least = Math.max(2, MIN_SHARE_OF_REACTIONS * reactions.length);
  return [...counts].filter(
    ([name, count]) => missed.has(name) && count >= least && !HALOGEN_ATOM.test(name),
  );
}
