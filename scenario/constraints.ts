// Species and families that are held at given values.
import type { Concentration } from "../io/units/quantities.js";
import { saturationPressure } from "../physics/water.js";
import { airDensity, type FamilyInfo } from "../runtime/model.js";
import { unitSize } from "../runtime/units.js";
import { sumBySpecies, type Amounts } from "./amounts.js";
import type { ScenarioContext, Path } from "./context.js";
import type { Observations } from "./observations.js";
import type { BoxEvent, Processes } from "./processes.js";
import {
  interpolatePoints,
  readQuantitySignal,
  readSignal,
  type QuantitySignal,
} from "./series/series.js";
import { combine, discontinuities, valueAt, type Signal } from "./series/signal.js";

export interface HeldFamily extends FamilyInfo {
  /** In molecules cm⁻³. */
  readonly target: Signal;
  readonly path: Path;
}

export interface Constraints {
  /** In molecules cm⁻³. */
  readonly species: Map<string, Signal>;
  readonly families: readonly HeldFamily[];
}

/** A family at exactly 0 would lose the ratios of its members. In molecules cm⁻³. */
const MIN_FAMILY_AMOUNT = 1;

export function readFamilies(context: ScenarioContext, amounts: Amounts): FamilyInfo[] {
  return Object.entries(context.data.families ?? {}).map(([name, given]) => {
    const path = ["families", name];
    if (amounts.species.has(name) || context.model.families.some((each) => each.name === name))
      context.diagnostics.report(
        "redeclared",
        `${context.model.name} has ${name} already`,
        context.locate(path, "key"),
      );
    const written = Array.isArray(given)
      ? given.map((member, key) => ({ member, key, weight: 1 }))
      : Object.entries(given).map(([member, weight]) => ({ member, key: member, weight }));
    const members = new Map<string, number>();
    for (const { member, key, weight } of written) {
      const inner = context.model.families.find((each) => each.name === member)?.members;
      const parts =
        inner ?? amounts.resolveSpecies(member, [...path, key]).map((own) => [own, 1] as const);
      for (const [own, moles] of parts) members.set(own, (members.get(own) ?? 0) + weight * moles);
    }
    return { name, members: [...members] };
  });
}

export function readConstraints(
  context: ScenarioContext,
  amounts: Amounts,
  { followed }: Observations,
  { temperature, air }: { temperature: Signal; air: Signal },
): Constraints {
  const { data, diagnostics, locate, model } = context;
  const species = new Map<string, Signal>();
  const families: HeldFamily[] = [];
  const hold = (written: string, measured: QuantitySignal<Concentration>, path: Path): void => {
    const declared = model.families.find((each) => each.name === written);
    const parts = declared ? [] : amounts.resolveSpecies(written, path);
    // The copies of a tagged species are held as its family, so that the chemistry sets their shares.
    const family =
      declared ?? model.families.find(({ name }) => amounts.successors.get(name) === parts);
    const name = family?.name ?? parts.at(0);
    if (name === undefined) return;
    const isTwice = species.has(name) || families.some((each) => each.name === name);
    const refuse = (message: string): void =>
      diagnostics.report("invalid-scenario", message, locate(path, "key"));
    const { unit } = measured.like;
    const holdSum = (held: FamilyInfo, amount: Signal): void => {
      const target = combine([amount], (value) => Math.max(MIN_FAMILY_AMOUNT, value));
      families.push({ ...held, target, path });
    };
    const copies = amounts.successors.get(name);
    if (isTwice || (amounts.constants.has(name) && Object.hasOwn(data.initial ?? {}, name)))
      refuse(`${name} is given twice`);
    else if (amounts.species.get(copies?.[0] ?? name)?.volatility)
      refuse(`${name} condenses, and so cannot be held`);
    else if (!family || copies) {
      const portion = amounts.portion(written, measured, path);
      if (portion && family) holdSum(family, portion.amount);
      else if (portion) species.set(name, sumBySpecies([portion]).get(name)!);
    } else if (unitSize(unit, { name }, 1) === undefined)
      refuse(`a family cannot be held in ${unit}`);
    else
      holdSum(
        family,
        combine(
          [measured.signal, air],
          (value, density) => value * unitSize(unit, { name }, density)!,
        ),
      );
  };
  const holdWater = (key: string, measured: QuantitySignal<Concentration>): void => {
    if (amounts.water) hold(amounts.water, measured, [key]);
    else
      diagnostics.report("unused-input", `${model.name} has no species H2O`, locate([key], "key"));
  };

  if (data.water) holdWater("water", readQuantitySignal(context, data.water, ["water"]));
  if (data.humidity !== undefined) {
    const humidity = readSignal(context, data.humidity, ["humidity"]);
    const signal = combine([humidity, temperature], (share, kelvin) =>
      airDensity(kelvin, share * saturationPressure(kelvin)),
    );
    holdWater("humidity", { signal, like: { value: 1, unit: "molec/cm3" } });
  }
  for (const [name, given] of Object.entries(data.constraints ?? {}))
    hold(name, readQuantitySignal(context, given, ["constraints", name]), ["constraints", name]);
  followed.forEach(({ name, points }, index) => {
    const path = ["observations", "follow", index];
    hold(name, interpolatePoints(context, points, data.observations!, path), path);
  });
  return { species, families };
}

/**
 * Holds a family by scaling all its members alike: by a term between events, and exactly at the start,
 * where its target jumps, and after each of the `others`.
 */
export function holdFamily(
  context: ScenarioContext,
  { name, members, target, path }: HeldFamily,
  others: readonly BoxEvent[],
  canScale: (species: string) => boolean,
  initial: (species: string) => number,
): Processes {
  const refuse = (message: string, hint?: string): void =>
    context.diagnostics.report("invalid-scenario", message, context.locate(path, "key"), { hint });
  const totalOf = (amountOf: (species: string) => number): number =>
    members.reduce((sum, [member, weight]) => sum + weight * amountOf(member), 0);
  const fixed = members.find(([member, weight]) => !canScale(member) || weight <= 0);
  if (fixed) refuse(`${name} cannot be held, because its member ${fixed[0]} cannot be scaled`);
  else if (totalOf(initial) === 0)
    refuse(
      `${name} is held by scaling its members, which are all 0`,
      "give one of them an amount under initial",
    );

  const family = { name, members };
  const times = new Set([
    context.span[0],
    ...[...discontinuities(target), ...others].map(({ time }) => time),
  ]);
  return {
    terms: members.map(([member]) => ({
      process: "constraint",
      label: `constraint:${name}:${member}`,
      reactant: member,
      rate: target,
      family,
    })),
    events: Array.from(times, (time) => ({
      time,
      process: "constraint",
      restores: members,
      changes: (amountOf) => {
        const kept = valueAt(target, time) / totalOf(amountOf);
        return members.map(([species]) => ({ species, kept, added: 0 }));
      },
    })),
  };
}
